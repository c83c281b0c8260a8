//! Gives a field's repeats in order of their starts, in memory that does not grow with their number.
//!
//! Tiles are searched by centre, and an arm has no greatest length, so the last tile could hold the
//! first repeat. A quick survey therefore gives each tile a lower bound. Tiles are then searched in
//! the order of their bounds, in waves on all cores, and whatever sorts before the next bound is
//! final. A search that is cheap and has few hits ends before a survey would pay.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rayon::prelude::*;

use super::scan::NEAR;
use super::search::Search;
use super::stem::{Criteria, Stem};
use crate::error::Result;
use crate::memory::reserve;
use crate::repeats::field::Field;
use crate::search::Searcher;
use crate::span::Span;

/// The size of a wave is steered towards this many hits.
const HITS_PER_WAVE: usize = 1 << 16;
const MAX_TILES_PER_THREAD: usize = 64;
/// With more hits than this in hand, the tiles whose turn is furthest off are dropped, to be
/// searched again.
const MAX_HELD: usize = 8 * HITS_PER_WAVE;
/// In a tandem repeat, each mismatch allowed may bring one more far tile's hits in between.
const INTERLEAVED_TILES: u64 = 8;

/// A searched tile's hits that are not yet final. It has some.
struct Held {
    tile: u64,
    stems: Vec<Stem>,
}

pub(crate) struct Stems<'a> {
    search: Search<'a>,
    /// The tiles of which nothing is known.
    unsurveyed: Range<u64>,
    /// The others that are still to be searched, by the bound from which their hits are wanted. The
    /// flag marks one that has been searched before.
    waiting: BinaryHeap<Reverse<(Stem, u64, bool)>>,
    held: Vec<Held>,
    tiles_per_thread: usize,
    ready: std::vec::IntoIter<Stem>,
}

impl<'a> Stems<'a> {
    pub fn new(searcher: &'a Searcher<'a>, field: Field<'a>, criteria: Criteria) -> Self {
        let search = Search::new(searcher, field, criteria);
        Self {
            unsurveyed: 0..search.tiles(),
            search,
            waiting: BinaryHeap::new(),
            held: Vec::new(),
            tiles_per_thread: 1,
            ready: Default::default(),
        }
    }

    /// How many can be had without searching.
    pub fn ready(&self) -> usize {
        self.ready.len()
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<Stem>> {
        while self.ready.len() == 0 && !(self.unsurveyed.is_empty() && self.waiting.is_empty()) {
            self.advance()?;
        }
        Ok(self.ready.next())
    }

    fn advance(&mut self) -> Result<()> {
        let search = &self.search;
        if self.unsurveyed == (0..1) {
            // One tile is not worth waking the thread pool for.
            self.unsurveyed = 1..1;
            self.ready = search.stems(0)?.into_iter();
            return search.field.progress.advance(search.field.span.len());
        }
        if self.is_time_to_survey() {
            let tiles = std::mem::take(&mut self.unsurveyed).into_par_iter();
            let bound = |tile: u64| {
                search
                    .field
                    .progress
                    .advance(0)
                    .and_then(|()| Ok(Reverse((search.lower_bound(tile)?, tile, false))))
            };
            self.waiting.extend(tiles.map(bound).collect::<Result<Vec<_>>>()?);
        }
        self.search_wave()?;
        if self.unsurveyed.is_empty() {
            self.release()?;
            self.drop_furthest();
        }
        Ok(())
    }

    /// True once a survey costs under an eighth of the work so far, or hits are piling up.
    fn is_time_to_survey(&self) -> bool {
        let criteria = &self.search.criteria;
        let survey = (7 + 2 * criteria.max_mismatches) * self.unsurveyed.end;
        let done = (criteria.max_spacer / 2 + criteria.window()) * self.unsurveyed.start;
        !self.unsurveyed.is_empty() && (done > 8 * survey || self.held_count() > HITS_PER_WAVE)
    }

    fn search_wave(&mut self) -> Result<()> {
        let search = &self.search;
        let unbounded =
            self.unsurveyed.by_ref().map(|tile| (Stem::bound(Span::new(0, 0)), tile, false));
        let bounded = std::iter::from_fn(|| self.waiting.pop().map(|Reverse(next)| next));
        let wave: Vec<_> = unbounded
            .chain(bounded)
            .take(self.tiles_per_thread * rayon::current_num_threads())
            .collect();
        let search_tile = |(bound, tile, is_again): (Stem, u64, bool)| -> Result<Held> {
            let mut stems = search.stems(tile)?;
            stems.drain(..stems.partition_point(|&stem| stem < bound));
            search.field.progress.advance(if is_again {
                0
            } else {
                search.positions(tile).len()
            })?;
            Ok(Held { tile, stems })
        };
        let found: Vec<Held> =
            wave.into_par_iter().with_max_len(1).map(search_tile).collect::<Result<_>>()?;
        let hits: usize = found.iter().map(|held| held.stems.len()).sum();
        self.tiles_per_thread = (self.tiles_per_thread * HITS_PER_WAVE
            / hits.max(HITS_PER_WAVE / 2))
        .clamp(1, MAX_TILES_PER_THREAD);
        self.held.extend(found.into_iter().filter(|held| !held.stems.is_empty()));
        Ok(())
    }

    fn release(&mut self) -> Result<()> {
        let limit = self.waiting.peek().map(|&Reverse((bound, ..))| bound);
        let is_final = |stem: &Stem| limit.is_none_or(|limit| *stem < limit);
        let mut ready = Vec::new();
        reserve(
            &mut ready,
            self.held.iter().map(|held| held.stems.partition_point(is_final)).sum(),
        )?;
        self.held.sort_unstable_by_key(|held| held.stems[0]);
        self.held.retain_mut(|Held { stems, .. }| {
            let (sorted, count) = (ready.len(), stems.partition_point(is_final));
            // Neighbouring tiles overlap only at their edges, so there is little to merge.
            let overlap = ready.partition_point(|&stem| stem < stems[0]);
            ready.extend(stems.drain(..count));
            if overlap < sorted {
                let end =
                    sorted + ready[sorted..].partition_point(|&stem| stem < ready[sorted - 1]);
                ready[overlap..end].sort();
            }
            if count > stems.len() {
                stems.shrink_to_fit();
            }
            !stems.is_empty()
        });
        self.ready = ready.into_iter();
        Ok(())
    }

    fn drop_furthest(&mut self) {
        let criteria = &self.search.criteria;
        let overlapping = (criteria.max_spacer / 2 + NEAR).div_ceil(self.search.tile_width);
        let needed = (overlapping + criteria.max_mismatches + INTERLEAVED_TILES) as usize;
        self.held.sort_unstable_by_key(|held| held.stems[0]);
        let mut count = self.held_count();
        while count > MAX_HELD
            && self.held.len() > needed
            && let Some(Held { tile, stems }) = self.held.pop()
        {
            count -= stems.len();
            self.waiting.push(Reverse((stems[0], tile, true)));
        }
    }

    fn held_count(&self) -> usize {
        self.held.iter().map(|held| held.stems.len()).sum()
    }
}
