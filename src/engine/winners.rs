//! Ranks a whole input as one, though it comes in parts.
//!
//! It keeps the sequences that hold the best palindromes so far. The ranking of just those, in their
//! order, starts as that of all would.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::request::Request;
use super::search::Kind;
use crate::error::Result;
use crate::index::{Index, joined};
use crate::search::Mode;

pub(super) struct Winners<'r> {
    request: &'r Request,
    k: u64,
    /// The k greatest lengths so far.
    lengths: BinaryHeap<Reverse<u64>>,
    /// What is left of each part, behind the length of its best.
    kept: Vec<(u64, Index)>,
}

impl<'r> Winners<'r> {
    /// `None` unless the request ranks its input as one.
    pub fn of(request: &'r Request) -> Option<Self> {
        let (search, selection) = (&request.search, &request.selection);
        let is_whole =
            search.kind == Kind::Query && !selection.per_sequence && !selection.per_sample;
        let k = search.k.unwrap_or(1);
        is_whole.then(|| Self { request, k, lengths: BinaryHeap::new(), kept: Vec::new() })
    }

    pub fn keeps_all(&self) -> bool {
        self.k == u64::MAX
    }

    /// Takes a part that is not the last.
    pub fn add(&mut self, part: &Index) -> Result<()> {
        let Request { search, selection, .. } = self.request;
        search.check(part.whole())?;
        let (mut ids, mut best) = (Vec::new(), 0);
        match search.mode {
            // These are the first sequence's, and the last one's.
            Mode::Prefixes => ids.extend(self.kept.is_empty().then_some(0)),
            Mode::Suffixes => {}
            _ => {
                for found in search.ranked(selection.shaped(part.whole()))? {
                    let found = found?;
                    // Of equals, the earlier wins.
                    if found.length() <= self.to_beat() {
                        break;
                    }
                    self.lengths.push(Reverse(found.length()));
                    if self.lengths.len() as u64 > self.k {
                        self.lengths.pop();
                    }
                    best = best.max(found.length());
                    ids.push(found.sequence);
                }
            }
        }
        if !ids.is_empty() {
            let least = self.to_beat();
            self.kept.retain(|&(best, _)| best >= least);
            ids.sort_unstable();
            ids.dedup();
            self.kept.push((best, joined([(part, ids)])?));
        }
        Ok(())
    }

    /// The index to rank.
    pub fn with_last(self, last: Index) -> Result<Index> {
        if self.kept.is_empty() {
            return Ok(last);
        }
        let all = self.kept.iter().map(|(_, index)| index).chain([&last]);
        joined(all.map(|index| (index, (0..index.sequence_count()).collect())))
    }

    fn to_beat(&self) -> u64 {
        let least = self.lengths.peek().filter(|_| self.lengths.len() as u64 == self.k);
        least.map_or(0, |&Reverse(length)| length)
    }
}
