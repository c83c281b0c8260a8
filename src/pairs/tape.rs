//! Reads a tape 64 symbols at a time.

use crate::archive::Checked;
use crate::bits;
use crate::error::Result;
use crate::memory::reserve;
use crate::sequence::{Letters, NARROW, Rule, SETS, Text, WIDE, bases_of};
use crate::span::Span;

/// The code that [`Tape::codes`] gives a barrier.
pub(crate) const BARRIER: u32 = u32::MAX;

/// Its positions are the text's. Those of a circle go on past its end, lap after lap.
#[derive(Clone, Copy)]
pub(crate) struct Tape<'a> {
    pub text: &'a Text<'a>,
    pub letters: &'a Letters<'a>,
    /// The first lap, if the sequence is a circle. It is not empty.
    pub circle: Option<Span>,
    /// Whether an ambiguity code stands for its bases.
    pub with_codes: bool,
}

impl Tape<'_> {
    /// Sets bit `d` if the symbol `d + 1` before `left` pairs with the symbol `d` after `right`.
    #[inline]
    pub fn pairs_outward(&self, rule: Rule, left: u64, right: u64) -> Checked<u64> {
        match (self.circle, self.with_codes) {
            (None, false) => self.text.pairs_outward(rule, left, right),
            (_, true) => self.pairs::<SETS>(rule, left, right),
            _ if self.text.is_narrow() => self.pairs::<NARROW>(rule, left, right),
            _ => self.pairs::<WIDE>(rule, left, right),
        }
    }

    /// Sets bit `d` if the symbols `d` after `one` and `d` after `other` are the same.
    pub fn same(&self, one: i64, other: i64) -> Checked<u64> {
        fn compare<const ROWS: usize>(tape: &Tape<'_>, one: i64, other: i64) -> Checked<u64> {
            let rows = tape.word::<ROWS>(one)?.into_iter().zip(tape.word::<ROWS>(other)?);
            Ok(!rows.fold(0, |differ, (one, other)| differ | one ^ other))
        }
        match (self.with_codes, self.text.is_narrow()) {
            (true, _) => compare::<SETS>(self, one, other),
            (_, true) => compare::<NARROW>(self, one, other),
            _ => compare::<WIDE>(self, one, other),
        }
    }

    /// As [`Text::fill`] does.
    pub fn fill<const ROWS: usize>(
        &self,
        first: i64,
        stride: usize,
        rows: &mut [u64],
    ) -> Checked<()> {
        if self.circle.is_none() && ROWS != SETS {
            return self.text.fill::<ROWS>(first, stride, rows);
        }
        for offset in 0..stride {
            let word = self.word::<ROWS>(64 * (first + offset as i64))?;
            rows.chunks_exact_mut(stride).zip(word).for_each(|(row, bits)| row[offset] = bits);
        }
        Ok(())
    }

    /// The text's positions under `span`, in order. A circle has a piece for each lap.
    pub fn pieces(&self, span: Span) -> impl Iterator<Item = Span> + use<> {
        let (circle, mut rest) = (self.circle, span);
        std::iter::from_fn(move || {
            let mut piece = rest;
            if let Some(circle) = circle {
                piece.start = wrapped(circle, rest.start as i64);
                piece.end = circle.end.min(piece.start + rest.len());
            }
            rest.start += piece.len();
            (!piece.is_empty()).then_some(piece)
        })
    }

    /// Whether some symbol of `span` is an ambiguity code that pairs.
    pub fn has_codes(&self, span: Span) -> Checked<bool> {
        let mut found = false;
        // A second piece that has a third after it is the whole circle.
        for piece in self.pieces(span).take(if self.with_codes { 2 } else { 0 }) {
            self.letters.for_each_run(piece, |_, letter| found |= bases_of(letter) != 0)?;
        }
        Ok(found)
    }

    #[inline(always)]
    pub fn append_letters(&self, span: Span, out: &mut Vec<u8>) -> Result<()> {
        if self.circle.is_none() {
            return self.letters.append(self.text, span, out);
        }
        self.pieces(span).try_for_each(|piece| self.letters.append(self.text, piece, out))
    }

    pub fn codes(&self, span: Span) -> Result<Vec<u32>> {
        fn decode<const ROWS: usize>(tape: &Tape<'_>, start: u64) -> Checked<[u32; 64]> {
            let (word, mut codes) = (tape.word::<ROWS>(start as i64)?, [0; 64]);
            for (plane, &row) in word[1..=tape.text.planes::<ROWS>()].iter().enumerate() {
                codes
                    .iter_mut()
                    .zip(bits::as_bytes(row))
                    .for_each(|(code, bit)| *code |= u32::from(bit) << plane);
            }
            bits::ones(word[0]).for_each(|bit| codes[bit as usize] = BARRIER);
            Ok(codes)
        }
        let mut codes = Vec::new();
        reserve(&mut codes, span.len() as usize + 64)?;
        for start in (span.start..span.end).step_by(64) {
            codes.extend(if self.text.is_narrow() {
                decode::<NARROW>(self, start)
            } else {
                decode::<WIDE>(self, start)
            }?);
        }
        codes.truncate(span.len() as usize);
        Ok(codes)
    }

    fn pairs<const ROWS: usize>(&self, rule: Rule, left: u64, right: u64) -> Checked<u64> {
        let left = self.word::<ROWS>(left as i64 - 64)?.map(u64::reverse_bits);
        Ok(self.text.paired(rule, left, self.word::<ROWS>(right as i64)?))
    }

    /// The 64 symbols from `start`: their barriers, then their planes.
    #[inline]
    pub fn word<const ROWS: usize>(&self, start: i64) -> Checked<[u64; ROWS]> {
        let Some(circle) = self.circle else { return self.straight_word(start) };
        let (mut word, mut filled, mut at) = ([0; ROWS], 0, wrapped(circle, start));
        while filled < 64 {
            let count = (circle.end - at).min(64 - filled);
            for (row, part) in word.iter_mut().zip(self.straight_word::<ROWS>(at as i64)?) {
                *row |= (part & bits::low(count)) << filled;
            }
            (filled, at) = (filled + count, circle.start);
        }
        Ok(word)
    }

    #[inline]
    fn straight_word<const ROWS: usize>(&self, start: i64) -> Checked<[u64; ROWS]> {
        if ROWS != SETS {
            return self.text.forward(start);
        }
        let [barriers, low, high] = self.text.forward::<NARROW>(start)?;
        let mut sets =
            [!low & !high, low & !high, !low & high, low & high].map(|set| set & !barriers);
        if barriers != 0 {
            let span = Span::new(start.max(0) as u64, (start + 64).max(0) as u64);
            self.letters.for_each_run(span, |run, letter| {
                let covered = bits::low(run.len()) << (run.start as i64 - start);
                bits::ones(bases_of(letter).into()).for_each(|base| sets[base as usize] |= covered);
            })?;
        }
        let empty = !sets.iter().fold(0, |any, set| any | set);
        Ok(std::array::from_fn(|row| if row == 0 { empty } else { sets[row - 1] }))
    }
}

#[inline]
fn wrapped(circle: Span, position: i64) -> u64 {
    circle.start + (position - circle.start as i64).rem_euclid(circle.len() as i64) as u64
}
