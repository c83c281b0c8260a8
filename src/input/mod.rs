//! Turns files into packed sequences: a reader for each format, and one [`Collector`] that all
//! readers feed.

mod collector;
mod detect;
mod formats;
mod head;
mod known;
mod list;
mod options;
mod preamble;
mod residue_lines;
mod residue_store;
mod roster;

pub(crate) use collector::{Collector, Parts};
pub(crate) use detect::{describe_non_index, read};
pub(crate) use list::ListedFile;
pub use list::SampleList;
pub use options::{BuildOptions, InputFormat};
