//! The paper's rankings on the minus strand, and across the origin of a circle.

mod circles;
mod crossings;
mod ranking;

pub(crate) use circles::CirclesRanking;
pub(crate) use ranking::{Layout, TurnedRanking};
