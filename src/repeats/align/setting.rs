//! What `align` looks for, and a stretch of symbols in the form that its kernel compares.

use super::kernel::Lane;
use crate::pairs::BARRIER;
use crate::repeats::fold::Scores;
use crate::sequence::Pairing;

/// The distances in a tile.
pub(super) const BAND: usize = 64;

/// Takes the place of the code of a position that a hit has used up.
pub(super) const USED: u32 = BARRIER - 1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub scores: Scores,
    pub min_score: u64,
    pub max_span: u64,
    pub pairing: Pairing,
    pub wobble: bool,
}

impl Setting {
    /// The number of distances, from 1, among `length` symbols.
    pub(super) fn distances(&self, length: usize) -> usize {
        length.min(self.max_span as usize).saturating_sub(1)
    }

    /// The codes as left symbols and as right ones, with barriers after them up to `length`. Two
    /// pair if they are equal or, under wobble, if they share a bit.
    #[inline(always)]
    pub(super) fn symbols<T: Lane>(&self, codes: &[u32], length: usize) -> [Vec<T>; 2] {
        /// The partners of A, C, T and G, as a bit for each code.
        const PARTNERS: u32 = 0b0110_1001_1000_0100;
        let complement = self.pairing.complement();
        if self.wobble {
            [
                side(codes, length, 0, |code| 1 << (code % 4)),
                side(codes, length, 0, |code| PARTNERS >> (code % 4 * 4) & 15),
            ]
        } else {
            [
                side(codes, length, -1, |code| code),
                side(codes, length, -2, |code| code ^ complement),
            ]
        }
    }
}

#[inline(always)]
fn side<T: Lane>(
    codes: &[u32],
    length: usize,
    barrier: i32,
    symbol: impl Fn(u32) -> u32,
) -> Vec<T> {
    let mut symbols = vec![T::wrap(barrier); length];
    for (slot, &code) in symbols.iter_mut().zip(codes) {
        *slot = T::wrap(if code >= USED { barrier } else { symbol(code) as i32 });
    }
    symbols
}
