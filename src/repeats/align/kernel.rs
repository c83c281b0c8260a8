//! The recurrence, for a vector of cells of any width.
//!
//! A score is stored above its lane's least value, so that saturation is the floor of zero.

use fearless_simd::{SimdIntElement, i16x32, i32x16, prelude::*};

use crate::repeats::fold::Scores;

pub(super) trait Lane: SimdIntElement {
    /// Stands for a score of 0.
    const ZERO: Self;
    const TOP: Self;

    /// Keeps the low bits.
    fn wrap(value: i32) -> Self;

    fn score(self) -> u64;
}

/// A lane that is wide enough for exact scores.
pub(super) trait ExactLane: Lane {
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    /// The positions in a tile, which are one vector.
    const WIDTH: usize;
}

macro_rules! lane {
    ($lane:ty) => {
        impl Lane for $lane {
            const ZERO: Self = Self::MIN;
            const TOP: Self = Self::MAX;

            #[inline(always)]
            fn wrap(value: i32) -> Self {
                value as Self
            }

            #[inline(always)]
            fn score(self) -> u64 {
                self.abs_diff(Self::MIN).into()
            }
        }
    };
}
lane!(i8);
lane!(i16);
lane!(i32);

impl ExactLane for i16 {
    type Vector<S: Simd> = i16x32<S>;
    const WIDTH: usize = 32;
}

impl ExactLane for i32 {
    type Vector<S: Simd> = i32x16<S>;
    const WIDTH: usize = 16;
}

#[derive(Clone, Copy)]
pub(super) struct Kernel<V, const WOBBLE: bool> {
    matched: V,
    mismatch: V,
    gap: V,
}

impl<V: Copy, const WOBBLE: bool> Kernel<V, WOBBLE> {
    /// Each score must fit in a lane.
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, scores: Scores) -> Self
    where
        V: SimdInt<S, Element: Lane>,
    {
        Self {
            matched: V::splat(simd, Lane::wrap(scores.matched as i32)),
            mismatch: V::splat(simd, Lane::wrap(-(scores.mismatch as i32))),
            gap: V::splat(simd, Lane::wrap(scores.gap as i32)),
        }
    }

    /// The scores of the cells of `left` and `right`, from those of the cells one pair away, and the
    /// better of those one symbol away.
    #[inline(always)]
    pub fn cells<S: Simd>(&self, left: V, right: V, by_pair: V, by_gap: V) -> V
    where
        V: SimdInt<S, Element: Lane>,
    {
        let step = if WOBBLE {
            (left & right).simd_eq(V::Element::wrap(0)).select(self.mismatch, self.matched)
        } else {
            left.simd_eq(right).select(self.matched, self.mismatch)
        };
        by_pair.saturating_add(step).max(by_gap.saturating_sub(self.gap))
    }
}
