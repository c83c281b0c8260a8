//! LSufPal and LPrePal: the longest palindrome that ends, or starts, at each position. They are
//! stored only where that is long, which is inside the islands.

use super::palindromic_tree::PalindromicTree;
use super::series_tree::SeriesTree;
use crate::archive::{Checked, Sections, Shelf};
use crate::error::Result;
use crate::memory::reserve;
use crate::sequence::Text;
use crate::span::Span;
use crate::sparse::{SparseArray, SparseBuilder, SparseNames};

const LSUFPAL: SparseNames = SparseNames { trie: "lsufpal.trie", values: "lsufpal.nodes" };
const LPREPAL: SparseNames = SparseNames { trie: "lprepal.trie", values: "lprepal.nodes" };

#[derive(Clone, Copy)]
pub(crate) struct Islands<'a> {
    ending_at: SparseArray<'a, u32>,
    starting_at: SparseArray<'a, u32>,
    tree: SeriesTree<'a>,
}

impl<'a> Islands<'a> {
    pub(super) fn open(shelf: &mut Shelf<'a>, text: &Text<'_>) -> Result<Self> {
        Ok(Self {
            ending_at: SparseArray::open(shelf, LSUFPAL, text.span().end)?,
            starting_at: SparseArray::open(shelf, LPREPAL, text.span().end)?,
            tree: SeriesTree::open(shelf)?,
        })
    }

    /// The longest palindrome of at most `cap` symbols that ends at `end`. `None` if it is short.
    pub fn suffix(&self, end: u64, cap: u64) -> Checked<Option<u64>> {
        self.ending_at.get(end)?.map_or(Ok(None), |node| self.tree.longest_suffix(node, cap))
    }

    /// The same for one that starts at `start`: a palindrome's prefixes mirror its suffixes.
    pub fn prefix(&self, start: u64, cap: u64) -> Checked<Option<u64>> {
        self.starting_at.get(start)?.map_or(Ok(None), |node| self.tree.longest_suffix(node, cap))
    }

    pub(super) fn ensure_at_least(&self, entries: u64) -> Checked<()> {
        let stored = self.ending_at.values.len() + self.starting_at.values.len();
        self.ending_at.values.ensure(stored >= entries, "it is not what the sequences imply")
    }
}

pub(super) fn build(text: &Text<'_>, islands: &[Span]) -> Result<Sections> {
    let mut tree = PalindromicTree::new(text.pairing());
    let (mut ending_at, mut starting_at) = (SparseBuilder::default(), SparseBuilder::default());
    let (mut symbols, mut starts): (Vec<u32>, Vec<(u64, u32)>) = (Vec::new(), Vec::new());
    for island in islands {
        symbols.clear();
        reserve(&mut symbols, island.len() as usize)?;
        text.for_each_code(*island, |code| symbols.push(code))?;
        tree.add(&symbols, |length, node| ending_at.push(island.start + length, node))?;

        // Read backwards and complemented, a palindrome is itself: this pass meets the same nodes.
        symbols.reverse();
        symbols.iter_mut().for_each(|code| *code ^= text.pairing().complement());
        tree.add(&symbols, |length, node| {
            reserve(&mut starts, 1)?;
            starts.push((island.end - length, node));
            Ok(())
        })?;
        starts.drain(..).rev().try_for_each(|(start, node)| starting_at.push(start, node))?;
    }
    drop((symbols, starts));

    let mut sections = Sections::default();
    ending_at.finish(&mut sections, LSUFPAL, text.span().end)?;
    starting_at.finish(&mut sections, LPREPAL, text.span().end)?;
    tree.into_series_tree().finish(&mut sections)?;
    Ok(sections)
}
