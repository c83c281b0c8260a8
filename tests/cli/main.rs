//! Tests of the command, run as users run it.

mod align;
mod batches;
mod build;
#[cfg(target_os = "linux")]
mod clusters;
mod columns;
mod counts;
mod fetch;
mod formats;
mod plot;
mod reading;
mod regions;
mod samples;
mod searches;
mod shell;
mod usage;
