//! Ranks a narrow region that has only short palindromes, from one pass of the kernel.
//!
//! For each length it keeps the centres that reach it, as bits. Reading those out, longest first, is
//! the ranking. Both the width and the lengths are bounded, so each result takes O(1).

use fearless_simd::{dispatch, prelude::*, u64x8};

use crate::archive::Checked;
use crate::sequence::kernel::LONG;
use crate::sequence::{Arms, NARROW, Pairing, Text, Tile, WIDE};
use crate::span::{Peak, Span};
use crate::{bits, simd, steps};

const LANES: usize = 8;
const MAX_WORDS: usize = 32;
/// Those words, and one on each side for the arms.
const STRIDE: usize = MAX_WORDS + 2;

pub(crate) struct Levels {
    /// A row of `words` for each length that can occur, from the least.
    rows: Vec<u64>,
    words: usize,
    /// 1 if a length may be odd, and otherwise 2.
    step: u64,
    first_position: u64,
    is_maximal: bool,
    /// The row that is being read, and the words of it still to come.
    row: usize,
    unread_words: u64,
    /// The word that is being read, and what is left of it.
    word: u64,
    unread: u64,
}

impl Levels {
    /// `None` if the region is too wide, or has a long palindrome.
    pub fn of(text: &Text<'_>, region: Span, is_maximal: bool) -> Checked<Option<Self>> {
        let words = (region.end.div_ceil(64) - region.start / 64) as usize;
        if words > MAX_WORDS || region.is_empty() {
            return Ok(None);
        }
        let mut levels = Self {
            rows: Vec::with_capacity(8 * words.next_multiple_of(LANES)),
            words: words.next_multiple_of(LANES),
            step: if text.pairing() == Pairing::Mirror { 1 } else { 2 },
            first_position: region.start / 64 * 64,
            is_maximal,
            row: 0,
            unread_words: 0,
            word: 0,
            unread: 0,
        };
        let is_short = if text.is_narrow() {
            dispatch!(simd::level(), simd => levels.grow::<_, NARROW>(simd, text, region, words))
        } else {
            dispatch!(simd::level(), simd => levels.grow::<_, WIDE>(simd, text, region, words))
        }?;
        levels.row = levels.rows.len() / levels.words;
        Ok(is_short.then_some(levels))
    }

    /// Fills the rows. Returns false if a palindrome is long.
    #[inline(always)]
    fn grow<S: Simd, const ROWS: usize>(
        &mut self,
        simd: S,
        text: &Text<'_>,
        region: Span,
        used: usize,
    ) -> Checked<bool> {
        let (mut rows, stride) = ([[0; STRIDE]; ROWS], self.words + 2);
        let rows = rows.as_flattened_mut();
        text.fill::<ROWS>((region.start / 64) as i64 - 1, stride, rows)?;
        // What lies outside the region pairs with nothing.
        rows[0] = !0;
        rows[1] |= bits::low(region.start % 64);
        rows[used] |= !bits::low((region.end - 1) % 64 + 1);
        rows[used + 1..stride].fill(!0);
        let tile = Tile { rows, stride, planes: text.planes::<ROWS>(), has_barriers: true };
        for word in (0..self.words).step_by(LANES) {
            for odd in 0..3 - self.step {
                let arms = Arms::<u64x8<S>, ROWS>::load(simd, tile, word + 1, 0, odd as u32);
                let mut alive = !u64x8::from_slice(simd, &rows[word + 1..][..LANES]);
                let mut radius = 0;
                while !alive.simd_eq(0).all_true() {
                    if radius == LONG / 2 {
                        return Ok(false);
                    }
                    steps::count(1);
                    let start = ((2 * radius + odd) >> (self.step - 1)) as usize * self.words;
                    if self.rows.len() <= start {
                        self.rows.resize(start + self.words, 0);
                    }
                    alive.store_slice(&mut self.rows[start + word..][..LANES]);
                    alive &= !arms.unpaired(text.pairing().into(), radius as u32);
                    radius += 1;
                }
            }
        }
        Ok(true)
    }

    /// The next palindrome, or [`Peak::NONE`].
    #[inline]
    pub fn next(&mut self) -> Peak {
        if self.unread == 0 {
            while self.unread_words == 0 {
                if self.row <= 1 {
                    return Peak::NONE;
                }
                self.row -= 1;
                self.begin_row();
            }
            self.word = self.unread_words.trailing_zeros().into();
            self.unread_words &= self.unread_words - 1;
            self.unread = self.centres(self.word as usize);
        }
        let position =
            self.first_position + 64 * self.word + u64::from(self.unread.trailing_zeros());
        self.unread &= self.unread - 1;
        let length = self.row as u64 * self.step;
        Peak::new(length, 2 * position + length % 2)
    }

    fn begin_row(&mut self) {
        self.unread_words =
            (0..self.words).fold(0, |mask, word| mask | u64::from(self.centres(word) != 0) << word);
    }

    /// The centres that count in a word of the current row.
    #[inline]
    fn centres(&self, word: usize) -> u64 {
        let at = self.row * self.words + word;
        let longer =
            self.rows.get(at + (3 - self.step as usize) * self.words).filter(|_| self.is_maximal);
        self.rows[at] & !longer.copied().unwrap_or(0)
    }
}
