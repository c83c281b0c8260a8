//! What the commands that search an index share: their arguments, and the way from those to rows.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use palidx::Index;

use super::reading::Reading;
use crate::batch::{self, Job, Plan, Regions, Steps, Subjects, Threads};
use crate::console::{Console, Measure};
use crate::failure::usage;
use crate::files::{self, Output};
use crate::report::{Format, Report, Table, Variety};

#[derive(Args)]
pub struct Target {
    /// An index, or a sequence file to index in memory
    #[arg(value_name = "INDEX")]
    pub index: PathBuf,

    #[command(flatten)]
    pub regions: Regions,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Args, Default)]
pub struct Printing {
    /// The three kinds of bed are 0-based, the rest 1-based [default: pretty on a terminal, else tsv]
    #[arg(short, long, help_heading = "Output")]
    pub format: Option<Format>,

    /// Write to a file and not to stdout
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Leave out the header line
    #[arg(long, help_heading = "Output")]
    pub no_header: bool,

    /// Write a row for a region that has no result too
    #[arg(long, help_heading = "Output")]
    pub keep_empty: bool,

    /// Leave out the letters
    #[arg(long, help_heading = "Output")]
    pub no_sequence: bool,
}

impl Target {
    pub fn open(&self, threads: Threads, console: &Console) -> Result<Index> {
        files::check_one_stdin(self.inputs())?;
        self.reading.open(
            &self.index,
            threads,
            &console.given(self.regions.circular.then_some("--circular")),
        )
    }

    /// Answers every region with `job`, and prints the rows.
    pub fn answer(
        &self,
        index: &Index,
        plan: Plan,
        job: &impl Job,
        printing: &Printing,
        threads: Threads,
        console: &Console,
    ) -> Result<()> {
        if let Some(objection) = printing.format.and_then(|format| job.table().objection_to(format))
        {
            return Err(usage(objection));
        }
        let mut subjects = Subjects::new(index, &self.regions, plan)?;
        let mut output = Output::create(printing.output.as_deref(), &self.inputs())?;
        let format = printing.format.unwrap_or(if output.is_terminal {
            Format::Pretty
        } else {
            Format::Tsv
        });
        let colour =
            output.is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let report = Report {
            index,
            format,
            table: job.table(),
            with_sequence: !printing.no_sequence,
            stranded: self.regions.stranded,
            keep_empty: printing.keep_empty,
            colour,
            width: output.width(),
            variety: Variety::new(output.is_terminal && job.table() != Table::Letters),
            header_like: Default::default(),
        };
        if !printing.no_header {
            output.write(report.header().as_bytes())?;
        }
        let counts_bases = job.table() != Table::Palindromes;
        let bar = console.progress(
            if job.table() == Table::Letters { "fetching" } else { "searching" },
            if counts_bases { Measure::Bases(subjects.total_width()) } else { Measure::Regions },
        );
        let listener = |done: u64| {
            bar.inc(done);
            ControlFlow::Continue(())
        };
        let mut has_rows = false;
        batch::run(&mut subjects, &Steps::new(job, &report, &listener, threads), |rows| {
            has_rows = true;
            // A bar would tear rows that share its terminal.
            if output.is_terminal { bar.suspend(|| output.write(rows)) } else { output.write(rows) }
        })?;

        console.end_progress();
        subjects.warnings().iter().for_each(|warning| console.warn(warning));
        if format == Format::Bedgraph && subjects.have_overlapped() {
            console.warn(
                "the bedGraph's rows overlap or are out of order, and UCSC's tools refuse that; use \
                 sorted regions or windows that do not overlap",
            );
        }
        if let Some(name) = report.header_like.get() {
            console.warn(&format!(
                "bedtools takes the rows of a sequence named like {name:?} for headers, and drops \
                 them; rename the sequence, or write -f tsv"
            ));
        }
        if report.variety.is_all_simple() {
            console.say("hint: all of these are simple repeats, which --skip-simple leaves out");
        }
        if !has_rows && format == Format::Pretty {
            console.say(&format!("no {} found", job.table().noun()));
        }
        Ok(())
    }

    fn inputs(&self) -> Vec<&Path> {
        [Some(self.index.as_path()), self.regions.regions_file.as_deref()]
            .into_iter()
            .flatten()
            .collect()
    }
}
