//! The best k hits of a stream.

use std::ops::Range;

use super::Region;
use crate::error::Result;
use crate::memory::reserve;
use crate::sequence::Strand;

/// The `k` hits with the least keys, in order. It holds at most `2 * k`.
pub(super) fn top<T, K: Ord + Copy>(
    hits: impl Iterator<Item = Result<T>>,
    k: usize,
    key: impl Fn(&T) -> Result<K>,
) -> Result<Vec<T>> {
    let mut best: Vec<(K, T)> = Vec::new();
    let mut worst_kept = None;
    for hit in hits.take_while(|_| k > 0) {
        let hit = hit?;
        let key = key(&hit)?;
        if worst_kept.is_some_and(|worst| key > worst) {
            continue;
        }
        reserve(&mut best, 1)?;
        best.push((key, hit));
        if best.len() / 2 >= k {
            worst_kept = Some(best.select_nth_unstable_by_key(k - 1, |&(key, _)| key).1.0);
            best.truncate(k);
        }
    }
    best.sort_unstable_by_key(|&(key, _)| key);
    Ok(best.into_iter().take(k).map(|(_, hit)| hit).collect())
}

impl Region<'_> {
    /// Sorts hits by sequence, and then by start and end along the region's strand.
    pub(super) fn order(&self, sequence: usize, hit: Range<u64>) -> Result<(usize, u64, u64)> {
        let (lap, within) = match self.sequence() {
            Some(sequence) => (sequence.len(), self.range()),
            None => {
                let lap = self.views.catalog.get(sequence as u64)?.span.len();
                (lap, 0..lap)
            }
        };
        // Where a region crosses the origin, positions wrap round.
        let along = match self.strand {
            Strand::Forward => hit.start + lap - within.start,
            Strand::Reverse => within.end + 2 * lap - hit.end,
        };
        Ok((sequence, along % lap, hit.end - hit.start))
    }
}
