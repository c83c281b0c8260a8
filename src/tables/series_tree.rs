//! The series tree of the long palindromes. The palindromic suffixes of a node fall into
//! arithmetic progressions of lengths, one for each node on its path to the root.

use bytemuck::{Pod, Zeroable};

use super::waq::{self, NO_NODE, Waq};
use crate::archive::{Array, Checked, Sections, Shelf};
use crate::error::Result;
use crate::memory::reserve;

const NODES: &str = "tree.nodes";
const PROGRESSIONS: &str = "tree.progressions";

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    length: u32,
    /// [`NO_NODE`] if the link leads to a short palindrome.
    series_link: u32,
}

/// The lengths of a node's palindromic suffixes that are longer than its series link, its own too.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Progression {
    pub first: u32,
    pub difference: u32,
    pub count: u32,
}

#[derive(Clone, Copy)]
pub(super) struct SeriesTree<'a> {
    nodes: Array<'a, Node>,
    progressions: Array<'a, Progression>,
    waq: Waq<'a>,
}

impl<'a> SeriesTree<'a> {
    pub fn open(shelf: &mut Shelf<'a>) -> Result<Self> {
        Ok(Self {
            nodes: shelf.take(NODES)?,
            progressions: shelf.take(PROGRESSIONS)?,
            waq: Waq::open(shelf)?,
        })
    }

    /// The longest palindromic suffix of `node` with at most `cap` symbols: the three steps of the
    /// paper's Lemma 1. `None` means that it is short, and so outside the tree.
    pub fn longest_suffix(&self, node: u32, cap: u64) -> Checked<Option<u64>> {
        let length = self.length(node)?;
        if length <= cap {
            return Ok(Some(length));
        }
        let too_long = self.waq.highest_above(node, cap)?;
        let Progression { first, difference, count } = self.progressions.get(too_long.into())?;
        if let Some(room) = cap.checked_sub(first.into()) {
            let steps = room.checked_div(difference.into()).filter(|&steps| steps < count.into());
            let steps = steps.ok_or_else(|| {
                self.progressions.senseless("a progression does not reach its node")
            })?;
            return Ok(Some(u64::from(first) + steps * u64::from(difference)));
        }
        match self.nodes.get(too_long.into())?.series_link {
            NO_NODE => Ok(None),
            link => {
                let length = self.length(link)?;
                self.nodes
                    .ensure(length <= cap, "a series link does not lead to a shorter palindrome")?;
                Ok(Some(length))
            }
        }
    }

    fn length(&self, node: u32) -> Checked<u64> {
        Ok(self.nodes.get(node.into())?.length.into())
    }
}

#[derive(Default)]
pub(super) struct SeriesTreeBuilder {
    nodes: Vec<Node>,
    progressions: Vec<Progression>,
}

impl SeriesTreeBuilder {
    /// Adds a node, after its series link, and returns its number.
    pub fn push(&mut self, length: u32, series_link: u32, progression: Progression) -> Result<u32> {
        reserve(&mut self.nodes, 1)?;
        reserve(&mut self.progressions, 1)?;
        self.nodes.push(Node { length, series_link });
        self.progressions.push(progression);
        Ok(self.nodes.len() as u32 - 1)
    }

    pub fn finish(self, sections: &mut Sections) -> Result<()> {
        let node = |id: u32| self.nodes[id as usize];
        let waq =
            waq::build(self.nodes.len() as u32, |id| node(id).series_link, |id| node(id).length)?;
        sections.put(NODES, self.nodes);
        sections.put(PROGRESSIONS, self.progressions);
        sections.append(waq);
        Ok(())
    }
}
