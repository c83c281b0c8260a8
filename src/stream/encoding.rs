//! Character encodings: byte-order marks, UTF-16 and UTF-32, and the invisible characters that
//! come along with text from a web page.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use super::compression::{Threads, decompressed};
use super::source::Source;
use crate::error::Result;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Whether a character only separates others: white space, or something of no width.
#[inline]
pub(crate) fn is_blank(character: char) -> bool {
    // U+001A is the end-of-file mark of DOS.
    character.is_whitespace()
        || matches!(character, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{1a}')
}

/// A line as UTF-8, in which any byte that is not UTF-8 is read as Latin-1.
#[inline]
pub(crate) fn decode_line(line: &[u8]) -> Cow<'_, str> {
    if let Ok(valid) = str::from_utf8(line) {
        return Cow::Borrowed(valid);
    }
    let chunks = line.utf8_chunks();
    chunks
        .flat_map(|chunk| {
            chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
        })
        .collect()
}

/// The character that `bytes` start with, read as by [`decode_line`], and its length.
#[inline]
pub(crate) fn first_character(bytes: &[u8]) -> Option<(char, usize)> {
    if bytes.first()?.is_ascii() {
        return Some((char::from(bytes[0]), 1));
    }
    let valid = bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid();
    Some(valid.chars().next().map_or((char::from(bytes[0]), 1), |first| (first, first.len_utf8())))
}

/// Up to eight bytes as one integer.
pub(crate) fn integer(bytes: &[u8], big_endian: bool) -> u64 {
    let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
    if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}

impl Source {
    /// A table as people save it, compressed or in any encoding. An error says that it is not `expected`.
    pub fn into_text(self, expected: &str) -> Result<Self> {
        let mut source = as_utf8(decompressed(self, Threads::One)?)?;
        if source.peek(64)?.iter().take(1024).any(|&byte| byte == 0) {
            return Err(source.file_error(format!("this is binary data, not {expected}")));
        }
        Ok(source)
    }
}

/// The stream as UTF-8 with no byte-order mark.
pub(crate) fn as_utf8(mut source: Source) -> Result<Source> {
    if let Some(units) = Units::of(source.peek(64)?) {
        let layer = if units.width == 2 { "UTF-16" } else { "UTF-32" };
        source = source.through(layer, |source| {
            Ok(Transcoder { source, units, decoded: Cursor::default() })
        })?;
    }
    if source.peek(BYTE_ORDER_MARK.len())?.starts_with(BYTE_ORDER_MARK.as_bytes()) {
        source.advance(BYTE_ORDER_MARK.len());
    }
    Ok(source)
}

#[derive(Clone, Copy)]
struct Units {
    width: usize,
    big_endian: bool,
}

impl Units {
    /// Goes by the byte-order mark or, without one, by a start that is all printable ASCII.
    fn of(head: &[u8]) -> Option<Self> {
        let candidates = [(4, false), (4, true), (2, false), (2, true)]
            .map(|(width, big_endian)| Self { width, big_endian });
        candidates.into_iter().find(|units| {
            let mut values = head[..head.len().min(64)]
                .chunks_exact(units.width)
                .map(|unit| units.value(unit))
                .peekable();
            values.peek() == Some(&0xfeff)
                || values.len() >= 4 && values.all(|value| matches!(value, 9 | 10 | 13 | 32..127))
        })
    }

    fn value(self, unit: &[u8]) -> u32 {
        integer(unit, self.big_endian) as u32
    }
}

/// Unlike the usual crates, it refuses a broken character and does not replace it.
struct Transcoder {
    source: Source,
    units: Units,
    decoded: Cursor<Vec<u8>>,
}

impl Transcoder {
    fn next_unit(&mut self) -> io::Result<Option<u32>> {
        let unit = &mut [0; 4][..self.units.width];
        if self.source.read(&mut unit[..1])? == 0 {
            return Ok(None);
        }
        self.source.read_exact(&mut unit[1..])?;
        Ok(Some(self.units.value(unit)))
    }

    fn next_character(&mut self) -> io::Result<Option<char>> {
        let Some(unit) = self.next_unit()? else { return Ok(None) };
        let character = match char::from_u32(unit) {
            None if self.units.width == 2 => {
                let pair = [unit, self.next_unit()?.unwrap_or(0)].map(|unit| unit as u16);
                char::decode_utf16(pair).next().and_then(Result::ok)
            }
            whole => whole,
        };
        character
            .map(Some)
            .ok_or_else(|| io::Error::new(io::ErrorKind::InvalidData, "a character is incomplete"))
    }
}

impl Read for Transcoder {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let mut text = String::new();
            while text.len() < 4096
                && let Some(character) = self.next_character()?
            {
                text.push(character);
            }
            self.decoded = Cursor::new(text.into_bytes());
        }
        self.decoded.read(out)
    }
}
