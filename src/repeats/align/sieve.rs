//! Bounds, for every tile, what an alignment can still gain on its way outwards from there.
//!
//! It is the recurrence run from the outside in, over all cells, in bytes. Each lane has its own
//! stripe of the text, so no cell needs a shuffle, and eight distances go through the registers
//! together. Saturation loses nothing: a gain that overflows a byte has passed the threshold.

use fearless_simd::{dispatch, prelude::*};

use super::kernel::{Kernel, Lane};
use super::setting::{BAND, Setting};
use crate::error::Result;
use crate::memory::zeros;
use crate::repeats::fold::Scores;
use crate::{simd, steps};

/// The positions that share a ceiling.
const COLUMN: usize = 32;
/// The distances that go through the registers together.
const ROWS: usize = 8;
/// A stripe starts this early, so that all its rows are right by its first position.
const RUN_UP: usize = ROWS + 1;
/// A shorter text fills too few lanes, and is quicker to score whole.
const MIN_LENGTH: usize = 1000;
/// If more than one tile in this many may start a hit, a first round takes only the best hits: those
/// of one such tile in the second number.
const CROWDED: usize = 32;
const THINNING: usize = 4;

pub(super) struct Ceilings {
    /// By column and then by band, in units of `scale`. With none, nothing is ruled out.
    gains: Vec<u8>,
    bands: usize,
    scale: u64,
    /// An alignment may enter a tile by a gap, where its ceiling assumes a pair.
    slack: u64,
}

impl Ceilings {
    pub fn of(codes: &[u32], setting: &Setting) -> Result<Self> {
        let Scores { matched, mismatch, gap } = setting.scores;
        // Large scores are scaled down, and rounded in the alignment's favour.
        let scale = if setting.min_score.max(2 * matched) > 255 { matched.div_ceil(8) } else { 1 };
        let penalty = |points: u64| (points / scale).min(127);
        let scores = Scores {
            matched: matched.div_ceil(scale),
            mismatch: penalty(mismatch),
            gap: penalty(gap),
        };
        let gains = match (codes.len() < MIN_LENGTH, setting.wobble) {
            (true, _) => Vec::new(),
            (_, true) => {
                dispatch!(simd::level(), simd => sieve::<_, true>(simd, codes, setting, scores))?
            }
            (_, false) => {
                dispatch!(simd::level(), simd => sieve::<_, false>(simd, codes, setting, scores))?
            }
        };
        Ok(Self {
            gains,
            bands: setting.distances(codes.len()).div_ceil(BAND),
            scale,
            slack: mismatch.saturating_sub(gap),
        })
    }

    /// Whether an alignment that enters a tile with `score`, which is 0 if it starts there, may
    /// reach `threshold`.
    #[inline]
    pub fn allow(&self, position: usize, band: usize, score: u64, threshold: u64) -> bool {
        let gain = self.gains.get(position / COLUMN * self.bands + band);
        gain.is_none_or(|&gain| {
            score + self.scale * u64::from(gain) + self.slack >= threshold.min(255 * self.scale)
        })
    }

    /// Whether one that reaches `threshold` may start at this position, in any band.
    #[inline]
    pub fn allow_any(&self, position: usize, threshold: u64) -> bool {
        let gains = self
            .gains
            .get(position / COLUMN * self.bands..)
            .and_then(|rest| rest.get(..self.bands));
        gains.is_none_or(|gains| {
            self.scale * u64::from(gains.iter().copied().fold(0, u8::max)) + self.slack
                >= threshold.min(255 * self.scale)
        })
    }

    /// The score down to which hits should be taken before sieving again.
    ///
    /// Where simple repeats are dense, each pairs with many others, and most of those alignments go
    /// when the best are taken. Another sieve then costs less than scoring them.
    pub fn threshold(&self, min_score: u64) -> u64 {
        // Counting in bytes lets the compiler use whole vectors.
        let in_part =
            |part: &[u8], gain: u8| part.iter().map(|&other| u8::from(other >= gain)).sum::<u8>();
        let at_least = |gain: u8| -> usize {
            self.gains.chunks(128).map(|part| usize::from(in_part(part, gain))).sum()
        };
        let Ok(least) = u8::try_from(min_score / self.scale) else { return min_score };
        let crowd = at_least(least);
        if crowd <= self.gains.len() / CROWDED {
            return min_score;
        }
        let higher = (least..=u8::MAX).step_by(5).find(|&gain| at_least(gain) <= crowd / THINNING);
        higher.map_or(min_score, |gain| min_score.max(u64::from(gain) * self.scale))
    }
}

#[inline(always)]
fn sieve<S: Simd, const WOBBLE: bool>(
    simd: S,
    codes: &[u32],
    setting: &Setting,
    scores: Scores,
) -> Result<Vec<u8>> {
    let kernel = Kernel::<S::i8s, WOBBLE>::new(simd, scores);
    let zero = S::i8s::splat(simd, i8::ZERO);
    let stripe = codes.len().div_ceil(S::i8s::LEN).next_multiple_of(COLUMN);
    let distances = setting.distances(codes.len()).next_multiple_of(ROWS);
    let bands = distances.div_ceil(BAND);
    let (left, right) = striped(simd, codes, setting, stripe, distances);

    let mut gains = zeros(stripe * S::i8s::LEN / COLUMN * bands)?;
    let mut best = vec![zero; stripe / COLUMN];
    // The two rows just outside those in hand, the outer one first.
    let mut outer = vec![[zero; 2]; RUN_UP + stripe];
    for nearest in (1..distances + 1).step_by(ROWS).rev() {
        steps::count(stripe);
        for at in 0..RUN_UP {
            let [far, near] = outer[at + stripe];
            outer[at] =
                [far.shift_elements_right::<1>(i8::ZERO), near.shift_elements_right::<1>(i8::ZERO)];
        }
        let mut before = [zero; ROWS + 2];
        before[..2].copy_from_slice(&outer[0]);
        let right = &right[nearest..];
        sweep::<S, WOBBLE>(
            kernel,
            &mut before,
            &left[1..RUN_UP],
            &right[1..],
            &mut outer[1..],
            zero,
        );
        for (at, best) in (RUN_UP..).step_by(COLUMN).zip(&mut best) {
            *best = sweep::<S, WOBBLE>(
                kernel,
                &mut before,
                &left[at..at + COLUMN],
                &right[at..],
                &mut outer[at..],
                *best,
            );
        }
        if nearest % BAND == 1 {
            for (column, best) in best.iter_mut().enumerate() {
                for (lane, gain) in std::mem::replace(best, zero).as_slice().iter().enumerate() {
                    gains[(lane * stripe / COLUMN + column) * bands + nearest / BAND] =
                        gain.score() as u8;
                }
            }
        }
    }
    Ok(gains)
}

/// Takes [`ROWS`] rows along the positions of `left`, an even number, and returns the greatest of their cells and
/// `best`. `before` holds the cells of the position before, below those of `outer`.
#[inline(always)]
fn sweep<S: Simd, const WOBBLE: bool>(
    kernel: Kernel<S::i8s, WOBBLE>,
    before: &mut [S::i8s; ROWS + 2],
    left: &[S::i8s],
    right: &[S::i8s],
    outer: &mut [[S::i8s; 2]],
    mut best: S::i8s,
) -> S::i8s {
    let (left, outer) = (left.as_chunks::<2>().0, outer.as_chunks_mut::<2>().0);
    for ((left, right), outer) in left.iter().zip(right.windows(ROWS + 1).step_by(2)).zip(outer) {
        for second in 0..2 {
            let mut cells = *before;
            (cells[0], cells[1]) = (outer[second][0], outer[second][1]);
            for row in 0..ROWS {
                let by_gap = before[row + 1].max(cells[row + 1]);
                cells[row + 2] =
                    kernel.cells(left[second], right[second + ROWS - 1 - row], before[row], by_gap);
                // That is the better of two positions already, which halves the cost of the maximum.
                if second == 1 && row > 0 {
                    best = best.max(by_gap);
                }
            }
            best = best.max(cells[ROWS + 1]);
            (outer[second], *before) = ([cells[ROWS], cells[ROWS + 1]], cells);
        }
    }
    best
}

/// The symbols as left ones and as right ones. Lane `l` of vector `k` is that at position
/// `l * stripe + k - RUN_UP`. Codes that share their low byte pair, which only raises a ceiling.
#[inline(always)]
fn striped<S: Simd>(
    simd: S,
    codes: &[u32],
    setting: &Setting,
    stripe: usize,
    distances: usize,
) -> (Vec<S::i8s>, Vec<S::i8s>) {
    let [left, right] = setting.symbols::<i8>(codes, stripe * S::i8s::LEN + 1);
    (transposed(simd, &left, stripe, 0), transposed(simd, &right, stripe, distances))
}

/// The last of `symbols` is a barrier, beyond the stripes.
#[inline(always)]
fn transposed<S: Simd>(simd: S, symbols: &[i8], stripe: usize, extra: usize) -> Vec<S::i8s> {
    let barrier = symbols[symbols.len() - 1];
    let mut vectors = vec![S::i8s::splat(simd, barrier); RUN_UP + stripe + extra];
    // A few vectors at a time, so that both sides stay in the cache.
    for first in (0..stripe).step_by(COLUMN) {
        let vectors = &mut vectors[RUN_UP + first..][..COLUMN];
        for lane in 0..S::i8s::LEN {
            let symbols = &symbols[lane * stripe + first..][..COLUMN];
            for at in 0..COLUMN {
                vectors[at].as_mut_slice()[lane] = symbols[at];
            }
        }
    }
    for at in 0..RUN_UP {
        vectors[at] = vectors[at + stripe].shift_elements_right::<1>(barrier);
    }
    for at in RUN_UP + stripe..vectors.len() {
        vectors[at] = vectors[at - stripe].shift_elements_left::<1>(barrier);
    }
    vectors
}
