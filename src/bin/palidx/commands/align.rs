//! `palidx align`.

use anyhow::Result;
use clap::Args;
use either::Either;
use palidx::{AlignOptions, Pairing, Region};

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
  palidx align genome.palidx -f gff3 -o repeats.gff3     # as EMBOSS einverted, but exact
  palidx align genome.palidx -R genes.bed -k 1 --skip-simple
  palidx align rna.fa --max-span 150 --min-score 40 --wobble")]
pub struct Arguments {
    #[command(flatten)]
    target: Target,

    /// The most symbols in both arms and the spacer, up to 20,000
    #[arg(long, value_name = "N", default_value_t = 2000, value_parser = parse_length,
          help_heading = "Scoring")]
    max_span: u64,

    /// The least score of a hit
    #[arg(long, value_name = "S", default_value_t = 50, value_parser = parse_length,
          help_heading = "Scoring")]
    min_score: u64,

    /// What a pair adds to the score
    #[arg(long = "match", value_name = "S", default_value_t = 3, help_heading = "Scoring")]
    match_score: u64,

    /// What a mismatch takes from it
    #[arg(long, value_name = "S", default_value_t = 4, allow_negative_numbers = true,
          value_parser = parse_penalty, help_heading = "Scoring")]
    mismatch: u64,

    /// What each unpaired symbol takes from it
    #[arg(long, value_name = "S", default_value_t = 12, allow_negative_numbers = true,
          value_parser = parse_penalty, help_heading = "Scoring")]
    gap: u64,

    /// Let G pair with T or U
    #[arg(long, help_heading = "Scoring")]
    wobble: bool,

    /// Leave out hits whose shorter arm is under this
    #[arg(long, value_name = "N", value_parser = parse_length, help_heading = "Filters")]
    min_arm: Option<u64>,

    /// Leave out hits under this percentage of identity
    #[arg(long, value_name = "P", value_parser = parse_percentage, help_heading = "Filters")]
    min_identity: Option<f64>,

    /// Leave out simple repeats, such as ATATAT
    #[arg(long, help_heading = "Filters")]
    skip_simple: bool,

    /// Give only each region's K best scores, best first, or "all" in that order
    #[arg(short, value_name = "K", value_parser = parse_limit, help_heading = "Filters")]
    k: Option<u64>,

    #[command(flatten)]
    printing: Printing,
}

fn parse_penalty(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "write a positive whole number: 4 where einverted has -4")
}

fn parse_percentage(text: &str) -> Result<f64, &'static str> {
    match text.trim_end_matches('%').parse() {
        Ok(share) if 0.0 < share && share <= 1.0 => Err("it is a percentage: write 90, not 0.9"),
        parsed => parsed.map_err(|_| "write a percentage, as 90 or 99.5"),
    }
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let options = AlignOptions::new()
        .max_span(arguments.max_span)
        .min_score(arguments.min_score)
        .match_score(arguments.match_score)
        .mismatch(arguments.mismatch)
        .gap(arguments.gap)
        .wobble(arguments.wobble)
        .min_arm(arguments.min_arm.unwrap_or(0))
        .min_identity(arguments.min_identity.unwrap_or(0.0))
        .skip_simple(arguments.skip_simple);
    // Before a sequence file is read, with the pairing that allows the most.
    options.check(Pairing::Revcomp).map_err(usage)?;
    let index = arguments.target.open(threads, console)?;
    drop(index.whole().alignments(&options).map_err(usage)?);
    threads.start_pool()?;
    let job = Align { options, k: arguments.k, span: arguments.max_span };
    let plan = Plan {
        per_sequence: true,
        windows: None,
        needs_strand: arguments.wobble.then_some("--wobble"),
    };
    arguments.target.answer(&index, plan, &job, &arguments.printing, threads, console)
}

/// A region this wide has enough chunks to keep all cores busy.
const PARALLEL_WIDTH: u64 = 1 << 17;

struct Align {
    options: AlignOptions,
    k: Option<u64>,
    span: u64,
}

impl Job for Align {
    fn table(&self) -> Table {
        Table::Alignments { long: false }
    }

    fn cost(&self, subject: &Subject<'_>) -> u64 {
        8 + subject.width() * subject.width().min(self.span) / 8192
    }

    fn is_parallel(&self, subject: &Subject<'_>) -> bool {
        subject.width() >= PARALLEL_WIDTH
    }

    fn hits<'a>(
        &'a self,
        region: Region<'a>,
        listener: Listener<'a>,
    ) -> palidx::Result<impl Iterator<Item = palidx::Result<Hit>> + Send + 'a> {
        let mut alignments = region.alignments(&self.options)?.on_progress(listener);
        let alignments = match self.k {
            Some(k) => Either::Left(alignments.top(k as usize)?.into_iter().map(Ok)),
            None => Either::Right(alignments),
        };
        Ok(alignments.map(|found| found.map(|alignment| Hit::Alignment(alignment.into()))))
    }
}
