//! The output formats. Each turns one [`Row`] into bytes, and needs nothing from other rows, which
//! lets any thread write any row.

mod bed;
mod delimited;
pub mod escape;
mod fasta;
mod gff3;
mod letters;
mod pretty;
mod variety;

pub use letters::letters;

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clap::ValueEnum;
use palidx::Result;
use palidx::engine::decimal::push_number;
use palidx::engine::{Column, Hit, Kind, Request, Row, Sink, Subject};

use self::pretty::chart::{self, Bar};
use self::variety::Variety;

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

impl Format {
    /// Why a search's rows cannot be written so.
    pub fn objection_to(self, kind: Kind, is_counting: bool) -> Option<&'static str> {
        match (self, kind == Kind::Query) {
            (Self::Tsv | Self::Jsonl | Self::Bedgraph | Self::Pretty, _) if is_counting => None,
            _ if is_counting => {
                Some("--count has no hits to write so; use -f tsv, jsonl, bedgraph or pretty")
            }
            (Self::Bedgraph, false) => Some(
                "bedgraph has one value for each region, so only `palidx query` and --count write it; use -f bed",
            ),
            (Self::Bedpe, true) => Some(
                "bedpe has two arms, so only `palidx find` and `palidx align` write it; use -f bed",
            ),
            _ => None,
        }
    }
}

pub struct Report {
    format: Format,
    kind: Kind,
    columns: Vec<&'static Column>,
    has_chosen_columns: bool,
    with_sequence: bool,
    stranded: bool,
    colour: bool,
    /// The terminal's columns.
    width: usize,
    variety: Variety,
    /// A sequence whose BED rows other tools take for headers.
    header_like: OnceLock<String>,
    /// Whether a bedGraph's row has crossed an origin, and so lies before others.
    has_wrapped: AtomicBool,
}

#[derive(Default)]
pub struct Rows {
    pub bytes: Vec<u8>,
    /// The counts that wait for [`Report::chart`].
    pub bars: Vec<Bar>,
    /// The number of a region, and where its label was written, to be copied for its next row.
    label: (u64, Range<usize>),
}

impl Report {
    pub fn new(
        request: &Request,
        format: Option<Format>,
        is_terminal: bool,
        width: usize,
    ) -> Result<Self> {
        Ok(Self {
            format: format.unwrap_or(if is_terminal && request.columns.is_none() {
                Format::Pretty
            } else {
                Format::Tsv
            }),
            kind: request.search.kind,
            columns: request.columns()?,
            has_chosen_columns: request.columns.is_some(),
            with_sequence: !request.no_sequence,
            stranded: request.is_stranded(),
            colour: is_terminal
                && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
            width,
            variety: Variety::new(is_terminal && request.search.kind != Kind::Fetch),
            header_like: OnceLock::new(),
            has_wrapped: false.into(),
        })
    }

    pub fn header(&self) -> String {
        match self.format {
            Format::Tsv => delimited::tsv_header(self),
            Format::Gff3 => gff3::HEADER.to_owned(),
            _ => String::new(),
        }
    }

    pub fn chart(&self, bars: &[Bar]) -> String {
        chart::draw(bars, self.width)
    }

    /// What there is to say of the rows, once all are written.
    pub fn remarks(&self, has_rows: bool, has_overlaps: bool) -> Vec<String> {
        let overlaps = "warning: the bedGraph's rows overlap or are out of order, and UCSC's tools refuse \
                        that; use sorted regions or windows that do not overlap";
        let simple = "hint: all of these are simple repeats, which --skip-simple leaves out";
        let dropped = |name: &String| {
            format!(
                "warning: bedtools takes the rows of a sequence named like {name:?} for headers, and \
                 drops them; rename the sequence, or write -f tsv"
            )
        };
        let remarks = [
            (self.format == Format::Bedgraph && (has_overlaps || self.has_wrapped.load(Relaxed)))
                .then(|| overlaps.to_owned()),
            self.header_like.get().map(dropped),
            self.variety.is_all_simple().then(|| simple.to_owned()),
            (!has_rows && self.format == Format::Pretty)
                .then(|| format!("no {} found", self.noun())),
        ];
        remarks.into_iter().flatten().collect()
    }

    /// What one of its rows is.
    fn noun(&self) -> &'static str {
        if self.kind == Kind::Query { "palindrome" } else { "repeat" }
    }

    #[inline(never)]
    fn write(&self, row: &Row<'_>, Rows { bytes: out, bars, .. }: &mut Rows) -> Result<()> {
        if matches!(self.format, Format::Bed | Format::Bedgraph | Format::Bedpe)
            && let Some(sequence) = row.sequence.filter(|one| bed::looks_like_header(one.name()))
        {
            self.header_like.get_or_init(|| sequence.name().to_owned());
        }
        match self.format {
            Format::Tsv => delimited::write_tsv(&self.columns, row, out)?,
            Format::Jsonl => delimited::write_jsonl(&self.columns, row, out)?,
            Format::Bed => bed::write_bed(row, self.kind != Kind::Query, out),
            Format::Bedgraph => {
                if row.sequence.is_some_and(|sequence| row.range.end > sequence.len()) {
                    self.has_wrapped.store(true, Relaxed);
                }
                bed::write_bedgraph(row, out)
            }
            Format::Gff3 => gff3::write(self, row, out),
            Format::Bedpe => bed::write_bedpe(row, out),
            Format::Fasta => fasta::write(row, out)?,
            Format::Pretty => match row.hit {
                Hit::Count(count) => bars.push(Bar::new(row, **count)),
                _ => pretty::write(self, row, out)?,
            },
        }
        Ok(())
    }
}

impl Sink for Report {
    type Block = Rows;

    #[inline(always)]
    fn push(&self, row: &Row<'_>, rows: &mut Rows) -> Result<()> {
        self.variety.note(row);
        let start = rows.bytes.len();
        let written = if self.format == Format::Tsv && !self.has_chosen_columns {
            delimited::write_default_tsv(self, row, rows)
        } else {
            self.write(row, rows)
        };
        written.inspect_err(|_| rows.bytes.truncate(start))
    }

    #[inline]
    fn bytes(rows: &Rows) -> usize {
        rows.bytes.len() + size_of_val(rows.bars.as_slice())
    }

    fn clear(rows: &mut Rows) {
        rows.bytes.clear();
        rows.bars.clear();
        rows.label.0 = 0;
    }
}
