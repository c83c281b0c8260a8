//! The hash table of the sequences' names.

use rayon::prelude::*;

use crate::error::Result;
use crate::memory::reserve;

/// A slot holds a sequence's number plus one, or this.
pub(super) const FREE: u32 = 0;
/// How many names' slots are drawn into the cache together.
const GROUP: usize = 64;
/// From this many names on, they are hashed on all cores.
const WORTH_THREADS: usize = 1 << 14;

/// The table is a power of two long, and at most half full.
pub(super) fn slot_count(sequences: u64) -> u64 {
    (2 * sequences).next_power_of_two()
}

/// FNV-1a, folded.
pub(super) fn hash(name: &[u8]) -> u64 {
    let hash = name.iter().fold(0xcbf2_9ce4_8422_2325, |hash: u64, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    hash ^ hash >> 32
}

/// The slots to try for a name, in order.
pub(super) fn probes(hash: u64, slots: u64) -> impl Iterator<Item = u64> {
    (0..slots).map(move |step| hash.wrapping_add(step) & (slots - 1))
}

/// Names are placed many at a time, so that their cache misses overlap. Until the end, a slot's spare
/// bits hold some of the hash, so that other names are passed without being read.
#[derive(Default)]
pub(super) struct NameTable {
    hashes: Vec<u64>,
    slots: Vec<u32>,
    placed: usize,
}

impl NameTable {
    /// Places the first `names` names. Stops at the first that is taken, and gives the numbers of both.
    pub fn settle<'n>(
        &mut self,
        names: usize,
        name: impl Fn(usize) -> &'n [u8] + Sync,
    ) -> Result<Option<[usize; 2]>> {
        let waiting = self.hashes.len()..names;
        reserve(&mut self.hashes, waiting.len())?;
        if waiting.len() < WORTH_THREADS {
            self.hashes.extend(waiting.map(|id| hash(name(id))));
        } else {
            self.hashes.par_extend(waiting.into_par_iter().map(|id| hash(name(id))));
        }
        let count = slot_count(names as u64) as usize;
        if count > self.slots.len() {
            self.slots = Vec::new();
            reserve(&mut self.slots, count)?;
            self.slots.resize(count, FREE);
            self.placed = 0;
        }
        while let Some(&hash) = self.hashes.get(self.placed) {
            if self.placed.is_multiple_of(GROUP) {
                for &later in self.hashes[self.placed..].iter().take(GROUP) {
                    std::hint::black_box(self.slots[later as usize & (count - 1)]);
                }
            }
            match self.look_up(hash, |other| name(other) == name(self.placed)) {
                Ok(first) => return Ok(Some([first, self.placed])),
                Err(free) => self.slots[free] = self.tag(hash) | (self.placed as u32 + 1),
            }
            self.placed += 1;
        }
        Ok(None)
    }

    /// The number of a placed name, or else the slot that it would get.
    #[inline]
    pub fn look_up(&self, hash: u64, is_it: impl Fn(usize) -> bool) -> Result<usize, usize> {
        for slot in probes(hash, self.slots.len() as u64) {
            let entry = self.slots[slot as usize];
            if entry == FREE {
                return Err(slot as usize);
            }
            let id = (entry & self.number_mask()) as usize - 1;
            if entry & !self.number_mask() == self.tag(hash) && is_it(id) {
                return Ok(id);
            }
        }
        Err(0)
    }

    pub fn into_slots(mut self) -> Vec<u32> {
        let mask = self.number_mask();
        self.slots.iter_mut().for_each(|slot| *slot &= mask);
        self.slots
    }

    fn number_mask(&self) -> u32 {
        self.slots.len().wrapping_sub(1) as u32
    }

    fn tag(&self, hash: u64) -> u32 {
        (hash >> 32) as u32 & !self.number_mask()
    }
}
