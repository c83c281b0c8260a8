//! The values of options, as either front end gives them.

use crate::input::InputFormat;
use crate::region::{RegionsFormat, parse_size};
use crate::search::Mode;
use crate::sequence::{Alphabet, Pairing};

#[derive(Clone, Copy)]
pub enum Value<'v> {
    /// A switch. One that is off is not given at all.
    On,
    Whole(u64),
    Real(f64),
    Text(&'v str),
    /// Something that no option takes.
    Other,
}

/// Why a value does not suit its option.
#[derive(Debug)]
pub enum Unfit {
    /// What to write in its place.
    Write(&'static str),
    Choose(Vec<&'static str>),
}

/// The names of a choice's values. The first of each is the one that is shown.
type Choices<T> = &'static [(&'static [&'static str], T)];

pub(super) const MODES: Choices<Mode> = &[
    (&["nested"], Mode::Nested),
    (&["maximal"], Mode::Maximal),
    (&["disjoint"], Mode::Disjoint),
    (&["prefix"], Mode::Prefixes),
    (&["suffix"], Mode::Suffixes),
];
pub(super) const REGIONS_FORMATS: Choices<RegionsFormat> = &[
    (&["bed"], RegionsFormat::Bed),
    (&["gff", "gff3", "gtf"], RegionsFormat::Gff),
    (&["vcf"], RegionsFormat::Vcf),
];
pub(super) const PAIRINGS: Choices<Pairing> =
    &[(&["revcomp"], Pairing::Revcomp), (&["mirror"], Pairing::Mirror)];
pub(super) const ALPHABETS: Choices<Alphabet> =
    &[(&["dna", "rna"], Alphabet::Dna), (&["protein"], Alphabet::Protein)];
pub(super) const INPUT_FORMATS: Choices<InputFormat> = &[
    (&["fasta"], InputFormat::Fasta),
    (&["fastq"], InputFormat::Fastq),
    (&["genbank", "embl"], InputFormat::Genbank),
    (&["2bit"], InputFormat::TwoBit),
    (&["gff3"], InputFormat::Gff3),
    (&["gfa"], InputFormat::Gfa),
    (&["snapgene"], InputFormat::SnapGene),
    (&["pir", "nbrf"], InputFormat::Pir),
    (&["text"], InputFormat::Text),
    (&["bytes"], InputFormat::Bytes),
];

/// The names of each value that an option may have, if it is a choice.
pub fn choices(option: &str) -> Vec<&'static [&'static str]> {
    fn names<T>(choices: Choices<T>) -> Vec<&'static [&'static str]> {
        choices.iter().map(|&(names, _)| names).collect()
    }
    match option {
        "regions_format" => names(REGIONS_FORMATS),
        "pairing" => names(PAIRINGS),
        "alphabet" => names(ALPHABETS),
        "input_format" => names(INPUT_FORMATS),
        _ => Vec::new(),
    }
}

impl<'v> Value<'v> {
    pub fn switch(self) -> Result<bool, Unfit> {
        matches!(self, Self::On).then_some(true).ok_or(Unfit::Write("True or False"))
    }

    pub(super) fn size(self) -> Result<u64, Unfit> {
        let size = match self {
            Self::Whole(number) => Some(number),
            Self::Text(text) => parse_size(text).ok(),
            Self::On | Self::Real(_) | Self::Other => None,
        };
        size.ok_or(Unfit::Write("a whole number, as 5000, 5,000 or 5k"))
    }

    pub fn positive(self) -> Result<u64, Unfit> {
        let size = self.size().ok().filter(|&size| size > 0);
        size.ok_or(Unfit::Write("a whole number of 1 or more, as 5000, 5,000 or 5k"))
    }

    pub(super) fn limit(self) -> Result<u64, Unfit> {
        let limit = if matches!(self, Self::Text("all")) { Ok(u64::MAX) } else { self.positive() };
        limit.map_err(|_| {
            Unfit::Write("a whole number of 1 or more, as 5000, 5,000 or 5k, or \"all\"")
        })
    }

    pub(super) fn size_or_any(self) -> Result<u64, Unfit> {
        let size = if matches!(self, Self::Text("any")) { Ok(u64::MAX) } else { self.size() };
        size.map_err(|_| Unfit::Write("a length, as 500k, or \"any\""))
    }

    pub(super) fn penalty(self) -> Result<u64, Unfit> {
        self.size().map_err(|_| Unfit::Write("a positive whole number: 4 where einverted has -4"))
    }

    pub(super) fn percentage(self) -> Result<f64, Unfit> {
        let percentage = match self {
            Self::Whole(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            Self::Text(text) => text.trim_end_matches('%').parse().ok(),
            Self::On | Self::Other => None,
        };
        percentage.ok_or(Unfit::Write("a percentage, as 90"))
    }

    pub(super) fn text(self) -> Result<&'v str, Unfit> {
        if let Self::Text(text) = self { Ok(text) } else { Err(Unfit::Write("a name, as text")) }
    }

    pub(super) fn choice<T: Copy>(self, choices: Choices<T>) -> Result<T, Unfit> {
        let name = self.text().unwrap_or_default();
        let chosen = choices.iter().find(|(names, _)| names.contains(&name));
        let unknown = || Unfit::Choose(choices.iter().map(|(names, _)| names[0]).collect());
        chosen.map(|&(_, choice)| choice).ok_or_else(unknown)
    }
}

impl std::error::Error for Unfit {}

impl std::fmt::Display for Unfit {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Write(what) => write!(out, "write {what}"),
            Self::Choose(names) => write!(out, "choose from {}", names.join(", ")),
        }
    }
}
