//! The exact scores of the tiles that can matter, kept up to date as positions are used up.
//!
//! A tile keeps only its edges. One that has never been scored counts as all zeros, which changes
//! no cell of any alignment that reaches the threshold.

use std::ops::Range;

use fearless_simd::{dispatch, prelude::*};

use super::kernel::{ExactLane, Kernel};
use super::setting::{BAND, Setting, USED};
use super::sieve::Ceilings;
use crate::error::Result;
use crate::memory::{reserve, zeros};
use crate::repeats::fold::{Path, Step};
use crate::{simd, steps};

const MAX_WIDTH: usize = 32;

/// What the tiles further out read of a tile.
#[derive(Clone, Copy)]
struct Edges<T> {
    first_column: [T; BAND],
    last_rows: [[T; MAX_WIDTH]; 2],
}

/// The place of a tile that has never been scored, which is all zeros.
const UNSCORED: u32 = 0;
/// The place of one that no hit can ever pass through, which is all zeros too.
const RETIRED: u32 = 1;

/// All cells of one tile, with the two rows below it and the column after it.
struct Cells<T> {
    rows: [[T; MAX_WIDTH]; BAND + 2],
    next_column: [T; BAND + 2],
}

/// A tile's number is its place in the order of scoring: columns from the last, and in each the
/// bands from the nearest.
pub(super) type Tile = usize;

pub(super) struct Grid<'a, T> {
    setting: &'a Setting,
    ceilings: Ceilings,
    /// Only the cells that reach this score are sure to be exact.
    pub threshold: u64,
    left: Vec<T>,
    right: Vec<T>,
    /// The most that a cell of each position may be: zero once it is used up, and past the end.
    caps: Vec<T>,
    length: usize,
    distances: usize,
    columns: usize,
    bands: usize,
    /// Each tile's place in `edges`.
    places: Vec<u32>,
    edges: Vec<Edges<T>>,
    /// At the same places: each tile's best score, and how often it has been scored.
    bests: Vec<(u32, u32)>,
    /// A bit for each tile that is to be scored, and the words that may have one.
    stale: Vec<u64>,
    stale_words: Range<usize>,
    /// The tiles of the last refresh.
    pub refreshed: Vec<Tile>,
    /// Of the tile that was scored last.
    cells: Box<Cells<T>>,
}

impl<'a, T: ExactLane> Grid<'a, T> {
    /// Nothing is scored before [`Self::refresh`]. No hit is left that scores `exhausted` or more.
    pub fn new(codes: &[u32], setting: &'a Setting, exhausted: u64) -> Result<Self> {
        let (length, distances) = (codes.len(), setting.distances(codes.len()));
        let (columns, bands) = (length.div_ceil(T::WIDTH), distances.div_ceil(BAND));
        let padded = length + distances + 2 * T::WIDTH;
        let [left, right] = setting.symbols(codes, padded);
        let mut caps = vec![T::ZERO; padded];
        caps.iter_mut()
            .zip(codes)
            .for_each(|(cap, &code)| *cap = if code == USED { T::ZERO } else { T::TOP });
        let ceilings = Ceilings::of(codes, setting)?;
        let mut grid = Self {
            setting,
            threshold: Some(ceilings.threshold(setting.min_score))
                .filter(|&higher| higher < exhausted)
                .unwrap_or(setting.min_score),
            ceilings,
            left,
            right,
            caps,
            length,
            distances,
            columns,
            bands,
            places: zeros(columns * bands)?,
            edges: vec![
                Edges {
                    first_column: [T::ZERO; BAND],
                    last_rows: [[T::ZERO; MAX_WIDTH]; 2],
                };
                2
            ],
            bests: vec![(0, 0); 2],
            stale: zeros((columns * bands).div_ceil(64))?,
            stale_words: 0..0,
            refreshed: Vec::new(),
            cells: Box::new(Cells {
                rows: [[T::ZERO; MAX_WIDTH]; BAND + 2],
                next_column: [T::ZERO; BAND + 2],
            }),
        };
        for column in 0..columns {
            if grid.ceilings.allow_any(column * T::WIDTH, grid.threshold) {
                (0..bands).for_each(|band| grid.admit(column, band, T::ZERO));
            }
        }
        Ok(grid)
    }

    /// A tile's best score, and a number that changes whenever its cells may have.
    pub fn best(&self, tile: Tile) -> (u32, u32) {
        self.bests[self.places[tile] as usize]
    }

    /// A tile's first position and its first distance.
    pub fn corner(&self, tile: Tile) -> (usize, usize) {
        ((self.columns - 1 - tile / self.bands) * T::WIDTH, tile % self.bands * BAND + 1)
    }

    /// The positions that its cells lie between.
    pub fn hull(&self, tile: Tile) -> Range<usize> {
        let (start, distance) = self.corner(tile);
        start..self.length.min(start + T::WIDTH + self.distances.min(distance + BAND - 1))
    }

    /// Takes positions out of every later alignment.
    pub fn use_up(&mut self, used: Range<usize>) {
        self.caps[used.clone()].fill(T::ZERO);
        for band in 0..self.bands {
            let (nearest, furthest) = (band * BAND + 1, (band + 1) * BAND);
            let partners = used.start.saturating_sub(furthest)..used.end.saturating_sub(nearest);
            for starts in [used.clone(), partners] {
                (starts.start / T::WIDTH..starts.end.div_ceil(T::WIDTH))
                    .for_each(|column| self.touch(column, band));
            }
        }
    }

    /// Scores the stale tiles, and those that this changes in turn.
    pub fn refresh(&mut self) -> Result<()> {
        self.refreshed.clear();
        while !self.stale_words.is_empty() {
            let word = &mut self.stale[self.stale_words.start];
            if *word == 0 {
                self.stale_words.start += 1;
                continue;
            }
            let tile = 64 * self.stale_words.start + word.trailing_zeros() as usize;
            *word &= *word - 1;
            let best = self.score(tile);
            self.store(tile, best)?;
            reserve(&mut self.refreshed, 1)?;
            self.refreshed.push(tile);
        }
        // From the outside in, since a tile matters only if it holds a hit or leads to one.
        for &tile in self.refreshed.iter().rev() {
            let matters = |tile: Tile| self.places.get(tile) > Some(&RETIRED);
            let has_above = !(tile + 1).is_multiple_of(self.bands);
            if u64::from(self.best(tile).0) < self.threshold
                && !matters(tile + self.bands)
                && !(has_above && (matters(tile + 1) || matters(tile + self.bands + 1)))
            {
                self.places[tile] = RETIRED;
            }
        }
        Ok(())
    }

    /// The least distance at which a tile has its best score, and the positions that have it there.
    pub fn best_cells(&mut self, tile: Tile) -> Option<(usize, impl Iterator<Item = usize>)> {
        let score = self.score(tile);
        let (start, distance) = self.corner(tile);
        let rows = self.cells.rows[2..].iter().map(|row| &row[..T::WIDTH]);
        let (distance, row) = (distance..=self.distances)
            .zip(rows)
            .find(|(_, row)| row.iter().max().is_some_and(|best| best.score() == score))?;
        Some((
            distance,
            (start..)
                .zip(row)
                .filter(move |(_, cell)| cell.score() == score)
                .map(|(start, _)| start),
        ))
    }

    /// The alignment of a cell. Where there is a choice it takes a pair, and then the left symbol.
    pub fn trace(&mut self, mut start: usize, mut distance: usize) -> Path {
        let (scores, mut path, mut scored) = (self.setting.scores, Path::default(), None);
        while distance > 0 {
            let tile = self.tile(start / T::WIDTH, (distance - 1) / BAND);
            if scored.replace(tile) != Some(tile) {
                self.score(tile);
            }
            let (row, lane) = ((distance - 1) % BAND + 2, start % T::WIDTH);
            let after = |row: usize| {
                if lane + 1 < T::WIDTH {
                    self.cells.rows[row][lane + 1]
                } else {
                    self.cells.next_column[row]
                }
                .score()
            };
            let here = self.cells.rows[row][lane].score();
            if here == 0 {
                break;
            }
            let (left, right) = (self.left[start], self.right[start + distance]);
            let pairs =
                if self.setting.wobble { left & right != T::wrap(0) } else { left == right };
            let (step, inwards, shorter) = match pairs {
                true if here == after(row - 2) + scores.matched => (Step::Match, 1, 2),
                false if here + scores.mismatch == after(row - 2) => (Step::Mismatch, 1, 2),
                _ if here + scores.gap == after(row - 1) => (Step::Left, 1, 1),
                _ => (Step::Right, 0, 1),
            };
            path.push(step, 1);
            (start, distance) = (start + inwards, distance.saturating_sub(shorter));
        }
        path
    }

    #[inline]
    fn tile(&self, column: usize, band: usize) -> Tile {
        (self.columns - 1 - column) * self.bands + band
    }

    #[inline]
    fn mark_stale(&mut self, tile: Tile) {
        self.stale[tile / 64] |= 1 << (tile % 64);
        let Range { start, end } =
            if self.stale_words.is_empty() { tile / 64..0 } else { self.stale_words.clone() };
        self.stale_words = start.min(tile / 64)..end.max(tile / 64 + 1);
    }

    /// Marks a tile stale if it has been scored, and still matters.
    #[inline]
    fn touch(&mut self, column: usize, band: usize) {
        if self.places[self.tile(column, band)] > RETIRED {
            self.mark_stale(self.tile(column, band));
        }
    }

    /// Marks a tile stale if an alignment that enters it with the score of `cell` may become a hit.
    #[inline]
    fn admit(&mut self, column: usize, band: usize, cell: T) {
        let (tile, start) = (self.tile(column, band), column * T::WIDTH);
        if self.ceilings.allow(start, band, cell.score(), self.threshold)
            && self.places[tile] == UNSCORED
            && start + band * BAND < self.length
        {
            self.mark_stale(tile);
        }
    }

    /// Keeps the edges of the tile just scored, and marks the tiles that read any that changed.
    fn store(&mut self, tile: Tile, best: u64) -> Result<()> {
        if self.places[tile] == UNSCORED {
            reserve(&mut self.edges, 1)?;
            reserve(&mut self.bests, 1)?;
            self.places[tile] = self.edges.len() as u32;
            self.edges.push(self.edges[0]);
            self.bests.push((0, 0));
        }
        let (score, version) = &mut self.bests[self.places[tile] as usize];
        (*score, *version) = (best as u32, *version + 1);
        let (rows, edges) = (&self.cells.rows, &mut self.edges[self.places[tile] as usize]);
        let old = *edges;
        for row in 0..BAND {
            edges.first_column[row] = rows[row + 2][0];
        }
        edges.last_rows = [rows[BAND], rows[BAND + 1]];
        let new = *edges;
        let (column, band) = (self.columns - 1 - tile / self.bands, tile % self.bands);
        let mut pass_on = |column: Option<usize>, band: usize, old: &[T], new: &[T]| {
            if let Some(column) = column.filter(|_| band < self.bands && old != new) {
                self.touch(column, band);
                self.admit(column, band, new.iter().copied().fold(T::ZERO, T::max));
            }
        };
        pass_on(column.checked_sub(1), band, &old.first_column, &new.first_column);
        pass_on(
            column.checked_sub(1),
            band + 1,
            &old.first_column[BAND - 2..],
            &new.first_column[BAND - 2..],
        );
        pass_on(Some(column), band + 1, old.last_rows.as_flattened(), new.last_rows.as_flattened());
        Ok(())
    }

    /// Fills `cells`, and returns the best of them.
    fn score(&mut self, tile: Tile) -> u64 {
        steps::count(BAND);
        let edges =
            |tile: Option<Tile>| &self.edges[tile.map_or(0, |tile| self.places[tile] as usize)];
        let below = |tile: Tile| (!tile.is_multiple_of(self.bands)).then(|| tile - 1);
        let after = tile.checked_sub(self.bands);
        [self.cells.rows[0], self.cells.rows[1]] = edges(below(tile)).last_rows;
        self.cells.next_column[..2]
            .copy_from_slice(&edges(after.and_then(below)).first_column[BAND - 2..]);
        self.cells.next_column[2..].copy_from_slice(&edges(after).first_column);
        if self.setting.wobble {
            dispatch!(simd::level(), simd => self.fill::<_, true>(simd, tile))
        } else {
            dispatch!(simd::level(), simd => self.fill::<_, false>(simd, tile))
        }
    }

    #[inline(always)]
    fn fill<S: Simd, const WOBBLE: bool>(&mut self, simd: S, tile: Tile) -> u64 {
        let kernel = Kernel::<T::Vector<S>, WOBBLE>::new(simd, self.setting.scores);
        let (start, distance) = self.corner(tile);
        let count = BAND.min(self.distances + 1 - distance);
        let partners = start + distance..start + distance + count + T::WIDTH - 1;
        let (right, right_caps) = (&self.right[partners.clone()], &self.caps[partners]);
        let left = load(simd, &self.left[start..]);
        let left_caps = load(simd, &self.caps[start..]);

        let Cells { rows, next_column } = &mut *self.cells;
        let mut by_pair = load(simd, &rows[0]).shift_elements_left::<1>(next_column[0]);
        let mut inner = load(simd, &rows[1]);
        let mut best = T::Vector::<S>::splat(simd, T::ZERO);
        for row in 0..count {
            let shifted = inner.shift_elements_left::<1>(next_column[row + 1]);
            let caps = left_caps.min(load(simd, &right_caps[row..]));
            inner = kernel
                .cells(left, load(simd, &right[row..]), by_pair, shifted.max(inner))
                .min(caps);
            inner.store_slice(&mut rows[row + 2][..T::WIDTH]);
            (by_pair, best) = (shifted, best.max(inner));
        }
        rows[2 + count..].fill([T::ZERO; MAX_WIDTH]);
        best.reduce_max().score()
    }
}

#[inline(always)]
fn load<S: Simd, T: ExactLane>(simd: S, lanes: &[T]) -> T::Vector<S> {
    T::Vector::from_slice(simd, &lanes[..T::WIDTH])
}
