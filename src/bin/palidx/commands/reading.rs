//! The options that say how a sequence file is read, and the way from a path to an index.

use std::path::Path;

use anyhow::Result;
use clap::{Args, ValueEnum};
use palidx::{Alphabet, Alteration, BuildOptions, Builder, Index, InputFormat, Pairing};

use crate::batch::Threads;
use crate::console::{Console, Measure};
use crate::failure::usage;
use crate::files::{self, Input};

#[derive(Args)]
pub struct Reading {
    /// Which symbols pair [default: revcomp for DNA and RNA, else mirror]
    #[arg(long, help_heading = "Reading")]
    pairing: Option<PairingName>,

    /// What the residues are [default: detected]
    #[arg(long, help_heading = "Reading")]
    alphabet: Option<AlphabetName>,

    /// Let soft-masked (lower-case) residues pair with nothing
    #[arg(long, help_heading = "Reading")]
    skip_lowercase: bool,

    /// Store text in lower case; residues always ignore case
    #[arg(long, help_heading = "Reading")]
    ignore_case: bool,

    /// Leave out an alignment's gaps, so that positions count residues
    #[arg(long, help_heading = "Reading")]
    drop_gaps: bool,

    /// The format of every input [default: detected]
    #[arg(long, value_name = "FORMAT", help_heading = "Reading")]
    input_format: Option<FormatName>,

    /// Call a second sequence named a "a_2", and so on
    #[arg(long, help_heading = "Reading")]
    rename_duplicates: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum PairingName {
    Revcomp,
    Mirror,
}

#[derive(Clone, Copy, ValueEnum)]
enum AlphabetName {
    #[value(alias = "rna")]
    Dna,
    Protein,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    Fasta,
    Fastq,
    #[value(alias = "embl")]
    Genbank,
    #[value(name = "2bit")]
    TwoBit,
    Gff3,
    Gfa,
    Snapgene,
    #[value(alias = "nbrf")]
    Pir,
    Text,
    Bytes,
}

impl Reading {
    pub fn options(&self) -> Result<BuildOptions> {
        let is_plain = matches!(self.input_format, Some(FormatName::Text | FormatName::Bytes));
        if is_plain && (self.alphabet.is_some() || self.skip_lowercase || self.drop_gaps) {
            return Err(usage(
                "--alphabet, --skip-lowercase and --drop-gaps are for sequence formats; drop them, \
                 or pass --input-format fasta",
            ));
        }
        if matches!(self.pairing, Some(PairingName::Revcomp))
            && (is_plain || matches!(self.alphabet, Some(AlphabetName::Protein)))
        {
            return Err(usage(
                "--pairing revcomp needs DNA or RNA; drop it, or read the input as DNA",
            ));
        }
        Ok(BuildOptions::new()
            .pairing(self.pairing())
            .alphabet(self.alphabet.map(|name| match name {
                AlphabetName::Dna => Alphabet::Dna,
                AlphabetName::Protein => Alphabet::Protein,
            }))
            .input_format(self.input_format.map(|name| match name {
                FormatName::Fasta => InputFormat::Fasta,
                FormatName::Fastq => InputFormat::Fastq,
                FormatName::Genbank => InputFormat::Genbank,
                FormatName::TwoBit => InputFormat::TwoBit,
                FormatName::Gff3 => InputFormat::Gff3,
                FormatName::Gfa => InputFormat::Gfa,
                FormatName::Snapgene => InputFormat::SnapGene,
                FormatName::Pir => InputFormat::Pir,
                FormatName::Text => InputFormat::Text,
                FormatName::Bytes => InputFormat::Bytes,
            }))
            .skip_lowercase(self.skip_lowercase)
            .drop_gaps(self.drop_gaps)
            .ignore_case(self.ignore_case)
            .rename_duplicates(self.rename_duplicates))
    }

    /// Opens an index, or makes one in memory from a sequence file.
    pub fn open(&self, path: &Path, threads: Threads, console: &Console) -> Result<Index> {
        let options = self.options()?.sequence_formats_only(true);
        let mut input = Input::open(path)?;
        if input.holds_index() {
            // A pipe cannot be opened again, now that its first bytes have been looked at.
            let index = match input.length {
                Some(_) => files::open_index(path, console)?,
                None => Index::read(&input.name, input.reader)?,
            };
            return match self.contradiction(&index)? {
                None => Ok(index),
                Some(option) => Err(usage(format!(
                    "{}: this is an index, and it was not built as {option} says, or that changed nothing; drop the option, \
                     or rebuild the index with it",
                    path.display()
                ))),
            };
        }
        threads.start_pool();
        let reader =
            console.progress("reading", Measure::Bytes(input.length)).wrap_read(input.reader);
        let warnings = console.clone();
        let builder =
            Builder::with_options(options).on_warning(move |warning| warnings.warn(warning));
        let index = builder.add_reader(&input.name, reader)?.build()?;
        console.end_progress();
        Ok(index)
    }

    fn pairing(&self) -> Option<Pairing> {
        self.pairing.map(|name| match name {
            PairingName::Revcomp => Pairing::Revcomp,
            PairingName::Mirror => Pairing::Mirror,
        })
    }

    /// The first option that does not describe `index`.
    fn contradiction(&self, index: &Index) -> Result<Option<&'static str>> {
        let alterations = index.alterations()?;
        let lacks = |alteration: Alteration| !alterations.contains(&alteration);
        let alphabet = index.alphabet();
        let is_plain = matches!(alphabet, Alphabet::Text | Alphabet::Bytes);
        let has_alphabet = |name: AlphabetName| match name {
            AlphabetName::Dna => matches!(alphabet, Alphabet::Dna | Alphabet::Rna),
            AlphabetName::Protein => alphabet == Alphabet::Protein,
        };
        let has_format = |name: FormatName| match name {
            FormatName::Text => alphabet == Alphabet::Text,
            FormatName::Bytes => alphabet == Alphabet::Bytes,
            _ => !is_plain,
        };
        let options = [
            ("--pairing", self.pairing().is_some_and(|pairing| pairing != index.pairing())),
            ("--alphabet", !self.alphabet.is_none_or(has_alphabet)),
            ("--input-format", !self.input_format.is_none_or(has_format)),
            ("--skip-lowercase", self.skip_lowercase && lacks(Alteration::SkipLowercase)),
            ("--ignore-case", self.ignore_case && is_plain && lacks(Alteration::IgnoreCase)),
            ("--drop-gaps", self.drop_gaps && lacks(Alteration::DropGaps)),
        ];
        Ok(options.into_iter().find_map(|(option, contradicts)| contradicts.then_some(option)))
    }
}
