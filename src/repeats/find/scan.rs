//! The bit-parallel filter of the repeat search. For 512 centres at a time it slides a window
//! outwards over their pairs, and counts the mismatches in it with a bit-sliced counter. A repeat
//! can start only at a matching pair, just outside a mismatch, whose window is within the budget.

use fearless_simd::{dispatch, prelude::*, u64x8};

use super::counter::Counter;
use super::stem::Criteria;
use crate::error::Result;
use crate::pairs::Tape;
use crate::sequence::{Arms, NARROW, Rule, SETS, Tile, WIDE};
use crate::span::Span;
use crate::{bits, simd};

const LANES: usize = 8;
/// The counter has one of two sizes. The small one stays in registers and suits most searches.
const SMALL_COUNTER: usize = 5;
const LARGE_COUNTER: usize = 8;

/// Takes a centre, and the depth of a pair at which a repeat may start.
pub(super) type Candidate<'a> = dyn FnMut(u64, u64) -> Result<()> + 'a;

/// A stem that goes this many pairs past the widest spacer is a long one.
pub(super) const NEAR: u64 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Every place where a stem starts.
    Starts,
    /// Every centre that has a long stem, with a depth that the stem covers. Nearly all centres
    /// are ruled out after a few pairs, however wide the spacer.
    LongStems,
}

pub(super) struct Scan<'a> {
    pub criteria: &'a Criteria,
    pub goal: Goal,
    /// The words whose centres are scanned.
    pub words: Span,
}

impl Scan<'_> {
    /// Offers `candidate` every place of the goal inside `region`, and a few more.
    pub fn run(&self, tape: &Tape<'_>, region: Span, candidate: &mut Candidate<'_>) -> Result<()> {
        let margin = 64 * self.margin() as u64;
        let read =
            Span::new((64 * self.words.start).saturating_sub(margin), 64 * self.words.end + margin);
        if tape.has_codes(read.intersect(region))? {
            self.run_on::<SETS>(tape, region, candidate)
        } else if tape.text.is_narrow() {
            self.run_on::<NARROW>(tape, region, candidate)
        } else {
            self.run_on::<WIDE>(tape, region, candidate)
        }
    }

    fn run_on<const ROWS: usize>(
        &self,
        tape: &Tape<'_>,
        region: Span,
        candidate: &mut Candidate<'_>,
    ) -> Result<()> {
        let stride = (self.words.len() as usize).next_multiple_of(LANES) + 2 * self.margin();
        let planes = tape.text.planes::<ROWS>();
        let mut rows = vec![0; (planes + 1) * stride];
        let first = self.words.start as i64 - self.margin() as i64;
        tape.fill::<ROWS>(first, stride, &mut rows)?;
        let inner = Span::new(region.start.div_ceil(64), region.end / 64);
        for (word, barriers) in (first..).zip(&mut rows[..stride]) {
            if word >= 0 && !inner.contains(word as u64) {
                *barriers |= !bits::within(64 * word as u64, region.start, region.end);
            }
        }
        if rows[..stride].iter().all(|&barriers| barriers == !0) {
            return Ok(());
        }
        let tile = Tile {
            rows: &rows,
            stride,
            planes,
            has_barriers: rows[..stride].iter().any(|&barriers| barriers != 0),
        };

        let budget = self.criteria.max_mismatches;
        if (budget + 1).max(self.criteria.window().saturating_sub(budget))
            <= 1 << (SMALL_COUNTER - 1)
        {
            self.dispatch::<ROWS, SMALL_COUNTER, { 1 << SMALL_COUNTER }>(tile, candidate)
        } else {
            self.dispatch::<ROWS, LARGE_COUNTER, { 1 << LARGE_COUNTER }>(tile, candidate)
        }
    }

    fn dispatch<const ROWS: usize, const BITS: usize, const RING: usize>(
        &self,
        tile: Tile<'_>,
        candidate: &mut Candidate<'_>,
    ) -> Result<()> {
        match self.goal {
            Goal::Starts => {
                dispatch!(simd::level(), simd => self.sweep::<_, ROWS, BITS, RING>(simd, tile, candidate))
            }
            Goal::LongStems => {
                dispatch!(simd::level(), simd => self.probe::<_, ROWS, BITS>(simd, tile, candidate))
            }
        }
    }

    /// The words that the deepest pair reaches on each side.
    fn margin(&self) -> usize {
        let past_spacer = if self.goal == Goal::Starts { self.criteria.window() } else { NEAR };
        (self.criteria.max_spacer / 2 + past_spacer).div_ceil(64) as usize
    }

    #[inline(always)]
    fn sweep<S: Simd, const ROWS: usize, const BITS: usize, const RING: usize>(
        &self,
        simd: S,
        tile: Tile<'_>,
        candidate: &mut Candidate<'_>,
    ) -> Result<()> {
        let (rule, window): (Rule, usize) = (self.criteria.rule, self.criteria.window() as usize);
        let all = u64x8::splat(simd, !0);
        // The last rows, as many as the longest window that this counter takes: 31 or 144.
        let mut ring = [all; RING];
        for word in (0..self.words.len() as usize).step_by(LANES) {
            for odd in 0..=self.criteria.max_spacer.min(1) {
                // The window starts before the first pair, full of mismatches.
                ring[RING - window..].fill(all);
                let mut counter =
                    Counter::<S, BITS>::new(simd, window as u64, self.criteria.max_mismatches);
                let depths = ((self.criteria.max_spacer - odd) / 2) as usize + window;
                for reach in 0..depths.div_ceil(64) {
                    let arms = Arms::<u64x8<S>, ROWS>::load(
                        simd,
                        tile,
                        self.margin() + word,
                        reach,
                        odd as u32,
                    );
                    for depth in 64 * reach..depths.min(64 * reach + 64) {
                        let entering = arms.unpaired(rule, depth as u32 % 64);
                        let leaving = ring[(depth + RING - window) % RING];
                        ring[depth % RING] = entering;
                        let over_budget = counter.slide(entering, leaving);
                        let starts =
                            leaving & !ring[(depth + RING + 1 - window) % RING] & !over_budget;
                        if starts.simd_eq(0).any_false() {
                            self.offer(
                                word,
                                starts.to_array(),
                                odd,
                                (depth + 1 - window) as u64,
                                candidate,
                            )?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn probe<S: Simd, const ROWS: usize, const BITS: usize>(
        &self,
        simd: S,
        tile: Tile<'_>,
        candidate: &mut Candidate<'_>,
    ) -> Result<()> {
        let none = u64x8::splat(simd, 0);
        let first = self.criteria.max_spacer as usize / 2;
        let depths = first..first + NEAR as usize;
        for word in (0..self.words.len() as usize).step_by(LANES) {
            'centres: for odd in 0..=self.criteria.max_spacer.min(1) {
                let mut counter = Counter::<S, BITS>::new(simd, 0, self.criteria.max_mismatches);
                let mut alive = !none;
                for reach in depths.start / 64..depths.end.div_ceil(64) {
                    let arms = Arms::<u64x8<S>, ROWS>::load(
                        simd,
                        tile,
                        self.margin() + word,
                        reach,
                        odd as u32,
                    );
                    for depth in depths.start.max(64 * reach)..depths.end.min(64 * reach + 64) {
                        alive &= !counter
                            .slide(arms.unpaired(self.criteria.rule, depth as u32 % 64), none);
                        if alive.simd_eq(0).all_true() {
                            continue 'centres;
                        }
                    }
                }
                self.offer(word, alive.to_array(), odd, first as u64, candidate)?;
            }
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn offer(
        &self,
        word: usize,
        starts: [u64; LANES],
        odd: u64,
        inner: u64,
        candidate: &mut Candidate<'_>,
    ) -> Result<()> {
        for (word, lane) in (self.words.start + word as u64..self.words.end).zip(starts) {
            bits::ones(lane).try_for_each(|bit| candidate(2 * (64 * word + bit) + odd, inner))?;
        }
        Ok(())
    }
}
