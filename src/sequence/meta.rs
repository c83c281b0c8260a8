//! The few numbers from which the size and meaning of every other section follow.

use super::{Alphabet, Pairing};
use crate::archive::{Sections, Shelf};
use crate::error::Result;

const SECTION: &str = "meta";
/// The most symbols that an index holds.
pub(crate) const MAX_SYMBOLS: u64 = 1 << 40;
/// Enough for every Unicode character.
pub(super) const MAX_PLANES: usize = 21;

/// Each is stored as its place in these lists.
const ALPHABETS: [Alphabet; 5] =
    [Alphabet::Dna, Alphabet::Rna, Alphabet::Protein, Alphabet::Text, Alphabet::Bytes];
const PAIRINGS: [Pairing; 2] = [Pairing::Mirror, Pairing::Revcomp];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Meta {
    pub alphabet: Alphabet,
    pub pairing: Pairing,
    /// The bits in a symbol's code.
    pub planes: usize,
    pub symbols: u64,
    pub sequences: u64,
}

impl Meta {
    /// The number of positions: every symbol, and one separator after each sequence.
    #[inline(always)]
    pub fn extent(&self) -> u64 {
        self.symbols + self.sequences
    }

    pub fn put(&self, sections: &mut Sections) {
        let alphabet = ALPHABETS.iter().take_while(|&&other| other != self.alphabet).count();
        let pairing = PAIRINGS.iter().take_while(|&&other| other != self.pairing).count();
        sections.put(
            SECTION,
            vec![alphabet as u64, pairing as u64, self.planes as u64, self.symbols, self.sequences],
        );
    }

    pub fn open(shelf: &mut Shelf<'_>) -> Result<Self> {
        let section = shelf.take::<u64>(SECTION)?;
        let meta = Self::from_fields(section.all()?).filter(Self::is_possible);
        Ok(meta.ok_or_else(|| section.senseless("it describes no possible index"))?)
    }

    fn from_fields(fields: &[u64]) -> Option<Self> {
        let &[alphabet, pairing, planes, symbols, sequences] = fields else {
            return None;
        };
        let alphabet = *ALPHABETS.get(alphabet as usize)?;
        let pairing = *PAIRINGS.get(pairing as usize)?;
        Some(Self { alphabet, pairing, planes: planes as usize, symbols, sequences })
    }

    fn is_possible(&self) -> bool {
        let planes = match self.alphabet {
            Alphabet::Dna | Alphabet::Rna => 2..=2,
            Alphabet::Protein => 5..=5,
            Alphabet::Text => 2..=MAX_PLANES,
            Alphabet::Bytes => 2..=8,
        };
        planes.contains(&self.planes)
            && (self.pairing == Pairing::Mirror || self.alphabet.is_nucleic())
            && self.symbols <= MAX_SYMBOLS
            && (1..=u64::from(u32::MAX)).contains(&self.sequences)
    }
}
