//! `palidx align`.

use std::sync::Mutex;

use anyhow::Result;
use clap::Args;
use either::Either;
use palidx::engine::Crowding;
use palidx::{AlignOptions, Alignments, LongAlignOptions, Pairing, Region};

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
  palidx align rna.fa --max-span 150 --min-score 40 --wobble
  palidx align --long genome.palidx --min-arm 8k --min-identity 95 --max-spacer 1M")]
pub struct Arguments {
    #[command(flatten)]
    target: Target,

    /// Search from seeds for arms of any length, in DNA or RNA; it may miss some
    #[arg(long, help_heading = "Long repeats",
          conflicts_with_all = ["max_span", "min_score", "match_score", "mismatch", "gap", "wobble"])]
    long: bool,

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

    /// Leave out hits whose shorter arm is under this [default with --long: 1000]
    #[arg(long, value_name = "N", value_parser = parse_length, help_heading = "Filters")]
    min_arm: Option<u64>,

    /// Leave out hits under this percentage of identity [default with --long: 90]
    #[arg(long, value_name = "P", value_parser = parse_percentage, help_heading = "Filters")]
    min_identity: Option<f64>,

    /// Leave out hits with a shorter spacer
    #[arg(long, value_name = "G", default_value_t = 0, value_parser = parse_length, help_heading = "Filters")]
    min_spacer: u64,

    /// Leave out hits with a longer spacer, or "any" [default with --long: 500k]
    #[arg(long, value_name = "G", value_parser = parse_spacer, help_heading = "Filters")]
    max_spacer: Option<u64>,

    /// Leave out simple repeats, such as ATATAT
    #[arg(long, help_heading = "Filters")]
    skip_simple: bool,

    /// Give only each region's K best, by score or with --long by matches, or "all" in that order
    #[arg(short, value_name = "K", value_parser = parse_limit, help_heading = "Filters")]
    k: Option<u64>,

    #[command(flatten)]
    printing: Printing,
}

fn parse_penalty(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "write a positive whole number: 4 where einverted has -4")
}

fn parse_spacer(text: &str) -> Result<u64, &'static str> {
    if text == "any" {
        Ok(u64::MAX)
    } else {
        parse_length(text).map_err(|_| "write a length, as 500k, or \"any\"")
    }
}

fn parse_percentage(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%').parse().map_err(|_| "write a percentage, as 90")
}

impl Arguments {
    /// Checks what it can before a sequence file is read.
    fn search(&self) -> palidx::Result<Search> {
        if self.long {
            let mut options =
                LongAlignOptions::new().min_spacer(self.min_spacer).skip_simple(self.skip_simple);
            options = self.min_arm.map_or(options, |arm| options.min_arm(arm));
            options = self.min_identity.map_or(options, |identity| options.min_identity(identity));
            options = self.max_spacer.map_or(options, |spacer| options.max_spacer(spacer));
            return options.check().map(|()| Search::Long(options));
        }
        let options = AlignOptions::new()
            .max_span(self.max_span)
            .min_score(self.min_score)
            .match_score(self.match_score)
            .mismatch(self.mismatch)
            .gap(self.gap)
            .wobble(self.wobble)
            .min_arm(self.min_arm.unwrap_or(0))
            .min_identity(self.min_identity.unwrap_or(0.0))
            .min_spacer(self.min_spacer)
            .max_spacer(self.max_spacer.unwrap_or(u64::MAX))
            .skip_simple(self.skip_simple);
        options.check(Pairing::Revcomp).map(|()| Search::Exact { options, span: self.max_span })
    }
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let job = Align {
        search: arguments.search().map_err(usage)?,
        k: arguments.k,
        crowding: Mutex::default(),
    };
    let index = arguments.target.open(threads, console)?;
    drop(job.search.of(index.whole()).map_err(usage)?);
    threads.start_pool();
    let plan = Plan {
        per_sequence: true,
        needs_strand: arguments.wobble.then_some("--wobble"),
        ..Plan::default()
    };
    arguments.target.answer(&index, plan, &job, &arguments.printing, threads, console)?;
    job.crowding
        .into_inner()
        .iter()
        .filter(|crowding| !crowding.is_empty())
        .for_each(|crowding| console.warn(&crowding.to_string()));
    Ok(())
}

/// A region this wide has enough parts to keep all cores busy.
const PARALLEL_WIDTH: u64 = 1 << 17;

enum Search {
    Exact { options: AlignOptions, span: u64 },
    Long(LongAlignOptions),
}

impl Search {
    fn of<'a>(&self, region: Region<'a>) -> palidx::Result<Alignments<'a>> {
        match self {
            Self::Exact { options, .. } => region.alignments(options),
            Self::Long(options) => region.long_alignments(options),
        }
    }
}

struct Align {
    search: Search,
    k: Option<u64>,
    crowding: Mutex<Crowding>,
}

impl Align {
    fn note_warnings(&self, alignments: &Alignments<'_>) {
        if let Ok(mut crowding) = self.crowding.lock() {
            crowding.merge(alignments.crowding());
        }
    }
}

impl Job for Align {
    fn table(&self) -> Table {
        Table::Alignments { long: matches!(self.search, Search::Long(_)) }
    }

    fn cost(&self, subject: &Subject<'_>) -> u64 {
        let depth = if let Search::Exact { span, .. } = self.search {
            subject.width().min(span)
        } else {
            256
        };
        8 + subject.width() * depth / 8192
    }

    fn is_parallel(&self, subject: &Subject<'_>) -> bool {
        subject.width() >= PARALLEL_WIDTH
    }

    fn hits<'a>(
        &'a self,
        region: Region<'a>,
        listener: Listener<'a>,
    ) -> palidx::Result<impl Iterator<Item = palidx::Result<Hit>> + Send + 'a> {
        let mut alignments = self.search.of(region)?.on_progress(listener);
        // A seeded search of one sequence finds all its rows at once, and only then knows its warnings.
        let all = match (self.k, &self.search) {
            (Some(k), _) => Some(alignments.top(k as usize)?),
            (None, Search::Long(_)) => Some(alignments.by_ref().collect::<palidx::Result<_>>()?),
            (None, Search::Exact { .. }) => None,
        };
        self.note_warnings(&alignments);
        let alignments =
            all.map_or(Either::Right(alignments), |all| Either::Left(all.into_iter().map(Ok)));
        Ok(alignments.map(|found| found.map(|alignment| Hit::Alignment(alignment.into()))))
    }
}
