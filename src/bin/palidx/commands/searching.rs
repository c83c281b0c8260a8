//! What the commands that search an index share: the way from their arguments to the engine, and from
//! its rows to the output.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use palidx::engine::{Job, Kind, Listed, Request, Threads, Value};

use super::reading::Reading;
use crate::console::{Console, Measure};
use crate::failure::{or_usage, usage};
use crate::files::{self, Input, Output};
use crate::flags::{FlagTable, Flags};
use crate::report::{Format, Report, Rows};

#[derive(Args)]
pub struct Arguments<T: FlagTable> {
    /// An index, or a sequence file to index in memory
    index: PathBuf,

    /// As in samtools, 1-based and inclusive: chr, chr:100-200, chr:1k-
    #[arg(value_name = "REGION")]
    regions: Vec<String>,

    /// BED, GFF3, GTF, VCF, a table with a header, or one REGION a line; - is stdin
    #[arg(short = 'R', long, value_name = "FILE", help_heading = "Regions")]
    regions_file: Option<PathBuf>,

    /// Write to a file and not to stdout
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    #[command(flatten)]
    flags: Flags<T>,

    #[command(flatten)]
    reading: Reading,
}

// A search whose rows have a choice of formats.
#[derive(Args)]
pub struct Formatted<T: FlagTable> {
    #[command(flatten)]
    search: Arguments<T>,

    /// tsv, jsonl, gff3, fasta or pretty; or bed, bedpe or bedgraph, from 0 [default: pretty on a terminal, else tsv]
    #[arg(short, long, help_heading = "Output", hide_possible_values = true)]
    format: Option<Format>,

    /// Leave out the header line
    #[arg(long, help_heading = "Output", hide_short_help = true)]
    no_header: bool,
}

impl<T: FlagTable> Formatted<T> {
    pub fn run(&self, threads: Threads, console: &Console) -> Result<()> {
        self.search.run(self.format, !self.no_header, threads, console)
    }
}

impl<T: FlagTable> Arguments<T> {
    pub fn run(
        &self,
        format: Option<Format>,
        with_header: bool,
        threads: Threads,
        console: &Console,
    ) -> Result<()> {
        let request = self.request(format)?;
        let inputs: Vec<&Path> =
            std::iter::once(&*self.index).chain(self.regions_file.as_deref()).collect();
        files::check_one_stdin(inputs.iter().copied())?;
        let index = self.reading.open(&self.index, self.flags.has("circular"), threads, console)?;
        let file = self.regions_file.as_deref().map(Input::open).transpose()?;
        let listed = (!self.regions.is_empty()).then_some(&self.regions as &dyn Listed);
        let mut job = Job::new(&index, &request, listed, file.map(|file| (file.name, file.reader)))
            .map_err(or_usage)?;
        let width = job.total_width()?;

        let mut output = Output::create(self.output.as_deref(), &inputs)?;
        let report =
            Report::new(&request, format, output.is_terminal, output.width()).map_err(usage)?;
        if with_header {
            output.write(report.header().as_bytes())?;
        }
        let bar = match T::KIND {
            Kind::Query => console.progress("searching", Measure::Regions),
            Kind::Fetch => console.progress("fetching", Measure::Bases(width)),
            Kind::Find | Kind::Align => console.progress("searching", Measure::Bases(width)),
        };
        let listener = |done: u64| {
            bar.inc(done);
            ControlFlow::Continue(())
        };
        let mut has_rows = false;
        job.run(&report, threads, &listener, |Rows { bytes, .. }| {
            has_rows = true;
            // A bar would tear rows that share its terminal.
            if output.is_terminal {
                bar.suspend(|| output.write(bytes))
            } else {
                output.write(bytes)
            }
        })?;

        console.end_progress();
        let has_overlaps = job.has_overlaps();
        job.warnings().iter().for_each(|warning| console.warn(&warning.to_string()));
        report.remarks(has_rows, has_overlaps).iter().for_each(|remark| console.say(remark));
        Ok(())
    }

    fn request(&self, format: Option<Format>) -> Result<Request> {
        if let Some(objection) = format.and_then(|format| format.objection_to(T::KIND)) {
            return Err(usage(objection));
        }
        if self.flags.has("columns") && !matches!(format, None | Some(Format::Tsv | Format::Jsonl))
        {
            return Err(usage(
                "--columns is for -f tsv and -f jsonl; drop it, or write one of those",
            ));
        }
        if self.flags.has("per_sequence")
            && (self.regions_file.is_some() || !self.regions.is_empty())
        {
            return Err(usage("--per-sequence cannot be used with regions; drop either"));
        }
        // A bedGraph has one value for each interval of a sequence.
        let track = [("k", Value::Whole(1)), ("per_sequence", Value::On)];
        let track = track.into_iter().filter(|_| format == Some(Format::Bedgraph));
        let mut request = Request::new(T::KIND);
        self.flags.given().chain(track).try_for_each(|(name, value)| request.set(name, value))?;
        request.check(&[]).map_err(usage)?;
        Ok(request)
    }
}
