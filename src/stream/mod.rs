//! Bytes in: a buffered [`Source`], and the compressions and encodings that it sees through.

mod bgzf;
mod compression;
mod encoding;
pub(crate) mod fields;
mod members;
mod read_ahead;
mod source;
mod whole;

pub(crate) use compression::{Compression, Threads, decompressed};
pub(crate) use encoding::{as_utf8, decode_line, first_character, integer, is_blank};
pub use source::Stream;
pub(crate) use source::{COMPRESSED, Source, line_end_length, split_line};
pub(crate) use whole::{awaited, content_of};
