//! The top-k heap: a tree over the centres in which each node holds the best maximal palindrome
//! below it. With the RMQ structures it gives the best of any run of blocks in O(1).
//!
//! A leaf covers a block of 512 centres, a node covers 16 leaves, and the sparse table's items
//! cover 16 nodes.

use bytemuck::{Pod, Zeroable};

use super::Mp;
use super::rmq::{GROUP, SparseTable, StackMasks};
use crate::archive::{Array, Checked, Sections, Shelf};
use crate::error::Result;
use crate::memory::reserve;
use crate::sequence::Text;
use crate::sequence::kernel::{self, LONG};
use crate::span::{Peak, Span};

const LEAVES: &str = "heap.leaves";
const NODES: &str = "heap.nodes";
const LEAF_MASKS: &str = "rmq.leaves";
const NODE_MASKS: &str = "rmq.nodes";
const TABLE: &str = "rmq.table";

/// The centres under a leaf.
pub(crate) const BLOCK: u64 = kernel::CENTRES;
/// The centres under a node.
pub(crate) const NODE: u64 = BLOCK * GROUP;

/// A length in seven bits, above a centre's offset in its block.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Leaf(u16);

impl Leaf {
    /// Stands for this length or more. MP has the true one.
    const ESCAPE: u64 = 127;

    pub fn new(peak: Peak) -> Self {
        let offset = if peak.is_none() { 0 } else { peak.centre() % BLOCK };
        Self((peak.length().min(Self::ESCAPE) * BLOCK + offset) as u16)
    }

    #[inline(always)]
    fn length(self) -> u64 {
        u64::from(self.0) / BLOCK
    }

    #[inline(always)]
    fn peak(self, block: u64, mp: &Mp<'_>) -> Checked<Peak> {
        let centre = block * BLOCK + u64::from(self.0) % BLOCK;
        let length = match self.length() {
            Self::ESCAPE => mp.get(centre)?.unwrap_or(Self::ESCAPE),
            length => length,
        };
        Ok(Peak::new(length, centre))
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    length: u32,
    offset: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Heap<'a> {
    leaves: Array<'a, Leaf>,
    leaf_masks: StackMasks<'a>,
    nodes: Array<'a, Node>,
    node_masks: StackMasks<'a>,
    table: SparseTable<'a>,
    mp: Mp<'a>,
}

impl<'a> Heap<'a> {
    pub(super) fn open(shelf: &mut Shelf<'a>, text: &Text<'_>, mp: Mp<'a>) -> Result<Self> {
        Self::with_blocks(shelf, block_count(text), mp)
    }

    fn with_blocks(shelf: &mut Shelf<'a>, blocks: u64, mp: Mp<'a>) -> Result<Self> {
        Ok(Self {
            leaves: shelf.take(LEAVES)?,
            leaf_masks: StackMasks(shelf.take(LEAF_MASKS)?),
            nodes: shelf.take(NODES)?,
            node_masks: StackMasks(shelf.take(NODE_MASKS)?),
            table: SparseTable { cells: shelf.take(TABLE)?, items: blocks.div_ceil(GROUP * GROUP) },
            mp,
        })
    }

    #[inline(always)]
    pub fn touch(&self, block: u64) -> u64 {
        (self.leaves.touch(block).0 ^ self.leaf_masks.0.touch(block)).into()
    }

    /// The best palindrome of one block.
    #[inline(always)]
    pub fn leaf(&self, block: u64) -> Checked<Peak> {
        self.leaves.get(block)?.peak(block, &self.mp)
    }

    /// The best palindrome of the blocks from `first` to `last`.
    #[inline(always)]
    pub fn max_of_blocks(&self, first: u64, last: u64) -> Checked<Peak> {
        max_over(
            first,
            last,
            #[inline(always)]
            |first, last| self.leaf(self.leaf_masks.argmax(first, last)?),
            #[inline(always)]
            |first, last| self.max_of_nodes(first, last),
        )
    }

    /// The best palindrome of the nodes from `first` to `last`.
    #[inline(always)]
    pub fn max_of_nodes(&self, first: u64, last: u64) -> Checked<Peak> {
        max_over(
            first,
            last,
            #[inline(always)]
            |first, last| {
                let number = self.node_masks.argmax(first, last)?;
                let node = self.nodes.get(number)?;
                Ok(Peak::new(node.length.into(), number * NODE + u64::from(node.offset)))
            },
            #[inline(always)]
            |first, last| self.table.max(first, last),
        )
    }

    /// Fails unless `sensible`, which says that an answer drawn from the tables is possible.
    #[inline(always)]
    pub fn ensure(&self, sensible: bool) -> Checked<()> {
        self.leaves.ensure(sensible, "it and the other tables contradict each other")
    }
}

/// A range is a piece of a group at each end, and whole groups between them.
#[inline(always)]
fn max_over(
    first: u64,
    last: u64,
    in_group: impl Fn(u64, u64) -> Checked<Peak>,
    of_groups: impl Fn(u64, u64) -> Checked<Peak>,
) -> Checked<Peak> {
    let (first_group, last_group) = (first / GROUP, last / GROUP);
    if first_group == last_group {
        return in_group(first, last);
    }
    let ends =
        in_group(first, first_group * GROUP + GROUP - 1)?.max(in_group(last_group * GROUP, last)?);
    if first_group + 1 == last_group {
        return Ok(ends);
    }
    Ok(ends.max(of_groups(first_group + 1, last_group - 1)?))
}

pub(super) fn block_count(text: &Text<'_>) -> u64 {
    (2 * text.span().end).div_ceil(BLOCK)
}

pub(super) fn build(mut leaves: Vec<Leaf>, mp: Mp<'_>) -> Result<Sections> {
    for (block, leaf) in (0..).zip(&mut leaves).filter(|(_, leaf)| leaf.length() >= LONG) {
        *leaf = Leaf::new(mp.longest_in_block(Span::new(block * BLOCK, (block + 1) * BLOCK))?);
    }
    let (leaf_masks, nodes) =
        build_level(leaves.len(), |block| leaves[block].peak(block as u64, &mp))?;
    let (node_masks, tops) = build_level(nodes.len(), |node| Ok(nodes[node]))?;
    let stored =
        |peak: Peak| Node { length: peak.length() as u32, offset: (peak.centre() % NODE) as u32 };

    let mut sections = Sections::default();
    sections.put(LEAVES, leaves);
    sections.put(NODES, nodes.into_iter().map(stored).collect());
    sections.put(LEAF_MASKS, leaf_masks);
    sections.put(NODE_MASKS, node_masks);
    sections.put(TABLE, SparseTable::build(tops));
    Ok(sections)
}

/// The stack masks of `count` items, and the best of each group of them.
fn build_level(
    count: usize,
    item: impl Fn(usize) -> Checked<Peak>,
) -> Result<(Vec<u16>, Vec<Peak>)> {
    let (mut masks, mut parents) = (Vec::new(), Vec::new());
    reserve(&mut masks, count)?;
    for first in (0..count).step_by(GROUP as usize) {
        let size = (count - first).min(GROUP as usize);
        let mut lengths = [0; GROUP as usize];
        for (offset, length) in lengths[..size].iter_mut().enumerate() {
            *length = item(first + offset)?.length() as u32;
        }
        let group = StackMasks::of_group(&lengths);
        masks.extend_from_slice(&group[..size]);
        parents.push(item(first + group[size - 1].trailing_zeros() as usize)?);
    }
    Ok((masks, parents))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Builds a heap over random short leaves, and compares `ranges` of it with a plain scan.
    fn check(blocks: u64, distinct_lengths: u64, ranges: impl Iterator<Item = (u64, u64)>) {
        let mut random = fastrand::Rng::with_seed(blocks);
        let peaks: Vec<Peak> = (0..blocks)
            .map(|block| {
                Peak::new(random.u64(1..=distinct_lengths), block * BLOCK + random.u64(..BLOCK))
            })
            .collect();
        let no_long_centres = Mp::sections_of_none();
        let mp = Mp::with_centres(&mut no_long_centres.shelf(), 0).unwrap();
        let sections = build(peaks.iter().copied().map(Leaf::new).collect(), mp).unwrap();
        let heap = Heap::with_blocks(&mut sections.shelf(), blocks, mp).unwrap();
        for (first, last) in ranges {
            let range = &peaks[first as usize..=last as usize];
            let longest = range.iter().map(|peak| peak.length()).max().unwrap();
            let leftmost = range.iter().find(|peak| peak.length() == longest).unwrap();
            assert_eq!(
                heap.max_of_blocks(first, last).unwrap(),
                *leftmost,
                "{first}..={last} of {blocks}"
            );
        }
    }

    #[test]
    fn range_maximum_agrees_with_a_scan_for_every_range() {
        for (blocks, distinct_lengths) in
            [(1, 1), (17, 2), (256, 1), (257, 63), (800, 3), (800, 63)]
        {
            check(
                blocks,
                distinct_lengths,
                (0..blocks).flat_map(|first| (first..blocks).map(move |last| (first, last))),
            );
        }
    }

    #[test]
    fn range_maximum_agrees_with_a_scan_across_the_sparse_table() {
        const BLOCKS: u64 = 9_000;
        let mut random = fastrand::Rng::with_seed(4);
        let pairs = (0..20_000).map(|_| (random.u64(..BLOCKS), random.u64(..BLOCKS)));
        check(BLOCKS, 63, pairs.map(|(one, other)| (one.min(other), one.max(other))));
    }
}
