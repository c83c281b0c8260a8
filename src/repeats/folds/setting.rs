//! What `align` looks for, and a stretch of symbols in the form that its kernel compares.

use crate::repeats::fold::Scores;
use crate::sequence::Pairing;
use crate::tape::BARRIER;

/// The distances in a tile.
pub(super) const BAND: usize = 64;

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

    /// A code as the left symbol of a pair, and as the right one. The two pair if they are equal
    /// or, under wobble, if they share a bit.
    #[inline]
    pub(super) fn sides(&self, code: u32) -> (i32, i32) {
        /// The partners of A, C, T and G, as a bit for each code.
        const PARTNERS: [i32; 4] = [0b0100, 0b1000, 0b1001, 0b0110];
        match (self.wobble, code) {
            (true, BARRIER) => (0, 0),
            (true, _) => (1 << (code % 4), PARTNERS[code as usize % 4]),
            (false, BARRIER) => (-1, -2),
            (false, _) => (code as i32, (code ^ self.pairing.complement()) as i32),
        }
    }
}
