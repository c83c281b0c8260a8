//! The top of the command line, and the completions and manual page that are made from it.

use std::io::Write;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::commands::searching::{Arguments, Formatted};
use crate::commands::{build, info, plot, searches, verify};
use crate::files::Output;

/// Index the palindromes and inverted repeats of a genome or any text
#[derive(Parser)]
#[command(
    name = "palidx",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  palidx build genome.fa.gz -o genome.palidx
  palidx query genome.palidx chr1:1M-2M -k 10 --maximal
  palidx find genome.palidx --min-arm 12 --max-spacer 50 -f bed
  palidx align genome.palidx chr1 --min-score 100

Exit codes: 0 success (also with no hits), 1 bad data or I/O, 2 bad usage"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// Threads to use; the output never depends on it [default: all cores]
    #[arg(short, long, global = true, value_name = "N",
          help_heading = "General", display_order = 100,
          value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,

    /// Print no progress, summaries or warnings
    #[arg(short, long, global = true, help_heading = "General", display_order = 100)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make an index from sequence files or text
    Build(build::Arguments),
    /// Report the longest palindromes of regions
    #[command(after_help = searches::QUERY_EXAMPLES)]
    Query(Formatted<searches::Query>),
    /// List inverted repeats, with spacers and mismatches
    #[command(after_help = searches::FIND_EXAMPLES)]
    Find(Formatted<searches::Find>),
    /// List inverted repeats whose arms differ by indels too
    #[command(after_help = searches::ALIGN_EXAMPLES)]
    Align(Formatted<searches::Align>),
    /// Print the sequence of regions as FASTA
    #[command(after_help = searches::FETCH_EXAMPLES)]
    Fetch(Arguments<searches::Fetch>),
    /// Describe an index
    Info(info::Arguments),
    /// Check every byte and every table of an index
    Verify(verify::Arguments),
    /// Draw palindromes or repeats as SVG
    Plot(plot::Arguments),
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the manual page, as roff
    Man,
}

pub fn print_completions(shell: Shell) -> Result<()> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "palidx", &mut script);
    Output::stdout().write(&script)
}

/// One page that covers every subcommand, so that there is one file to install.
pub fn print_manual() -> Result<()> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let mut page = Vec::new();
    let top = Man::new(root.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    for command in std::iter::once(&root).chain(root.get_subcommands()) {
        let is_root = command.get_name() == root.get_name();
        let title = if is_root {
            "DESCRIPTION".to_owned()
        } else {
            format!("PALIDX {}", command.get_name().to_uppercase())
        };
        writeln!(page, ".SH \"{title}\"\n.nf")?;
        for line in command.clone().term_width(72).render_long_help().to_string().lines() {
            writeln!(page, "\\&{}", line.replace('\\', "\\e").replace('-', "\\-"))?;
        }
        writeln!(page, ".fi")?;
    }
    Output::stdout().write(&page)
}
