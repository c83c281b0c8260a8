//! The `palidx` command: arguments, progress, output formats and exit codes.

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
mod spelling;

use std::process::ExitCode;

use clap::Parser;
use palidx::engine::Threads;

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
    let threads = Threads::Pool(cli.threads.map(usize::from));
    match cli.command {
        Command::Build(arguments) => commands::build::run(arguments, threads, console),
        Command::Query(arguments) => arguments.run(threads, console),
        Command::Find(arguments) => arguments.run(threads, console),
        Command::Align(arguments) => arguments.run(threads, console),
        Command::Fetch(arguments) => {
            arguments.run(Some(report::Format::Fasta), false, threads, console)
        }
        Command::Info(arguments) => commands::info::run(arguments, threads, console),
        Command::Verify(arguments) => commands::verify::run(arguments, threads, console),
        Command::Plot(arguments) => commands::plot::run(arguments, threads, console),
        Command::Completions { shell } => cli::print_completions(shell),
        Command::Man => cli::print_manual(),
    }
}
