//! The definition of a repeat, applied exactly at one centre and spacer.

use crate::archive::Checked;
use crate::bits;
use crate::search::Searcher;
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

impl Searcher<'_> {
    /// The repeat whose innermost pair lies `inner` pairs out from `centre`, if it is one to
    /// report.
    pub(super) fn stem(
        &self,
        region: Span,
        criteria: &Criteria,
        centre: u64,
        inner: u64,
    ) -> Checked<Option<Stem>> {
        let (left, right) = (centre / 2, centre.div_ceil(2));
        let spacer = right - left + 2 * inner;
        let room = left.saturating_sub(region.start).min(region.end.saturating_sub(right));
        if spacer < criteria.min_spacer || room.saturating_sub(inner) < criteria.min_arm {
            return Ok(None);
        }
        let pairs =
            |depth: u64| self.text.pairs_outward(criteria.rule, left - depth, right + depth);

        // The outermost matching pair within the budget, and the mismatches inside it.
        let (mut outer, mut mismatches) = (inner, 0);
        let (mut depth, mut spent) = (inner, 0);
        while depth < room {
            let paired = pairs(depth)? & bits::low(room - depth);
            let over_budget = bits::ones(!paired).nth((criteria.max_mismatches - spent) as usize);
            let usable = paired & bits::low(over_budget.unwrap_or(64));
            if usable != 0 {
                outer = depth + bits::width(usable);
                mismatches = spent + bits::width(usable) - u64::from(usable.count_ones());
            }
            if over_budget.is_some() {
                break;
            }
            spent += u64::from(paired.count_zeros());
            depth += 64;
            // A perfect palindrome this long is in the index, which knows where it ends.
            if depth == 64
                && spent == 0
                && let Some(length) = self.tables.mp.get(centre)?
            {
                depth = (length / 2).clamp(64, room);
                outer = depth;
            }
        }
        if outer - inner < criteria.min_arm {
            return Ok(None);
        }
        // If the mismatches to spare reach a matching pair further in, that pair's stem holds this
        // one.
        let inward = inner.min(criteria.max_mismatches - mismatches + 1);
        if inward > 1 && pairs(inner - inward)? & bits::low(inward) != 0 {
            return Ok(None);
        }
        Ok(Some(Stem::new(Span::new(left - outer, right + outer), spacer, mismatches)))
    }
}
