//! How a run ends: the message and the exit code.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::report::escape;
use crate::spelling::respelled;

/// A command line that makes no sense.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Usage(String);

/// The reader of the output has all that it wants, as `head` does.
#[derive(Debug, thiserror::Error)]
#[error("the output was closed")]
struct ClosedPipe;

pub fn usage(problem: impl fmt::Display) -> anyhow::Error {
    Usage(problem.to_string()).into()
}

/// Options that do not suit the index are a bad command line too.
pub fn or_usage(error: palidx::Error) -> anyhow::Error {
    if matches!(error, palidx::Error::Options { .. }) { usage(error) } else { error.into() }
}

pub fn write_failed(file: &str, cause: io::Error) -> anyhow::Error {
    if cause.kind() == io::ErrorKind::BrokenPipe {
        return ClosedPipe.into();
    }
    anyhow::anyhow!(
        "{file}: cannot write: {cause}; check the path, its permissions and the free space"
    )
}

pub fn stdout_failed(cause: io::Error) -> anyhow::Error {
    write_failed("standard output", cause)
}

pub fn exit_code(outcome: anyhow::Result<()>) -> ExitCode {
    match outcome {
        Err(error) if !error.is::<ClosedPipe>() => {
            // If standard error is lost too, the exit code is all that can be said.
            let _ = writeln!(
                io::stderr(),
                "error: {}",
                escape::for_terminal(&respelled(&error.to_string()))
            );
            ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
        }
        _ => ExitCode::SUCCESS,
    }
}
