//! The output formats. Each turns one [`Row`] into bytes, and needs nothing from other rows, which
//! lets any thread write any row.

mod bed;
mod decimal;
mod delimited;
pub mod escape;
mod fasta;
mod gff3;
mod letters;
mod pretty;
mod row;
mod variety;

pub use fasta::LINE as FASTA_LINE;
pub use letters::letters;
pub use row::{Hit, Row, Subject};
pub use variety::Variety;

use std::ops::Range;
use std::sync::OnceLock;

use clap::ValueEnum;
use palidx::{Index, Result};

use self::decimal::{push_marked, push_number};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Tsv,
    Jsonl,
    Bed,
    Bedgraph,
    Bedpe,
    Gff3,
    Fasta,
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
    Alignments {
        long: bool,
    },
    /// The regions themselves, which are only ever FASTA.
    Letters,
}

impl Table {
    /// Why its rows cannot be written in `format`.
    pub fn objection_to(self, format: Format) -> Option<&'static str> {
        match (format, self == Self::Palindromes) {
            (Format::Bedgraph, false) => Some(
                "bedgraph has one value for each region, so only `palidx query` writes it; use -f bed",
            ),
            (Format::Bedpe, true) => Some(
                "bedpe has two arms, so only `palidx find` and `palidx align` write it; use -f bed",
            ),
            _ => None,
        }
    }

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
    /// The terminal's columns.
    pub width: usize,
    pub variety: Variety,
    /// A sequence whose BED rows other tools take for headers.
    pub header_like: OnceLock<String>,
}

impl Report<'_> {
    pub fn header(&self) -> String {
        match self.format {
            Format::Tsv => delimited::tsv_header(self),
            Format::Gff3 => gff3::HEADER.to_owned(),
            _ => String::new(),
        }
    }

    /// `label` starts empty for each region and buffer. A format may note there where it wrote the
    /// region's label, and copy it for the next row.
    #[inline(always)]
    pub fn write(&self, row: &Row<'_>, label: &mut Range<usize>, out: &mut Vec<u8>) -> Result<()> {
        self.variety.note(row);
        if matches!(self.format, Format::Bed | Format::Bedgraph | Format::Bedpe)
            && let Some(sequence) = row.sequence.filter(|one| bed::looks_like_header(one.name()))
        {
            self.header_like.get_or_init(|| sequence.name().to_owned());
        }
        match self.format {
            Format::Tsv => delimited::write_tsv(self, row, label, out)?,
            Format::Jsonl => delimited::write_jsonl(self, row, out)?,
            Format::Bed => bed::write_bed(row, self.table != Table::Palindromes, out),
            Format::Bedgraph => bed::write_bedgraph(row, out),
            Format::Gff3 => gff3::write(self, row, out),
            Format::Bedpe => bed::write_bedpe(self, row, out),
            Format::Fasta => fasta::write(self, row, out)?,
            Format::Pretty => pretty::write(self, row, out)?,
        }
        Ok(())
    }
}
