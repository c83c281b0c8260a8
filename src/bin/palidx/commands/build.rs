//! `palidx build`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use clap::Args;
use indicatif::DecimalBytes;
use palidx::engine::{self, Feed, Stream, Threads};
use palidx::{Builder, Destination};

use super::reading::{Reading, Samples, builder, with_samples};
use crate::console::{Console, Measure};
use crate::failure::usage;
use crate::files::{self, Input};
use crate::numbers::counted;
use crate::signals;

#[derive(Args)]
#[command(mut_args = |option| option.hide_short_help(false), after_help = "\
Examples:
  palidx build genome.fa.gz              # writes genome.fa.gz.palidx
  palidx build chr*.fa -o genome.palidx --skip-lowercase
  palidx build --list genomes.txt -o cohort.palidx
  palidx build book.txt --ignore-case")]
pub struct Arguments {
    /// FASTA, FASTQ, GenBank, EMBL, 2bit, GFF3, GFA, SnapGene, PIR or text, compressed or not, or an index; - is stdin
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// The index to write [default: the first input plus .palidx]
    #[arg(short, long, value_name = "INDEX", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Replace the output even if it is not an index
    #[arg(long, help_heading = "Output")]
    force: bool,

    #[command(flatten)]
    samples: Samples,

    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    fn output_path(&self) -> Result<PathBuf> {
        let first = &self.inputs[0];
        match &self.output {
            Some(path) if files::is_dash(path) => Err(usage(
                "an index is written to a file, not to standard output; name one with -o",
            )),
            Some(path) => Ok(path.clone()),
            None if files::is_dash(first)
                || first.starts_with("/dev/fd")
                || first.starts_with("/dev/stdin") =>
            {
                Err(usage("a pipe has no name to give the index; name it with -o"))
            }
            None => Ok(first.with_added_extension("palidx")),
        }
    }

    /// Reads the inputs as files, with a bar that counts their bytes.
    fn add_inputs(&self, builder: Builder, console: &Console) -> palidx::Result<Builder> {
        let length = |input: &PathBuf| {
            input.metadata().ok().filter(|found| found.is_file()).map(|found| found.len())
        };
        let bar = console.progress("reading", Measure::Bytes(self.inputs.iter().map(length).sum()));
        let open = |path: &Path| -> palidx::Result<Stream> {
            Input::open(path).map(|input| (input.name, Box::new(bar.wrap_read(input.reader)) as _))
        };
        Feed::Files(&engine::inputs(&self.inputs), &open, &|_| ControlFlow::Continue(()))
            .add_to(builder)
    }
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let started = Instant::now();
    let (options, path) = (arguments.reading.options(false)?, arguments.output_path()?);
    files::check_one_stdin(arguments.inputs.iter().map(PathBuf::as_path))?;
    if arguments.samples.list && arguments.inputs.len() > 1 {
        return Err(usage(
            "--list takes one file, which lists the others; join the lists with cat",
        ));
    }
    let list = arguments.samples.read(&arguments.inputs[0])?;
    // A missing last input should not wait for the first ones to be read.
    for missing in arguments.inputs.iter().filter(|input| !files::is_dash(input) && !input.exists())
    {
        Input::open(missing)?;
    }
    let destination =
        if arguments.force { Destination::forced(&path) } else { Destination::new(&path) }?;
    signals::abandon_on_signal(&destination)?;
    threads.start();

    let builder = builder(options, console);
    let builder = match &list {
        Some(list) => with_samples(list, console, |feed| feed.add_to(builder)),
        None => arguments.add_inputs(builder, console),
    }?;
    console.rename_progress("indexing");
    let index = builder.save_to(&destination)?;

    console.end_progress();
    console.say(&format!(
        "built {}: {}, {}, {}, {} pairing, {}, {:.2} s",
        path.display(),
        counted(index.sequence_count() as u64, "sequence"),
        counted(index.symbol_count(), "symbol"),
        index.alphabet(),
        index.pairing(),
        DecimalBytes(index.file_size()),
        started.elapsed().as_secs_f64()
    ));
    Ok(())
}
