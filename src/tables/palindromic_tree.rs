//! The palindromic tree of the islands: a node for each distinct palindrome in them. Only the build
//! needs it whole. Queries keep the [series tree](super::series_tree) of its long nodes.

use std::collections::HashMap;

use super::series_tree::{Progression, SeriesTreeBuilder};
use super::waq::NO_NODE;
use crate::error::{Error, Result};
use crate::memory::reserve;
use crate::sequence::Pairing;
use crate::sequence::kernel::LONG;

/// The empty palindrome.
const EMPTY: u32 = 0;
/// The paper's auxiliary node of length -1, the parent of the single symbols.
const AUXILIARY: u32 = 1;
/// Leaves room in 32 bits for the WAQ tables, which list some nodes twice.
const MAX_NODES: usize = 1 << 31;

#[derive(Clone, Copy)]
struct Node {
    length: u32,
    /// The longest proper palindromic suffix.
    suffix_link: u32,
    /// The longest such suffix whose own step down to its suffix link is a different one.
    series_link: u32,
    /// The number in the series tree, if the node is long.
    long_id: u32,
    /// Nearly every long palindrome has one child at most, which is kept here without hashing.
    first_symbol: u32,
    first_child: u32,
}

pub(super) struct PalindromicTree {
    pairing: Pairing,
    nodes: Vec<Node>,
    later_children: HashMap<(u32, u32), u32>,
    series: SeriesTreeBuilder,
}

impl PalindromicTree {
    pub fn new(pairing: Pairing) -> Self {
        let root = Node {
            length: 0,
            suffix_link: AUXILIARY,
            series_link: EMPTY,
            long_id: NO_NODE,
            first_symbol: 0,
            first_child: NO_NODE,
        };
        Self {
            pairing,
            nodes: vec![root; 2],
            later_children: HashMap::new(),
            series: SeriesTreeBuilder::default(),
        }
    }

    /// Adds the palindromes of `symbols`. Wherever the longest palindromic suffix of a prefix is
    /// long, calls `visit` with the prefix's length and that suffix's number in the series tree.
    pub fn add(
        &mut self,
        symbols: &[u32],
        mut visit: impl FnMut(u64, u32) -> Result<()>,
    ) -> Result<()> {
        let mut suffix = EMPTY;
        for at in 0..symbols.len() {
            suffix = match self.extendable(suffix, symbols, at) {
                None => EMPTY,
                Some(parent) => match self.child(parent, symbols[at]) {
                    Some(known) => known,
                    None => self.add_child(parent, symbols, at)?,
                },
            };
            if self.node(suffix).long_id != NO_NODE {
                visit(at as u64 + 1, self.node(suffix).long_id)?;
            }
        }
        Ok(())
    }

    pub fn into_series_tree(self) -> SeriesTreeBuilder {
        self.series
    }

    /// The longest suffix of `node`, which ends before `at`, that the symbol at `at` extends.
    fn extendable(&self, mut node: u32, symbols: &[u32], at: usize) -> Option<u32> {
        let partner = symbols[at] ^ self.pairing.complement();
        while node != AUXILIARY {
            let length = self.node(node).length as usize;
            if length < at && symbols[at - length - 1] == partner {
                return Some(node);
            }
            node = self.node(node).suffix_link;
        }
        // One symbol is a palindrome only if it pairs with itself.
        (partner == symbols[at]).then_some(AUXILIARY)
    }

    fn add_child(&mut self, parent: u32, symbols: &[u32], at: usize) -> Result<u32> {
        if self.nodes.len() == MAX_NODES {
            return Err(Error::limit(
                "an index holds at most 2^31 distinct palindromes in long ones; split the input",
            ));
        }
        let (length, suffix_link) = if parent == AUXILIARY {
            (1, EMPTY)
        } else {
            let shorter = self.extendable(self.node(parent).suffix_link, symbols, at);
            (
                self.node(parent).length + 2,
                shorter.and_then(|node| self.child(node, symbols[at])).unwrap_or(EMPTY),
            )
        };
        let link = self.node(suffix_link);
        let difference = length - link.length;
        let continues_series = difference == link.length - self.node(link.suffix_link).length;
        let series_link = if continues_series { link.series_link } else { suffix_link };

        let mut long_id = NO_NODE;
        if u64::from(length) >= LONG {
            let below = self.node(series_link);
            let progression = Progression {
                first: below.length + difference,
                difference,
                count: (length - below.length) / difference,
            };
            long_id = self.series.push(length, below.long_id, progression)?;
        }
        let id = self.nodes.len() as u32;
        reserve(&mut self.nodes, 1)?;
        self.nodes.push(Node {
            length,
            suffix_link,
            series_link,
            long_id,
            first_symbol: 0,
            first_child: NO_NODE,
        });
        match &mut self.nodes[parent as usize] {
            node if node.first_child == NO_NODE => {
                (node.first_symbol, node.first_child) = (symbols[at], id)
            }
            _ => drop(self.later_children.insert((parent, symbols[at]), id)),
        }
        Ok(id)
    }

    fn child(&self, parent: u32, symbol: u32) -> Option<u32> {
        match self.node(parent) {
            Node { first_child: NO_NODE, .. } => None,
            node if node.first_symbol == symbol => Some(node.first_child),
            _ => self.later_children.get(&(parent, symbol)).copied(),
        }
    }

    fn node(&self, id: u32) -> Node {
        self.nodes[id as usize]
    }
}
