//! Reads the bit planes and barriers of all sequences, as one text.

use std::ops::Range;

use super::barriers::{BarrierBuilder, Barriers};
use super::meta::MAX_PLANES;
use super::{Meta, Pairing, planes};
use crate::archive::{Array, Checked, Sections, Shelf};
use crate::bits;
use crate::error::Result;
use crate::span::Span;

/// Hot code is compiled for two sizes of tile, given as its `ROWS`: the barrier row and exactly two
/// planes, which stay in registers, or the barrier row and as many planes as any alphabet needs.
pub(crate) const NARROW: usize = 3;
pub(crate) const WIDE: usize = MAX_PLANES + 1;
/// A third size, for ambiguity codes: the barrier row, and a row for each base that a symbol may be.
pub(crate) const SETS: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    meta: Meta,
    /// The number of words in a plane.
    words: u64,
    planes: Array<'a, u64>,
    barriers: Barriers<'a>,
}

impl<'a> Text<'a> {
    pub fn open(shelf: &mut Shelf<'a>, meta: Meta) -> Result<Self> {
        let words = meta.extent().div_ceil(64);
        let planes = shelf.take(planes::SECTION)?;
        planes.ensure(
            planes.len() == words * meta.planes as u64,
            "its length does not match the number of symbols",
        )?;
        Ok(Self { meta, words, planes, barriers: Barriers::open(shelf, words)? })
    }

    #[inline(always)]
    pub fn meta(&self) -> &Meta {
        &self.meta
    }

    #[inline(always)]
    pub fn pairing(&self) -> Pairing {
        self.meta.pairing
    }

    /// Every position.
    #[inline(always)]
    pub fn span(&self) -> Span {
        Span::new(0, self.meta.extent())
    }

    #[inline(always)]
    pub fn is_narrow(&self) -> bool {
        self.meta.planes + 1 == NARROW
    }

    /// The number of planes, as a constant where `ROWS` makes it one.
    #[inline(always)]
    pub fn planes<const ROWS: usize>(&self) -> usize {
        if ROWS != WIDE { ROWS - 1 } else { self.meta.planes }
    }

    #[inline(always)]
    pub fn touch(&self, position: u64) -> u64 {
        self.planes.touch(position / 64 * self.meta.planes as u64)
    }

    /// Copies `stride` words, from word `first` on, into rows of that length: the barriers, then
    /// each plane. `rows` must be zero. Words before or after the text are all barriers.
    #[inline(always)]
    pub fn fill<const ROWS: usize>(
        &self,
        first: i64,
        stride: usize,
        rows: &mut [u64],
    ) -> Checked<()> {
        // With a constant stride, the usual case unrolls.
        if first >= 0 && first as u64 + stride as u64 <= self.words {
            return self.copy::<ROWS>(first as u64, 0, stride, stride, rows);
        }
        let inside = Span::new(first.max(0) as u64, (first + stride as i64).max(0) as u64)
            .intersect(Span::new(0, self.words));
        rows[..stride].fill(!0);
        if inside.is_empty() {
            return Ok(());
        }
        let (skip, count) = ((inside.start as i64 - first) as usize, inside.len() as usize);
        rows[skip..skip + count].fill(0);
        self.copy::<ROWS>(inside.start, skip, count, stride, rows)
    }

    #[inline(always)]
    fn copy<const ROWS: usize>(
        &self,
        first: u64,
        skip: usize,
        count: usize,
        stride: usize,
        rows: &mut [u64],
    ) -> Checked<()> {
        let planes = self.planes::<ROWS>();
        let words = self.planes.slice(first * planes as u64, (count * planes) as u64)?;
        for plane in 0..planes {
            let row = &mut rows[(plane + 1) * stride + skip..][..count];
            for (slot, word) in row.iter_mut().zip(words.chunks_exact(planes)) {
                *slot = word[plane];
            }
        }
        self.barriers.mark(first, &mut rows[skip..skip + count])
    }

    /// The two planes of the 64 symbols from `start`, which is inside the text.
    #[inline(always)]
    pub(super) fn two_planes(&self, start: u64) -> Checked<[u64; 2]> {
        let word = start / 64;
        let words = match self.planes.slice(2 * word, if word + 1 < self.words { 4 } else { 2 })? {
            &[low, high, next_low, next_high] => [[low, next_low], [high, next_high]],
            last => [[last[0], 0], [last[1], 0]],
        };
        Ok(words.map(|[near, far]| near >> (start % 64) | far << 1 << (63 - start % 64)))
    }

    /// False only if `span` has no barrier.
    #[inline(always)]
    pub(super) fn may_have_barriers(&self, span: Span) -> Checked<bool> {
        self.barriers.may_lie_in(span.start / 64, span.end / 64)
    }

    /// Calls `visit` with the planes of each word under `span`, and the bits of it that are inside.
    #[inline]
    pub(super) fn for_each_word(
        &self,
        span: Span,
        mut visit: impl FnMut(&[u64], Range<u32>),
    ) -> Checked<()> {
        let planes = self.meta.planes as u64;
        for word in span.start / 64..span.end.div_ceil(64) {
            let bit = |position: u64| position.saturating_sub(64 * word).min(64) as u32;
            visit(self.planes.slice(word * planes, planes)?, bit(span.start)..bit(span.end));
        }
        Ok(())
    }

    /// Calls `visit` with the code of each symbol in `span`.
    #[inline]
    pub fn for_each_code(&self, span: Span, mut visit: impl FnMut(u32)) -> Checked<()> {
        self.for_each_word(span, |planes, wanted| {
            wanted.for_each(|bit| {
                visit(
                    planes
                        .iter()
                        .rev()
                        .fold(0, |code, plane| code << 1 | (plane >> bit & 1) as u32),
                )
            });
        })
    }

    /// Calls `visit` with at least each barrier in `span` that has a symbol on both sides.
    pub fn for_each_lone_barrier(
        &self,
        span: Span,
        mut visit: impl FnMut(u64) -> Result<()>,
    ) -> Result<()> {
        self.barriers.for_each_mixed(span.start / 64, span.end.div_ceil(64), |word, mask| {
            let lone =
                mask & !(mask << 1) & !(mask >> 1) & bits::within(64 * word, span.start, span.end);
            bits::ones(lone).try_for_each(|bit| visit(64 * word + bit))
        })
    }

    /// Calls `visit` with the barriers in `span`, in order. A run may come in several pieces.
    pub fn for_each_barrier_run(&self, span: Span, mut visit: impl FnMut(Span)) -> Checked<()> {
        let end = span.end.div_ceil(64);
        for first in (span.start / 64..end).step_by(64) {
            let masks = &mut [0; 64][..64.min(end - first) as usize];
            self.barriers.mark(first, masks)?;
            for (word, &mask) in (first..).zip(&*masks).filter(|&(_, &mask)| mask != 0) {
                let mut rest = mask & bits::within(64 * word, span.start, span.end);
                while rest != 0 {
                    let from = u64::from(rest.trailing_zeros());
                    let to = from + u64::from((rest >> from).trailing_ones());
                    visit(Span::new(64 * word + from, 64 * word + to));
                    rest &= !bits::low(to);
                }
            }
        }
        Ok(())
    }

    /// Fails unless every position in `span` is a barrier.
    pub fn ensure_barriers(&self, span: Span) -> Checked<()> {
        for word in span.start / 64..span.end.div_ceil(64) {
            let mut mask = [0];
            self.barriers.mark(word, &mut mask)?;
            let missing = bits::within(64 * word, span.start, span.end) & !mask[0];
            self.planes
                .ensure(missing == 0, "a separator or an unknown letter is not a barrier")?;
        }
        Ok(())
    }

    /// The barrier sections as a writer would lay out the barriers that they give.
    pub fn rebuild_barriers(&self) -> Result<Sections> {
        let mut builder = BarrierBuilder::default();
        for first in (0..self.words).step_by(64) {
            let masks = &mut [0; 64][..64.min(self.words - first) as usize];
            self.barriers.mark(first, masks)?;
            (first..).zip(masks).try_for_each(|(word, mask)| builder.push(word, *mask))?;
        }
        let mut sections = Sections::default();
        builder.finish(&mut sections, self.words)?;
        Ok(sections)
    }
}
