//! Appends symbols to the bit planes.
//!
//! Word `w` of plane `p` holds bit `p` of the codes at positions `64 * w..64 * w + 64`. The planes
//! of a word lie side by side, so that one stretch of sequence is one stretch of memory.

use super::barriers::BarrierBuilder;
use super::meta::MAX_PLANES;
use crate::archive::Sections;
use crate::bits;
use crate::error::Result;
use crate::memory::reserve;

pub(super) const SECTION: &str = "sequence.planes";

pub(super) struct PlaneWriter {
    planes: usize,
    words: Vec<u64>,
    barriers: BarrierBuilder,
    /// The word that is being filled, and its barriers.
    open: [u64; MAX_PLANES],
    open_barriers: u64,
    length: u64,
}

impl PlaneWriter {
    pub fn new(planes: usize) -> Self {
        let barriers = BarrierBuilder::default();
        Self {
            planes,
            words: Vec::new(),
            barriers,
            open: [0; MAX_PLANES],
            open_barriers: 0,
            length: 0,
        }
    }

    pub fn planes(&self) -> usize {
        self.planes
    }

    /// The next symbol's position.
    pub fn position(&self) -> u64 {
        self.length
    }

    /// Appends up to 64 symbols, given as one word for each plane. Higher bits must be zero.
    #[inline(always)]
    pub fn push(&mut self, planes: &[u64], barriers: u64, count: u64) -> Result<()> {
        let used = self.length % 64;
        self.length += count;
        self.open_barriers |= barriers << used;
        for (open, plane) in self.open.iter_mut().zip(planes) {
            *open |= plane << used;
        }
        if used + count < 64 {
            return Ok(());
        }
        let overflow = |word: u64| word >> 1 >> (63 - used);
        reserve(&mut self.words, planes.len())?;
        for (open, &plane) in self.open.iter_mut().zip(planes) {
            self.words.push(std::mem::replace(open, overflow(plane)));
        }
        match std::mem::replace(&mut self.open_barriers, overflow(barriers)) {
            0 => Ok(()),
            mask => self.barriers.push(self.length / 64 - 1, mask),
        }
    }

    pub fn push_separator(&mut self) -> Result<()> {
        self.push_barriers(1)
    }

    /// Adds a plane of zeros, for an alphabet that has outgrown its codes.
    pub fn widen(&mut self) -> Result<()> {
        let (old, new) = (self.planes, self.planes + 1);
        let words = self.words.len() / old;
        reserve(&mut self.words, words)?;
        self.words.resize(words * new, 0);
        for word in (0..words).rev() {
            self.words.copy_within(word * old..(word + 1) * old, word * new);
            self.words[word * new + old] = 0;
        }
        self.planes = new;
        Ok(())
    }

    pub fn finish(mut self, sections: &mut Sections) -> Result<()> {
        self.push_barriers(self.length.next_multiple_of(64) - self.length)?;
        sections.put(SECTION, self.words);
        self.barriers.finish(sections, self.length / 64)
    }

    fn push_barriers(&mut self, count: u64) -> Result<()> {
        self.push(&[0; MAX_PLANES][..self.planes], bits::low(count), count)
    }
}
