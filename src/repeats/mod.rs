//! The searches for two arms that pair, which go beyond the paper.

pub(crate) mod align;
mod field;
pub(crate) mod find;
mod fold;
pub(crate) mod long;

pub(crate) use field::Field;
pub(crate) use fold::{Fold, Scores};
