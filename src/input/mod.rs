//! Turns files into packed sequences: a reader for each format, and one [`Collector`] that all
//! readers feed.

mod collector;
mod detect;
mod formats;
mod head;
mod known;
mod options;
mod preamble;
mod residue_lines;
mod residue_store;
mod roster;

pub(crate) use collector::Collector;
pub(crate) use detect::{describe_non_index, read};
pub use options::{BuildOptions, InputFormat};
