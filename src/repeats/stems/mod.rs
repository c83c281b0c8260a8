//! `find`: arms of one length, with a spacer and mismatches.

mod scan;
mod search;
mod stem;

pub(crate) use stem::{Criteria, Stem};
