//! Ranks several circles as one, by merging their rankings.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use super::ranking::{Layout, TurnedRanking};
use crate::archive::Checked;
use crate::memory::reserve;
use crate::pairs::Tape;
use crate::sequence::Catalog;
use crate::span::Span;

pub(crate) struct CirclesRanking<'a> {
    layout: Layout<'a>,
    catalog: &'a Catalog<'a>,
    /// Each sequence's next palindrome.
    heads: BinaryHeap<(u64, Reverse<u64>, Span)>,
    /// Only a sequence that has had its turn keeps its ranking.
    begun: HashMap<u64, TurnedRanking<'a>>,
}

impl<'a> CirclesRanking<'a> {
    pub fn new(layout: Layout<'a>, catalog: &'a Catalog<'a>, ids: Range<u64>) -> Checked<Self> {
        let mut heads = Vec::new();
        for id in ids {
            let circle = catalog.get(id)?.span;
            if !circle.is_empty()
                && let Some(first) = ranking_of(layout, circle)?.next(1)?
            {
                reserve(&mut heads, 1)?;
                heads.push((first.len(), Reverse(id), first));
            }
        }
        Ok(Self { layout, catalog, heads: heads.into(), begun: HashMap::new() })
    }

    /// The next palindrome, with the number of its sequence.
    pub fn next(&mut self, min_length: u64) -> Checked<Option<(u64, Span)>> {
        let Some((_, Reverse(id), span)) =
            self.heads.pop().filter(|&(length, ..)| length >= min_length)
        else {
            return Ok(None);
        };
        let ranking = match self.begun.entry(id) {
            Entry::Occupied(begun) => begun.into_mut(),
            Entry::Vacant(place) => {
                let mut ranking = ranking_of(self.layout, self.catalog.get(id)?.span)?;
                ranking.next(1)?;
                place.insert(ranking)
            }
        };
        match ranking.next(min_length)? {
            Some(next) => self.heads.push((next.len(), Reverse(id), next)),
            None => drop(self.begun.remove(&id)),
        }
        Ok(Some((id, span)))
    }
}

fn ranking_of(layout: Layout<'_>, circle: Span) -> Checked<TurnedRanking<'_>> {
    TurnedRanking::new(Layout {
        tape: Tape { circle: Some(circle), ..layout.tape },
        span: circle,
        ..layout
    })
}
