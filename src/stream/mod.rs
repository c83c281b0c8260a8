//! Bytes in: a buffered [`Source`], and the compressions and encodings that it sees through.

mod bgzf;
mod compression;
mod encoding;
mod members;
mod read_ahead;
mod source;

pub(crate) use compression::{Compression, Threads, decompressed};
pub(crate) use encoding::{as_utf8, decode_line, first_character, integer, is_blank};
pub(crate) use source::{Source, line_end_length, split_line};
