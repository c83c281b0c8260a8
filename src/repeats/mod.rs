//! The searches for two arms that pair, which go beyond the paper.

mod field;
pub(crate) mod stems;

pub(crate) use field::Field;
