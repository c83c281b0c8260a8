//! `palidx find`.

use anyhow::Result;
use clap::Args;
use either::Either;
use palidx::{Region, RepeatOptions};

use super::searching::{Printing, Target};
use crate::batch::{Job, Listener, Plan, Threads};
use crate::console::Console;
use crate::failure::usage;
use crate::numbers::{parse_length, parse_limit};
use crate::report::{Hit, Subject, Table};

#[derive(Args)]
#[command(after_help = "\
With no region, each sequence is searched. A mirror index gives mirror repeats.

Examples:
  palidx find genome.palidx --min-arm 8                  # perfect palindromes
  palidx find genome.palidx --max-spacer 100 -f gff3 -o hairpins.gff3
  palidx find genome.palidx -R genes.gff3 --feature gene --max-spacer 30 -k 1 --skip-simple
  palidx find rna.fa --min-arm 6 --min-spacer 3 --max-spacer 8 --wobble")]
pub struct Arguments {
    #[command(flatten)]
    target: Target,

    /// The least length of each arm
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = parse_length,
          help_heading = "Repeats")]
    min_arm: u64,

    /// The most symbols between the arms [default: 0 for revcomp, 1 for mirror]
    #[arg(long, value_name = "G", value_parser = parse_length, help_heading = "Repeats")]
    max_spacer: Option<u64>,

    /// Leave out repeats with a shorter spacer
    #[arg(long, value_name = "G", default_value_t = 0, value_parser = parse_length,
          help_heading = "Repeats")]
    min_spacer: u64,

    /// The most pairs of the arms that may fail to match
    #[arg(long, value_name = "M", default_value_t = 0, help_heading = "Repeats")]
    max_mismatches: u64,

    /// Let G pair with T or U
    #[arg(long, help_heading = "Repeats")]
    wobble: bool,

    /// Let ambiguity codes pair, if some bases that they stand for do
    #[arg(long, help_heading = "Repeats")]
    iupac: bool,

    /// Leave out simple repeats, such as ATATAT
    #[arg(long, help_heading = "Repeats")]
    skip_simple: bool,

    /// Give only each region's K longest arms, longest first, or "all" in that order
    #[arg(short, value_name = "K", value_parser = parse_limit, help_heading = "Repeats")]
    k: Option<u64>,

    #[command(flatten)]
    printing: Printing,
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let options = RepeatOptions::new()
        .min_arm(arguments.min_arm)
        .min_spacer(arguments.min_spacer)
        .max_spacer(arguments.max_spacer)
        .max_mismatches(arguments.max_mismatches)
        .wobble(arguments.wobble)
        .iupac(arguments.iupac)
        .skip_simple(arguments.skip_simple);
    let index = arguments.target.open(threads, console)?;
    drop(index.whole().repeats(&options).map_err(usage)?);
    threads.start_pool();
    let plan = Plan {
        per_sequence: true,
        needs_strand: arguments.wobble.then_some("--wobble"),
        ..Plan::default()
    };
    arguments.target.answer(
        &index,
        plan,
        &Find {
            options,
            k: arguments.k,
            spacer: arguments.max_spacer.unwrap_or(0),
            table: Table::Repeats { wobble: arguments.wobble, iupac: arguments.iupac },
        },
        &arguments.printing,
        threads,
        console,
    )
}

/// From this cost on, a region has enough tiles to keep all cores busy.
const PARALLEL_COST: u64 = 4096;

struct Find {
    options: RepeatOptions,
    k: Option<u64>,
    spacer: u64,
    table: Table,
}

impl Job for Find {
    fn table(&self) -> Table {
        self.table
    }

    fn cost(&self, subject: &Subject<'_>) -> u64 {
        1 + subject.width() / 256 * (1 + self.spacer.min(subject.width()) / 128)
    }

    fn is_parallel(&self, subject: &Subject<'_>) -> bool {
        self.cost(subject) >= PARALLEL_COST
    }

    fn hits<'a>(
        &'a self,
        region: Region<'a>,
        listener: Listener<'a>,
    ) -> palidx::Result<impl Iterator<Item = palidx::Result<Hit>> + Send + 'a> {
        let mut repeats = region.repeats(&self.options)?.on_progress(listener);
        let repeats = match self.k {
            Some(k) => Either::Left(repeats.top(k as usize)?.into_iter().map(Ok)),
            None => Either::Right(repeats),
        };
        Ok(repeats.map(|found| found.map(Hit::Repeat)))
    }
}
