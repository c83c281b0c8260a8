//! What a file of regions is read in spite of.

use std::fmt;
use std::mem::discriminant;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Oddity {
    Encoding,
    Title,
    TwoColumns,
    StrangeColumns,
    /// The header does not say how the table counts, and its rows are like this format's.
    VagueHeader(&'static str),
    /// The rows could be BED's or the `other` dialect's, which `is_taken` or not.
    TwoReadings {
        other: &'static str,
        claim: &'static str,
        is_taken: bool,
    },
    Strand(String),
    Allele(String),
    LongWayRound,
    Blocks,
}

impl fmt::Display for Oddity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Encoding => out.write_str(
                "a name is not UTF-8, and is read as Latin-1; if that garbles it, save the file as \
                 UTF-8",
            ),
            Self::Title => out.write_str("skipping this line as a title or a header"),
            Self::TwoColumns => out.write_str(
                "a line of two columns is read as one position, counted from 1, as samtools reads it",
            ),
            Self::StrangeColumns => out.write_str(
                "these columns are not BED's, but are counted from 0 as BED is; if the starts count \
                 from 1, pass `numbering(OneBased)`, and otherwise `numbering(ZeroBased)`",
            ),
            Self::VagueHeader(format) => write!(
                out,
                "the header does not say how this table counts, and it is read as {format}, from 1; \
                 if the starts count from 0, pass `numbering(ZeroBased)`, and otherwise \
                 `numbering(OneBased)`"
            ),
            Self::TwoReadings { other, is_taken: true, claim } => write!(
                out,
                "these rows could be BED, but are read as {other}, which counts from 1; if they are \
                 BED, pass `regions_format(Bed)` or `numbering(ZeroBased)`, and otherwise {claim}"
            ),
            Self::TwoReadings { other, is_taken: false, claim } => write!(
                out,
                "these rows are read as BED, though some look like {other}; if they are BED, pass \
                 `regions_format(Bed)`, and otherwise {claim}"
            ),
            Self::Strand(cell) => write!(
                out,
                "{cell:?} is no strand, so the row is read on the plus strand, as is any other like \
                 it; write +, - or a dot"
            ),
            Self::Allele(cell) => write!(
                out,
                "the REF {cell:?} is not bases, and only its length is used; check the columns"
            ),
            Self::LongWayRound => out.write_str(
                "a reversed row goes the long way round the circle, from its start across the origin; \
                 if it means the minus strand, swap its start and its end",
            ),
            Self::Blocks => out.write_str(
                "a row's blocks are not joined, and its whole span is searched; to search each \
                 block, cut them apart with `bedtools bed12tobed6`",
            ),
        }
    }
}

/// The first oddity of each kind, with its line.
#[derive(Clone, Default)]
pub(super) struct Oddities(Vec<(Oddity, u64)>);

impl Oddities {
    #[inline]
    pub fn has(&self, like: &Oddity) -> bool {
        self.0.iter().any(|(noted, _)| discriminant(noted) == discriminant(like))
    }

    pub fn note(&mut self, oddity: Oddity, line: u64) {
        if !self.has(&oddity) {
            self.0.push((oddity, line));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Oddity, u64)> {
        self.0.iter()
    }
}
