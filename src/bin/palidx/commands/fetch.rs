//! `palidx fetch`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use palidx::{Alphabet, Region, Strand};

use super::searching::{Printing, Target};
use crate::batch::{Job, Listener, Plan, Threads};
use crate::console::Console;
use crate::report::{FASTA_LINE, Format, Hit, Subject, Table};

/// A long record is written in parts of whole lines, so that it is never held at once.
const PART: u64 = 2048 * FASTA_LINE as u64;

#[derive(Args)]
#[command(after_help = "\
It prints FASTA as samtools faidx does, in upper case. With no region, it prints every sequence.

Examples:
  palidx fetch genome.palidx chr1:1,000-2,000
  palidx fetch genome.palidx -R genes.gff3 --feature gene -s --flank 500 -o genes.fa")]
pub struct Arguments {
    #[command(flatten)]
    target: Target,

    /// Write to a file and not to stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let index = arguments.target.open(threads, console)?;
    let is_wrapped = !matches!(index.alphabet(), Alphabet::Text | Alphabet::Bytes);
    let job = Fetch { part: if is_wrapped { PART } else { u64::MAX } };
    let plan = Plan { per_sequence: true, keeps_notation: true, ..Plan::default() };
    let printing =
        Printing { format: Some(Format::Fasta), output: arguments.output, ..Printing::default() };
    arguments.target.answer(&index, plan, &job, &printing, threads, console)
}

struct Fetch {
    part: u64,
}

impl Job for Fetch {
    fn table(&self) -> Table {
        Table::Letters
    }

    fn cost(&self, subject: &Subject<'_>) -> u64 {
        1 + subject.width() / 256
    }

    fn prepare(&self, subjects: &[Subject<'_>], listener: Listener<'_>) {
        let _ = listener(subjects.iter().map(Subject::width).sum());
        subjects.iter().for_each(|subject| subject.region.prefetch());
    }

    fn hits<'a>(
        &'a self,
        region: Region<'a>,
        _: Listener<'a>,
    ) -> palidx::Result<impl Iterator<Item = palidx::Result<Hit>> + Send + 'a> {
        let (start, end) = (region.range().start, region.range().end);
        let offsets = (0..(end - start).max(1)).step_by(self.part as usize);
        Ok(offsets.map(move |from| {
            let to = (end - start).min(from.saturating_add(self.part));
            Ok(Hit::Letters(match region.strand() {
                Strand::Forward => start + from..start + to,
                Strand::Reverse => end - to..end - from,
            }))
        }))
    }
}
