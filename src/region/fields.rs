//! Splits a row of a table into its fields.

use crate::stream::is_blank;

/// The separators to try, in order. A space stands for any run of white space.
pub(super) const SEPARATORS: [char; 5] = ['\t', ' ', ',', ';', '|'];

/// Splits a row, and removes the quotes and white space around its fields.
pub(super) fn split(row: &str, separator: char) -> Vec<String> {
    let separates = |mark: char| if separator == ' ' { is_blank(mark) } else { mark == separator };
    let mut fields = Vec::new();
    let mut rest = Some(row);
    while let Some(text) = rest {
        let text = text
            .trim_start_matches(|mark| is_blank(mark) && (separator == ' ' || mark != separator));
        let (quoted, text) = unquote(text).unwrap_or((String::new(), text));
        let (bare, after) =
            text.split_once(separates).map_or((text, None), |(bare, after)| (bare, Some(after)));
        fields.push(quoted + bare.trim_matches(is_blank));
        rest = after;
    }
    fields
}

/// The content of the quotes that `text` starts with, and what follows them.
fn unquote(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let mut content = String::new();
    let mut rest = &text[1..];
    loop {
        let (part, after) = rest.split_once(quote)?;
        content.push_str(part);
        let Some(doubled) = after.strip_prefix(quote) else { return Some((content, after)) };
        content.push(quote);
        rest = doubled;
    }
}

pub(super) fn borrowed(fields: &[String]) -> Vec<&str> {
    fields.iter().map(String::as_str).collect()
}
