//! The pairs of arms that have been aligned so far.

use std::collections::HashMap;

use crate::span::Span;

/// Whether both ends of `anchor` lie in the arms.
pub(super) fn holds([left, right]: [Span; 2], anchor: Span) -> bool {
    left.contains(anchor.start) && right.contains(anchor.end - 1)
}

/// Pairs of arms, under each bin that the left one touches.
#[derive(Default)]
pub(super) struct Rectangles(HashMap<u64, Vec<[Span; 2]>>);

impl Rectangles {
    const BIN: u64 = 4096;

    pub fn insert(&mut self, arms: [Span; 2]) {
        (arms[0].start / Self::BIN..arms[0].end.div_ceil(Self::BIN))
            .for_each(|bin| self.0.entry(bin).or_default().push(arms));
    }

    fn near(&self, left: Span) -> impl Iterator<Item = [Span; 2]> {
        (left.start / Self::BIN..left.end.div_ceil(Self::BIN))
            .filter_map(|bin| self.0.get(&bin))
            .flatten()
            .copied()
    }

    pub fn holds(&self, anchor: Span) -> bool {
        self.near(Span::new(anchor.start, anchor.start + 1)).any(|arms| holds(arms, anchor))
    }

    /// Whether some pair overlaps that much of both of these arms.
    pub fn covers_a_quarter_of(&self, arms: [Span; 2]) -> bool {
        self.near(arms[0]).any(|other| {
            (0..2).all(|side| 4 * arms[side].intersect(other[side]).len() >= arms[side].len())
        })
    }
}
