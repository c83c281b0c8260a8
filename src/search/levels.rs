//! Ranks a narrow region that has only short palindromes, from one pass of the kernel.
//!
//! For each length it keeps the centres that reach it, as bits. Reading those out, longest first, is
//! the ranking. Both the width and the lengths are bounded, so each result takes O(1).

use fearless_simd::{dispatch, prelude::*, u64x8};

use crate::archive::Checked;
use crate::sequence::kernel::LONG;
use crate::sequence::{Arms, NARROW, Pairing, Text, Tile, WIDE};
use crate::span::{Peak, Span};
use crate::{simd, steps};

const LANES: usize = 8;
/// A vector's words, and one on each side for the arms.
const STRIDE: usize = LANES + 2;
const MAX_WORDS: usize = 32;

#[derive(Clone, Copy, Default)]
struct Level {
    centres: [u64; MAX_WORDS],
    /// The words that have any.
    occupied: u64,
}

pub(crate) struct Levels {
    /// One for each length that can occur, from 0.
    levels: Vec<Level>,
    /// 1 if a length may be odd, and otherwise 2.
    step: u64,
    first_position: u64,
}

impl Levels {
    /// `None` if the region is too wide, or has a long palindrome.
    pub fn of(text: &Text<'_>, region: Span, is_maximal: bool) -> Checked<Option<Self>> {
        let first_position = region.start / 64 * 64;
        if region.end - first_position > 64 * MAX_WORDS as u64 {
            return Ok(None);
        }
        let step = if text.pairing() == Pairing::Mirror { 1 } else { 2 };
        let mut levels = Self { levels: Vec::with_capacity(8), step, first_position };
        let is_short = if text.is_narrow() {
            dispatch!(simd::level(), simd => levels.grow::<_, NARROW>(simd, text, region, is_maximal))
        } else {
            dispatch!(simd::level(), simd => levels.grow::<_, WIDE>(simd, text, region, is_maximal))
        }?;
        Ok(is_short.then_some(levels))
    }

    /// Fills the levels. Returns false if a palindrome is long.
    #[inline(always)]
    fn grow<S: Simd, const ROWS: usize>(
        &mut self,
        simd: S,
        text: &Text<'_>,
        region: Span,
        is_maximal: bool,
    ) -> Checked<bool> {
        let first = self.first_position / 64;
        for word in (first..region.end.div_ceil(64)).step_by(LANES) {
            let mut rows = [[0; STRIDE]; ROWS];
            let tile = Tile::of_region(text, word, region, &mut rows)?;
            let offset = (word - first) as usize;
            for odd in 0..3 - self.step {
                let arms = Arms::<u64x8<S>, ROWS>::load(simd, tile, 1, 0, odd as u32);
                let (mut alive, mut radius) = (!u64x8::from_slice(simd, &tile.rows[1..=LANES]), 0);
                while !alive.simd_eq(0).all_true() {
                    if radius == LONG / 2 {
                        return Ok(false);
                    }
                    steps::count(1);
                    let unpaired = arms.unpaired(text.pairing().into(), radius as u32);
                    let number = ((2 * radius + odd) >> (self.step - 1)) as usize;
                    while self.levels.len() <= number {
                        self.levels.push(Level::default());
                    }
                    let (level, counted) = (
                        &mut self.levels[number],
                        if is_maximal { alive & unpaired } else { alive },
                    );
                    counted.store_slice(&mut level.centres[offset..][..LANES]);
                    level.occupied |= (!counted.simd_eq(0).to_bitmask() & 0xff) << offset;
                    alive &= !unpaired;
                    radius += 1;
                }
            }
        }
        Ok(true)
    }

    /// The next palindrome, or [`Peak::NONE`].
    #[inline(always)]
    pub fn next(&mut self) -> Peak {
        while self.levels.pop_if(|level| level.occupied == 0).is_some() {}
        let length = self.levels.len().saturating_sub(1) as u64 * self.step;
        let Some(level) = self.levels.last_mut().filter(|_| length > 0) else { return Peak::NONE };
        let word = level.occupied.trailing_zeros() as usize % MAX_WORDS;
        let centres = level.centres[word];
        level.centres[word] = centres & (centres - 1);
        level.occupied ^= u64::from(level.centres[word] == 0) << word;
        let position = self.first_position + 64 * word as u64 + u64::from(centres.trailing_zeros());
        Peak::new(length, 2 * position + length % 2)
    }
}
