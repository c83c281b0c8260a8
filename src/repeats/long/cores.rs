//! Chooses the parts of an alignment that are long and alike enough to report.

use std::ops::Range;

use super::plan::{Demands, MAX_PATCH, SLOP};
use crate::repeats::fold::{Fold, Path, Step};
use crate::span::Span;

type Run = (Step, u64);

/// What a run says for the arms being related there, in matches. It is lenient enough for raw reads.
fn likelihood((step, count): Run) -> f64 {
    let count = count as f64;
    match step {
        Step::Match => count,
        Step::Mismatch => -2.0 * count,
        // After a long gap, some 80 more matches must show that this is still the same repeat.
        Step::Left | Step::Right => -1.5 - count / 4.0 - (0.75 * (count - 30.0)).clamp(0.0, 80.0),
    }
}

/// The parts of an alignment that are more than chance, and `min_arm` long.
pub(super) fn related_parts(fold: &Fold, min_arm: u64) -> Vec<Fold> {
    let is_wide = |&(step, count): &Run| step.is_gap() && count > MAX_PATCH + SLOP / 4;
    let best = |path: &Path| {
        Some(greatest_sum(path.runs(), likelihood))
            .filter(|best| !best.is_empty() && is_long(path, min_arm))
    };
    let mut start = 0;
    let pieces =
        fold.path.runs().chunk_by(|one, next| !(is_wide(one) && is_wide(next))).map(|runs| {
            start += runs.len();
            part(fold, start - runs.len()..start)
        });
    pieces
        .flat_map(|piece| cut_out(&piece, best))
        .filter(|part| is_long(&part.path, min_arm))
        .collect()
}

/// The whole alignment, less its ragged ends, if it meets `demands`, and otherwise its best cores.
pub(super) fn cores(fold: &Fold, demands: &Demands) -> Vec<Fold> {
    cut_out(fold, |path| best_core(path, demands))
}

/// Takes the runs that `choose` gives, and then does the same on either side of them.
fn cut_out(fold: &Fold, choose: impl Fn(&Path) -> Option<Range<usize>>) -> Vec<Fold> {
    let (mut found, mut rest) = (Vec::new(), vec![fold.clone()]);
    while let Some(fold) = rest.pop() {
        if let Some(core) = choose(&fold.path) {
            rest.extend([
                part(&fold, 0..core.start),
                part(&fold, core.end..fold.path.runs().len()),
            ]);
            found.push(part(&fold, core));
        }
    }
    found
}

fn is_long(path: &Path, min_arm: u64) -> bool {
    path.arms().0.min(path.arms().1) >= min_arm
}

fn part(fold: &Fold, runs: Range<usize>) -> Fold {
    let (left, right) = Path::from(&fold.path.runs()[..runs.start]).arms();
    Fold {
        span: Span::new(fold.span.start + left, fold.span.end - right),
        path: fold.path.runs()[runs].into(),
    }
}

fn best_core(path: &Path, demands: &Demands) -> Option<Range<usize>> {
    if !is_long(path, demands.min_arm) {
        return None;
    }
    let runs = path.runs();
    let is_enough = |range: &Range<usize>| {
        let path = Path::from(&runs[range.clone()]);
        is_long(&path, demands.min_arm) && path.identity() >= demands.min_identity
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
        Step::Left | Step::Right if errors > 0.12 => likelihood((step, count.min(30))),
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

pub(super) fn greatest_sum(runs: &[Run], value: impl Fn(Run) -> f64) -> Range<usize> {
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
