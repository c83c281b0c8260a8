//! The comparison at the heart of both the kernel and the repeat scan: one bit for each centre of a
//! vector, saying whether the symbols at a given depth on its two sides fail to pair.

use fearless_simd::prelude::*;

use super::{Rule, SETS, Text, WIDE};
use crate::archive::Checked;
use crate::bits;
use crate::span::Span;

/// Rows of words as [`Text::fill`](super::Text::fill) leaves them: barriers, then planes.
#[derive(Clone, Copy)]
pub(crate) struct Tile<'a> {
    pub rows: &'a [u64],
    pub stride: usize,
    pub planes: usize,
    /// False only if the barrier row is known to be empty, which saves a third of the work.
    pub has_barriers: bool,
}

impl<'a> Tile<'a> {
    /// The words from the one before `word`, in `rows`, which are zero. What lies outside `region` pairs
    /// with nothing.
    #[inline(always)]
    pub fn of_region<const ROWS: usize, const STRIDE: usize>(
        text: &Text<'_>,
        word: u64,
        region: Span,
        rows: &'a mut [[u64; STRIDE]; ROWS],
    ) -> Checked<Self> {
        text.fill::<ROWS>(word as i64 - 1, STRIDE, rows.as_flattened_mut())?;
        for (offset, barriers) in (0..).zip(&mut rows[0]) {
            *barriers |= !bits::within(64 * (word + offset), region.start + 64, region.end + 64);
        }
        Ok(Self {
            rows: rows.as_flattened(),
            stride: STRIDE,
            planes: text.planes::<ROWS>(),
            has_barriers: true,
        })
    }
}

/// One row's words around a vector of centres, shifted so that any depth takes two more shifts.
#[derive(Clone, Copy)]
struct Sides<V> {
    left_near: V,
    left_far: V,
    right_near: V,
    right_far: V,
}

/// The symbols at 64 consecutive depths on each side of a vector of centres.
pub(crate) struct Arms<V, const ROWS: usize> {
    rows: [Sides<V>; ROWS],
    planes: usize,
    has_barriers: bool,
}

impl<V: Copy, const ROWS: usize> Arms<V, ROWS> {
    /// Loads depths `64 * reach..64 * reach + 64` of the centres from the tile's word `word` on.
    /// Bit `p` is the centre just before position `p` or, if `odd` is 1, the centre on it.
    #[inline(always)]
    pub fn load<S: Simd>(simd: S, tile: Tile<'_>, word: usize, reach: usize, odd: u32) -> Self
    where
        V: SimdInt<S, Element = u64>,
    {
        // The count is a constant wherever `ROWS` makes it one, so that the loops over planes unroll.
        let planes = if ROWS == WIDE { tile.planes } else { ROWS - 1 };
        let zero = V::splat(simd, 0);
        let mut rows =
            [Sides { left_near: zero, left_far: zero, right_near: zero, right_far: zero }; ROWS];
        for (number, sides) in rows.iter_mut().enumerate().take(planes + 1) {
            let left = &tile.rows[number * tile.stride + word - reach - 1..][..V::LEN + 1];
            let right = &tile.rows[number * tile.stride + word + reach..][..V::LEN + 1];
            *sides = Sides {
                left_near: V::from_slice(simd, &left[1..]) << 1,
                left_far: V::from_slice(simd, &left[..V::LEN]),
                right_near: V::from_slice(simd, &right[..V::LEN]) >> odd,
                right_far: V::from_slice(simd, &right[1..]) << (1 - odd),
            };
        }
        Self { rows, planes, has_barriers: tile.has_barriers }
    }

    /// The centres whose pair at `depth`, under 64, does not match.
    #[inline(always)]
    pub fn unpaired<S: Simd>(&self, rule: Rule, depth: u32) -> V
    where
        V: SimdInt<S, Element = u64>,
    {
        let unpaired = if ROWS == SETS {
            rule.unpaired_sets(
                #[inline(always)]
                |plane| self.at(plane + 1, depth),
            )
        } else {
            rule.unpaired(
                self.planes,
                #[inline(always)]
                |plane| self.at(plane + 1, depth),
            )
        };
        if !self.has_barriers {
            return unpaired;
        }
        let (left, right) = self.at(0, depth);
        unpaired | left | right
    }

    #[inline(always)]
    fn at<S: Simd>(&self, row: usize, depth: u32) -> (V, V)
    where
        V: SimdInt<S, Element = u64>,
    {
        let sides = &self.rows[row];
        (
            sides.left_near << depth | sides.left_far >> (63 - depth),
            sides.right_near >> depth | sides.right_far << (63 - depth),
        )
    }
}
