//! The palindrome queries of a region, and their results.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::{Region, Sequence};
use crate::archive::Checked;
use crate::error::Result;
use crate::search::{Mode, Ranking};
use crate::sequence::Strand;
use crate::span::{Peak, Span};

/// One occurrence of a palindrome. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Palindrome {
    /// The number of its sequence, for [`Index::sequence_at`](super::Index::sequence_at).
    pub sequence: usize,
    /// Its first position in that sequence, counted from 0.
    pub start: u64,
    /// The position after its last.
    pub end: u64,
}

impl Palindrome {
    /// Its number of symbols.
    #[inline]
    pub fn length(&self) -> u64 {
        self.end - self.start
    }

    /// Its positions.
    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.start..self.end
    }
}

impl<'a> Region<'a> {
    /// The longest palindrome, and the leftmost of equals, in O(1).
    #[inline]
    pub fn longest(&self) -> Result<Option<Palindrome>> {
        Ok(self.located(self.views.searcher.best(self.span, self.span.centres())?)?)
    }

    /// Warms the CPU's cache for a query of this region, and has no other effect.
    ///
    /// A narrow region of a large index spends most of its time waiting for memory. Calling this
    /// on a hundred or so regions, and then querying them, lets those waits overlap.
    #[inline]
    pub fn prefetch(&self) {
        self.views.searcher.prefetch(self.span);
    }

    /// The longest palindrome that starts where the region does, in O(1).
    pub fn longest_prefix(&self) -> Result<Option<Palindrome>> {
        self.palindromes(Mode::Prefixes).next().transpose()
    }

    /// The longest palindrome that ends where the region does, in O(1).
    pub fn longest_suffix(&self) -> Result<Option<Palindrome>> {
        self.palindromes(Mode::Suffixes).next().transpose()
    }

    /// The palindromes that `mode` counts, longest first and then leftmost. The iterator is lazy,
    /// so `take(k)` gives the top k at the cost that [`Mode`] states.
    pub fn palindromes(&self, mode: Mode) -> Palindromes<'a> {
        // The whole index ends with a separator, and its suffixes are those of its last sequence.
        let span = Span::new(self.span.start, self.span.end - u64::from(self.sequence().is_none()));
        let mode = match (mode, self.strand) {
            (Mode::Prefixes, Strand::Reverse) => Mode::Suffixes,
            (Mode::Suffixes, Strand::Reverse) => Mode::Prefixes,
            _ => mode,
        };
        Palindromes { region: *self, ranking: Some(Ranking::new(span, mode)), min_length: 1 }
    }

    #[inline]
    fn located(&self, peak: Peak) -> Checked<Option<Palindrome>> {
        if peak.is_none() {
            return Ok(None);
        }
        let sequence = match self.sequence() {
            Some(sequence) => sequence,
            None => Sequence::new(self.views, self.views.catalog.holding(peak.span())?),
        };
        let Range { start, end } = sequence.range_of(peak.span());
        Ok(Some(Palindrome { sequence: sequence.id(), start, end }))
    }
}

/// The ranked palindromes of a region, from [`Region::palindromes`]. It ends after an error.
#[must_use]
pub struct Palindromes<'a> {
    region: Region<'a>,
    /// `None` once it has ended.
    ranking: Option<Ranking>,
    min_length: u64,
}

impl Palindromes<'_> {
    /// Ends the ranking before the first palindrome that is shorter than `length`.
    pub fn min_length(self, length: u64) -> Self {
        Self { min_length: length.max(self.min_length), ..self }
    }
}

impl Iterator for Palindromes<'_> {
    type Item = Result<Palindrome>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let peak = self.ranking.as_mut()?.next(&self.region.views.searcher, self.min_length);
        let next = peak.and_then(|peak| self.region.located(peak));
        if !matches!(next, Ok(Some(_))) {
            self.ranking = None;
        }
        next.map_err(Into::into).transpose()
    }
}

impl FusedIterator for Palindromes<'_> {}

impl fmt::Debug for Palindromes<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Palindromes").field("region", &self.region).finish_non_exhaustive()
    }
}
