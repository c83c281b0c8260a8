//! `palidx plot`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use palidx::Mode;

use super::reading::Reading;
use crate::batch::Threads;
use crate::console::Console;
use crate::failure::usage;
use crate::files::Output;
use crate::plot;

#[derive(Args)]
#[command(after_help = "\
A region of up to 1,000 symbols is drawn as arcs, and anything larger as tracks.

Examples:
  palidx plot genome.palidx -o genome.svg
  palidx plot genome.palidx chr1:20,480-20,580 -o site.svg")]
pub struct Arguments {
    /// An index, or a sequence file to index in memory
    index: PathBuf,

    /// As in samtools, 1-based and inclusive [default: the whole index]
    region: Option<String>,

    /// The picture to write; - is stdout
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,

    /// Leave out simple repeats, such as ATATAT
    #[arg(long)]
    skip_simple: bool,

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
    let index = arguments.reading.open(&arguments.index, threads, console)?;
    let region = arguments.region.map_or(Ok(index.whole()), |notation| index.region(&notation))?;
    drop(region.palindromes(Mode::Nested).skip_simple(arguments.skip_simple).map_err(usage)?);
    let picture = plot::draw(&index, region, arguments.skip_simple)?;
    if region.range() != region.requested_range() {
        console.warn("the region runs past the end of its sequence, and is clipped");
    }
    Output::create(Some(&arguments.output), &[&arguments.index])?.write(picture.as_bytes())
}
