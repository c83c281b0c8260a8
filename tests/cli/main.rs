//! Tests of the command, run as users run it.

mod batches;
mod build;
mod formats;
mod plot;
mod shell;
mod usage;
