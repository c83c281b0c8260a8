//! What the commands that search an index share: the way from their arguments to the engine, and from
//! its rows to the output.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use palidx::engine::{Job, Kind, Listed, Outcome, Regions, Request, Threads, Value};
use palidx::{Aliases, Index};

use super::reading::{Reading, Samples};
use crate::console::{Console, Measure};
use crate::failure::{or_usage, usage};
use crate::files::{self, Input, Output};
use crate::flags::{FlagTable, Flags};
use crate::report::{Format, Report, Rows};

#[derive(Args)]
pub struct Arguments<T: FlagTable> {
    /// An index, a sequence file or, with --list, a list of them
    index: PathBuf,

    /// As in samtools, 1-based and inclusive: chr, chr:100-200, chr:1k-
    #[arg(value_name = "REGION")]
    regions: Vec<String>,

    /// BED, GFF3, GTF, VCF, a table with a header, or one REGION a line; - is stdin
    #[arg(short = 'R', long, value_name = "FILE", help_heading = "Regions")]
    regions_file: Option<PathBuf>,

    /// Other names for the sequences: UCSC's chromAlias, NCBI's assembly report, or a table
    #[arg(long, value_name = "FILE", help_heading = "Regions", hide_short_help = true)]
    aliases: Option<PathBuf>,

    /// Write to a file and not to stdout
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    #[command(flatten)]
    samples: Samples,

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
        let mut inputs: Vec<&Path> = std::iter::once(&*self.index)
            .chain(self.regions_file.as_deref())
            .chain(self.aliases.as_deref())
            .collect();
        files::check_one_stdin(inputs.iter().copied())?;
        let list = self.samples.read(&self.index)?;
        inputs.extend(list.iter().flat_map(|list| list.paths()));

        // The output is made once a search can start, so that an early failure leaves it as it was.
        let (mut writing, mut outcome, mut has_rows) = (None, Outcome::default(), false);
        let mut chart = Vec::new();
        let mut search = |index: &Index, is_all: bool| -> Result<()> {
            let aliases = self.aliases(index)?;
            let job = Job::new(index, &request, self.regions(aliases.as_ref())?);
            let mut job = job.map_err(or_usage)?.after(std::mem::take(&mut outcome));
            let width = job.total_width()?;
            let (output, report) = match &mut writing {
                Some(writing) => writing,
                None => writing.insert(self.start(&request, format, with_header, &inputs)?),
            };
            let (activity, measure) = match T::KIND {
                Kind::Query => ("searching", Measure::Regions),
                Kind::Fetch => ("fetching", Measure::Bases(width)),
                Kind::Find | Kind::Align => ("searching", Measure::Bases(width)),
            };
            // The bar of an input in parts goes on following the reading.
            if is_all {
                console.progress(activity, measure);
            }
            console.rename_progress(activity);
            let listener =
                |done: u64| if is_all { console.advance(done) } else { ControlFlow::Continue(()) };
            job.run(&*report, threads, &listener, |Rows { bytes, bars, .. }| {
                has_rows = true;
                chart.append(bars);
                if output.is_terminal {
                    console.without_bar(|| output.write(bytes))
                } else {
                    output.write(bytes)
                }
            })?;
            outcome = job.finish();
            Ok(())
        };
        let input = (&*self.index, list.as_ref());
        let searched = if self.has_regions() {
            let index = self.reading.open(input, request.is_circular(), threads, console);
            index.and_then(|index| search(&index, true))
        } else {
            self.reading.in_parts(input, &request, threads, console, search)
        };

        console.end_progress();
        let drawn = match &mut writing {
            Some((output, report)) if !chart.is_empty() => {
                output.write(report.chart(&chart).as_bytes())
            }
            _ => Ok(()),
        };
        searched.and(drawn)?;
        outcome.warnings.iter().for_each(|warning| console.warn(&warning.to_string()));
        let remarks =
            writing.iter().flat_map(|(_, report)| report.remarks(has_rows, outcome.has_overlaps));
        remarks.for_each(|remark| console.say(&remark));
        Ok(())
    }

    fn has_regions(&self) -> bool {
        self.regions_file.is_some() || !self.regions.is_empty()
    }

    /// Only regions have any use for them.
    fn aliases<'a>(&self, index: &'a Index) -> Result<Option<Aliases<'a>>> {
        let file =
            self.aliases.as_deref().map(Input::open).transpose()?.filter(|_| self.has_regions());
        Ok(file.map(|file| index.read_aliases(&file.name, file.reader)).transpose()?)
    }

    fn regions<'a>(&'a self, aliases: Option<&'a Aliases<'a>>) -> Result<Regions<'a>> {
        let file = self.regions_file.as_deref().map(Input::open).transpose()?;
        let listed = (!self.regions.is_empty()).then_some(&self.regions as &dyn Listed);
        Ok(Regions { listed, file: file.map(|file| (file.name, file.reader)), aliases })
    }

    fn start(
        &self,
        request: &Request,
        format: Option<Format>,
        with_header: bool,
        inputs: &[&Path],
    ) -> Result<(Output, Report)> {
        let mut output = Output::create(self.output.as_deref(), inputs)?;
        let report =
            Report::new(request, format, output.is_terminal, output.width()).map_err(usage)?;
        if with_header {
            output.write(report.header().as_bytes())?;
        }
        Ok((output, report))
    }

    fn request(&self, format: Option<Format>) -> Result<Request> {
        if let Some(objection) =
            format.and_then(|format| format.objection_to(T::KIND, self.flags.has("count")))
        {
            return Err(usage(objection));
        }
        if self.flags.has("columns") && !matches!(format, None | Some(Format::Tsv | Format::Jsonl))
        {
            return Err(usage(
                "--columns is for -f tsv and -f jsonl; drop it, or write one of those",
            ));
        }
        if self.flags.has("per_sample") && format == Some(Format::Bedgraph) {
            return Err(usage(
                "a sample is no interval of a bedGraph; drop --per-sample, or use -f tsv",
            ));
        }
        if self.flags.has("per_sequence") && self.has_regions() {
            return Err(usage("--per-sequence cannot be used with regions; drop either"));
        }
        // A bedGraph has one value for each interval of a sequence.
        let track = [("k", Value::Whole(1)), ("per_sequence", Value::On)];
        let track = track
            .into_iter()
            .filter(|_| format == Some(Format::Bedgraph) && T::KIND == Kind::Query);
        let mut request = Request::new(T::KIND);
        self.flags.given().chain(track).try_for_each(|(name, value)| request.set(name, value))?;
        request.check(&[]).map_err(usage)?;
        Ok(request)
    }
}
