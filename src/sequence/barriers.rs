//! Which positions pair with nothing. Only a word that is partly barriers stores a mask, so
//! neither clean sequence nor an assembly gap takes space.

use bytemuck::{Pod, Zeroable};

use crate::archive::{Array, Checked, Sections, Shelf};
use crate::bits;
use crate::error::Result;
use crate::memory::reserve;
use crate::sparse::{SparseArray, SparseBuilder, SparseNames};

const GROUPS: SparseNames = SparseNames { trie: "barriers.trie", values: "barriers.groups" };
const MASKS: &str = "barriers.masks";

/// The barriers of 64 consecutive words.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Group {
    /// The words that are all barriers.
    solid: u64,
    /// The words that have a mask.
    mixed: u64,
    first_mask: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Barriers<'a> {
    groups: SparseArray<'a, Group>,
    masks: Array<'a, u64>,
}

impl<'a> Barriers<'a> {
    pub fn open(shelf: &mut Shelf<'a>, words: u64) -> Result<Self> {
        Ok(Self {
            groups: SparseArray::open(shelf, GROUPS, words.div_ceil(64))?,
            masks: shelf.take(MASKS)?,
        })
    }

    /// Adds to `masks` the barriers of the words from `first` on.
    #[inline(always)]
    pub fn mark(&self, first: u64, masks: &mut [u64]) -> Checked<()> {
        let end = first + masks.len() as u64;
        for number in first / 64..end.div_ceil(64) {
            let Some(group) = self.groups.get(number)? else { continue };
            let wanted = bits::within(64 * number, first, end);
            for bit in bits::ones((group.solid | group.mixed) & wanted) {
                masks[(64 * number + bit - first) as usize] |= self.mask(group, bit)?;
            }
        }
        Ok(())
    }

    /// False only if no word from `first` to `last` has any.
    #[inline(always)]
    pub fn may_lie_in(&self, first: u64, last: u64) -> Checked<bool> {
        Ok(first / 64 != last / 64 || self.groups.get(first / 64)?.is_some())
    }

    /// Calls `visit` with the number and mask of each word in `first..end` that is partly barriers.
    pub fn for_each_mixed(
        &self,
        first: u64,
        end: u64,
        mut visit: impl FnMut(u64, u64) -> Result<()>,
    ) -> Result<()> {
        let groups = crate::span::Span::new(first / 64, end.div_ceil(64));
        for word in groups.start / 64..groups.end.div_ceil(64) {
            let (filled, values) = self.groups.word(word, groups)?;
            for (number, &group) in bits::ones(filled).map(|bit| 64 * word + bit).zip(values) {
                for bit in bits::ones(group.mixed & bits::within(64 * number, first, end)) {
                    visit(64 * number + bit, self.mask(group, bit)?)?;
                }
            }
        }
        Ok(())
    }

    fn mask(&self, group: Group, bit: u64) -> Checked<u64> {
        if group.solid >> bit & 1 == 1 {
            return Ok(!0);
        }
        self.masks.get(group.first_mask.wrapping_add(bits::rank(group.mixed, bit)))
    }
}

#[derive(Default)]
pub(super) struct BarrierBuilder {
    groups: SparseBuilder<Group>,
    masks: Vec<u64>,
}

impl BarrierBuilder {
    /// Notes the barriers of a word. Words come in ascending order.
    pub fn push(&mut self, word: u64, mask: u64) -> Result<()> {
        if mask == 0 {
            return Ok(());
        }
        let bit = 1 << (word % 64);
        let (solid, mixed) = if mask == !0 { (bit, 0) } else { (0, bit) };
        match self.groups.last_at(word / 64) {
            Some(group) => {
                group.solid |= solid;
                group.mixed |= mixed;
            }
            None => self
                .groups
                .push(word / 64, Group { solid, mixed, first_mask: self.masks.len() as u64 })?,
        }
        if mixed != 0 {
            reserve(&mut self.masks, 1)?;
            self.masks.push(mask);
        }
        Ok(())
    }

    pub fn finish(self, sections: &mut Sections, words: u64) -> Result<()> {
        self.groups.finish(sections, GROUPS, words.div_ceil(64))?;
        sections.put(MASKS, self.masks);
        Ok(())
    }
}
