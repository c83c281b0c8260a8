//! The cells of a row that are neither its place nor its name: a strand, and BED12's blocks.

use super::number;
use crate::sequence::Strand;

const PLUS: &[&str] = &["+", "1", "+1", "1.0", "+1.0", "plus", "forward", "fwd", "f", "positive"];
const MINUS: &[&str] =
    &["-", "-1", "-1.0", "minus", "reverse", "rev", "r", "negative", "c", "complement"];
const NEITHER: &[&str] = &["", ".", "?", "*", "0", "0.0", "na", "nan", "none", "null", "<na>"];

/// A strand, or none, as programs and people write that. `None` if it is not understood.
#[inline]
pub fn strand(cell: &[u8]) -> Option<Option<Strand>> {
    match cell {
        b"+" => Some(Some(Strand::Forward)),
        b"-" => Some(Some(Strand::Reverse)),
        b"." => Some(None),
        // BED that is not BED6 often has a count here.
        [b'2'..=b'9', ..] | [b'1', b'0'..=b'9', ..] => None,
        _ => spelled_strand(cell),
    }
}

fn spelled_strand(cell: &[u8]) -> Option<Option<Strand>> {
    let cell = str::from_utf8(cell).ok()?.trim_matches([' ', '"', '\'']);
    // Word processors turn the hyphen into a minus sign or a dash.
    let cell = match cell.strip_prefix(['\u{2212}', '\u{2013}']) {
        Some("" | "1" | "1.0") => "-",
        _ => cell,
    };
    let meanings = [(PLUS, Some(Strand::Forward)), (MINUS, Some(Strand::Reverse)), (NEITHER, None)];
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    meanings.into_iter().find_map(|(words, meaning)| is_among(words).then_some(meaning))
}

/// Whether the cells after a row's end are BED12's, with more than one block.
pub(super) fn has_blocks<'c>(mut after_end: impl Iterator<Item = &'c [u8]>) -> bool {
    let Some(count @ 2..) = after_end.nth(6).and_then(number::plain) else { return false };
    let is_list = |cell: &[u8]| {
        let items = cell.strip_suffix(b",").unwrap_or(cell).split(|&byte| byte == b',');
        items.map_while(number::plain).count() as u64 == count
    };
    after_end.take(2).filter(|cell| is_list(cell)).count() == 2
}
