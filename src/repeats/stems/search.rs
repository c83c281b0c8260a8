//! All the repeats of a region: from the index where it holds them, and otherwise by a scan.

use rayon::prelude::*;

use super::scan;
use super::stem::{Criteria, Stem};
use crate::error::{Result, reserve};
use crate::search::Searcher;
use crate::sequence::{Pairing, Rule};
use crate::span::Span;

/// A tile's rows fit in the first-level cache.
const WORDS_PER_TILE: u64 = 1024;
/// A hit from the index costs about as much as scanning 2^12 positions, so the index is used for
/// arms that chance makes rarer than that.
const RARE_ARM_BITS: u64 = 14;

impl Searcher<'_> {
    /// The repeats of `region`, which lies in one sequence, sorted by start, end and arm.
    pub fn repeats(&self, region: Span, criteria: &Criteria) -> Result<Vec<Stem>> {
        if region.len() / 2 < criteria.min_arm {
            return Ok(Vec::new());
        }
        let mut stems = if self.index_holds(criteria) {
            self.perfect(region, criteria)?
        } else {
            self.scanned(region, criteria)?
        };
        if stems.len() > 1 << 16 {
            stems.par_sort_unstable();
        } else {
            stems.sort_unstable();
        }
        Ok(stems)
    }

    fn index_holds(&self, criteria: &Criteria) -> bool {
        let odd_centres = u64::from(self.text.pairing() == Pairing::Mirror);
        criteria.rule == Rule::from(self.text.pairing())
            && criteria.max_mismatches == 0
            && criteria.max_spacer <= odd_centres
            && criteria.min_arm * self.text.meta().planes as u64 >= RARE_ARM_BITS
    }

    /// Splits the centres at each winner for as long as it is long enough: O(1 + hits).
    fn perfect(&self, region: Span, criteria: &Criteria) -> Result<Vec<Stem>> {
        let mut stems = Vec::new();
        let mut unsearched = vec![region.centres()];
        while let Some(centres) = unsearched.pop() {
            let best = self.best(region, centres)?;
            if best.length() / 2 < criteria.min_arm {
                continue;
            }
            let spacer = best.length() % 2;
            if (criteria.min_spacer..=criteria.max_spacer).contains(&spacer) {
                keep(&mut stems, Some(Stem::new(best.span(), spacer, 0)))?;
            }
            unsearched.extend([
                Span::new(best.centre() + 1, centres.end),
                Span::new(centres.start, best.centre()),
            ]);
        }
        // A barrier may be a repeat's spacer, but is never a palindrome's middle symbol.
        if criteria.max_spacer == 1 {
            self.text.for_each_lone_barrier(region, |at| {
                keep(&mut stems, self.stem(region, criteria, 2 * at + 1, 0)?)
            })?;
        }
        Ok(stems)
    }

    fn scanned(&self, region: Span, criteria: &Criteria) -> Result<Vec<Stem>> {
        let words = Span::new(region.start / 64, region.end.div_ceil(64));
        let scan_tile = |mut stems: Vec<Stem>, tile: u64| -> Result<Vec<Stem>> {
            let start = words.start + tile * WORDS_PER_TILE;
            let words = words.intersect(Span::new(start, start + WORDS_PER_TILE));
            let mut confirm =
                |centre, inner| keep(&mut stems, self.stem(region, criteria, centre, inner)?);
            scan::scan(&self.text, region, criteria, words, &mut confirm)?;
            Ok(stems)
        };
        match words.len().div_ceil(WORDS_PER_TILE) {
            1 => scan_tile(Vec::new(), 0),
            tiles => (0..tiles).into_par_iter().try_fold(Vec::new, scan_tile).try_reduce(
                Vec::new,
                |mut left, right| {
                    reserve(&mut left, right.len())?;
                    left.extend(right);
                    Ok(left)
                },
            ),
        }
    }
}

fn keep(stems: &mut Vec<Stem>, stem: Option<Stem>) -> Result<()> {
    reserve(stems, usize::from(stem.is_some()))?;
    stems.extend(stem);
    Ok(())
}
