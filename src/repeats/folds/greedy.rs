//! Takes the best alignment of a stretch, uses up its arms, and goes on.
//!
//! Using up positions only lowers scores. So a hit is final once nothing that overlaps it ranks
//! higher, and a stretch can be solved without its neighbours, but for what hangs on its ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::grid::{Grid, Tile};
use super::kernel::ExactLane;
use super::setting::Setting;
use crate::error::{Result, out_of_memory};
use crate::repeats::field::Field;
use crate::repeats::fold::Fold;
use crate::span::Span;
use crate::tape::BARRIER;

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
    score: u64,
    /// The distance, and the start in the field.
    place: Reverse<(usize, u64)>,
    /// The cell's start in the stretch.
    start: Option<usize>,
    tile: Tile,
    version: u32,
}

/// `used` are the arms of the hits so far, on any lap.
pub(super) fn solve(
    field: &Field<'_>,
    setting: &Setting,
    stretch: Stretch,
    used: &[Span],
) -> Result<Solution> {
    let codes = field.codes(stretch.span)?;
    let best_possible = setting.scores.matched * (setting.max_span.min(stretch.span.len()) / 2);
    let lap = if field.is_closed { field.span.len() } else { u64::MAX };
    let greedy =
        Greedy { field, setting, stretch, lap, heap: BinaryHeap::new(), versions: Vec::new() };
    if best_possible < setting.min_score || codes.iter().all(|&code| code == BARRIER) {
        Ok(Solution { folds: Vec::new(), settled: greedy.in_field(greedy.safe_part()) })
    } else if best_possible <= u16::MAX.into() && field.tape.text.meta().planes < 16 {
        greedy.run(Grid::<i16>::new(&codes, setting), used)
    } else {
        greedy.run(Grid::<i32>::new(&codes, setting), used)
    }
}

struct Greedy<'a> {
    field: &'a Field<'a>,
    setting: &'a Setting,
    stretch: Stretch,
    /// Positions this far apart are the same.
    lap: u64,
    heap: BinaryHeap<Entry>,
    /// How often each tile has been scored. An entry of an earlier time is void.
    versions: Vec<u32>,
}

impl Greedy<'_> {
    fn run<T: ExactLane>(mut self, mut grid: Grid<'_, T>, used: &[Span]) -> Result<Solution> {
        self.versions.resize(grid.tiles(), 0);
        self.use_up(&mut grid, used)?;
        let (mut folds, mut safe) = (Vec::new(), self.safe_part());
        while !safe.is_empty()
            && let Some(entry) = self.heap.pop()
        {
            if entry.version != self.versions[entry.tile] {
                continue;
            }
            let hull = grid.hull(entry.tile);
            // What may yet be beaten from outside must wait, and so must all below it that it touches.
            if hull.start < safe.start {
                safe.start = safe.start.max(hull.end);
            } else if hull.end > safe.end {
                safe.end = safe.end.min(hull.start);
            } else if let Some(start) = entry.start {
                let Reverse((distance, _)) = entry.place;
                let fold = Fold {
                    span: self.in_field(start..start + distance + 1),
                    path: grid.trace(start, distance),
                };
                self.use_up(&mut grid, &fold.arms())?;
                folds.push(fold);
            } else if let Some((distance, starts)) = grid.cells_with(entry.tile, entry.score)
                && let Some((rank, start)) = starts.map(|start| (self.rank(start), start)).min()
            {
                self.heap.push(Entry {
                    place: Reverse((distance, rank)),
                    start: Some(start),
                    ..entry
                });
            }
        }
        Ok(Solution { folds, settled: self.in_field(safe) })
    }

    /// What no alignment across an open end can touch.
    fn safe_part(&self) -> Range<usize> {
        let [before, after] =
            self.stretch.is_open.map(|is_open| if is_open { self.setting.max_span } else { 0 });
        before as usize..self.stretch.span.len().saturating_sub(after) as usize
    }

    fn in_field(&self, range: Range<usize>) -> Span {
        Span::new(
            self.stretch.span.start + range.start as u64,
            self.stretch.span.start + range.end as u64,
        )
    }

    /// Among equals, the lowest start wins.
    fn rank(&self, start: usize) -> u64 {
        (self.stretch.span.start + start as u64) % self.lap
    }

    fn use_up<T: ExactLane>(&mut self, grid: &mut Grid<'_, T>, arms: &[Span]) -> Result<()> {
        self.field.progress.advance(0)?;
        let (span, lap) = (self.stretch.span, self.lap);
        for arm in arms {
            let copies = [arm.end.checked_sub(lap), Some(arm.end), arm.end.checked_add(lap)];
            for end in copies.into_iter().flatten() {
                let inside = Span::new(end.saturating_sub(arm.len()), end).intersect(span);
                if !inside.is_empty() {
                    grid.use_up(
                        (inside.start - span.start) as usize..(inside.end - span.start) as usize,
                    );
                }
            }
        }
        grid.refresh(|grid, tile, score| {
            self.versions[tile] += 1;
            if score >= self.setting.min_score {
                let (start, distance) = grid.corner(tile);
                let wraps = self.rank(start) + T::WIDTH as u64 > lap;
                let place = Reverse((distance, if wraps { 0 } else { self.rank(start) }));
                self.heap
                    .try_reserve(1)
                    .map_err(|_| out_of_memory(2 * size_of_val(self.heap.as_slice())))?;
                self.heap.push(Entry {
                    score,
                    place,
                    start: None,
                    tile,
                    version: self.versions[tile],
                });
            }
            Ok(())
        })
    }
}
