//! Takes the best alignment of a stretch, uses up its arms, and goes on.
//!
//! Using up positions only lowers scores. So a hit is final once nothing that overlaps it ranks
//! higher, and a stretch can be solved without its neighbours, but for what hangs on its ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::grid::{Grid, Tile};
use super::kernel::ExactLane;
use super::setting::{Setting, USED};
use crate::error::Result;
use crate::memory::reserve;
use crate::repeats::field::Field;
use crate::repeats::fold::Fold;
use crate::span::Span;

/// A stretch of a field. Its positions count from the field's start, along its strand.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub span: Span,
    /// Whether an alignment that is still to be found may cross its start, and its end.
    pub is_open: [bool; 2],
}

pub(super) struct Solution {
    pub folds: Vec<Fold>,
    /// No hit that is still to be found touches this part of the stretch. It may be empty.
    pub settled: Span,
}

/// A tile's best cell or, until that has been looked for, the best rank that it could have.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    score: u32,
    /// The distance, and the start in the field.
    place: Reverse<(u32, u64)>,
    tile: u32,
    /// The cell's start in its tile, and the tile's version when it was found.
    cell: Option<(u8, u32)>,
}

/// `used` are the arms of the hits so far, on any lap.
pub(super) fn solve(
    field: &Field<'_>,
    setting: &Setting,
    stretch: Stretch,
    used: &[Span],
) -> Result<Solution> {
    let [before, after] = stretch.is_open.map(|is_open| if is_open { setting.max_span } else { 0 });
    let mut greedy = Greedy {
        field,
        span: stretch.span,
        lap: if field.is_closed { field.span.len() } else { u64::MAX },
        codes: field.codes(stretch.span)?,
        safe: before as usize..stretch.span.len().saturating_sub(after) as usize,
        folds: Vec::new(),
    };
    used.iter().for_each(|&arm| greedy.use_up(arm, |_| {}));
    let best_possible = setting.scores.matched * (setting.max_span.min(stretch.span.len()) / 2);
    let is_narrow = best_possible <= u16::MAX.into() && field.tape.text.meta().planes < 16;
    // No hit with this score or more is left to take.
    let mut exhausted =
        if greedy.codes.iter().all(|&code| code >= USED) { 0 } else { best_possible + 1 };
    while exhausted > setting.min_score && !greedy.safe.is_empty() {
        exhausted = if is_narrow {
            greedy.take_hits(Grid::<i16>::new(&greedy.codes, setting, exhausted)?)?
        } else {
            greedy.take_hits(Grid::<i32>::new(&greedy.codes, setting, exhausted)?)?
        };
    }
    Ok(Solution { settled: greedy.in_field(greedy.safe.clone()), folds: greedy.folds })
}

struct Greedy<'a> {
    field: &'a Field<'a>,
    span: Span,
    /// Positions this far apart are the same.
    lap: u64,
    codes: Vec<u32>,
    /// What no alignment that has to wait can touch.
    safe: Range<usize>,
    folds: Vec<Fold>,
}

impl Greedy<'_> {
    /// Takes the hits down to the grid's threshold, and returns that.
    fn take_hits<T: ExactLane>(&mut self, mut grid: Grid<'_, T>) -> Result<u64> {
        grid.refresh()?;
        // Each entry that is pushed follows one that was popped, so this is all the room needed.
        let mut entries = Vec::new();
        for entry in grid.refreshed.iter().filter_map(|&tile| self.entry(&grid, tile)) {
            reserve(&mut entries, 1)?;
            entries.push(entry);
        }
        let mut heap = BinaryHeap::from(entries);
        while !self.safe.is_empty()
            && let Some(entry) = heap.pop()
        {
            let tile = entry.tile as Tile;
            let (best, version) = grid.best(tile);
            // Scores only fall, so an old entry is an upper bound, and is corrected when its turn comes.
            if best < entry.score || entry.cell.is_some_and(|(_, found_in)| found_in != version) {
                heap.extend(self.entry(&grid, tile));
                continue;
            }
            let hull = grid.hull(tile);
            // What may yet be beaten from outside must wait, and so must all below it that it touches.
            if hull.start < self.safe.start {
                self.safe.start = self.safe.start.max(hull.end);
            } else if hull.end > self.safe.end {
                self.safe.end = self.safe.end.min(hull.start);
            } else if let Some((lane, _)) = entry.cell {
                let (start, distance) = (hull.start + usize::from(lane), entry.place.0.0 as usize);
                let fold = Fold {
                    span: self.in_field(start..start + distance + 1),
                    path: grid.trace(start, distance),
                };
                fold.arms().into_iter().for_each(|arm| self.use_up(arm, |used| grid.use_up(used)));
                self.folds.push(fold);
                self.field.progress.advance(0)?;
                grid.refresh()?;
                heap.extend(self.entry(&grid, tile));
            } else if let Some((distance, starts)) = grid.best_cells(tile)
                && let Some((rank, start)) = starts.map(|start| (self.rank(start), start)).min()
            {
                let cell = Some(((start - hull.start) as u8, version));
                heap.push(Entry { place: Reverse((distance as u32, rank)), cell, ..entry });
            }
        }
        Ok(grid.threshold)
    }

    fn entry<T: ExactLane>(&self, grid: &Grid<'_, T>, tile: Tile) -> Option<Entry> {
        let score = Some(grid.best(tile).0).filter(|&score| u64::from(score) >= grid.threshold)?;
        let (start, distance) = grid.corner(tile);
        let rank =
            Some(self.rank(start)).filter(|rank| rank + T::WIDTH as u64 <= self.lap).unwrap_or(0);
        Some(Entry {
            score,
            place: Reverse((distance as u32, rank)),
            tile: tile as u32,
            cell: None,
        })
    }

    fn in_field(&self, range: Range<usize>) -> Span {
        Span::new(self.span.start + range.start as u64, self.span.start + range.end as u64)
    }

    /// Among equals, the lowest start wins.
    fn rank(&self, start: usize) -> u64 {
        (self.span.start + start as u64) % self.lap
    }

    /// Marks each copy of an arm in the stretch, and shows it to `visit`.
    fn use_up(&mut self, arm: Span, mut visit: impl FnMut(Range<usize>)) {
        for end in [arm.end.checked_sub(self.lap), Some(arm.end), arm.end.checked_add(self.lap)]
            .into_iter()
            .flatten()
        {
            let inside = Span::new(end.saturating_sub(arm.len()), end).intersect(self.span);
            if !inside.is_empty() {
                let used = (inside.start - self.span.start) as usize
                    ..(inside.end - self.span.start) as usize;
                self.codes[used.clone()].fill(USED);
                visit(used);
            }
        }
    }
}
