//! The searches for two arms that pair, which go beyond the paper.

pub(crate) mod duplications;
mod field;
mod fold;
pub(crate) mod folds;
pub(crate) mod stems;

pub(crate) use field::Field;
pub(crate) use fold::{Fold, Scores};
