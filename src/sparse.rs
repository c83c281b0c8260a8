//! An array of which few slots are filled. A look-up is O(1), and an empty stretch costs next to
//! nothing: the slots are a trie of three levels of bitvectors, each word with its rank.

use bytemuck::{Pod, Zeroable};

use crate::archive::{Array, Checked, Sections, Shelf};
use crate::bits;
use crate::error::Result;
use crate::memory::reserve;
use crate::span::Span;

/// The names of one sparse array's sections.
#[derive(Clone, Copy)]
pub(crate) struct SparseNames {
    pub trie: &'static str,
    pub values: &'static str,
}

/// Says which of 64 children exist. They lie side by side from `first`: in the trie, or among the
/// values for the lowest level.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Branch {
    present: u64,
    first: u64,
}

impl Branch {
    #[inline(always)]
    fn child(self, key: u64) -> Option<u64> {
        let bit = key % 64;
        (self.present >> bit & 1 == 1)
            .then(|| self.first.wrapping_add(bits::rank(self.present, bit)))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SparseArray<'a, T> {
    trie: Trie<'a>,
    pub values: Array<'a, T>,
}

impl<'a, T: Pod> SparseArray<'a, T> {
    pub fn open(shelf: &mut Shelf<'a>, names: SparseNames, slots: u64) -> Result<Self> {
        Ok(Self { trie: Trie::open(shelf, names, slots)?, values: shelf.take(names.values)? })
    }

    #[inline(always)]
    pub fn get(&self, slot: u64) -> Checked<Option<T>> {
        self.trie.rank(slot)?.map(|rank| self.values.get(rank)).transpose()
    }

    /// Which of the 64 slots from `64 * word` lie in `slots` and are filled, and their values.
    #[inline]
    pub fn word(&self, word: u64, slots: Span) -> Checked<(u64, &'a [T])> {
        let branch = self.trie.lowest(word)?;
        let filled = branch.present & bits::within(64 * word, slots.start, slots.end);
        if filled == 0 {
            return Ok((0, &[]));
        }
        let first =
            branch.first.wrapping_add(bits::rank(branch.present, filled.trailing_zeros().into()));
        Ok((filled, self.values.slice(first, filled.count_ones().into())?))
    }
}

/// The filled slots alone. It gives a slot's place among the values.
#[derive(Clone, Copy)]
pub(crate) struct Trie<'a> {
    branches: Array<'a, Branch>,
    roots: u64,
}

impl<'a> Trie<'a> {
    pub fn open(shelf: &mut Shelf<'a>, names: SparseNames, slots: u64) -> Result<Self> {
        Ok(Self { branches: shelf.take(names.trie)?, roots: roots(slots) })
    }

    #[inline(always)]
    pub fn rank(&self, slot: u64) -> Checked<Option<u64>> {
        Ok(self.lowest(slot / 64)?.child(slot))
    }

    #[inline(always)]
    fn lowest(&self, word: u64) -> Checked<Branch> {
        if word >> 12 < self.roots
            && let Some(middle) = self.branches.get(word >> 12)?.child(word >> 6)
            && let Some(lowest) = self.branches.get(middle)?.child(word)
        {
            return self.branches.get(lowest);
        }
        Ok(Branch::default())
    }
}

fn roots(slots: u64) -> u64 {
    slots.div_ceil(1 << 18)
}

/// A set of slots, added in ascending order.
#[derive(Default)]
pub(crate) struct Slots {
    /// Each non-empty word of the set's bitvector, behind the word's number.
    words: Vec<(u64, u64)>,
}

impl Slots {
    pub fn add(&mut self, slot: u64) -> Result<()> {
        self.add_word(slot / 64, 1 << (slot % 64))
    }

    pub fn add_word(&mut self, word: u64, filled: u64) -> Result<()> {
        match self.words.last_mut() {
            _ if filled == 0 => {}
            Some((last, bits)) if *last == word => *bits |= filled,
            _ => {
                reserve(&mut self.words, 1)?;
                self.words.push((word, filled));
            }
        }
        Ok(())
    }

    pub fn words(&self) -> &[(u64, u64)] {
        &self.words
    }

    pub fn len(&self) -> u64 {
        self.words.iter().map(|(_, filled)| u64::from(filled.count_ones())).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = u64> {
        self.words
            .iter()
            .flat_map(|&(word, filled)| bits::ones(filled).map(move |bit| 64 * word + bit))
    }

    /// Writes the trie of these slots, out of `slots` in all.
    pub fn put_trie(&self, sections: &mut Sections, names: SparseNames, slots: u64) -> Result<()> {
        let middle = self.parents()?;
        let mut branches = vec![Branch::default(); roots(slots) as usize];
        for &(root, present) in middle.parents()?.words() {
            branches[root as usize].present = present;
        }
        reserve(&mut branches, middle.words.len() + self.words.len())?;
        let lower = middle.words.iter().chain(&self.words);
        branches.extend(lower.map(|&(_, present)| Branch { present, first: 0 }));

        let lowest_start = branches.len() - self.words.len();
        let (upper, lowest) = branches.split_at_mut(lowest_start);
        for (level, mut next) in [(upper, roots(slots)), (lowest, 0)] {
            for branch in level {
                branch.first = next;
                next += u64::from(branch.present.count_ones());
            }
        }
        sections.put(names.trie, branches);
        Ok(())
    }

    fn parents(&self) -> Result<Self> {
        let mut parents = Self::default();
        self.words.iter().try_for_each(|&(word, _)| parents.add(word))?;
        Ok(parents)
    }
}

/// Fills a [`SparseArray`] in ascending order of slots.
#[derive(Default)]
pub(crate) struct SparseBuilder<T> {
    slots: Slots,
    values: Vec<T>,
}

impl<T: Pod + Send + Sync> SparseBuilder<T> {
    pub fn push(&mut self, slot: u64, value: T) -> Result<()> {
        reserve(&mut self.values, 1)?;
        self.values.push(value);
        self.slots.add(slot)
    }

    /// The value in `slot`, if that is the last slot filled.
    pub fn last_at(&mut self, slot: u64) -> Option<&mut T> {
        let &(word, filled) = self.slots.words.last()?;
        self.values.last_mut().filter(|_| 64 * word + bits::width(filled) - 1 == slot)
    }

    pub fn finish(self, sections: &mut Sections, names: SparseNames, slots: u64) -> Result<()> {
        self.slots.put_trie(sections, names, slots)?;
        sections.put(names.values, self.values);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn agrees_with_a_map_across_every_level_edge() {
        const NAMES: SparseNames = SparseNames { trie: "trie", values: "values" };
        const SLOTS: u64 = 3 << 18;
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [0, 63, 64, 4095, 4096, (1 << 18) - 1, 2 << 18, SLOTS - 1];
        let slots = edges.into_iter().chain((0..500).map(|step| 9000 + step * step));
        let expected: BTreeMap<u64, u32> = slots.map(|slot| (slot, random.u32(..))).collect();

        let mut builder = SparseBuilder::default();
        expected.iter().for_each(|(&slot, &value)| builder.push(slot, value).unwrap());
        let mut sections = Sections::default();
        builder.finish(&mut sections, NAMES, SLOTS).unwrap();
        let array = SparseArray::<u32>::open(&mut sections.shelf(), NAMES, SLOTS).unwrap();
        for slot in 0..SLOTS + 100 {
            assert_eq!(array.get(slot).unwrap(), expected.get(&slot).copied(), "slot {slot}");
        }
    }
}
