//! The `palidx` command: arguments, progress, output formats and exit codes. It uses only the
//! library's public API.

mod batch;
mod cli;
mod commands;
mod console;
mod failure;
mod files;
mod flags;
#[cfg(target_os = "linux")]
mod limits;
mod numbers;
mod plot;
mod report;
mod signals;

use std::process::ExitCode;

use clap::Parser;

use crate::cli::{Cli, Command};
use crate::console::Console;

fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    if let Some(code) = limits::run_in_child() {
        return code;
    }
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(refusal) if refusal.use_stderr() => refusal.exit(),
        // Help and the version are output like any other, and their loss is an error.
        Err(help) => return failure::exit_code(help.print().map_err(failure::stdout_failed)),
    };
    let console = Console::new(cli.quiet);
    let outcome = run(cli, &console);
    console.end_progress();
    failure::exit_code(outcome)
}

fn run(cli: Cli, console: &Console) -> anyhow::Result<()> {
    let threads = batch::Threads::new(cli.threads);
    match cli.command {
        Command::Build(arguments) => commands::build::run(arguments, threads, console),
        Command::Query(arguments) => commands::query::run(arguments, threads, console),
        Command::Find(arguments) => commands::find::run(arguments, threads, console),
        Command::Align(arguments) => commands::align::run(arguments, threads, console),
        Command::Fetch(arguments) => commands::fetch::run(arguments, threads, console),
        Command::Info(arguments) => commands::info::run(arguments, threads, console),
        Command::Verify(arguments) => commands::verify::run(arguments, threads, console),
        Command::Plot(arguments) => commands::plot::run(arguments, threads, console),
        Command::Completions { shell } => cli::print_completions(shell),
        Command::Man => cli::print_manual(),
    }
}
