//! The palindrome queries of a region, and their results.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::{Region, Sequence};
use crate::archive::Checked;
use crate::circular::{CirclesRanking, Layout, TurnedRanking};
use crate::error::Result;
use crate::pairs::{self, Tape};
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
    /// The position after its last. Across the origin of a circle, that is past the sequence.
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
    /// The longest palindrome, and the leftmost of equals, in O(1). On the minus strand or a circle, it
    /// is the first of [`Region::palindromes`].
    #[inline]
    pub fn longest(&self) -> Result<Option<Palindrome>> {
        if self.is_circular | (self.strand == Strand::Reverse) {
            return self.palindromes(Mode::Maximal).next().transpose();
        }
        Ok(self.located(self.views.searcher.best(self.span, self.span.centres())?)?)
    }

    /// Warms the CPU's cache for a query of this region, and has no other effect.
    ///
    /// A narrow region of a large index spends most of its time waiting for memory. Calling this
    /// on a hundred or so regions, and then querying them, lets those waits overlap.
    #[inline(always)]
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
    ///
    /// On the minus strand, equals come from the right, at O(log n) each. A circle adds O(log k)
    /// each, and a step for each palindromic prefix and suffix of its sequence.
    pub fn palindromes(&self, mode: Mode) -> Palindromes<'a> {
        let mode = match (mode, self.strand) {
            (Mode::Prefixes, Strand::Reverse) => Mode::Suffixes,
            (Mode::Suffixes, Strand::Reverse) => Mode::Prefixes,
            _ => mode,
        };
        Palindromes {
            region: *self,
            state: State::Unstarted(mode),
            min_length: 1,
            skip_simple: false,
        }
    }

    fn start_ranking(&self, mode: Mode) -> Checked<State<'a>> {
        // The whole index ends with a separator, and its suffixes are those of its last sequence.
        let is_whole = self.sequence().is_none();
        let span = Span::new(self.span.start, self.span.end - u64::from(is_whole));
        let layout = Layout {
            searcher: &self.views.searcher,
            tape: self.tape(),
            span,
            strand: self.strand,
            mode,
        };
        let is_straight = match mode {
            // These have no ties, and a whole circle's are those of its sequence.
            Mode::Prefixes | Mode::Suffixes => {
                layout.tape.circle.is_none_or(|circle| circle == span)
            }
            _ if is_whole && self.is_circular => {
                return Ok(State::Circles(Box::new(CirclesRanking::new(
                    layout,
                    &self.views.catalog,
                    self.sequence_ids(),
                )?)));
            }
            _ => layout.tape.circle.is_none() && self.strand == Strand::Forward,
        };
        Ok(if is_straight {
            State::Straight(Ranking::new(layout.searcher, span, mode)?)
        } else {
            State::Turned(Box::new(TurnedRanking::new(layout)?))
        })
    }

    #[inline]
    fn located(&self, peak: Peak) -> Checked<Option<Palindrome>> {
        if peak.is_none() {
            return Ok(None);
        }
        Ok(Some(self.holder(peak.span())?.palindrome(peak.span())))
    }

    #[inline]
    fn holder(&self, span: Span) -> Checked<Sequence<'a>> {
        match self.sequence() {
            Some(sequence) => Ok(sequence),
            None => Ok(Sequence::new(self.views, self.views.catalog.holding(span)?)),
        }
    }
}

impl Sequence<'_> {
    #[inline]
    fn palindrome(&self, span: Span) -> Palindrome {
        let Range { start, end } = self.range_of(span);
        Palindrome { sequence: self.id(), start, end }
    }
}

enum State<'a> {
    Unstarted(Mode),
    Straight(Ranking),
    Turned(Box<TurnedRanking<'a>>),
    Circles(Box<CirclesRanking<'a>>),
    Ended,
}

/// The ranked palindromes of a region, from [`Region::palindromes`]. It ends after an error.
#[must_use]
pub struct Palindromes<'a> {
    region: Region<'a>,
    state: State<'a>,
    min_length: u64,
    skip_simple: bool,
}

impl<'a> Palindromes<'a> {
    /// Ends the ranking before the first palindrome that is shorter than `length`.
    pub fn min_length(self, length: u64) -> Self {
        Self { min_length: length.max(self.min_length), ..self }
    }

    /// Leaves out the palindromes whose first half [is simple](Region::is_simple), at O(1) for each
    /// one looked at. They still count where `Disjoint` cuts. It needs DNA or RNA.
    pub fn skip_simple(self, skip_simple: bool) -> Result<Self> {
        self.region.require_nucleotides(skip_simple, "`skip_simple`")?;
        Ok(Self { skip_simple, ..self })
    }

    #[inline(always)]
    fn next_ranked(&mut self) -> Checked<Option<(Sequence<'a>, Span)>> {
        let views = self.region.views;
        if let State::Unstarted(mode) = self.state {
            self.state = self.region.start_ranking(mode)?;
        }
        let span = match &mut self.state {
            State::Straight(ranking) => {
                let peak = ranking.next(&views.searcher, self.min_length)?;
                (!peak.is_none()).then(|| peak.span())
            }
            State::Turned(ranking) => ranking.next(self.min_length)?,
            State::Circles(ranking) => {
                let Some((id, span)) = ranking.next(self.min_length)? else { return Ok(None) };
                return Ok(Some((Sequence::new(views, views.catalog.get(id)?), span)));
            }
            State::Unstarted(_) | State::Ended => None,
        };
        span.map(|span| Ok((self.region.holder(span)?, span))).transpose()
    }

    #[inline(always)]
    fn next_wanted(&mut self) -> Result<Option<Palindrome>> {
        while let Some((sequence, span)) = self.next_ranked()? {
            if !self.skip_simple || !self.is_simple(sequence, span)? {
                return Ok(Some(sequence.palindrome(span)));
            }
        }
        Ok(None)
    }

    fn is_simple(&self, sequence: Sequence<'_>, span: Span) -> Result<bool> {
        let tape = Tape { circle: Some(sequence.record.span), ..self.region.tape() };
        let strand = self.region.strand;
        pairs::is_simple(&tape, strand.leading(span, span.len().div_ceil(2)), strand)
    }
}

impl Iterator for Palindromes<'_> {
    type Item = Result<Palindrome>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_wanted().transpose();
        if !matches!(next, Some(Ok(_))) {
            self.state = State::Ended;
        }
        next
    }
}

impl FusedIterator for Palindromes<'_> {}

impl fmt::Debug for Palindromes<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Palindromes").field("region", &self.region).finish_non_exhaustive()
    }
}
