//! Compares symbols 64 at a time, from any position.

use super::{NARROW, Rule, SETS, Text, WIDE};
use crate::archive::Checked;
use crate::{bits, steps};

/// 64 consecutive symbols: their barriers, then their planes.
type Word<const ROWS: usize> = [u64; ROWS];

impl Text<'_> {
    /// Sets bit `d` if the symbol `d + 1` before `left` pairs with the symbol `d` after `right`.
    #[inline]
    pub fn pairs_outward(&self, rule: Rule, left: u64, right: u64) -> Checked<u64> {
        if self.is_narrow() {
            self.pairs::<NARROW>(rule, left, right)
        } else {
            self.pairs::<WIDE>(rule, left, right)
        }
    }

    /// The longest palindrome that starts at `start` and has at most `cap` symbols, under 64.
    pub fn short_prefix(&self, start: u64, cap: u64) -> Checked<u64> {
        Ok(if self.is_narrow() {
            self.longest_leading(self.forward::<NARROW>(start as i64)?, cap)
        } else {
            self.longest_leading(self.forward::<WIDE>(start as i64)?, cap)
        })
    }

    /// The longest palindrome that ends at `end` and has at most `cap` symbols, under 64.
    pub fn short_suffix(&self, end: u64, cap: u64) -> Checked<u64> {
        Ok(if self.is_narrow() {
            self.longest_leading(self.backward::<NARROW>(end)?, cap)
        } else {
            self.longest_leading(self.backward::<WIDE>(end)?, cap)
        })
    }

    #[inline(always)]
    fn pairs<const ROWS: usize>(&self, rule: Rule, left: u64, right: u64) -> Checked<u64> {
        Ok(self.paired::<ROWS>(rule, self.backward(left)?, self.forward(right as i64)?))
    }

    /// Sets bit `d` if symbol `d` of one word pairs with symbol `d` of the other.
    #[inline(always)]
    pub fn paired<const ROWS: usize>(
        &self,
        rule: Rule,
        left: Word<ROWS>,
        right: Word<ROWS>,
    ) -> u64 {
        let planes = |plane: usize| (left[plane + 1], right[plane + 1]);
        let unpaired = if ROWS == SETS {
            rule.unpaired_sets(planes)
        } else {
            rule.unpaired(self.planes::<ROWS>(), planes)
        };
        !(unpaired | left[0] | right[0])
    }

    /// Tries every length at once: bit `e` of `alive` stands for the palindrome that ends with
    /// symbol `e`, in which symbol `inset` must pair with symbol `e - inset`.
    #[inline(always)]
    fn longest_leading<const ROWS: usize>(&self, word: Word<ROWS>, cap: u64) -> u64 {
        let mut alive = bits::low(cap);
        for inset in 0..32 {
            let undecided = alive & !bits::low(2 * inset);
            if undecided == 0 {
                break;
            }
            steps::count(1);
            let sides = |row: u64| ((row >> inset & 1).wrapping_neg(), row << inset);
            let (left_barrier, right_barriers) = sides(word[0]);
            let unpaired = Rule::from(self.pairing())
                .unpaired(self.planes::<ROWS>(), |plane| sides(word[plane + 1]));
            alive &= !(undecided & (unpaired | left_barrier | right_barriers));
        }
        bits::width(alive)
    }

    /// The symbols from `start`.
    #[inline(always)]
    pub fn forward<const ROWS: usize>(&self, start: i64) -> Checked<Word<ROWS>> {
        let mut rows = [[0; 2]; ROWS];
        self.fill::<ROWS>(start >> 6, 2, rows.as_flattened_mut())?;
        let mut word = [0; ROWS];
        for (slot, [low, high]) in word.iter_mut().zip(rows).take(self.planes::<ROWS>() + 1) {
            *slot = ((u128::from(high) << 64 | u128::from(low)) >> (start & 63)) as u64;
        }
        Ok(word)
    }

    /// The symbols before `end`, nearest first.
    #[inline(always)]
    fn backward<const ROWS: usize>(&self, end: u64) -> Checked<Word<ROWS>> {
        let mut word = self.forward::<ROWS>(end as i64 - 64)?;
        for row in word.iter_mut().take(self.planes::<ROWS>() + 1) {
            *row = row.reverse_bits();
        }
        Ok(word)
    }
}
