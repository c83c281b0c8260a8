//! Names as GFF3, GTF and palidx's own TSV write them.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

/// The attributes that may name a feature, best first.
const NAME_KEYS: [&str; 4] = ["Name", "gene_name", "ID", "gene_id"];

pub(super) fn percent_decoded(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8().unwrap_or(Cow::Borrowed(text))
}

/// A feature's name, from `key=value;` as in GFF3 or `key "value";` as in GTF.
pub(super) fn feature_name(attributes: &str) -> Option<Cow<'_, str>> {
    let mut rest = attributes;
    let pairs = std::iter::from_fn(|| {
        let pair = rest.trim_start_matches([' ', ';']);
        let (key, after) = pair.split_at(pair.find(['=', ' ', ';'])?);
        let (text, end) = match (after.strip_prefix('='), after.trim_start().strip_prefix('"')) {
            (Some(bare), _) => (bare, ';'),
            (None, Some(quoted)) => (quoted, '"'),
            (None, None) => (after, ';'),
        };
        let value;
        (value, rest) = text.split_once(end).unwrap_or((text, ""));
        Some((
            NAME_KEYS.iter().position(|&known| known == key),
            value.trim(),
            after.starts_with('='),
        ))
    });
    let names = pairs.filter(|(rank, value, _)| rank.is_some() && !value.is_empty());
    let (_, name, is_encoded) = names.min_by_key(|&(rank, ..)| rank)?;
    Some(if is_encoded { percent_decoded(name) } else { name.into() })
}

/// Undoes the backslash escapes of palidx's TSV.
pub(super) fn without_backslashes(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, escape)) = rest.split_once('\\') {
        let code = |digits: &str| u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        let mut marks = escape.chars();
        let (mark, after) = (marks.next().unwrap_or('\\'), marks.as_str());
        let digits = match mark {
            'x' => after.split_at_checked(2),
            'u' => after.strip_prefix('{').and_then(|braced| braced.split_once('}')),
            _ => None,
        };
        let meant;
        (meant, rest) =
            match (mark, digits.and_then(|(digits, after)| Some((code(digits)?, after)))) {
                (_, Some(coded)) => coded,
                ('t', _) => ('\t', after),
                ('n', _) => ('\n', after),
                ('r', _) => ('\r', after),
                _ => (mark, after),
            };
        plain.push_str(before);
        plain.push(meant);
    }
    plain + rest
}
