//! Turns files into packed sequences: bytes through [`Source`], a reader for each format, and one
//! [`Collector`] that all readers feed.

mod collector;
mod compression;
mod detect;
mod encoding;
mod fasta;
mod fastq;
mod genbank;
mod options;
mod plain;
mod read_ahead;
mod residue_lines;
mod residue_store;
mod roster;
mod source;
mod two_bit;

pub(crate) use collector::Collector;
pub(crate) use compression::{Threads, decompressed};
pub(crate) use detect::describe_non_index;
pub(crate) use encoding::{as_utf8, decode_line, is_blank};
pub use options::{BuildOptions, InputFormat};
pub(crate) use source::Source;

use crate::error::Result;

/// Reads one input, of any format and compression, into `collector`.
pub(crate) fn read(source: Source, collector: &mut Collector) -> Result<()> {
    let (mut source, format) = detect::open(source, collector.options())?;
    collector.roster.begin_file(source.name());
    match format {
        InputFormat::Fasta => fasta::read(&mut source, collector),
        InputFormat::Fastq => fastq::read(&mut source, collector),
        InputFormat::Genbank => genbank::read(&mut source, collector),
        InputFormat::TwoBit => two_bit::read(&mut source, collector),
        InputFormat::Text => plain::read_text(&mut source, collector),
        InputFormat::Bytes => plain::read_bytes(&mut source, collector),
    }
}
