//! `palidx plot`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use palidx::{Index, Mode, Region};

use super::reading::Reading;
use crate::console::Console;
use crate::failure::usage;
use crate::files::{self, Input, Output};
use crate::numbers::counted;
use crate::plot;
use palidx::engine::Threads;

#[derive(Args)]
#[command(after_help = "\
A region of up to 1,000 symbols is drawn as arcs, and anything larger as tracks.

Examples:
  palidx plot genome.palidx -o genome.svg
  palidx plot genome.palidx chr1:20,480-20,580 -o site.svg
  palidx align --long plastid.gb --circular | palidx plot plastid.gb --repeats - --circular -o map.svg")]
pub struct Arguments {
    /// An index, or a sequence file to index in memory
    index: PathBuf,

    /// As in samtools, 1-based and inclusive [default: the whole index]
    region: Option<String>,

    /// The picture to write; - is stdout
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,

    /// Leave out simple repeats, such as ATATAT
    #[arg(long, conflicts_with = "repeats")]
    skip_simple: bool,

    /// Draw the TSV rows of find or align, as ribbons between their arms; - is stdin
    #[arg(long, value_name = "HITS.tsv", help_heading = "Repeats")]
    repeats: Option<PathBuf>,

    /// Draw the sequence as a circle
    #[arg(long, requires = "repeats", help_heading = "Repeats")]
    circular: bool,

    /// Pass over rows on sequences that the index lacks
    #[arg(long, requires = "repeats", help_heading = "Repeats")]
    skip_missing: bool,

    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let extension = arguments.output.extension().unwrap_or_default();
    if ["png", "pdf", "jpg", "jpeg", "eps", "tif", "tiff"]
        .iter()
        .any(|other| extension.eq_ignore_ascii_case(other))
    {
        return Err(usage(
            "plots are SVG; name a .svg file, and convert it with rsvg-convert or Inkscape",
        ));
    }
    let inputs: Vec<&Path> =
        [Some(&*arguments.index), arguments.repeats.as_deref()].into_iter().flatten().collect();
    files::check_one_stdin(inputs.iter().copied())?;
    let index =
        arguments.reading.open((&arguments.index, None), arguments.circular, threads, console)?;
    let region = match &arguments.region {
        Some(notation) if arguments.circular => index.circular_region(notation)?,
        Some(notation) => index.region(notation)?,
        None => index.whole(),
    };
    drop(region.palindromes(Mode::Nested).skip_simple(arguments.skip_simple).map_err(usage)?);
    let picture = match &arguments.repeats {
        Some(table) => arguments.ribbons(&index, region, table, console)?,
        None => plot::draw(&index, region, arguments.skip_simple)?,
    };
    if region.range() != region.requested_range() {
        console.warn("the region runs past the end of its sequence, and is clipped");
    }
    Output::create(Some(&arguments.output), &inputs)?.write(picture.as_bytes())
}

impl Arguments {
    fn ribbons(
        &self,
        index: &Index,
        region: Region<'_>,
        table: &Path,
        console: &Console,
    ) -> Result<String> {
        let file = Input::open(table)?;
        let mut rows = index
            .read_regions(&file.name, file.reader)?
            .circular(self.circular)
            .skip_missing(self.skip_missing);
        let picture = plot::ribbons::draw(index, region, self.circular, &mut rows)?;
        rows.warnings().iter().for_each(|warning| console.warn(warning));
        if rows.skipped() > 0 {
            console.warn(&format!(
                "skipped {} on sequences that the index lacks",
                counted(rows.skipped(), "row")
            ));
        }
        Ok(picture)
    }
}
