//! What the symbols are, and which of them pair.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::strand::Strand;
use crate::error::{Error, Result};

/// The kind of symbols that an index holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// Nucleotides. Any letter but A, C, G, T and U is a barrier.
    Dna,
    /// Nucleotides with U and without T.
    Rna,
    /// Amino acids. X, gaps and stops are barriers.
    Protein,
    /// Unicode characters.
    Text,
    /// Raw bytes.
    Bytes,
}

impl Alphabet {
    pub(crate) fn is_nucleic(self) -> bool {
        matches!(self, Self::Dna | Self::Rna)
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Dna => "dna",
            Self::Rna => "rna",
            Self::Protein => "protein",
            Self::Text => "text",
            Self::Bytes => "bytes",
        })
    }
}

/// Which symbols match across a palindrome's centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pairing {
    /// A pairs with T or U, and C with G, as in `GAATTC`. Every palindrome has even length.
    Revcomp,
    /// Equal symbols pair, as in `racecar`.
    Mirror,
}

impl Pairing {
    /// Fails if `wobble` is asked for, and means nothing here.
    pub(crate) fn allow_wobble(self, wobble: bool) -> Result<()> {
        if wobble && self != Self::Revcomp {
            return Err(Error::options(format!(
                "`wobble` needs DNA or RNA with revcomp pairing, and this index has {self}; drop \
                 it, or rebuild the index"
            )));
        }
        Ok(())
    }

    /// What to XOR a symbol's code with to get its partner's.
    #[inline]
    pub(crate) fn complement(self) -> u32 {
        match self {
            Self::Revcomp => 0b10,
            Self::Mirror => 0,
        }
    }
}

impl fmt::Display for Pairing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Revcomp => "revcomp",
            Self::Mirror => "mirror",
        })
    }
}

/// Nucleotides by code. The code is bits 1 and 2 of the ASCII letter, which gives U the code of T
/// and makes the complement a flip of the high bit.
pub(super) const NUCLEOTIDES: [u8; 4] = *b"ACTG";
/// Amino acids by code. A letter's code is its low five bits, and [`GAPS`] follow. Code 0 is
/// unused.
pub(super) const AMINO_ACIDS: [u8; 32] = *b"XABCDEFGHIJKLMNOPQRSTUVWXYZ-.*?~";
/// The marks that hold a position in a sequence and pair with nothing.
pub(crate) const GAPS: [u8; 5] = *b"-.*?~";

/// Whether a mark stands for no residue at all, where `*` and `?` stand for one.
#[inline]
pub(crate) fn is_alignment_gap(byte: u8) -> bool {
    matches!(byte, b'-' | b'.' | b'~')
}

#[inline]
pub(crate) fn is_residue(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || GAPS.contains(&byte)
}

/// A bit for each code of a base that an ambiguity code stands for. N has none, and so pairs with
/// nothing.
pub(crate) fn bases_of(letter: u8) -> u8 {
    let [a, c, t, g] = [1, 2, 4, 8];
    match letter {
        b'R' => a | g,
        b'Y' => c | t,
        b'S' => c | g,
        b'W' => a | t,
        b'K' => g | t,
        b'M' => a | c,
        b'B' => c | g | t,
        b'D' => a | g | t,
        b'H' => a | c | t,
        b'V' => a | c | g,
        _ => 0,
    }
}

/// A pairing, or the looser rule that a repeat search may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Mirror,
    Revcomp,
    /// `Revcomp`, and G with T.
    Wobble,
    /// `Wobble` on the minus strand, whose G and T are C and A here.
    ReverseWobble,
}

impl From<Pairing> for Rule {
    #[inline(always)]
    fn from(pairing: Pairing) -> Self {
        match pairing {
            Pairing::Revcomp => Self::Revcomp,
            Pairing::Mirror => Self::Mirror,
        }
    }
}

impl Rule {
    pub fn new(pairing: Pairing, wobble: bool, strand: Strand) -> Self {
        match (wobble, strand) {
            (false, _) => pairing.into(),
            (true, Strand::Forward) => Self::Wobble,
            (true, Strand::Reverse) => Self::ReverseWobble,
        }
    }

    /// As [`Self::unpaired`], where plane `b` says which symbols may be the base of code `b`.
    #[inline(always)]
    pub fn unpaired_sets<B>(self, plane: impl Fn(usize) -> (B, B)) -> B
    where
        B: Copy + BitAnd<Output = B> + BitOr<Output = B> + Not<Output = B>,
    {
        let (a, c, t, g) = (plane(0), plane(1), plane(2), plane(3));
        let complementary = a.0 & t.1 | t.0 & a.1 | c.0 & g.1 | g.0 & c.1;
        !match self {
            Self::Mirror => a.0 & a.1 | c.0 & c.1 | t.0 & t.1 | g.0 & g.1,
            Self::Revcomp => complementary,
            Self::Wobble => complementary | g.0 & t.1 | t.0 & g.1,
            Self::ReverseWobble => complementary | a.0 & c.1 | c.0 & a.1,
        }
    }

    /// Sets a bit for each pair of symbols that do not match. `plane` gives one plane's bits of the
    /// left symbols and of the right ones, as words or as vectors of words.
    #[inline(always)]
    pub fn unpaired<B>(self, planes: usize, plane: impl Fn(usize) -> (B, B)) -> B
    where
        B: Copy + BitAnd<Output = B> + BitOr<Output = B> + BitXor<Output = B> + Not<Output = B>,
    {
        let (left_low, right_low) = plane(0);
        let (left_high, right_high) = plane(1);
        let (low, high) = (left_low ^ right_low, left_high ^ right_high);
        match self {
            Self::Revcomp => low | !high,
            Self::Wobble => (low | !high) & !(left_high & right_high & low),
            Self::ReverseWobble => (low | !high) & (left_high | right_high | !low),
            Self::Mirror => {
                let mut differ = low | high;
                for number in 2..planes {
                    let (left, right) = plane(number);
                    differ = differ | (left ^ right);
                }
                differ
            }
        }
    }
}
