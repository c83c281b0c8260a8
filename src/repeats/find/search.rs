//! The repeats around one tile of centres: from the index where it holds them, and otherwise by a
//! scan.

use super::scan::{Goal, NEAR, Scan};
use super::stem::{Criteria, Stem};
use crate::archive::Checked;
use crate::bits;
use crate::error::Result;
use crate::memory::reserve;
use crate::pairs::{Periods, Reach, Walker, is_simple};
use crate::repeats::field::Field;
use crate::search::Searcher;
use crate::sequence::{Pairing, Rule};
use crate::span::Span;

/// The largest tile's rows fit in the first-level cache.
const MAX_TILE: u64 = 1 << 16;
const MIN_TILE: u64 = 1 << 10;
/// A wide spacer gets smaller tiles, of about this many pairs, so that a tile has few hits.
const PAIRS_PER_TILE: u64 = 1 << 23;
/// A hit from the index costs about as much as scanning 2^12 positions, so the index is used for
/// arms that chance makes rarer than that.
const RARE_ARM_BITS: u64 = 14;

pub(super) struct Search<'a> {
    searcher: &'a Searcher<'a>,
    pub field: Field<'a>,
    pub criteria: Criteria,
    /// The positions of the centres. A closed field is searched on its second lap, which leaves
    /// room on both sides.
    home: Span,
    /// The positions that arms may use.
    bounds: Span,
    pub tile_width: u64,
    periods: Periods,
}

impl<'a> Search<'a> {
    pub fn new(searcher: &'a Searcher<'a>, field: Field<'a>, criteria: Criteria) -> Self {
        let Field { span, is_closed, .. } = field;
        let lap = if is_closed { span.len() } else { 0 };
        let bounds = Span::new(span.start, span.end + 2 * lap);
        let criteria = Criteria { max_spacer: criteria.max_spacer.min(span.len()), ..criteria };
        let tile_width = (PAIRS_PER_TILE / (criteria.max_spacer + 1)).next_power_of_two();
        Self {
            searcher,
            field,
            criteria,
            home: Span::new(span.start + lap, span.end + lap),
            bounds,
            tile_width: tile_width.clamp(MIN_TILE, MAX_TILE),
            periods: Periods::within(bounds),
        }
    }

    pub fn tiles(&self) -> u64 {
        if self.home.len() / 2 < self.criteria.min_arm {
            return 0;
        }
        (self.home.end - self.home.start / 64 * 64).div_ceil(self.tile_width)
    }

    pub fn positions(&self, tile: u64) -> Span {
        let start = self.home.start / 64 * 64 + tile * self.tile_width;
        self.home.intersect(Span::new(start, start + self.tile_width))
    }

    /// The repeats whose centres are in `tile`, sorted by start, end and arm.
    pub fn stems(&self, tile: u64) -> Result<Vec<Stem>> {
        let (mut stems, mut walker) = (Vec::new(), self.walker());
        let positions = self.positions(tile);
        let mut confirm = |stems: &mut Vec<Stem>, centre: u64, inner: u64| {
            let stem = self.stem(&mut walker, centre, inner)?;
            stem.map_or(Ok(()), |stem| self.keep(stems, stem))
        };
        if let Some(shift) = self.shift_to_index(positions)? {
            let stored = Span::new(positions.start - shift, positions.end - shift);
            self.perfect(stored, shift, &mut stems)?;
            // A barrier may be a repeat's spacer, but is never a palindrome's middle symbol.
            if self.criteria.max_spacer == 1 {
                self.searcher.text.for_each_lone_barrier(stored, |at| {
                    confirm(&mut stems, 2 * (at + shift) + 1, 0)
                })?;
            }
        } else {
            self.scan(positions, Goal::Starts, |centre, inner| confirm(&mut stems, centre, inner))?;
        }
        stems.sort_unstable();
        Ok(stems)
    }

    /// Something that sorts before every repeat of `tile`, at a small part of the cost of those.
    pub fn lower_bound(&self, tile: u64) -> Result<Stem> {
        let (positions, mut walker) = (self.positions(tile), self.walker());
        let bound = |span: Span| match span.start.checked_sub(self.home.start) {
            Some(offset) => Stem::bound(Span::new(
                self.field.span.start + offset,
                self.field.span.start + offset + span.len(),
            )),
            None => Stem::bound(Span::new(0, 0)),
        };
        let near = positions.start.saturating_sub(self.criteria.max_spacer / 2 + NEAR);
        let mut least = bound(Span::new(near, near));
        self.scan(positions, Goal::LongStems, |centre, depth| {
            let outer = self.walk(&mut walker, centre, depth)?.outer.min(self.room(centre));
            least = least.min(bound(Span::new(centre / 2 - outer, centre.div_ceil(2) + outer)));
            Ok(())
        })?;
        Ok(least)
    }

    fn walker(&self) -> Walker<'_> {
        Walker::new(self.field.tape, self.criteria.rule, &self.periods)
    }

    fn scan(
        &self,
        positions: Span,
        goal: Goal,
        mut visit: impl FnMut(u64, u64) -> Result<()>,
    ) -> Result<()> {
        let words = Span::new(positions.start / 64, positions.end.div_ceil(64));
        let mut candidate = |centre: u64, depth: u64| {
            if positions.contains(centre / 2) { visit(centre, depth) } else { Ok(()) }
        };
        Scan { criteria: &self.criteria, goal, words }.run(
            &self.field.tape,
            self.bounds,
            &mut candidate,
        )
    }

    /// What to take from `positions` to get the text's, if the index holds their repeats: they are
    /// perfect, rare, and stop short of the origin and of any ambiguity code.
    fn shift_to_index(&self, positions: Span) -> Checked<Option<u64>> {
        let (text, tape, criteria) = (&self.searcher.text, &self.field.tape, &self.criteria);
        let is_stored = criteria.rule == Rule::from(text.pairing())
            && criteria.max_mismatches == 0
            && criteria.max_spacer <= u64::from(text.pairing() == Pairing::Mirror)
            && criteria.min_arm * text.meta().planes as u64 >= RARE_ARM_BITS;
        if !is_stored || tape.circle.is_none() && !tape.with_codes {
            return Ok(is_stored.then_some(0));
        }
        let Some(stored) = tape.pieces(positions).next() else { return Ok(None) };
        let margin =
            self.searcher.best(text.span(), Span::new(2 * stored.start, 2 * stored.end))?.length()
                / 2
                + 2;
        let read = Span::new(positions.start.saturating_sub(margin), positions.end + margin);
        let is_plain = positions.start >= margin
            && tape.pieces(read).nth(1).is_none()
            && !tape.has_codes(read)?;
        Ok(is_plain.then_some(positions.start - stored.start))
    }

    /// Splits the centres at each winner for as long as it is long enough: O(1 + hits).
    fn perfect(&self, stored: Span, shift: u64, stems: &mut Vec<Stem>) -> Result<()> {
        let region = Span::new(self.bounds.start.saturating_sub(shift), self.bounds.end - shift)
            .intersect(self.searcher.text.span());
        let mut unsearched =
            vec![region.centres().intersect(Span::new(2 * stored.start, 2 * stored.end))];
        while let Some(centres) = unsearched.pop() {
            let best = self.searcher.best(region, centres)?;
            if best.length() / 2 < self.criteria.min_arm {
                continue;
            }
            let (span, spacer) = (best.span(), best.length() % 2);
            if (self.criteria.min_spacer..=self.criteria.max_spacer).contains(&spacer) {
                self.keep(
                    stems,
                    Stem::new(Span::new(span.start + shift, span.end + shift), spacer, 0),
                )?;
            }
            unsearched.extend([
                Span::new(best.centre() + 1, centres.end),
                Span::new(centres.start, best.centre()),
            ]);
        }
        Ok(())
    }

    /// The definition, applied exactly: the repeat whose innermost pair lies `inner` pairs out from
    /// `centre`, if it is one to report.
    fn stem(&self, walker: &mut Walker<'_>, centre: u64, inner: u64) -> Checked<Option<Stem>> {
        let criteria = &self.criteria;
        let spacer = centre % 2 + 2 * inner;
        if spacer < criteria.min_spacer
            || self.room(centre).saturating_sub(inner) < criteria.min_arm
        {
            return Ok(None);
        }
        let Reach { outer, mismatches } = self.walk(walker, centre, inner)?;
        if outer - inner < criteria.min_arm {
            return Ok(None);
        }
        // If the mismatches to spare reach a matching pair further in, that pair's stem holds this
        // one.
        let inward = inner.min(criteria.max_mismatches - mismatches + 1);
        if inward > 1 && walker.pairs(centre, inner - inward)? & bits::low(inward) != 0 {
            return Ok(None);
        }
        Ok(Some(Stem::new(
            Span::new(centre / 2 - outer, centre.div_ceil(2) + outer),
            spacer,
            mismatches,
        )))
    }

    #[inline]
    fn walk(&self, walker: &mut Walker<'_>, centre: u64, from: u64) -> Checked<Reach> {
        // A perfect palindrome of 64 pairs is in the index, which knows where it ends.
        let stored = || {
            let Some(at) = self.field.tape.pieces(Span::new(centre / 2, centre / 2 + 1)).next()
            else {
                return Ok(0);
            };
            Ok(self.searcher.tables.mp.get(2 * at.start + centre % 2)?.unwrap_or(0) / 2)
        };
        walker.walk(
            centre,
            Span::new(from, self.room(centre)),
            self.criteria.max_mismatches,
            stored,
        )
    }

    /// How many pairs fit around `centre`. On a circle the arms may not lap each other.
    #[inline]
    fn room(&self, centre: u64) -> u64 {
        let (left, right) = (
            (centre / 2).saturating_sub(self.bounds.start),
            self.bounds.end.saturating_sub(centre.div_ceil(2)),
        );
        left.min(right).min((self.home.len() - centre % 2) / 2)
    }

    /// Adds a stem, moved to start inside the field.
    #[inline]
    fn keep(&self, stems: &mut Vec<Stem>, stem: Stem) -> Result<()> {
        let span = stem.span();
        let Field { tape, strand, .. } = &self.field;
        if self.criteria.skip_simple
            && is_simple(tape, strand.leading(span, (span.len() - stem.spacer()) / 2), *strand)?
        {
            return Ok(());
        }
        let lap = if span.start >= self.field.span.end { self.home.len() } else { 0 };
        reserve(stems, 1)?;
        stems.push(Stem::new(
            Span::new(span.start - lap, span.end - lap),
            stem.spacer(),
            stem.mismatches(),
        ));
        Ok(())
    }
}
