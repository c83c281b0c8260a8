//! What `find` looks for, and what it finds.

use crate::bits;
use crate::sequence::Rule;
use crate::span::Span;

/// What a repeat must satisfy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Criteria {
    pub rule: Rule,
    pub min_arm: u64,
    pub min_spacer: u64,
    pub max_spacer: u64,
    pub max_mismatches: u64,
    pub skip_simple: bool,
}

impl Criteria {
    /// How many of an arm's pairs the filter looks at. More would reject next to nothing.
    pub(super) fn window(&self) -> u64 {
        self.min_arm.min(16 + 4 * self.max_mismatches)
    }
}

/// A repeat in 16 bytes that sort by start, end and arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stem {
    start: u64,
    /// From the top: 41 bits of length, 17 of the spacer's complement, 6 of mismatches.
    shape: u64,
}

impl Stem {
    const MISMATCH_BITS: u64 = 6;
    const SPACER_BITS: u64 = 17;

    /// Sorts before any stem that starts at `span` and is as long or longer, or that starts later.
    pub(super) fn bound(span: Span) -> Self {
        Self::new(span, bits::low(Self::SPACER_BITS), 0)
    }

    pub(super) fn new(span: Span, spacer: u64, mismatches: u64) -> Self {
        let length_and_spacer =
            span.len() << Self::SPACER_BITS | !spacer & bits::low(Self::SPACER_BITS);
        Self { start: span.start, shape: length_and_spacer << Self::MISMATCH_BITS | mismatches }
    }

    pub fn span(self) -> Span {
        Span::new(
            self.start,
            self.start + (self.shape >> (Self::SPACER_BITS + Self::MISMATCH_BITS)),
        )
    }

    pub fn spacer(self) -> u64 {
        !self.shape >> Self::MISMATCH_BITS & bits::low(Self::SPACER_BITS)
    }

    pub fn mismatches(self) -> u64 {
        self.shape & bits::low(Self::MISMATCH_BITS)
    }
}
