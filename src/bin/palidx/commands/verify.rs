//! `palidx verify`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::console::{Console, Measure};
use crate::files;
use crate::numbers::counted;
use palidx::engine::Threads;

#[derive(Args)]
#[command(after_help = "\
Example:
  scp server:genome.palidx . && palidx verify genome.palidx")]
pub struct Arguments {
    /// The index
    index: PathBuf,
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let index = files::open_index(&arguments.index, console)?;
    threads.start();
    let bar = console.progress("verifying", Measure::Share);
    index.verify_with_progress(|done, total| {
        bar.set_length(total);
        bar.set_position(done);
    })?;
    console.end_progress();
    console.say(&format!(
        "{}: ok, {} and every table checked",
        arguments.index.display(),
        counted(index.file_size(), "byte")
    ));
    Ok(())
}
