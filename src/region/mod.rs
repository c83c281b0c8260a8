//! Reads regions: samtools notation, and files of BED or of that notation.
//!
//! This and the writers are the only places that know of 1-based positions.

mod columns;
mod file;
mod names;
mod notation;
mod number;
mod request;
mod rows;

pub(crate) use file::RegionFile;
pub(crate) use names::unknown_sequence;
pub(crate) use notation::parse;
pub(crate) use request::{Refusal, Request};
