//! `align --long`: arms of any length, found from seeds.
//!
//! [`seeds`] samples k-mers, and [`anchors`] pairs them and gathers the pairs that line up. From each
//! such cluster, [`growth`] sketches an alignment with [`extend`], and then finds the best one around
//! it: [`chain`] chooses its exact matches, and [`fill`] aligns what lies between them. [`cores`] keeps
//! what is good enough.

mod anchors;
mod arms;
mod chain;
mod cores;
mod extend;
mod fill;
mod growth;
mod plan;
mod rectangles;
mod search;
mod seeds;
mod words;

pub(crate) use plan::Demands;
pub(crate) use search::search;
