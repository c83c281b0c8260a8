//! The longest palindrome, palindromic prefix and palindromic suffix of a region, in O(1):
//! section 3 of the paper.

use super::Searcher;
use crate::archive::Checked;
use crate::sequence::kernel::{self, LONG};
use crate::span::{Peak, Span};

impl Searcher<'_> {
    /// The longest palindrome inside `region` whose centre is among `centres`, leftmost first.
    ///
    /// Whatever the index holds, a result does lie there, which is what ends every search.
    #[inline]
    pub fn best(&self, region: Span, centres: Span) -> Checked<Peak> {
        if centres.is_empty() {
            return Ok(Peak::NONE);
        }
        if kernel::covers(centres) {
            let short = kernel::grow(&self.text, region, centres)?.best;
            if short.length() < LONG {
                return Ok(short);
            }
        }
        let mut best = self.range_max(centres)?;
        if !best.fits(region) {
            best = self.best_at_edges(region, centres)?;
        }
        let has_its_parity = (best.length() ^ best.centre()) & 1 == 0;
        let possible = centres.contains(best.centre()) & best.fits(region) & has_its_parity;
        self.tables.heap.ensure(possible | best.is_none())?;
        Ok(best)
    }

    /// Lemmas 2 and 3. A centre outside those of the longest prefix and suffix has less room than
    /// they have, and a centre between them cannot reach an edge, so its maximal palindrome fits.
    #[inline(never)]
    fn best_at_edges(&self, region: Span, centres: Span) -> Checked<Peak> {
        let prefix =
            self.prefix(region.start, region.len().min(centres.end - 1 - 2 * region.start))?;
        let suffix = self.suffix(region.end, region.len().min(2 * region.end - centres.start))?;
        let between = centres.intersect(Span::new(prefix.centre() + 1, suffix.centre()));
        let infix = if between.is_empty() { Peak::NONE } else { self.range_max(between)? };
        let edges = [prefix, suffix].into_iter().filter(|edge| centres.contains(edge.centre()));
        Ok(edges.fold(infix, Peak::max))
    }

    /// The longest palindrome of at most `cap` symbols that starts at `start`. It may be empty.
    pub fn prefix(&self, start: u64, cap: u64) -> Checked<Peak> {
        let stored = if cap >= LONG { self.tables.islands.prefix(start, cap)? } else { None };
        let length = stored.map_or_else(|| self.text.short_prefix(start, cap.min(LONG - 1)), Ok)?;
        Ok(Peak::new(length, 2 * start + length))
    }

    /// The longest palindrome of at most `cap` symbols that ends at `end`. It may be empty.
    pub fn suffix(&self, end: u64, cap: u64) -> Checked<Peak> {
        let stored = if cap >= LONG { self.tables.islands.suffix(end, cap)? } else { None };
        let length = stored.map_or_else(|| self.text.short_suffix(end, cap.min(LONG - 1)), Ok)?;
        Ok(Peak::new(length, 2 * end - length))
    }
}
