//! `align`: the best local alignments of a text folded on itself, exactly.
//!
//! A *cell* is a pair of positions `(i, i + d)`, and its score is that of the best alignment that
//! runs inwards from it. Cells are grouped into *tiles*: a column of positions by a band of
//! distances. A quick [`sieve`] over all cells shows the few tiles that can matter, a [`grid`] scores
//! those exactly, and [`greedy`] takes hits from it. [`zones`] shares a long text out among threads.

mod greedy;
mod grid;
mod kernel;
mod setting;
mod sieve;
mod zones;

pub(crate) use setting::Setting;
pub(crate) use zones::Folds;
