//! The choices that a build offers.

use crate::sequence::{Alphabet, Pairing};

/// The formats that a build reads. All but `Bytes` may be compressed with gzip, bgzip, zstd, xz or
/// bzip2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputFormat {
    /// FASTA, or one sequence without a header.
    Fasta,
    /// FASTQ.
    Fastq,
    /// GenBank or EMBL flat files.
    Genbank,
    /// UCSC 2bit.
    TwoBit,
    /// One sequence of Unicode characters, in which every line end is one line feed.
    Text,
    /// One sequence that is exactly the file.
    Bytes,
    /// The `##FASTA` section of GFF3.
    Gff3,
    /// The segments of GFA, version 1 or 2.
    Gfa,
    /// SnapGene's DNA, RNA or protein files.
    SnapGene,
    /// PIR, also called NBRF.
    Pir,
}

/// How to read the input. By default everything is detected from its content.
///
/// ```
/// use palidx::{BuildOptions, Builder, Pairing};
///
/// let options = BuildOptions::new().pairing(Pairing::Mirror);
/// let index = Builder::with_options(options).add_sequence("s", "GATTAC")?.build()?;
/// assert_eq!(index.whole().longest()?.unwrap().range(), 1..5);
/// # Ok::<(), palidx::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct BuildOptions {
    pub(crate) pairing: Option<Pairing>,
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) input_format: Option<InputFormat>,
    pub(crate) skip_lowercase: bool,
    pub(crate) ignore_case: bool,
    pub(crate) drop_gaps: bool,
    pub(crate) rename_duplicates: bool,
    pub(crate) sequence_formats_only: bool,
    /// Whether the index will be searched as circles, so that a circle needs no warning.
    pub(crate) is_for_circles: bool,
}

impl BuildOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the pairing. By default nucleotides get `Revcomp`, and all else `Mirror`.
    pub fn pairing(self, pairing: impl Into<Option<Pairing>>) -> Self {
        Self { pairing: pairing.into(), ..self }
    }

    /// Says what the symbols are. `Dna` and `Rna` mean the same here: the letters decide which the
    /// index reports. `Text` and `Bytes` imply the input format of that name.
    pub fn alphabet(self, alphabet: impl Into<Option<Alphabet>>) -> Self {
        Self { alphabet: alphabet.into(), ..self }
    }

    /// Says what format every file has.
    pub fn input_format(self, format: impl Into<Option<InputFormat>>) -> Self {
        Self { input_format: format.into(), ..self }
    }

    /// Makes lower-case (soft-masked) residues barriers.
    pub fn skip_lowercase(self, skip_lowercase: bool) -> Self {
        Self { skip_lowercase, ..self }
    }

    /// Stores text, and the ASCII letters of bytes, in lower case. Residues always ignore case.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self { ignore_case, ..self }
    }

    /// Leaves out an alignment's gap marks, `-`, `.` and `~`, so that positions count residues.
    pub fn drop_gaps(self, drop_gaps: bool) -> Self {
        Self { drop_gaps, ..self }
    }

    /// Names a second `a` `a_2`, and so on, where it would be an error.
    pub fn rename_duplicates(self, rename_duplicates: bool) -> Self {
        Self { rename_duplicates, ..self }
    }

    /// Refuses a file that would otherwise be taken for plain text, as being no index and no
    /// sequence file, unless it is bare residues. It suits a program that accepts either in one
    /// argument.
    pub fn sequence_formats_only(self, sequence_formats_only: bool) -> Self {
        Self { sequence_formats_only, ..self }
    }

    /// The format that is named, or implied by the alphabet.
    pub(crate) fn format(&self) -> Option<InputFormat> {
        self.input_format.or(match self.alphabet {
            Some(Alphabet::Text) => Some(InputFormat::Text),
            Some(Alphabet::Bytes) => Some(InputFormat::Bytes),
            _ => None,
        })
    }
}
