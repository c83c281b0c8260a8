//! The paper's RMQ over MP, in O(1), though MP is stored only for long palindromes.

use super::Searcher;
use crate::archive::Checked;
use crate::sequence::kernel::{self, LONG};
use crate::span::{Peak, Span};
use crate::tables::{BLOCK, NODE};

/// From this width on, the best of the nodes that a range touches is usually inside it.
const WIDE_RANGE: u64 = 2 * NODE;

impl Searcher<'_> {
    /// The best maximal palindrome among `centres`, which are not empty.
    #[inline(always)]
    pub(super) fn range_max(&self, centres: Span) -> Checked<Peak> {
        let heap = &self.tables.heap;
        let (first, last) = (centres.start, centres.end - 1);
        // The best of a range that covers this one is the answer if it lies inside.
        if centres.len() >= WIDE_RANGE {
            let covering = heap.max_of_nodes(first / NODE, last / NODE)?;
            if centres.contains(covering.centre()) {
                return Ok(covering);
            }
        }
        let covering = heap.max_of_blocks(first / BLOCK, last / BLOCK)?;
        if centres.contains(covering.centre()) {
            return Ok(covering);
        }
        self.range_max_by_parts(centres)
    }

    /// Draws in what the edges of `region` are likely to need. A wide one seldom needs them.
    #[inline(always)]
    pub fn prefetch(&self, region: Span) {
        if region.centres().len() < WIDE_RANGE {
            // A palindrome's letters are read from wherever it turns out to be.
            let lines =
                [0, 256, 512, 768, 1024].map(|offset| region.end.min(region.start + offset));
            let heap = self.tables.heap.touch(2 * region.end / BLOCK);
            std::hint::black_box(
                lines.into_iter().fold(heap, |mixed, line| mixed ^ self.text.touch(line)),
            );
        }
    }

    #[inline(never)]
    fn range_max_by_parts(&self, centres: Span) -> Checked<Peak> {
        let (first, last) = (centres.start / BLOCK, (centres.end - 1) / BLOCK);
        let mut best = Peak::NONE;
        if first + 1 < last {
            best = self.tables.heap.max_of_blocks(first + 1, last - 1)?;
        }
        best = self.improve_in_block(best, first, centres)?;
        if first < last {
            best = self.improve_in_block(best, last, centres)?;
        }
        Ok(best)
    }

    /// The better of `best` and the best of `centres` in one block. The sequence is read only if
    /// the block's own best could win but lies outside them.
    #[inline(always)]
    fn improve_in_block(&self, best: Peak, block: u64, centres: Span) -> Checked<Peak> {
        let leaf = self.tables.heap.leaf(block)?;
        if leaf <= best || leaf.is_none() {
            return Ok(best);
        }
        if centres.contains(leaf.centre()) {
            return Ok(leaf);
        }
        let part = centres.intersect(Span::new(block * BLOCK, (block + 1) * BLOCK));
        if leaf.length() >= LONG {
            let long = self.tables.mp.longest_in_block(part)?;
            if !long.is_none() {
                return Ok(best.max(long));
            }
        }
        Ok(best.max(kernel::grow(&self.text, self.text.span(), part)?.best))
    }
}
