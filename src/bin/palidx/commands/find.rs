//! `palidx find`.

use anyhow::Result;
use clap::Args;
use palidx::RepeatOptions;

use super::searching::{Printing, Target};
use crate::batch::{Job, Plan, Rows, Threads};
use crate::console::Console;
use crate::failure::usage;
use crate::numbers::parse_length;
use crate::report::{Format, Hit, Subject, Table};

#[derive(Args)]
#[command(after_help = "\
With no region, each sequence is searched. A mirror index gives mirror repeats.

Examples:
  palidx find genome.palidx --min-arm 8                  # perfect palindromes
  palidx find genome.palidx --max-spacer 100 -f gff3 -o hairpins.gff3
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

    #[command(flatten)]
    printing: Printing,
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    if arguments.printing.format == Some(Format::Bedgraph) {
        return Err(usage(
            "bedgraph has one value for each region, so only `palidx query` writes it; use -f bed",
        ));
    }
    let options = RepeatOptions::new()
        .min_arm(arguments.min_arm)
        .min_spacer(arguments.min_spacer)
        .max_spacer(arguments.max_spacer)
        .max_mismatches(arguments.max_mismatches)
        .wobble(arguments.wobble);
    let index = arguments.target.open(threads, console)?;
    options.check(index.pairing()).map_err(usage)?;
    threads.start_pool()?;
    let plan = Plan {
        per_sequence: true,
        windows: None,
        needs_strand: arguments.wobble.then_some("--wobble"),
    };
    arguments.target.answer(
        &index,
        plan,
        &Find { options, wobble: arguments.wobble },
        &arguments.printing,
        threads,
        console,
    )
}

struct Find {
    options: RepeatOptions,
    wobble: bool,
}

impl Job for Find {
    fn table(&self) -> Table {
        Table::Repeats { wobble: self.wobble }
    }

    fn cost(&self, subject: &Subject<'_>) -> u64 {
        1 + subject.width() / 256
    }

    fn answer(&self, subject: &Subject<'_>, rows: &mut Rows<'_>) -> Result<()> {
        (1..)
            .zip(subject.region.repeats(&self.options)?)
            .try_for_each(|(rank, repeat)| rows.push(subject, rank, Hit::Repeat(repeat?)))
    }
}
