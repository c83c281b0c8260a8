//! Splits a row of a table into its fields.

use super::is_blank;

/// The separators to try, in order. A space stands for any run of white space.
pub(crate) const SEPARATORS: [char; 5] = ['\t', ' ', ',', ';', '|'];

#[derive(Clone, Copy)]
pub(crate) struct Separator {
    pub mark: char,
    /// Whether quotes may hold a tab. BED has no quoting, so only a table with a header says so.
    pub quotes_tabs: bool,
}

impl Separator {
    pub fn new(mark: char) -> Self {
        Self { mark, quotes_tabs: false }
    }

    fn separates(self, mark: char) -> bool {
        if self.mark == ' ' { is_blank(mark) } else { mark == self.mark }
    }
}

/// Splits a row, and removes the quotes and white space around its fields.
pub(crate) fn split(row: &str, separator: Separator) -> Vec<String> {
    let is_padding =
        |mark: char| is_blank(mark) && (separator.mark == ' ' || mark != separator.mark);
    let mut fields = Vec::new();
    let mut rest = Some(row);
    while let Some(text) = rest {
        let text = text.trim_start_matches(is_padding);
        let (quoted, text) = unquote(text, separator).unwrap_or((String::new(), text));
        let (bare, after) = text
            .split_once(|mark| separator.separates(mark))
            .map_or((text, None), |(bare, after)| (bare, Some(after)));
        fields.push(quoted + bare.trim_matches(is_blank));
        rest = after;
    }
    fields
}

/// The content of the quotes that `text` starts with, and what follows them. They must enclose a
/// whole field, or else they are a part of it, as the apostrophes of `5'UTR` and `3'UTR` are.
fn unquote(text: &str, separator: Separator) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let mut content = String::new();
    let mut rest = &text[1..];
    let after = loop {
        let (part, after) = rest.split_once(quote)?;
        content.push_str(part);
        let Some(doubled) = after.strip_prefix(quote) else { break after };
        content.push(quote);
        rest = doubled;
    };
    let next = after.chars().find(|&mark| separator.separates(mark) || !is_blank(mark));
    let ends_field = next.is_none_or(|next| separator.separates(next));
    let may_hold_tab = separator.quotes_tabs && quote == '"';
    (ends_field && (may_hold_tab || !content.contains('\t'))).then_some((content, after))
}

pub(crate) fn borrowed(fields: &[String]) -> Vec<&str> {
    fields.iter().map(String::as_str).collect()
}
