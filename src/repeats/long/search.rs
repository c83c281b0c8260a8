//! Searches a field block by block, on all cores, and keeps one row for each repeat.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::anchors::{Anchor, Cluster, crowded, gather, pair};
use super::cores::{cores, related_parts};
use super::growth::{realign, sketch};
use super::plan::{Demands, Plan};
use super::rectangles::{Rectangles, holds};
use super::seeds::sample;
use crate::error::{Error, Result};
use crate::repeats::field::Field;
use crate::repeats::fold::{Fold, Step};
use crate::span::Span;

/// A block has about this many seeds, unless the spacer needs more.
const SEEDS_PER_BLOCK: u64 = 1 << 18;
const MAX_BLOCK: u64 = 1 << 22;
/// The most clusters that are grown side by side. The number must not depend on the threads, since
/// a wave sees only what earlier ones have found.
const MAX_WAVE: usize = 256;
/// A block stops once it has aligned its length this many times over, and this much more.
const MAX_DEPTH: u64 = 8;
const ALLOWANCE: u64 = 1 << 21;
/// A sketch with fewer matches may be chance.
const MIN_SKETCH: u64 = 80;

/// The repeats in order, and the places at which a cap may have hidden some.
pub(crate) fn search(field: &Field<'_>, demands: &Demands) -> Result<(Vec<Fold>, Vec<Span>)> {
    let length = field.span.len();
    if length / 2 < demands.min_arm {
        return field.progress.advance(length).map(|()| (Vec::new(), Vec::new()));
    }
    // On a circle, arms are paired the shorter way round, and on the second lap, which leaves room on
    // both sides.
    let lap = if field.is_closed { length } else { 0 };
    let plan =
        Plan::new(demands, if field.is_closed { length / 2 + demands.min_arm } else { length });
    let width = (SEEDS_PER_BLOCK * plan.spacing).min(MAX_BLOCK).max(4 * plan.reach);
    if (width.min(length) + plan.reach).min(length + lap) + demands.min_arm > u32::MAX.into() {
        return Err(Error::limit(
            "`max_spacer` is too wide for a sequence this long; pass one under 800M",
        ));
    }
    let home = Span::new(field.span.start + lap, field.span.end + lap);
    let blocks: Vec<u64> = (home.start..home.end).step_by(width as usize).collect();
    let search_block = |&start: &u64| {
        let own = home.intersect(Span::new(start, start + width));
        // The blocks overlap by an arm, so that no cut splits a short repeat's anchors.
        let lefts = Span::new(start.saturating_sub(demands.min_arm).max(field.span.start), own.end);
        let seen = Span::new(lefts.start, (own.end + plan.reach).min(home.end + lap));
        let found = Block { field, demands, plan: &plan, seen }.search(lefts.len())?;
        field.progress.advance(own.len()).map(|()| found)
    };
    let found: Vec<(Vec<Fold>, Vec<Span>)> =
        blocks.par_iter().with_max_len(1).map(search_block).collect::<Result<_>>()?;
    let mut capped: Vec<Span> = found.iter().flat_map(|(_, capped)| capped).copied().collect();
    capped.sort_unstable();
    capped.dedup_by(|next, place| {
        let touches = next.start <= place.end;
        place.end = if touches { place.end.max(next.end) } else { place.end };
        touches
    });
    let capped =
        capped.into_iter().map(|place| place.intersect(home)).filter(|place| !place.is_empty());
    let capped = capped.map(|place| Span::new(place.start - lap, place.end - lap)).collect();
    Ok((distinct(field, demands, found.into_iter().flat_map(|(folds, _)| folds)), capped))
}

/// Of the folds that have the wanted spacer, drops those that repeat a better one.
fn distinct(field: &Field<'_>, demands: &Demands, folds: impl Iterator<Item = Fold>) -> Vec<Fold> {
    let lap = if field.is_closed { field.span.len() } else { 0 };
    let moved = |span: Span, by: u64| Span::new(span.start + by, span.end + by);
    let spacer = |fold: &Fold| fold.arms()[1].start - fold.arms()[0].end;
    let mut folds: Vec<Fold> = folds.collect();
    for fold in &mut folds {
        if field.is_closed && spacer(fold) > lap - fold.span.len() {
            let [left, right] = fold.arms();
            *fold = Fold {
                span: Span::new(right.start, left.end + lap),
                path: fold.path.clone().reversed(),
            };
            fold.path.swap_arms();
        }
        let start = field.span.start + (fold.span.start - field.span.start) % field.span.len();
        fold.span = Span::new(start, start + fold.span.len());
    }
    folds.retain(|fold| spacer(fold) <= demands.max_spacer);
    folds.sort_by_cached_key(|fold| {
        (Reverse(fold.path.count(Step::Match)), spacer(fold), fold.span)
    });
    let mut kept = Rectangles::default();
    folds.retain(|fold| {
        let [left, right] = fold.arms();
        // On a circle, the same arms may have been found on another lap, or the other way round.
        let forms = [
            [left, right],
            [moved(left, lap), moved(right, lap)],
            [right, moved(left, lap)],
            [moved(right, lap), moved(left, 2 * lap)],
        ];
        let forms = &forms[..if field.is_closed { 4 } else { 1 }];
        let is_new = !forms.iter().any(|&arms| kept.covers_a_quarter_of(arms));
        if is_new {
            forms.iter().for_each(|&arms| kept.insert(arms));
        }
        is_new
    });
    folds.sort_by_key(|fold| fold.span);
    folds
}

/// What an anchor has led to.
struct Grown {
    anchor: Span,
    /// The pairs of arms that need no other look.
    covered: Vec<[Span; 2]>,
    cores: Vec<Fold>,
}

struct Block<'a> {
    field: &'a Field<'a>,
    demands: &'a Demands,
    plan: &'a Plan,
    seen: Span,
}

impl Block<'_> {
    /// Searches from the anchors whose left k-mers lie in its first `width` positions.
    fn search(&self, width: u64) -> Result<(Vec<Fold>, Vec<Span>)> {
        let (anchors, capped) = pair(&sample(self.field, self.seen, self.plan)?, width, self.plan)?;
        let mut clusters = gather(&anchors, self.plan)?;
        drop(anchors);
        let placed = |offsets: Span| {
            Span::new(self.seen.start + offsets.start, self.seen.start + offsets.end)
        };
        let mut capped = crowded(capped, self.plan);
        // The main diagonal of an array comes first, and covers those beside it.
        clusters.sort_unstable_by_key(|cluster| {
            let Anchor { left, right } = cluster.innermost;
            (Reverse(cluster.extent().max(1).ilog2()), right - left, left)
        });
        let (mut found, mut covered, mut aligned) = (Vec::new(), Rectangles::default(), 0);
        let (mut clusters, mut size) = (clusters.into_iter(), 1);
        while clusters.len() > 0 {
            let is_open = |cluster: &Cluster| {
                self.anchors(cluster).into_iter().any(|anchor| !covered.holds(anchor))
            };
            if aligned > MAX_DEPTH * self.seen.len() + ALLOWANCE {
                capped.extend(clusters.filter(is_open).map(
                    |Cluster { outermost, innermost, .. }| {
                        Span::new(outermost.left.into(), (innermost.left + self.plan.k).into())
                    },
                ));
                break;
            }
            let wave: Vec<Cluster> = clusters.by_ref().filter(is_open).take(size).collect();
            let grown: Vec<Vec<_>> = wave
                .par_iter()
                .map(|cluster| self.grow(cluster, &covered))
                .collect::<Result<_>>()?;
            let (mut repeated, aligned_before) = (0, aligned);
            for Grown { anchor, covered: reached, cores } in grown.into_iter().flatten() {
                aligned += reached.iter().map(|[left, _]| left.len()).max().unwrap_or(0);
                if covered.holds(anchor) {
                    repeated += 1;
                } else {
                    reached.into_iter().for_each(|arms| covered.insert(arms));
                    found.extend(cores);
                }
            }
            // In an array, a wave's clusters do one another's work again.
            let is_wasteful = 2 * repeated >= size || aligned - aligned_before > self.seen.len();
            size = if is_wasteful { size.div_ceil(2) } else { MAX_WAVE.min(2 * size) };
        }
        Ok((found, capped.into_iter().map(placed).collect()))
    }

    /// Any of these may have joined its cluster by chance, so each gets a try.
    fn anchors(&self, cluster: &Cluster) -> [Span; 3] {
        let start = self.seen.start;
        [cluster.surest, cluster.outermost, cluster.innermost].map(|Anchor { left, right }| {
            Span::new(start + u64::from(left), start + u64::from(right) + u64::from(self.plan.k))
        })
    }

    fn grow(&self, cluster: &Cluster, covered: &Rectangles) -> Result<Vec<Grown>> {
        let mut grown: Vec<Grown> = Vec::new();
        let (min_arm, lenient) = (self.demands.min_arm, self.demands.for_a_sketch());
        for anchor in self.anchors(cluster) {
            if covered.holds(anchor)
                || grown.iter().flat_map(|one| &one.covered).any(|&arms| holds(arms, anchor))
                || anchor.len() > self.field.span.len()
            {
                continue;
            }
            let sketch = sketch(self.field, anchor)?;
            let is_promising = sketch.path.count(Step::Match) >= MIN_SKETCH
                && sketch.path.identity() >= lenient.min_identity
                || !cores(&sketch, &lenient).is_empty();
            let fold =
                if is_promising { realign(self.field, &sketch, self.demands)? } else { None };
            let parts = fold.map_or_else(Vec::new, |fold| related_parts(&fold, min_arm));
            grown.push(Grown {
                anchor,
                covered: parts.iter().chain([&sketch]).map(Fold::arms).collect(),
                cores: parts.iter().flat_map(|part| cores(part, self.demands)).collect(),
            });
        }
        Ok(grown)
    }
}
