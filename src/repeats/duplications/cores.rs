//! Chooses the parts of an alignment that are long and alike enough to report.

use std::ops::Range;

use super::plan::Demands;
use crate::repeats::fold::{Fold, Path, Step};
use crate::span::Span;

type Run = (Step, u64);

/// The whole alignment, less its ragged ends, if it meets `demands`, and otherwise its best cores.
pub(super) fn cores(fold: &Fold, demands: &Demands) -> Vec<Fold> {
    let (mut found, mut rest) = (Vec::new(), vec![fold.clone()]);
    while let Some(fold) = rest.pop() {
        if let Some(core) = best_core(&fold.path, demands) {
            rest.extend([
                part(&fold, 0..core.start),
                part(&fold, core.end..fold.path.runs().len()),
            ]);
            found.push(part(&fold, core));
        }
    }
    found
}

fn part(fold: &Fold, runs: Range<usize>) -> Fold {
    let (left, right) = Path::from(&fold.path.runs()[..runs.start]).arms();
    Fold {
        span: Span::new(fold.span.start + left, fold.span.end - right),
        path: fold.path.runs()[runs].into(),
    }
}

fn best_core(path: &Path, demands: &Demands) -> Option<Range<usize>> {
    let is_long = |path: &Path| path.arms().0.min(path.arms().1) >= demands.min_arm;
    if !is_long(path) {
        return None;
    }
    let runs = path.runs();
    let is_enough = |range: &Range<usize>| {
        let path = Path::from(&runs[range.clone()]);
        is_long(&path) && path.identity() >= demands.min_identity
    };
    // A sum of these is positive just where the identity is above the least that is wanted.
    let least = demands.min_identity;
    let surplus = |(step, count): Run| match step {
        Step::Match => (100.0 - least + 1e-9) * count as f64,
        Step::Mismatch => -least * count as f64,
        Step::Left | Step::Right => -least,
    };
    // The more alike the arms are, the less a few chance matches past their ends count.
    let errors = 1.0 - path.identity() / 100.0;
    let penalty: f64 = [(0.01, 5.0), (0.04, 3.0)]
        .into_iter()
        .find(|&(rate, _)| errors < rate)
        .map_or(2.0, |(_, penalty)| penalty);
    let penalty = penalty.min(least / (100.0 - least));
    let evidence = |(step, count): Run| match step {
        Step::Match => count as f64,
        Step::Mismatch => -penalty * count as f64,
        Step::Left | Step::Right => -penalty - count.min(30) as f64,
    };
    let trimmed = |range: Range<usize>| {
        let inner = greatest_sum(&runs[range.clone()], evidence);
        range.start + inner.start..range.start + inner.end
    };
    let whole = trimmed(0..runs.len());
    if is_enough(&whole) {
        return Some(whole);
    }
    [greatest_sum(runs, surplus), longest_surplus(runs, surplus)]
        .into_iter()
        .map(trimmed)
        .find(is_enough)
}

fn greatest_sum(runs: &[Run], value: impl Fn(Run) -> f64) -> Range<usize> {
    let (mut best, mut best_sum, mut start, mut sum) = (0..0, 0.0, 0, 0.0);
    for (at, &run) in runs.iter().enumerate() {
        sum += value(run);
        if sum <= 0.0 {
            (start, sum) = (at + 1, 0.0);
        } else if sum > best_sum {
            (best, best_sum) = (start..at + 1, sum);
        }
    }
    best
}

/// The runs with the most pairs whose values do not add up to less than zero.
fn longest_surplus(runs: &[Run], value: impl Fn(Run) -> f64) -> Range<usize> {
    // The sum and the pairs before each run, and the runs before which the sum is at a new low.
    let (mut sums, mut lows) = (vec![(0.0, 0)], vec![0]);
    let (mut best, mut best_pairs) = (0..0, 0);
    for (at, &run) in runs.iter().enumerate() {
        let (sum, pairs) =
            (sums[at].0 + value(run), sums[at].1 + if run.0.is_gap() { 0 } else { run.1 });
        sums.push((sum, pairs));
        match lows.get(lows.partition_point(|&low| sums[low].0 > sum)) {
            Some(&start) if pairs - sums[start].1 > best_pairs => {
                (best, best_pairs) = (start..at + 1, pairs - sums[start].1)
            }
            Some(_) => {}
            None => lows.push(at + 1),
        }
    }
    best
}
