//! Bounds, for every tile, what an alignment can still gain on its way outwards from there.
//!
//! It is the recurrence run from the outside in, over all cells, in bytes. Each lane has its own
//! stripe of the text, so no cell needs a shuffle, and eight distances go through the registers
//! together. Saturation loses nothing: a gain that overflows a byte has passed the threshold.

use fearless_simd::{dispatch, prelude::*};

use super::kernel::{Kernel, Lane};
use super::setting::{BAND, Setting};
use crate::repeats::fold::Scores;
use crate::tape::BARRIER;
use crate::{simd, steps};

/// The positions that share a ceiling.
const COLUMN: usize = 32;
/// The distances that go through the registers together.
const ROWS: usize = 8;
/// A stripe starts this early, so that all its rows are right by its first position.
const RUN_UP: usize = ROWS + 1;
/// A shorter text fills too few lanes, and is quicker to score whole.
const MIN_LENGTH: usize = 1000;

pub(super) struct Ceilings {
    /// By column and then by band, in units of `scale`. With none, nothing is ruled out.
    gains: Vec<u8>,
    bands: usize,
    scale: u64,
    /// What a score and a gain must add up to.
    needed: u64,
}

impl Ceilings {
    pub fn of(codes: &[u32], setting: &Setting) -> Self {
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
                dispatch!(simd::level(), simd => sieve::<_, true>(simd, codes, setting, scores))
            }
            (_, false) => {
                dispatch!(simd::level(), simd => sieve::<_, false>(simd, codes, setting, scores))
            }
        };
        Self {
            gains,
            bands: setting.distances(codes.len()).div_ceil(BAND),
            scale,
            // An alignment may enter a tile by a gap, where its ceiling assumes a pair.
            needed: setting.min_score.min(255 * scale).saturating_sub(mismatch.saturating_sub(gap)),
        }
    }

    /// Whether an alignment that enters a tile with `score`, which is 0 if it starts there, may
    /// become a hit.
    #[inline]
    pub fn allow(&self, position: usize, band: usize, score: u64) -> bool {
        let gain = self.gains.get(position / COLUMN * self.bands + band);
        gain.is_none_or(|&gain| score + self.scale * u64::from(gain) >= self.needed)
    }
}

#[inline(always)]
fn sieve<S: Simd, const WOBBLE: bool>(
    simd: S,
    codes: &[u32],
    setting: &Setting,
    scores: Scores,
) -> Vec<u8> {
    let kernel = Kernel::<S::i8s, WOBBLE>::new(simd, scores);
    let zero = S::i8s::splat(simd, i8::ZERO);
    let stripe = codes.len().div_ceil(S::i8s::LEN).next_multiple_of(COLUMN);
    let distances = setting.distances(codes.len()).next_multiple_of(ROWS);
    let bands = distances.div_ceil(BAND);
    let (left, right) = striped(simd, codes, setting, stripe, distances);

    let mut gains = vec![0; stripe * S::i8s::LEN / COLUMN * bands];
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
    gains
}

/// Takes [`ROWS`] rows along the positions of `left`, and returns the greatest of their cells and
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
    for ((&left, right), outer) in left.iter().zip(right.windows(ROWS)).zip(outer) {
        let mut cells = *before;
        (cells[0], cells[1]) = (outer[0], outer[1]);
        for row in 0..ROWS {
            cells[row + 2] = kernel.cells(
                left,
                right[ROWS - 1 - row],
                before[row],
                [before[row + 1], cells[row + 1]],
            );
            best = best.max(cells[row + 2]);
        }
        (*outer, *before) = ([cells[ROWS], cells[ROWS + 1]], cells);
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
    let (no_left, no_right) = setting.sides(BARRIER);
    let mut left = vec![S::i8s::splat(simd, no_left as i8); RUN_UP + stripe];
    let mut right = vec![S::i8s::splat(simd, no_right as i8); RUN_UP + stripe + distances];
    // A few vectors at a time, so that both sides of the transposition stay in the cache.
    for first in (0..stripe).step_by(COLUMN) {
        for (lane, codes) in codes.chunks(stripe).enumerate() {
            let vectors = left[RUN_UP + first..].iter_mut().zip(&mut right[RUN_UP + first..]);
            for ((left, right), &code) in vectors.zip(codes.iter().skip(first).take(COLUMN)) {
                let sides = setting.sides(code);
                (left.as_mut_slice()[lane], right.as_mut_slice()[lane]) =
                    (sides.0 as i8, sides.1 as i8);
            }
        }
    }
    for at in 0..RUN_UP {
        left[at] = left[at + stripe].shift_elements_right::<1>(no_left as i8);
        right[at] = right[at + stripe].shift_elements_right::<1>(no_right as i8);
    }
    for at in RUN_UP + stripe..right.len() {
        right[at] = right[at - stripe].shift_elements_left::<1>(no_right as i8);
    }
    (left, right)
}
