//! Pictures of an index, as SVG.

mod arcs;
mod axes;
mod canvas;
pub mod ribbons;
mod tracks;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use anyhow::{Result, bail};
use palidx::{Index, Mode, Pairing, Palindromes, Region, Sequence};

use self::canvas::{WIDTH, shortened};
use crate::numbers::grouped;

/// The widest region that is drawn as arcs.
const MAX_ARC_WIDTH: u64 = 1000;
/// Enough for the human chromosomes.
const MAX_TRACKS: usize = 24;
const NOTHING_TO_DRAW: &str = "there is nothing to draw: the region is empty or past the end; \
                               `palidx info --sequences` gives the lengths";

/// A stretch of one sequence to draw.
struct Part<'a> {
    sequence: Sequence<'a>,
    range: Range<u64>,
    skip_simple: bool,
}

impl<'a> Part<'a> {
    fn whole(index: &'a Index, id: usize, skip_simple: bool) -> Result<Self> {
        let sequence = index.sequence_at(id)?;
        Ok(Self { sequence, range: 0..sequence.len(), skip_simple })
    }

    fn is_whole(&self) -> bool {
        self.range == (0..self.sequence.len())
    }

    fn place(&self) -> String {
        let (first, last) = (grouped(self.range.start + 1), grouped(self.range.end));
        format!("{}:{first}-{last}", shortened(self.sequence.name(), 40))
    }

    fn title(&self) -> String {
        if self.is_whole() { shortened(self.sequence.name(), 60) } else { self.place() }
    }

    /// The gaps that are at least a quarter of a pixel, if it fills the picture.
    fn visible_gaps(&self) -> Result<Vec<Range<u64>>> {
        let mut gaps = self.sequence.gaps(self.range.clone())?;
        gaps.retain(|gap| (gap.end - gap.start) * 4 * WIDTH as u64 >= self.width());
        Ok(gaps)
    }

    fn palindromes(&self, range: Range<u64>, mode: Mode) -> palidx::Result<Palindromes<'a>> {
        self.sequence.region(range)?.palindromes(mode).skip_simple(self.skip_simple)
    }

    /// The length of the longest palindrome in `range`.
    fn longest(&self, range: Range<u64>) -> palidx::Result<Option<u64>> {
        Ok(self.palindromes(range, Mode::Maximal)?.next().transpose()?.map(|hit| hit.length()))
    }

    /// What to add to a picture's note.
    fn caveat(&self) -> &'static str {
        if self.skip_simple { " Simple repeats are left out." } else { "" }
    }

    fn width(&self) -> u64 {
        self.range.end - self.range.start
    }
}

pub fn draw(index: &Index, region: Region<'_>, skip_simple: bool) -> Result<String> {
    let parts = match region.sequence() {
        Some(sequence) => vec![Part { sequence, range: region.range(), skip_simple }],
        None => largest_sequences(index, skip_simple)?,
    };
    if parts.iter().all(|part| part.width() == 0) {
        bail!(NOTHING_TO_DRAW);
    }
    let left_out =
        if region.sequence().is_some() { 0 } else { index.sequence_count() - parts.len() };
    match &parts[..] {
        [part] if part.width() <= MAX_ARC_WIDTH => arcs::draw(index, part),
        _ => tracks::draw(index, &parts, left_out),
    }
}

/// In the index's order.
fn largest_sequences(index: &Index, skip_simple: bool) -> Result<Vec<Part<'_>>> {
    let mut smallest_on_top = BinaryHeap::new();
    for sequence in index.sequences() {
        smallest_on_top.push(sequence.map(|sequence| (Reverse(sequence.len()), sequence.id()))?);
        if smallest_on_top.len() > MAX_TRACKS {
            smallest_on_top.pop();
        }
    }
    let mut ids: Vec<usize> = smallest_on_top.into_iter().map(|(_, id)| id).collect();
    ids.sort_unstable();
    ids.into_iter().map(|id| Part::whole(index, id, skip_simple)).collect()
}

/// What a title calls the palindromes.
fn kind(index: &Index) -> &'static str {
    if index.pairing() == Pairing::Revcomp { "reverse-complement" } else { "mirror" }
}
