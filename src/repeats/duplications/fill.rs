//! Turns a chain of matches into a path, by aligning what lies between them with a cost for opening a
//! gap, so that one indel is not scattered over chance matches.

use super::arms::Arms;
use super::chain::Match;
use super::cores::{greatest_sum, likelihood};
use crate::repeats::fold::{Path, Step};
use crate::steps;

/// A shorter match with a gap on each side may be chance, and is aligned anew with its surroundings,
/// up to this many symbols.
const TRUSTED: usize = 20;
const MAX_REALIGNED: usize = 100;
/// The least that counts as a patch of unlike sequence.
const MIN_PATCH: u64 = 50;

const MISMATCH: u32 = 3;
const OPEN: u32 = 3;
const EXTEND: u32 = 1;
const NEVER: u32 = u32::MAX / 2;

/// The path from the start of the first match to the end of the last.
pub(super) fn fill(arms: &Arms, chain: &[Match]) -> Path {
    let (mut path, mut costs) = (Path::default(), Vec::new());
    let Some(mut last) = chain.first().map(|&first| Match { length: 0, ..first }) else {
        return path;
    };
    for (at, &here) in chain.iter().enumerate() {
        let is_doubtful = |next: &Match| {
            here.length < TRUSTED
                && ![last.diagonal(), next.diagonal()].contains(&here.diagonal())
                && (0..2).all(|side| next.start[side] - last.end()[side] <= MAX_REALIGNED)
        };
        if chain.get(at + 1).is_some_and(is_doubtful) {
            continue;
        }
        let [left, right] =
            [0, 1].map(|side| &arms.sides()[side][last.end()[side]..here.start[side]]);
        join(left, right, &mut costs, &mut path);
        path.push(Step::Match, here.length as u64);
        last = here;
    }
    path
}

fn join(left: &[u8], right: &[u8], costs: &mut Vec<[u32; 3]>, path: &mut Path) {
    let step = |(one, other): (&u8, &u8)| if one == other { Step::Match } else { Step::Mismatch };
    let pairs = || left.iter().zip(right).map(step);
    // Two gaps cost more than two mismatches.
    if left.len() == right.len() && pairs().filter(|&step| step == Step::Mismatch).count() <= 2 {
        return pairs().for_each(|step| path.push(step, 1));
    }
    let aligned = align_whole(left, right, costs);
    let runs = aligned.runs();
    let worst = greatest_sum(runs, |run| -likelihood(run));
    let (left, right) = Path::from(&runs[worst.clone()]).arms();
    let loss: f64 = runs[worst.clone()].iter().map(|&run| -likelihood(run)).sum();
    // Any two sequences can be aligned, but that would make up differences that are not there.
    if left.min(right) >= MIN_PATCH && loss >= 0.15 * left.max(right) as f64 {
        path.append(&runs[..worst.start]);
        path.append(&[(Step::Left, left), (Step::Right, right)]);
        path.append(&runs[worst.end..]);
    } else {
        path.append(runs);
    }
}

/// Gotoh's algorithm, in a band. A cell has the least cost of ending in a pair, and in each kind of gap.
fn align_whole(left: &[u8], right: &[u8], costs: &mut Vec<[u32; 3]>) -> Path {
    let shorter = left.len().min(right.len());
    let slack = (12 + shorter / 8).min(1 + shorter / 2);
    let behind = slack + left.len().saturating_sub(right.len());
    let ahead = slack + right.len().saturating_sub(left.len());
    let columns = |row: usize| row.saturating_sub(behind)..=right.len().min(row + ahead);
    // Each row has a cell that is never reached on either side of its own.
    let width = right.len().min(behind + ahead) + 3;
    let cell = |row: usize, column: usize| row * width + 1 + column - columns(row).start();
    costs.clear();
    costs.resize((left.len() + 1) * width, [NEVER; 3]);
    steps::count(costs.len() / 16);
    // The cost of going on in the manner `next`, after ending in each manner.
    let onward = |cell: [u32; 3], next: usize| -> [u32; 3] {
        std::array::from_fn(|last| cell[last] + if next > 0 && last != next { OPEN } else { 0 })
    };
    let least = |[one, two, three]: [u32; 3]| one.min(two).min(three);
    costs[1][0] = 0;
    (1..=*columns(0).end()).for_each(|column| costs[1 + column][2] = OPEN + EXTEND * column as u32);
    for (row, &symbol) in (1..).zip(left) {
        let (first, last) = columns(row).into_inner();
        let (above, here) = costs.split_at_mut(cell(row, first));
        let (above, mut before) = (&above[cell(row - 1, first) - 1..], [NEVER; 3]);
        for ((cost, above), column) in here.iter_mut().zip(above.windows(2)).zip(first..=last) {
            let differs = right.get(column.wrapping_sub(1)) != Some(&symbol);
            before = [
                least(above[0]) + if differs { MISMATCH } else { 0 },
                least(onward(above[1], 1)) + EXTEND,
                least(onward(before, 2)) + EXTEND,
            ];
            *cost = before;
        }
    }
    let (mut path, mut row, mut column, mut manner) = (Path::default(), left.len(), right.len(), 0);
    while row + column > 0 {
        let choices = onward(costs[cell(row, column)], manner);
        manner = choices.iter().position(|&cost| cost == least(choices)).unwrap_or(0);
        let step = match manner {
            0 if left[row - 1] == right[column - 1] => Step::Match,
            0 => Step::Mismatch,
            1 => Step::Left,
            _ => Step::Right,
        };
        path.push(step, 1);
        (row, column) = (row - step.takes(1).0 as usize, column - step.takes(1).1 as usize);
    }
    path.reversed()
}
