//! The paper's top-k, nested palindromes included, lazily and in O(k).
//!
//! The centres found so far are kept in order, each with the gap of unexplored centres before it.
//! For each length from the longest down, one pass walks that list. A gap whose best palindrome has
//! the length splits at it, and a found centre of the length's parity yields its palindrome. Every
//! found centre yields in one of any two passes, so the results pay for the walking.

use super::Searcher;
use crate::archive::Checked;
use crate::memory::reserve;
use crate::span::{Peak, Span};
use crate::steps;

/// A found centre, and the best palindrome of the gap before it. The last cell's centre is the end
/// of the range, and yields nothing.
#[derive(Clone, Copy)]
struct Cell {
    centre: u64,
    /// Worked out when the sweep arrives, so that the last results cost no look-ahead.
    gap_best: Peak,
}

/// Stands for a gap that has not been searched. An `Option` would make a cell half as large again.
const UNSEARCHED: Peak = Peak::new(u64::MAX, 0);

pub(crate) struct Sweep {
    region: Span,
    /// The length of this pass. The first result sets it.
    length: Option<u64>,
    /// The cells that this pass has left behind, in order.
    behind: Vec<Cell>,
    /// The cells ahead, nearest last.
    ahead: Vec<Cell>,
}

impl Sweep {
    pub fn new(region: Span) -> Self {
        let whole = Cell { centre: region.centres().end, gap_best: UNSEARCHED };
        let mut ahead = Vec::with_capacity(16);
        ahead.push(whole);
        Self { region, length: None, behind: Vec::with_capacity(16), ahead }
    }

    /// The next palindrome, or [`Peak::NONE`] once they are shorter than `min_length`.
    pub fn next(&mut self, searcher: &Searcher<'_>, min_length: u64) -> Checked<Peak> {
        let centres = self.region.centres();
        loop {
            steps::count(1);
            if self.length.is_some_and(|length| length < min_length) {
                return Ok(Peak::NONE);
            }
            let Some(cell) = self.ahead.last_mut() else {
                self.start_next_pass();
                continue;
            };
            let gap = Span::new(
                self.behind.last().map_or(centres.start, |before| before.centre + 1),
                cell.centre,
            );
            if cell.gap_best == UNSEARCHED {
                cell.gap_best = searcher.best(self.region, gap)?;
            }
            let gap_best = cell.gap_best;
            let length = *self.length.get_or_insert(gap_best.length());
            searcher.tables.heap.ensure(gap_best.length() <= length)?;
            if length < min_length {
                return Ok(Peak::NONE);
            }
            reserve(&mut self.behind, 1)?;
            if gap_best.length() == length {
                cell.gap_best = UNSEARCHED;
                self.behind.push(Cell { centre: gap_best.centre(), gap_best: UNSEARCHED });
                return Ok(gap_best);
            }
            let cell = *cell;
            self.ahead.pop();
            self.behind.push(cell);
            if cell.centre < centres.end && cell.centre % 2 == length % 2 {
                return Ok(Peak::new(length, cell.centre));
            }
        }
    }

    fn start_next_pass(&mut self) {
        self.length = self.length.map(|length| length - 1);
        std::mem::swap(&mut self.behind, &mut self.ahead);
        self.ahead.reverse();
    }
}
