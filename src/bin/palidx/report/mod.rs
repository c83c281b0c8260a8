//! The output formats. Each turns one [`Row`] into bytes, and keeps no state between rows, which
//! lets any thread write any row.

mod bed;
mod delimited;
pub mod escape;
mod gff3;
mod pretty;
mod row;
mod variety;

pub use row::{Hit, Row, Subject};
pub use variety::Variety;

use std::ops::Range;

use clap::ValueEnum;
use palidx::{Alphabet, Index, Result, Sequence, Strand};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Tsv,
    Jsonl,
    Bed,
    Bedgraph,
    Gff3,
    Pretty,
}

/// Which command's rows these are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    Palindromes,
    Repeats {
        /// Whether G and T count as a pair.
        wobble: bool,
        /// Whether ambiguity codes pair.
        iupac: bool,
    },
}

impl Table {
    /// What one of its rows is.
    pub fn noun(self) -> &'static str {
        if self == Self::Palindromes { "palindrome" } else { "repeat" }
    }
}

pub struct Report<'a> {
    pub index: &'a Index,
    pub format: Format,
    pub table: Table,
    pub with_sequence: bool,
    pub stranded: bool,
    pub keep_empty: bool,
    pub colour: bool,
    pub variety: Variety,
}

impl Report<'_> {
    pub fn header(&self) -> String {
        match self.format {
            Format::Tsv => delimited::tsv_header(self),
            Format::Gff3 => gff3::HEADER.to_owned(),
            Format::Jsonl | Format::Bed | Format::Bedgraph | Format::Pretty => String::new(),
        }
    }

    #[inline]
    pub fn write(&self, row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
        self.variety.note(row);
        match self.format {
            Format::Tsv => delimited::write_tsv(self, row, out)?,
            Format::Jsonl => delimited::write_jsonl(self, row, out)?,
            Format::Bed => bed::write_bed(row, self.table != Table::Palindromes, out),
            Format::Bedgraph => bed::write_bedgraph(row, out),
            Format::Gff3 => gff3::write(self, row, out),
            Format::Pretty => pretty::write(self, row, out)?,
        }
        Ok(())
    }
}

/// Appends `before`, then `number` in decimal.
#[inline]
fn push_number(out: &mut Vec<u8>, before: &str, number: u64) {
    out.extend_from_slice(before.as_bytes());
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// The letters of `range`, with each raw byte as the character of its value.
pub fn letters(
    index: &Index,
    sequence: Sequence<'_>,
    range: Range<u64>,
    strand: Strand,
) -> Result<String> {
    let as_characters = |bytes: &[u8]| bytes.iter().map(|&byte| char::from(byte)).collect();
    let mut letters = Vec::new();
    row::stretch(sequence, range, strand)?.append_letters(&mut letters)?;
    if index.alphabet() == Alphabet::Bytes {
        return Ok(as_characters(&letters));
    }
    Ok(String::from_utf8(letters).unwrap_or_else(|refusal| as_characters(refusal.as_bytes())))
}
