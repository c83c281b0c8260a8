//! Walks outwards from a centre for as long as the pairs allow.
//!
//! Where both arms are periodic, so is their pairing: once a whole period of it has matched, the
//! rest does, up to the nearer end of the two runs. Jumping there makes a tandem repeat cost O(1)
//! for each centre and mismatch.

use super::periods::{Periods, Run, Runs, WINDOW};
use super::tape::Tape;
use crate::archive::Checked;
use crate::sequence::Rule;
use crate::span::Span;
use crate::{bits, steps};

/// How far a walk came.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// The depth after its outermost matching pair.
    pub outer: u64,
    /// The pairs that it passed, inside that one, which do not match.
    pub mismatches: u64,
}

pub(crate) struct Walker<'a> {
    pub tape: Tape<'a>,
    pub rule: Rule,
    periods: &'a Periods,
    /// The runs that this walker has met, which it can look up without a lock.
    met: Runs,
}

impl<'a> Walker<'a> {
    pub fn new(tape: Tape<'a>, rule: Rule, periods: &'a Periods) -> Self {
        Self { tape, rule, periods, met: Runs::default() }
    }

    /// Bit `d` says whether the pair at `depth + d` from `centre` matches.
    #[inline]
    pub fn pairs(&self, centre: u64, depth: u64) -> Checked<u64> {
        self.tape.pairs_outward(self.rule, centre / 2 - depth, centre.div_ceil(2) + depth)
    }

    /// Walks over `depths` of `centre` until a mismatch is past the `budget`. `perfect` is asked, if
    /// the first 64 pairs match, for a depth up to which all are known to.
    #[inline]
    pub fn walk(
        &mut self,
        centre: u64,
        depths: Span,
        budget: u64,
        perfect: impl Fn() -> Checked<u64>,
    ) -> Checked<Reach> {
        let mut reach = Reach { outer: depths.start, mismatches: 0 };
        let (mut depth, mut spent) = (depths.start, 0);
        // The matches in a row before `depth`, and the depth at which to look for new runs.
        let (mut clean, mut next_look) = (0, depth + WINDOW);
        let mut last_jump = depth;
        while depth < depths.end {
            steps::count(1);
            let paired = self.pairs(centre, depth)? & bits::low(depths.end - depth);
            let over_budget = bits::ones(!paired).nth((budget - spent) as usize);
            let usable = paired & bits::low(over_budget.unwrap_or(64));
            if usable != 0 {
                let mismatches = spent + bits::width(usable) - u64::from(usable.count_ones());
                reach = Reach { outer: depth + bits::width(usable), mismatches };
            }
            if over_budget.is_some() {
                break;
            }
            spent += u64::from(paired.count_zeros());
            depth += 64;
            if paired != !0 {
                (clean, next_look, last_jump) =
                    (paired.leading_ones().into(), depth + WINDOW, depth);
                continue;
            }
            clean += 64;
            let mut skipped = if depth == 64 { perfect()?.saturating_sub(depth) } else { 0 };
            if skipped == 0 {
                skipped = self.periodic_matches(centre, depth, clean, depth >= next_look)?;
            }
            if skipped > 0 {
                (last_jump, next_look) = (depth + skipped, depth + skipped + WINDOW);
            } else if depth >= next_look {
                // A look costs as much as a long walk, so those that find nothing grow rarer.
                next_look = 2 * depth - last_jump;
            }
            skipped = skipped.min(depths.end - depth);
            (depth, clean) = (depth + skipped, clean + skipped);
            reach.outer = depth;
        }
        Ok(reach)
    }

    /// How many pairs from `depth` must match, given that the `clean` ones before it do.
    #[inline(never)]
    fn periodic_matches(
        &mut self,
        centre: u64,
        depth: u64,
        clean: u64,
        may_detect: bool,
    ) -> Checked<u64> {
        let (left, right) = (centre / 2 - depth, centre.div_ceil(2) + depth);
        let width = if may_detect { WINDOW } else { 64 };
        let Some(before) = self.run_holding(Span::new(left, left + width), may_detect)? else {
            return Ok(0);
        };
        let Some(after) = self.run_holding(Span::new(right - width, right), may_detect)? else {
            return Ok(0);
        };
        let seen = clean.min(before.span.end - left).min(right - after.span.start);
        let period = before.period * after.period / gcd(before.period, after.period);
        Ok(if seen < period { 0 } else { (left - before.span.start).min(after.span.end - right) })
    }

    fn run_holding(&mut self, span: Span, may_detect: bool) -> Checked<Option<Run>> {
        let met = self.met.holding(span);
        if met.is_some() || !may_detect {
            return Ok(met);
        }
        let run = self
            .periods
            .known(span)
            .map_or_else(|| self.periods.detect(&self.tape, span.start), |run| Ok(Some(run)))?;
        Ok(run.inspect(|&run| self.met.insert(run)))
    }
}

fn gcd(one: u64, other: u64) -> u64 {
    if other == 0 { one } else { gcd(other, one % other) }
}
