//! The bit-parallel filter of the repeat search. For 512 centres at a time it slides a window
//! outwards over their pairs, and counts the mismatches in it with a bit-sliced counter. A repeat
//! can start only at a matching pair, just outside a mismatch, whose window is within the budget.

use fearless_simd::{dispatch, prelude::*, u64x8};

use super::stem::Criteria;
use crate::error::Result;
use crate::sequence::{Arms, NARROW, Rule, Text, Tile, WIDE};
use crate::span::Span;
use crate::{bits, simd};

const LANES: usize = 8;
/// Holds the rows of the longest window, which has 144.
const RING: usize = 256;
/// The counter has one of two sizes. The small one stays in registers and suits most searches.
const SMALL_COUNTER: usize = 5;
const LARGE_COUNTER: usize = 8;

/// Takes a centre, and the depth of a pair at which a repeat may start.
pub(super) type Candidate<'a> = dyn FnMut(u64, u64) -> Result<()> + 'a;

struct Scan<'a> {
    criteria: &'a Criteria,
    /// How many of an arm's pairs the filter looks at. More would reject next to nothing.
    window: u64,
    /// The widest spacer that fits in the region.
    max_spacer: u64,
    /// The words whose centres are scanned.
    words: Span,
}

/// Offers `candidate` every place in `words` where a repeat of `region` starts, and a few more.
pub(super) fn scan(
    text: &Text<'_>,
    region: Span,
    criteria: &Criteria,
    words: Span,
    candidate: &mut Candidate<'_>,
) -> Result<()> {
    let window = criteria.min_arm.min(16 + 4 * criteria.max_mismatches);
    let scan = Scan { criteria, window, max_spacer: criteria.max_spacer.min(region.len()), words };
    if text.is_narrow() {
        scan.run::<NARROW>(text, region, candidate)
    } else {
        scan.run::<WIDE>(text, region, candidate)
    }
}

impl Scan<'_> {
    fn run<const ROWS: usize>(
        &self,
        text: &Text<'_>,
        region: Span,
        candidate: &mut Candidate<'_>,
    ) -> Result<()> {
        let stride = (self.words.len() as usize).next_multiple_of(LANES) + 2 * self.margin();
        let planes = text.planes::<ROWS>();
        let mut rows = vec![0; (planes + 1) * stride];
        let first = self.words.start as i64 - self.margin() as i64;
        text.fill::<ROWS>(first, stride, &mut rows)?;
        for (word, barriers) in (first..).zip(&mut rows[..stride]).filter(|(word, _)| *word >= 0) {
            *barriers |= !bits::within(64 * word as u64, region.start, region.end);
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
        if (budget + 1).max(self.window.saturating_sub(budget)) <= 1 << (SMALL_COUNTER - 1) {
            self.dispatch::<ROWS, SMALL_COUNTER>(tile, candidate)
        } else {
            self.dispatch::<ROWS, LARGE_COUNTER>(tile, candidate)
        }
    }

    fn dispatch<const ROWS: usize, const BITS: usize>(
        &self,
        tile: Tile<'_>,
        candidate: &mut Candidate<'_>,
    ) -> Result<()> {
        dispatch!(simd::level(), simd => self.sweep::<_, ROWS, BITS>(simd, tile, candidate))
    }

    /// The words that the deepest pair reaches on each side.
    fn margin(&self) -> usize {
        (self.max_spacer / 2 + self.window).div_ceil(64) as usize
    }

    #[inline(always)]
    fn sweep<S: Simd, const ROWS: usize, const BITS: usize>(
        &self,
        simd: S,
        tile: Tile<'_>,
        candidate: &mut Candidate<'_>,
    ) -> Result<()> {
        let tile = Tile { planes: if ROWS == NARROW { NARROW - 1 } else { tile.planes }, ..tile };
        let (rule, window): (Rule, usize) = (self.criteria.rule, self.window as usize);
        let all = u64x8::splat(simd, !0);
        let mut ring = [all; RING];
        for word in (0..self.words.len() as usize).step_by(LANES) {
            for odd in 0..=self.max_spacer.min(1) {
                // The window starts before the first pair, full of mismatches.
                ring[RING - window..].fill(all);
                let mut counter =
                    Counter::<S, BITS>::new(simd, self.window, self.criteria.max_mismatches);
                let depths = ((self.max_spacer - odd) / 2) as usize + window;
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

/// One counter for each bit of a vector, lowest bit first. It is biased so that its top bit is set
/// just when the count is over the budget.
struct Counter<S: Simd, const BITS: usize>([u64x8<S>; BITS]);

impl<S: Simd, const BITS: usize> Counter<S, BITS> {
    #[inline(always)]
    fn new(simd: S, count: u64, budget: u64) -> Self {
        let biased = count + (1 << (BITS - 1)) - (budget + 1);
        let mut slices = [u64x8::splat(simd, 0); BITS];
        for (bit, slice) in slices.iter_mut().enumerate() {
            *slice = u64x8::splat(simd, (biased >> bit & 1).wrapping_neg());
        }
        Self(slices)
    }

    /// Adds `entering`, takes away `leaving`, and returns the counters that are over the budget.
    #[inline(always)]
    fn slide(&mut self, entering: u64x8<S>, leaving: u64x8<S>) -> u64x8<S> {
        let mut change = entering ^ leaving;
        for slice in &mut self.0 {
            // A carry passes through a one, and a borrow through a zero.
            let passes = *slice ^ leaving;
            *slice ^= change;
            change &= passes;
        }
        self.0[BITS - 1]
    }
}
