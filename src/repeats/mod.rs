//! The searches for two arms that pair, which go beyond the paper.

pub(crate) mod stems;
