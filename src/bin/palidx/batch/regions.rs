//! The options that choose regions.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use palidx::{Index, Numbering, Region, RegionReader, RegionsFormat};

use crate::files::Input;
use crate::numbers::parse_length;

#[derive(Args)]
pub struct Regions {
    /// As in samtools, 1-based and inclusive: chr, chr:100-200, chr:1k-
    #[arg(value_name = "REGION")]
    pub regions: Vec<String>,

    /// BED, GFF3, GTF, VCF, a table with a header, or one REGION a line; - is stdin
    #[arg(short = 'R', long, value_name = "FILE", help_heading = "Regions")]
    pub regions_file: Option<PathBuf>,

    /// What that file is [default: told by its header, its name or its rows]
    #[arg(long, value_name = "FORMAT", requires = "regions_file", help_heading = "Regions")]
    regions_format: Option<FormatName>,

    /// Take only the GFF3 or GTF rows of this type, such as gene
    #[arg(long, value_name = "TYPE", requires = "regions_file", help_heading = "Regions")]
    feature: Option<String>,

    /// The table counts from 1, and includes its ends
    #[arg(
        long,
        requires = "regions_file",
        conflicts_with = "zero_based",
        help_heading = "Regions"
    )]
    one_based: bool,

    /// The table counts from 0, as BED does
    #[arg(long, requires = "regions_file", help_heading = "Regions")]
    zero_based: bool,

    /// Widen each region by this much on both sides
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = parse_length,
          help_heading = "Regions")]
    pub flank: u64,

    /// Read a region on the minus strand as its reverse complement
    #[arg(short, long, help_heading = "Regions")]
    pub stranded: bool,

    /// Take each sequence for a circle; a region may cross its origin, as p:2600-100
    #[arg(long, help_heading = "Regions")]
    pub circular: bool,

    /// Pass over regions on sequences that the index lacks
    #[arg(long, help_heading = "Regions")]
    pub skip_missing: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Bed,
    #[value(aliases = ["gff3", "gtf"])]
    Gff,
    Vcf,
}

impl Regions {
    pub(super) fn shaped<'a>(&self, region: Region<'a>) -> Region<'a> {
        if self.circular { region.circular() } else { region }
    }

    pub(super) fn open_file<'a>(&self, index: &'a Index) -> Result<Option<RegionReader<'a>>> {
        let Some(path) = &self.regions_file else { return Ok(None) };
        let file = Input::open(path)?;
        let numbering = match (self.one_based, self.zero_based) {
            (true, _) => Some(Numbering::OneBased),
            (_, true) => Some(Numbering::ZeroBased),
            _ => None,
        };
        let reader = index.read_regions(&file.name, file.reader)?.skip_missing(self.skip_missing);
        let reader = reader.stranded(self.stranded).regions_format(self.regions_format.map(
            |name| match name {
                FormatName::Bed => RegionsFormat::Bed,
                FormatName::Gff => RegionsFormat::Gff,
                FormatName::Vcf => RegionsFormat::Vcf,
            },
        ));
        Ok(Some(
            reader.circular(self.circular).numbering(numbering).feature(self.feature.as_deref()),
        ))
    }
}
