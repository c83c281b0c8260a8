//! Weighted ancestor queries in O(1) time and O(nodes) words, on a forest of depth at most 64
//! whose weights grow downwards.
//!
//! Each node belongs to a list of at most 64 nodes, sorted by weight, and has a bitmask of its own
//! ancestors in that list. A query ranks its weight in the list and takes the next ancestor.
//!
//! - A **micro tree** is a largest subtree of at most 64 nodes. It is one list.
//! - Every other node is a **macro** node, and shares the root path of a lowest macro node below
//!   it. Each of those has 64 nodes under it, which pay for its path.

use bytemuck::{Pod, Zeroable};

use crate::archive::{Array, Checked, Sections, Shelf};
use crate::bits;
use crate::error::Result;
use crate::memory::reserve;

const ENTRIES: &str = "waq.entries";
const WEIGHTS: &str = "waq.weights";
const MEMBERS: &str = "waq.members";
const MAX_LIST: u32 = 64;
pub(super) const NO_NODE: u32 = u32::MAX;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    /// The node and its ancestors, among the members of its list.
    ancestors: u64,
    /// Where its list starts.
    list: u32,
    /// The macro node from which its micro tree hangs, or [`NO_NODE`].
    above: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Waq<'a> {
    entries: Array<'a, Entry>,
    weights: Array<'a, u32>,
    members: Array<'a, u32>,
}

impl<'a> Waq<'a> {
    pub fn open(shelf: &mut Shelf<'a>) -> Result<Self> {
        Ok(Self {
            entries: shelf.take(ENTRIES)?,
            weights: shelf.take(WEIGHTS)?,
            members: shelf.take(MEMBERS)?,
        })
    }

    /// The ancestor nearest the root that weighs more than `limit`, as `node` itself must.
    pub fn highest_above(&self, node: u32, limit: u64) -> Checked<u32> {
        let entry = self.entries.get(node.into())?;
        if entry.above != NO_NODE
            && let Some(found) = self.search(self.entries.get(entry.above.into())?, limit)?
        {
            return Ok(found);
        }
        self.search(entry, limit)?
            .ok_or_else(|| self.entries.senseless("a node is not in its own list"))
    }

    fn search(&self, entry: Entry, limit: u64) -> Checked<Option<u32>> {
        let weights = self.weights.slice(entry.list.into(), bits::width(entry.ancestors))?;
        let rank: u64 = weights.iter().map(|&weight| u64::from(u64::from(weight) <= limit)).sum();
        let heavier = bits::ones(entry.ancestors & !bits::low(rank)).next();
        heavier.map(|place| self.members.get(u64::from(entry.list) + place)).transpose()
    }
}

/// Builds the tables of nodes `0..count`, among which a parent comes before its children.
pub(super) fn build(
    count: u32,
    parent: impl Fn(u32) -> u32,
    weight: impl Fn(u32) -> u32,
) -> Result<Sections> {
    let mut sizes = filled(count, 1_u32)?;
    for node in (0..count).rev().filter(|&node| parent(node) != NO_NODE) {
        sizes[parent(node) as usize] += sizes[node as usize];
    }
    let mut lists = Lists {
        entries: filled(count, Entry { ancestors: 0, list: 0, above: NO_NODE })?,
        members: Vec::new(),
    };
    lists.add_micro_trees(&sizes, &parent, &weight)?;
    lists.add_macro_paths(&sizes, &parent)?;

    let mut weights = sizes;
    weights.clear();
    reserve(&mut weights, lists.members.len())?;
    weights.extend(lists.members.iter().map(|&node| weight(node)));
    let mut sections = Sections::default();
    sections.put(ENTRIES, lists.entries);
    sections.put(WEIGHTS, weights);
    sections.put(MEMBERS, lists.members);
    Ok(sections)
}

struct Lists {
    entries: Vec<Entry>,
    members: Vec<u32>,
}

impl Lists {
    fn add_micro_trees(
        &mut self,
        sizes: &[u32],
        parent: impl Fn(u32) -> u32,
        weight: impl Fn(u32) -> u32,
    ) -> Result<()> {
        let is_micro = |node: u32| node != NO_NODE && sizes[node as usize] <= MAX_LIST;
        let micro_nodes = || (0..sizes.len() as u32).filter(|&node| is_micro(node));
        reserve(&mut self.members, sizes.len())?;
        for node in micro_nodes() {
            let entry = if is_micro(parent(node)) {
                self.entries[parent(node) as usize]
            } else {
                let list = self.members.len();
                self.members.resize(list + sizes[node as usize] as usize, NO_NODE);
                Entry { ancestors: 0, list: list as u32, above: parent(node) }
            };
            self.entries[node as usize] = entry;
            let free =
                self.members[entry.list as usize..].iter_mut().find(|member| **member == NO_NODE);
            *free.expect("the list has a place for each node of its tree") = node;
        }
        for root in micro_nodes().filter(|&node| !is_micro(parent(node))) {
            let list = &mut self.members[self.entries[root as usize].list as usize..]
                [..sizes[root as usize] as usize];
            list.sort_unstable_by_key(|&node| (weight(node), node));
            for (place, &node) in list.iter().enumerate() {
                let inherited =
                    if node == root { 0 } else { self.entries[parent(node) as usize].ancestors };
                self.entries[node as usize].ancestors = inherited | 1 << place;
            }
        }
        Ok(())
    }

    fn add_macro_paths(&mut self, sizes: &[u32], parent: impl Fn(u32) -> u32) -> Result<()> {
        // Going backwards, a macro node that no path has covered yet has no macro node below it.
        for lowest in (0..sizes.len()).rev().filter(|&node| sizes[node] > MAX_LIST) {
            if self.entries[lowest].ancestors != 0 {
                continue;
            }
            let list = self.members.len();
            reserve(&mut self.members, MAX_LIST as usize)?;
            self.members.extend(std::iter::successors(Some(lowest as u32), |&node| {
                Some(parent(node)).filter(|&up| up != NO_NODE)
            }));
            self.members[list..].reverse();
            for (depth, &node) in (1..).zip(&self.members[list..]) {
                self.entries[node as usize] =
                    Entry { ancestors: bits::low(depth), list: list as u32, above: NO_NODE };
            }
        }
        Ok(())
    }
}

fn filled<T: Clone>(count: u32, value: T) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, count as usize)?;
    items.resize(count as usize, value);
    Ok(items)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Parents and weights of a forest in which each node hangs from one of the last `reach`.
    fn forest(random: &mut fastrand::Rng, count: usize, reach: usize) -> (Vec<u32>, Vec<u32>) {
        let (mut parents, mut weights, mut depths) = (vec![NO_NODE], vec![1], vec![1]);
        for node in 1..count {
            let mut parent = random.usize(node.saturating_sub(reach)..node);
            while depths[parent] == 64 {
                parent = random.usize(..node);
            }
            let is_root = random.u32(..200) == 0;
            parents.push(if is_root { NO_NODE } else { parent as u32 });
            weights.push(if is_root { 0 } else { weights[parent] } + random.u32(1..4));
            depths.push(if is_root { 1 } else { depths[parent] + 1 });
        }
        (parents, weights)
    }

    #[test]
    fn agrees_with_a_walk_up_the_links_in_linear_space() {
        let mut random = fastrand::Rng::with_seed(2);
        for (count, reach) in
            [(1, 1), (64, 1), (65, 3), (66, 100), (3000, 1), (3000, 4), (3000, 60), (3000, 3000)]
        {
            let (parents, weights) = forest(&mut random, count, reach);
            let sections =
                build(count as u32, |node| parents[node as usize], |node| weights[node as usize])
                    .unwrap();
            let waq = Waq::open(&mut sections.shelf()).unwrap();
            assert!(waq.members.len() <= 2 * count as u64);
            for node in 0..count {
                for limit in 0..weights[node] {
                    let mut walked = node;
                    while parents[walked] != NO_NODE && weights[parents[walked] as usize] > limit {
                        walked = parents[walked] as usize;
                    }
                    assert_eq!(
                        waq.highest_above(node as u32, limit.into()).unwrap(),
                        walked as u32
                    );
                }
            }
        }
    }
}
