//! Bit-sliced counters of mismatches.

use fearless_simd::{prelude::*, u64x8};

/// One counter for each bit of a vector, lowest bit first. It is biased so that its top bit is set
/// just when the count is over the budget.
pub(super) struct Counter<S: Simd, const BITS: usize>([u64x8<S>; BITS]);

impl<S: Simd, const BITS: usize> Counter<S, BITS> {
    #[inline(always)]
    pub fn new(simd: S, count: u64, budget: u64) -> Self {
        let biased = count + (1 << (BITS - 1)) - (budget + 1);
        let mut slices = [u64x8::splat(simd, 0); BITS];
        for (bit, slice) in slices.iter_mut().enumerate() {
            *slice = u64x8::splat(simd, (biased >> bit & 1).wrapping_neg());
        }
        Self(slices)
    }

    /// Adds `entering`, takes away `leaving`, and returns the counters that are over the budget.
    #[inline(always)]
    pub fn slide(&mut self, entering: u64x8<S>, leaving: u64x8<S>) -> u64x8<S> {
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
