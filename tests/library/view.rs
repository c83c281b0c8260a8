//! A region on either strand and perhaps of a circle, beside the text that it must behave as.

use std::ops::Range;

use fastrand::Rng;
use palidx::{Alphabet, Index, Region, Strand};

use crate::brute_force::reverse_complement;
use crate::texts::{Kind, random_range, wide};

#[derive(Clone, Debug)]
pub struct View {
    /// It may end past the sequence.
    pub range: Range<usize>,
    pub lap: usize,
    pub is_circular: bool,
    pub strand: Strand,
}

impl View {
    pub fn whole(lap: usize, is_circular: bool) -> Self {
        Self { range: 0..lap, lap, is_circular, strand: Strand::Forward }
    }

    pub fn random(random: &mut Rng, kind: Kind, lap: usize) -> Self {
        let is_reverse = kind.alphabet == Alphabet::Dna && random.bool();
        let start = random.usize(..lap);
        let (range, is_circular) = match random.u8(..4) {
            0 => (random_range(random, lap), false),
            1 => (start..start + random.usize(lap - start..=lap), true),
            2 => (0..lap, false),
            _ => (0..lap, true),
        };
        Self {
            range,
            lap,
            is_circular,
            strand: if is_reverse { Strand::Reverse } else { Strand::Forward },
        }
    }

    pub fn is_closed(&self) -> bool {
        self.is_circular && self.range == (0..self.lap)
    }

    /// Of the index's last sequence.
    pub fn region<'a>(&self, index: &'a Index) -> Region<'a> {
        let sequence = index.sequence_at(index.sequence_count() - 1).unwrap();
        let region = sequence.region(wide(&self.range)).unwrap().on_strand(self.strand).unwrap();
        if self.is_circular { region.circular() } else { region }
    }

    /// Its letters, cut out and turned round.
    pub fn text(&self, sequence: &[char]) -> Vec<char> {
        let cut = sequence.repeat(2)[self.range.clone()].to_vec();
        if self.strand == Strand::Reverse { reverse_complement(&cut) } else { cut }
    }

    /// Where a hit in those letters lies in the sequence.
    pub fn place(&self, hit: Range<usize>) -> Range<usize> {
        let start = match self.strand {
            Strand::Forward => self.range.start + hit.start,
            Strand::Reverse => self.range.end + self.lap - hit.end,
        };
        start % self.lap..start % self.lap + hit.len()
    }
}
