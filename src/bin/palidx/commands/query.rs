//! `palidx query`.

use anyhow::Result;
use clap::Args;
use palidx::{Mode, Palindrome, Palindromes, Region};

use super::searching::{Printing, Target};
use crate::batch::{Job, Listener, Plan, Threads, Windowing};
use crate::console::Console;
use crate::failure::usage;
use crate::numbers::{parse_length, parse_limit, parse_positive};
use crate::report::{Format, Hit, Subject, Table};

#[derive(Args)]
#[command(after_help = "\
With no region, the whole index is ranked as one.

Examples:
  palidx query genome.palidx
  palidx query genome.palidx chrX:1,000,000-2,000,000 -k 10 --maximal --skip-simple
  palidx query genome.palidx -R genes.bed --keep-empty
  palidx query genome.palidx --window 10k -f bedgraph -o track.bedgraph")]
pub struct Arguments {
    #[command(flatten)]
    target: Target,

    /// Make each sequence a region
    #[arg(long, conflicts_with_all = ["regions", "regions_file"], help_heading = "Regions")]
    per_sequence: bool,

    /// Cut each region, or each sequence, into windows this wide
    #[arg(long, value_name = "W", value_parser = parse_positive, help_heading = "Regions")]
    window: Option<u64>,

    /// The distance between windows' starts [default: W]
    #[arg(long, value_name = "S", value_parser = parse_positive, requires = "window",
          help_heading = "Regions")]
    step: Option<u64>,

    /// Palindromes for each region, or "all"; nested ones count unless a mode below is chosen
    #[arg(short, value_name = "K", default_value = "1", value_parser = parse_limit,
          help_heading = "Ranking")]
    k: u64,

    /// Count only the longest palindrome around each centre
    #[arg(long, group = "mode", help_heading = "Ranking")]
    maximal: bool,

    /// Count only palindromes that overlap no higher-ranked one
    #[arg(long, group = "mode", help_heading = "Ranking")]
    disjoint: bool,

    /// Count only palindromes that start where the region starts
    #[arg(long, group = "mode", help_heading = "Ranking")]
    prefix: bool,

    /// Count only palindromes that end where the region ends
    #[arg(long, group = "mode", help_heading = "Ranking")]
    suffix: bool,

    /// Leave out palindromes shorter than this
    #[arg(long, value_name = "L", default_value_t = 1, value_parser = parse_length,
          help_heading = "Ranking")]
    min_length: u64,

    /// Leave out simple repeats, such as ATATAT
    #[arg(long, help_heading = "Ranking")]
    skip_simple: bool,

    #[command(flatten)]
    printing: Printing,
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let Arguments { target, printing, window, step, min_length, skip_simple, .. } = &arguments;
    let flags = [
        (arguments.maximal, Mode::Maximal),
        (arguments.disjoint, Mode::Disjoint),
        (arguments.prefix, Mode::Prefixes),
        (arguments.suffix, Mode::Suffixes),
    ];
    let mode = flags.into_iter().find(|&(chosen, _)| chosen).map_or(Mode::Nested, |(_, mode)| mode);
    // A bedGraph has one value for each interval of a sequence.
    let is_track = printing.format == Some(Format::Bedgraph);
    let job = Query {
        mode,
        k: if is_track { 1 } else { arguments.k },
        min_length: *min_length,
        skip_simple: *skip_simple,
    };
    let plan = Plan {
        per_sequence: arguments.per_sequence || window.is_some() || is_track,
        windows: window.map(|width| Windowing { width, step: step.unwrap_or(width) }),
        needs_strand: arguments
            .prefix
            .then_some("--prefix")
            .or(arguments.suffix.then_some("--suffix")),
        ..Plan::default()
    };
    let index = target.open(threads, console)?;
    drop(index.whole().palindromes(mode).skip_simple(*skip_simple).map_err(usage)?);
    target.answer(&index, plan, &job, printing, threads, console)
}

struct Query {
    mode: Mode,
    k: u64,
    min_length: u64,
    skip_simple: bool,
}

impl Job for Query {
    fn table(&self) -> Table {
        Table::Palindromes
    }

    fn cost(&self, subject: &Subject<'_>) -> u64 {
        self.k.min(subject.width() + 1).div_ceil(4)
    }

    fn prepare(&self, subjects: &[Subject<'_>], listener: Listener<'_>) {
        let _ = listener(subjects.len() as u64);
        // A lone region has no other's wait for memory to overlap.
        if subjects.len() > 1 {
            subjects.iter().for_each(|subject| subject.region.prefetch());
        }
    }

    #[inline(always)]
    fn hits<'a>(
        &'a self,
        region: Region<'a>,
        _: Listener<'a>,
    ) -> palidx::Result<impl Iterator<Item = palidx::Result<Hit>> + Send + 'a> {
        let is_longest = self.k == 1
            && !self.skip_simple
            && !matches!(self.mode, Mode::Prefixes | Mode::Suffixes);
        if is_longest {
            let longest = region.longest()?.filter(|longest| longest.length() >= self.min_length);
            return Ok(Hits { longest, ranked: None, left: self.k });
        }
        let ranked = region.palindromes(self.mode).min_length(self.min_length);
        Ok(Hits {
            longest: None,
            ranked: Some(ranked.skip_simple(self.skip_simple)?),
            left: self.k,
        })
    }
}

/// One concrete iterator, since adapters would copy each result through memory.
struct Hits<'a> {
    longest: Option<Palindrome>,
    ranked: Option<Palindromes<'a>>,
    left: u64,
}

impl Iterator for Hits<'_> {
    type Item = palidx::Result<Hit>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let Some(ranked) = &mut self.ranked else {
            return self.longest.map(|longest| Ok(Hit::Palindrome(longest)));
        };
        Some(ranked.next()?.map(Hit::Palindrome))
    }
}
