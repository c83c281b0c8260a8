//! The two parts of the O(1) range maximum: bitvectors inside a group, and a sparse table across
//! groups. Ties go to the left.

use bytemuck::{Pod, Zeroable};

use crate::archive::{Array, Checked};
use crate::span::Peak;

/// The items in a group.
pub(super) const GROUP: u64 = 16;

/// For each item, the items of its group up to it that no later one up to it exceeds: the stack
/// that builds a Cartesian tree, as bits.
#[derive(Clone, Copy)]
pub(super) struct StackMasks<'a>(pub Array<'a, u16>);

impl StackMasks<'_> {
    /// The masks of one group.
    pub fn of_group(lengths: &[u32; GROUP as usize]) -> [u16; GROUP as usize] {
        let mut stack = 0;
        std::array::from_fn(|item| {
            let unbeaten = (0..).zip(lengths).fold(0, |mask, (other, &length)| {
                mask | u16::from(length >= lengths[item]) << other
            });
            stack = stack & unbeaten | 1 << item;
            stack
        })
    }

    /// The greatest item from `first` to `last`, which share a group: the lowest one on the stack.
    #[inline(always)]
    pub fn argmax(&self, first: u64, last: u64) -> Checked<u64> {
        // The item's own bit is set again so that no stored mask can lead outside the range.
        let stack = u32::from(self.0.get(last)?) | 1 << (last % GROUP);
        Ok(first + u64::from((stack >> (first % GROUP)).trailing_zeros()))
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Cell {
    length: u64,
    centre: u64,
}

/// Row `r` holds the greatest of each `2^r` consecutive items.
#[derive(Clone, Copy)]
pub(super) struct SparseTable<'a> {
    pub cells: Array<'a, Cell>,
    pub items: u64,
}

impl SparseTable<'_> {
    pub fn build(mut row: Vec<Peak>) -> Vec<Cell> {
        let mut cells = Vec::new();
        let mut width = 1;
        while !row.is_empty() {
            cells.extend(
                row.iter().map(|peak| Cell { length: peak.length(), centre: peak.centre() }),
            );
            row = row
                .iter()
                .zip(row.iter().skip(width))
                .map(|(&left, &right)| left.max(right))
                .collect();
            width *= 2;
        }
        cells
    }

    /// The greatest item from `first` to `last`.
    #[inline(always)]
    pub fn max(&self, first: u64, last: u64) -> Checked<Peak> {
        let row = u64::from((last - first + 1).ilog2());
        let width = 1 << row;
        // Row `r` has `items - 2^r + 1` cells.
        let row_start = row * (self.items + 1) - (width - 1);
        let (left, right) =
            (self.cells.get(row_start + first)?, self.cells.get(row_start + last + 1 - width)?);
        Ok(Peak::new(left.length, left.centre).max(Peak::new(right.length, right.centre)))
    }
}
