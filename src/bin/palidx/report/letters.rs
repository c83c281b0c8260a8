//! Makes letters and names, which the engine gives raw, fit to print.

use std::ops::Range;

use palidx::engine::stretch;
use palidx::{Alphabet, Index, Result, Sequence, Strand};

use super::escape;

/// The letters of `range`, with each raw byte as the character of its value.
pub fn letters(
    index: &Index,
    sequence: Sequence<'_>,
    range: Range<u64>,
    strand: Strand,
) -> Result<String> {
    let mut letters = Vec::new();
    stretch(sequence, range, strand)?.append_letters(&mut letters)?;
    decode_bytes(index, 0, &mut letters);
    Ok(String::from_utf8_lossy(&letters).into_owned())
}

/// Turns each raw byte from `start` on into the character of its value.
pub fn decode_bytes(index: &Index, start: usize, out: &mut Vec<u8>) {
    if index.alphabet() == Alphabet::Bytes {
        let text: String = out.drain(start..).map(char::from).collect();
        out.extend_from_slice(text.as_bytes());
    }
}

/// Passes the text from `start` on through `escape`.
#[inline]
pub fn escape_since(start: usize, escape: impl Fn(&str, &mut Vec<u8>), out: &mut Vec<u8>) {
    let is_safe =
        |byte: &u8| byte.is_ascii_alphanumeric() | matches!(byte, b':' | b'-' | b'_' | b'.');
    let text = &out[start..];
    if !text.iter().fold(!text.starts_with(b"-"), |all, byte| all & is_safe(byte)) {
        let raw = out.split_off(start);
        escape(&String::from_utf8_lossy(&raw), out);
    }
}

/// The same for letters. Residues stay as they are, and of raw bytes all but ASCII is escaped too.
#[inline(always)]
pub fn escape_letters(
    index: &Index,
    start: usize,
    escape: fn(&str, &mut Vec<u8>),
    out: &mut Vec<u8>,
) {
    if matches!(index.alphabet(), Alphabet::Text | Alphabet::Bytes) {
        escape_symbols(index, start, escape, out);
    }
}

fn escape_symbols(index: &Index, start: usize, escape: fn(&str, &mut Vec<u8>), out: &mut Vec<u8>) {
    if index.alphabet() == Alphabet::Text {
        return escape_since(start, escape, out);
    }
    decode_bytes(index, start, out);
    escape_since(start, |text, out| escape::bytes(text, escape, out), out);
}
