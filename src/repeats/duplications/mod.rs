//! `align --long`: arms of any length, found from seeds.
//!
//! [`seeds`] samples k-mers, and [`anchors`] pairs them and gathers the pairs that line up. From
//! each such cluster, [`growth`] follows the alignment both ways, with [`extend`] for small
//! differences and [`bridge`] for large ones. [`polish`] tidies its gaps, and [`cores`] keeps what
//! is good enough.

mod anchors;
mod arms;
mod bridge;
mod cores;
mod extend;
mod growth;
mod plan;
mod polish;
mod rectangles;
mod search;
mod seeds;

pub(crate) use plan::Demands;
pub(crate) use search::search;
