//! One sequence of an index, and its letters.

use std::fmt;
use std::ops::{Bound, Range, RangeBounds};

use super::views::Views;
use crate::error::{Error, Result};
use crate::sequence::{Record, Rule};
use crate::span::Span;

/// One named sequence of an [`Index`](super::Index). Its positions are 0-based, and its ranges
/// half-open.
///
/// ```
/// let index = palidx::Builder::new().add_sequence("chr1", "acgtNNNNgaattc")?.build()?;
/// let chr1 = index.sequence("chr1")?;
///
/// assert_eq!(chr1.letters(2..6)?, b"GTNN");
/// assert_eq!(chr1.gaps(..)?, [4..8]);
/// assert_eq!(chr1.region(..10)?.longest()?.unwrap().range(), 0..4);
/// # Ok::<(), palidx::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    pub(super) views: &'a Views<'a>,
    pub(super) record: Record<'a>,
}

/// How two positions of a sequence stand to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bond {
    /// They pair.
    Paired,
    /// They are G and T (or U) in a `Revcomp` index, and so pair only if wobble is allowed.
    Wobble,
    /// They differ, or one is a barrier.
    Unpaired,
}

impl<'a> Sequence<'a> {
    #[inline]
    pub(super) fn new(views: &'a Views<'a>, record: Record<'a>) -> Self {
        Self { views, record }
    }

    /// Its number in the index, counted from 0.
    #[inline]
    pub fn id(&self) -> usize {
        self.record.id as usize
    }

    /// Its name.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.record.name
    }

    /// Its length in symbols.
    #[inline]
    pub fn len(&self) -> u64 {
        self.record.span.len()
    }

    /// Whether it has no symbols.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The letters in `range`, clipped to the sequence: residues in upper case, text as UTF-8, and
    /// bytes as they are.
    pub fn letters(&self, range: impl RangeBounds<u64>) -> Result<Vec<u8>> {
        let mut letters = Vec::new();
        self.views.letters.append(self.views.text(), self.span_of(range)?, &mut letters)?;
        Ok(letters)
    }

    /// The same, for the many short rows of a batch. `is_clean` says that `range` has no barrier.
    #[inline(always)]
    pub(crate) fn append_letters(
        &self,
        range: Range<u64>,
        is_clean: bool,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let span = self.clip(range.start, Some(range.end));
        self.views.letters.append_knowing(self.views.text(), span, is_clean, out)
    }

    /// The runs of N in `range`, in order. Only nucleotides have them.
    pub fn gaps(&self, range: impl RangeBounds<u64>) -> Result<Vec<Range<u64>>> {
        let mut gaps = Vec::new();
        self.views.letters.for_each_run(self.span_of(range)?, |run, letter| {
            gaps.extend((letter == b'N').then(|| self.range_of(run)));
        })?;
        Ok(gaps)
    }

    /// Whether the symbols at two positions pair. A position past the end pairs with nothing.
    pub fn bond(&self, left: u64, right: u64) -> Result<Bond> {
        if left.max(right) >= self.len() {
            return Ok(Bond::Unpaired);
        }
        let (text, start) = (self.views.text(), self.record.span.start);
        let pairs = |rule: Rule| {
            text.pairs_outward(rule, start + left + 1, start + right).map(|pairs| pairs & 1 == 1)
        };
        let rule = Rule::from(text.pairing());
        Ok(match pairs(rule)? {
            true => Bond::Paired,
            false if rule == Rule::Revcomp && pairs(Rule::Wobble)? => Bond::Wobble,
            false => Bond::Unpaired,
        })
    }

    /// The start of `range`, and its end if it has one.
    #[inline]
    pub(super) fn bounds(&self, range: impl RangeBounds<u64>) -> Result<(u64, Option<u64>)> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(last) => Some(last.saturating_add(1)),
            Bound::Excluded(&end) => Some(end),
            Bound::Unbounded => None,
        };
        match end {
            Some(end) if end < start => Err(self.reversed(start, end)),
            _ => Ok((start, end)),
        }
    }

    /// The positions among all sequences that a range of this one covers.
    #[inline]
    pub(super) fn clip(&self, start: u64, end: Option<u64>) -> Span {
        let place = |position: u64| self.record.span.start + position.min(self.len());
        Span::new(place(start), place(end.unwrap_or(u64::MAX)))
    }

    /// The reverse of [`Self::clip`].
    #[inline]
    pub(super) fn range_of(&self, span: Span) -> Range<u64> {
        span.start - self.record.span.start..span.end - self.record.span.start
    }

    /// The same for a hit, which on a circle is moved to start inside the sequence.
    #[inline]
    pub(super) fn hit_range(&self, span: Span) -> Range<u64> {
        let range = self.range_of(span);
        let lap = if range.start >= self.len() { self.len() } else { 0 };
        range.start - lap..range.end - lap
    }

    fn span_of(&self, range: impl RangeBounds<u64>) -> Result<Span> {
        self.bounds(range).map(|(start, end)| self.clip(start, end))
    }

    #[cold]
    fn reversed(&self, start: u64, end: u64) -> Error {
        let problem = "it is reversed: the start is after the end; swap them".to_owned();
        Error::Region { region: format!("{}[{start}..{end}]", self.name()), problem }
    }
}

impl fmt::Debug for Sequence<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Sequence")
            .field("name", &self.name())
            .field("len", &self.len())
            .finish()
    }
}
