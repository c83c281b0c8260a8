//! The two strands of a nucleic acid.

use std::fmt;

use crate::span::Span;

/// A strand of DNA or RNA. It prints as `+` or `-`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Strand {
    /// The sequence as it is stored.
    #[default]
    Forward,
    /// Its reverse complement.
    Reverse,
}

impl Strand {
    /// The first `count` positions of `span`, as this strand reads it.
    pub(crate) fn leading(self, span: Span, count: u64) -> Span {
        match self {
            Self::Forward => Span::new(span.start, span.start + count),
            Self::Reverse => Span::new(span.end - count, span.end),
        }
    }
}

impl fmt::Display for Strand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Forward { "+" } else { "-" })
    }
}

/// The partner of each upper-case letter. Marks, and letters that are no code, are their own.
const PARTNERS: [u8; 256] = {
    let (letters, partners) = (b"ACGTURYKMBVDH", b"TGCAAYRMKVBHD");
    let mut table = [0; 256];
    let mut at = 0;
    while at < table.len() {
        table[at] = at as u8;
        at += 1;
    }
    at = 0;
    while at < letters.len() {
        table[letters[at] as usize] = partners[at];
        at += 1;
    }
    table
};

pub(crate) fn reverse_complement(letters: &mut [u8], is_rna: bool) {
    letters.reverse();
    for letter in letters {
        *letter = if is_rna && *letter == b'A' { b'U' } else { PARTNERS[usize::from(*letter)] };
    }
}
