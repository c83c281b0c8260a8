//! Pairs seeds with their reversed copies, and gathers the pairs that lie along one diagonal.

use rayon::prelude::*;

use super::plan::Plan;
use super::seeds::Seed;
use crate::error::Result;
use crate::memory::reserve;
use crate::span::Span;

/// A k-mer with more partners than this is frequent, and pairs only with the nearest few.
const MAX_PARTNERS: usize = 32;
const NEAREST_PARTNERS: usize = 8;
/// Anchors whose diagonals are this close may be of one alignment.
const DRIFT: u64 = 64;
const MIN_ANCHORS: u32 = 3;

/// The offsets of two k-mers that pair.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Anchor {
    pub left: u32,
    pub right: u32,
}

impl Anchor {
    /// It is the same all along arms that have no indel.
    fn diagonal(self) -> u64 {
        u64::from(self.left) + u64::from(self.right)
    }
}

/// The anchors whose left offsets are under `end`, sorted, and the offsets that lost some partners.
pub(super) fn pair(seeds: &[Seed], end: u64, plan: &Plan) -> Result<(Vec<Anchor>, Vec<u32>)> {
    let (mut anchors, mut capped) = (Vec::new(), Vec::new());
    for copies in
        seeds.chunk_by(|one, other| one.key() == other.key()).filter(|copies| copies.len() > 1)
    {
        let (plain, turned) = copies.split_at(copies.partition_point(|seed| !seed.is_turned()));
        for (lefts, mut rights) in [(plain, turned), (turned, plain)] {
            // Copies that overlap are a microsatellite, in which one stands for all.
            let mut free_from = 0;
            for left in
                lefts.iter().map(|seed| seed.offset()).take_while(|&left| u64::from(left) < end)
            {
                if u64::from(left) < free_from {
                    continue;
                }
                free_from = u64::from(left) + u64::from(plan.k);
                rights = &rights[rights
                    .iter()
                    .take_while(|right| u64::from(right.offset()) < free_from)
                    .count()..];
                let in_reach = rights
                    .iter()
                    .take(MAX_PARTNERS + 1)
                    .take_while(|right| u64::from(right.offset() - left) <= plan.reach);
                let mut count = in_reach.count();
                if count > MAX_PARTNERS {
                    count = NEAREST_PARTNERS;
                    reserve(&mut capped, 1)?;
                    capped.push(left);
                }
                reserve(&mut anchors, count)?;
                anchors.extend(
                    rights[..count].iter().map(|right| Anchor { left, right: right.offset() }),
                );
            }
        }
    }
    anchors
        .par_sort_unstable_by_key(|anchor| u64::from(anchor.left) << 32 | u64::from(anchor.right));
    Ok((anchors, capped))
}

/// The stretches in which seeds that lost partners follow one another for long enough to have made a
/// cluster. Elsewhere a repeat is found by its other seeds.
pub(super) fn crowded(mut capped: Vec<u32>, plan: &Plan) -> Vec<Span> {
    capped.sort_unstable();
    let most_apart = (plan.window as u32).max(2 * plan.k);
    let runs = capped.chunk_by(|one, next| next - one <= most_apart);
    let spans = runs.map(|run| Span::new(run[0].into(), u64::from(run[run.len() - 1] + plan.k)));
    spans.filter(|span| span.len() >= plan.min_extent).collect()
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cluster {
    pub outermost: Anchor,
    /// The end of its longest streak, which is a run of anchors on just one diagonal. Chance and the
    /// other copies of a tandem unit make none. With no streak, it is one from the inner half.
    pub surest: Anchor,
    pub innermost: Anchor,
    count: u32,
    /// The extents of the last streak and of the longest.
    streak: u32,
    longest: u32,
}

impl Cluster {
    pub fn extent(&self) -> u32 {
        self.innermost.left - self.outermost.left
    }

    fn add(&mut self, anchor: Anchor) {
        let is_in_line = self.count > 0 && anchor.diagonal() == self.innermost.diagonal();
        self.streak = if is_in_line { self.streak + anchor.left - self.innermost.left } else { 0 };
        (self.innermost, self.count) = (anchor, self.count.saturating_add(1));
        if self.streak > self.longest || self.longest == 0 && self.count.is_power_of_two() {
            (self.surest, self.longest) = (anchor, self.streak);
        }
    }
}

/// The clusters of sorted `anchors` that are long enough to be worth aligning.
pub(super) fn gather(anchors: &[Anchor], plan: &Plan) -> Result<Vec<Cluster>> {
    // A growing cluster has the slot of its last diagonal. The slots are a ring, wide enough for all
    // the diagonals that are in play at once.
    let slots = ((plan.reach + 2 * plan.max_gap) / DRIFT + 4).next_power_of_two() as usize;
    let (mut growing, mut found) = (Vec::new(), Vec::new());
    reserve(&mut growing, if anchors.is_empty() { 0 } else { slots })?;
    growing.resize(if anchors.is_empty() { 0 } else { slots }, Cluster::default());
    let mut close = |cluster: Cluster| {
        if cluster.count >= MIN_ANCHORS && u64::from(cluster.extent() + plan.k) >= plan.min_extent {
            found.push(cluster);
        }
    };
    for &anchor in anchors {
        let home = (anchor.diagonal() / DRIFT) as usize;
        let continues = |&slot: &usize| {
            let Cluster { innermost, count, .. } = growing[slot];
            count > 0
                && u64::from(anchor.left - innermost.left) <= plan.max_gap
                && anchor.diagonal().abs_diff(innermost.diagonal()) < DRIFT
        };
        let near = [home, home + 1, home + slots - 1].map(|slot| slot & (slots - 1));
        let mut cluster = match near.into_iter().find(continues) {
            Some(slot) => std::mem::take(&mut growing[slot]),
            None => Cluster { outermost: anchor, ..Cluster::default() },
        };
        cluster.add(anchor);
        close(std::mem::replace(&mut growing[near[0]], cluster));
    }
    growing.into_iter().for_each(close);
    Ok(found)
}
