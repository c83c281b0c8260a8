//! Packs nucleotides or amino acids into bit planes, 64 letters to a vector.

use fearless_simd::{dispatch, prelude::*, u8x64};

use super::alphabet::{AMINO_ACIDS, NUCLEOTIDES, is_alignment_gap};
use super::letters::LetterWriter;
use super::planes::PlaneWriter;
use super::{Alphabet, GAPS};
use crate::archive::Sections;
use crate::error::Result;
use crate::{bits, simd};

/// The bit that sets a lower-case ASCII letter apart. Gap marks have it too.
const LOWER_CASE: u8 = 0x20;

/// Counts of the letters that tell nucleotides from amino acids. N, X and gaps tell nothing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Census {
    /// A, C, G, T and U.
    pub bases: u64,
    /// The IUPAC codes for a choice of bases.
    pub ambiguous: u64,
    /// Letters that are no nucleotide code at all.
    pub foreign: u64,
    /// Marks that are no letter or gap. A record that is full of them is not clearly anything.
    strays: u64,
    pub has_gaps: bool,
}

impl Census {
    pub fn count(&mut self, letter: u8) {
        match letter.to_ascii_uppercase() {
            b'A' | b'C' | b'G' | b'T' | b'U' => self.bases += 1,
            b'R' | b'Y' | b'S' | b'W' | b'K' | b'M' | b'B' | b'D' | b'H' | b'V' => {
                self.ambiguous += 1
            }
            b'E' | b'F' | b'I' | b'J' | b'L' | b'O' | b'P' | b'Q' | b'Z' => self.foreign += 1,
            b'?' => self.strays += 1,
            other => self.has_gaps |= is_alignment_gap(other),
        }
    }

    pub fn is_clearly_protein(self) -> bool {
        self.foreign > self.strays && 2 * (self.foreign + self.ambiguous) > self.bases
    }

    pub fn is_clearly_nucleic(self) -> bool {
        self.bases > 9 * (self.foreign + self.ambiguous)
    }
}

pub(crate) struct ResiduePacker {
    protein: bool,
    pub skip_lowercase: bool,
    planes: PlaneWriter,
    letters: LetterWriter,
    has_thymine: bool,
    /// Whether a lower-case letter that could have paired has become a barrier.
    pub has_masked: bool,
    /// The letters of the open sequence.
    census: Census,
}

impl ResiduePacker {
    pub fn new(protein: bool, skip_lowercase: bool) -> Self {
        let symbols: &[u8] = if protein { &AMINO_ACIDS } else { &NUCLEOTIDES };
        let mut letters = LetterWriter::default();
        letters.symbols.extend(symbols.iter().map(|&symbol| u32::from(symbol)));
        let planes = PlaneWriter::new(symbols.len().ilog2() as usize);
        Self {
            protein,
            skip_lowercase,
            planes,
            letters,
            has_thymine: false,
            has_masked: false,
            census: Census::default(),
        }
    }

    /// An empty packer for what follows in the same input.
    pub fn successor(&self) -> Self {
        Self { has_thymine: self.has_thymine, ..Self::new(self.protein, self.skip_lowercase) }
    }

    /// Appends `residues`, each of which is an ASCII letter or one of [`GAPS`].
    pub fn push(&mut self, residues: &[u8]) -> Result<()> {
        dispatch!(simd::level(), simd => self.push_with(simd, residues))
    }

    /// Ends a sequence, and gives its census.
    pub fn end_sequence(&mut self) -> Result<Census> {
        self.planes.push_separator()?;
        Ok(std::mem::take(&mut self.census))
    }

    pub fn alphabet(&self) -> Alphabet {
        match self.protein {
            true => Alphabet::Protein,
            false if self.letters.in_uracil() && !self.has_thymine => Alphabet::Rna,
            false => Alphabet::Dna,
        }
    }

    /// Returns the number of planes.
    pub fn finish(self, sections: &mut Sections) -> Result<usize> {
        let planes = self.planes.planes();
        self.letters.finish(sections);
        self.planes.finish(sections)?;
        Ok(planes)
    }

    #[inline(always)]
    fn push_with<S: Simd>(&mut self, simd: S, residues: &[u8]) -> Result<()> {
        // The end is padded first, since a load straight after that copy would stall.
        let (end, mut padded) = (residues.as_chunks::<64>().1, [0; 64]);
        padded[..end.len()].copy_from_slice(end);
        for chunk in residues.chunks(64) {
            let vector = u8x64::from_slice(simd, chunk.first_chunk().unwrap_or(&padded));
            let masked = if self.skip_lowercase { having(vector, LOWER_CASE) } else { 0 };
            if self.protein {
                self.push_amino_acids(vector, chunk, masked)?;
            } else {
                self.push_nucleotides(vector, chunk, masked)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn push_nucleotides<S: Simd>(
        &mut self,
        vector: u8x64<S>,
        chunk: &[u8],
        masked: u64,
    ) -> Result<()> {
        let count = chunk.len() as u64;
        let (thymine, uracil) = (equal(vector, b'T'), equal(vector, b'U'));
        let bases = bases(vector);
        let others = bits::low(count) & !bases;
        self.census.bases += u64::from(bases.count_ones());
        self.has_thymine |= thymine != 0;
        self.has_masked |= masked & bases != 0;
        if (if self.letters.in_uracil() { thymine } else { uracil }) != 0 {
            self.note_uracil(thymine, uracil)?;
        }
        if others != 0 && equal(vector, b'N') == !0 {
            self.letters.push_run(self.planes.position(), 64, b'N')?;
        } else if others != 0 {
            self.note_others(chunk, others)?;
        }
        self.planes.push(
            &[having(vector, 2) & bases, having(vector, 4) & bases],
            others | masked,
            count,
        )
    }

    #[inline(always)]
    fn push_amino_acids<S: Simd>(
        &mut self,
        vector: u8x64<S>,
        chunk: &[u8],
        masked: u64,
    ) -> Result<()> {
        let count = chunk.len() as u64;
        let is_letter = ((vector & !LOWER_CASE) - b'A').simd_lt(26).to_bitmask();
        let gaps = bits::low(count) & !is_letter;
        let mut planes = [0; 5];
        for (number, plane) in planes.iter_mut().enumerate() {
            *plane = having(vector, 1 << number) & is_letter;
        }
        for bit in bits::ones(gaps) {
            self.census.has_gaps |= is_alignment_gap(chunk[bit as usize]);
            let gap = GAPS.iter().take_while(|&&gap| gap != chunk[bit as usize]).count();
            let code = (AMINO_ACIDS.len() - GAPS.len() + gap) as u64;
            (0..)
                .zip(&mut planes)
                .for_each(|(number, plane)| *plane |= (code >> number & 1) << bit);
        }
        // Enough of a census to notice a nucleotide record among proteins.
        let bases = bases(vector);
        let unknown = equal(vector, b'X');
        self.census.bases += u64::from(bases.count_ones());
        self.census.foreign +=
            u64::from((is_letter & !bases & !unknown & !equal(vector, b'N')).count_ones());
        self.has_masked |= masked & is_letter & !unknown != 0;
        self.planes.push(&planes, gaps | unknown | masked, count)
    }

    #[inline(never)]
    fn note_others(&mut self, chunk: &[u8], others: u64) -> Result<()> {
        bits::ones(others).try_for_each(|bit| {
            let letter = chunk[bit as usize].to_ascii_uppercase();
            self.census.count(letter);
            self.letters.push_run(self.planes.position() + bit, 1, letter)
        })
    }

    #[inline(never)]
    fn note_uracil(&mut self, thymine: u64, uracil: u64) -> Result<()> {
        for bit in bits::ones(thymine | uracil) {
            if (uracil >> bit & 1 == 1) != self.letters.in_uracil() {
                self.letters.switch_uracil(self.planes.position() + bit)?;
            }
        }
        Ok(())
    }
}

/// The letters that are `upper` in either case.
#[inline(always)]
fn equal<S: Simd>(letters: u8x64<S>, upper: u8) -> u64 {
    (letters & !LOWER_CASE).simd_eq(upper).to_bitmask()
}

#[inline(always)]
fn bases<S: Simd>(letters: u8x64<S>) -> u64 {
    equal(letters, b'A')
        | equal(letters, b'C')
        | equal(letters, b'G')
        | equal(letters, b'T')
        | equal(letters, b'U')
}

/// The letters in which `bit` is set.
#[inline(always)]
fn having<S: Simd>(letters: u8x64<S>, bit: u8) -> u64 {
    (letters & bit).simd_eq(bit).to_bitmask()
}
