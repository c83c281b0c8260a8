//! Turns a chain of matches into a path, by aligning what lies between them with a cost for opening a
//! gap, so that one indel is not scattered over chance matches.

use super::arms::Arms;
use super::chain::Match;
use super::cores::greatest_sum;
use crate::repeats::fold::{Path, Step};
use crate::steps;

/// A match between two gaps may be chance unless it is this much longer than they are.
const TRUSTED: usize = 20;
/// The most symbols that are aligned anew: around such a match, besides its gaps; between two gaps in a
/// tandem repeat; and at once.
const MAX_BY_CHANCE: usize = 64;
const MAX_IN_TANDEM: usize = 1000;
const MAX_IN_ALL: usize = 3000;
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
    let mut rest = chain;
    while !rest.is_empty() {
        let mut skipped = 0;
        while let more @ 1.. =
            doubtful(arms, last, rest[..skipped].last().unwrap_or(&last), &rest[skipped..])
        {
            skipped += more;
        }
        let here = rest[skipped];
        // The band must hold the way that the chain took.
        let straight = last.diagonal().min(here.diagonal())..=last.diagonal().max(here.diagonal());
        let detour = |one: &Match| {
            one.diagonal().abs_diff(one.diagonal().clamp(*straight.start(), *straight.end()))
        };
        let detour = rest[..skipped].iter().map(detour).max().unwrap_or(0);
        let [left, right] =
            [0, 1].map(|side| &arms.sides()[side][last.end()[side]..here.start[side]]);
        join(left, right, detour, &mut costs, &mut path);
        path.push(Step::Match, here.length as u64);
        (last, rest) = (here, &rest[skipped + 1..]);
    }
    path
}

/// How many of the next matches lie between two gaps that might be better as one, and are to be aligned
/// anew. The last never is. `last` is the last match that stays, and `before` the one just before them.
fn doubtful(arms: &Arms, last: Match, before: &Match, ahead: &[Match]) -> usize {
    let [here, later @ ..] = ahead else { return 0 };
    let within =
        |most: usize, one: &Match| (0..2).all(|side| one.start[side] - last.end()[side] <= most);
    let is_chance = |next: &Match| {
        let gaps = [before, next].map(|other| other.diagonal().abs_diff(here.diagonal()));
        let room = MAX_IN_TANDEM.min(MAX_BY_CHANCE + 3 * (gaps[0] + gaps[1]));
        gaps[1] > 0 && here.length < TRUSTED + gaps[0] + gaps[1] && within(room, next)
    };
    // In a tandem repeat, the whole units of a gap could as well have come on the other side of a match.
    let [left, right] = here.start.map(|start| start + here.length / 2);
    let may_shift =
        |by: isize| left.checked_add_signed(by).is_some_and(|left| arms.matches(left, right) >= 8);
    let holds_units = |gap: isize| (1..=gap.abs()).any(|unit| may_shift(unit * gap.signum()));
    let is_tandem = |two: &[Match]| {
        let gap = two[1].diagonal() - two[0].diagonal();
        gap != 0 && (holds_units(gap) || holds_units(before.diagonal() - here.diagonal()))
    };
    if here.diagonal() == before.diagonal() {
        0
    } else if later.first().is_some_and(is_chance) {
        1
    } else {
        let is_near =
            |one: &Match| one.start[0] - here.start[0] <= MAX_IN_TANDEM && within(MAX_IN_ALL, one);
        let mut near = ahead.windows(2).take_while(|two| is_near(&two[1]));
        near.position(is_tandem).map_or(0, |at| at + 1)
    }
}

fn join(left: &[u8], right: &[u8], detour: usize, costs: &mut Vec<[u32; 3]>, path: &mut Path) {
    let step = |(one, other): (&u8, &u8)| if one == other { Step::Match } else { Step::Mismatch };
    let pairs = || left.iter().zip(right).map(step);
    // Two gaps cost more than two mismatches.
    if left.len() == right.len() && pairs().filter(|&step| step == Step::Mismatch).count() <= 2 {
        return pairs().for_each(|step| path.push(step, 1));
    }
    let aligned = align_whole(left, right, detour, costs);
    let runs = aligned.runs();
    let worst = greatest_sum(runs, unlikeness);
    let (left, right) = Path::from(&runs[worst.clone()]).arms();
    let loss: f64 = runs[worst.clone()].iter().copied().map(unlikeness).sum();
    // Any two sequences can be aligned, but that would make up differences that are not there.
    if left.min(right) >= MIN_PATCH && loss >= 0.3 * left.max(right) as f64 {
        path.append(&runs[..worst.start]);
        path.append(&[(Step::Left, left), (Step::Right, right)]);
        path.append(&runs[worst.end..]);
    } else {
        path.append(runs);
    }
}

/// Over two unrelated sequences, this comes to about half their length.
fn unlikeness((step, count): (Step, u64)) -> f64 {
    match step {
        Step::Match => -(count as f64),
        Step::Mismatch => 2.0 * count as f64,
        Step::Left | Step::Right => 1.0 + count.min(12) as f64,
    }
}

/// Gotoh's algorithm, in a band. A cell has the least cost of ending in a pair, and in each kind of gap.
fn align_whole(left: &[u8], right: &[u8], detour: usize, costs: &mut Vec<[u32; 3]>) -> Path {
    let shorter = left.len().min(right.len());
    let slack = detour + (8 + shorter.min(600) / 8).min(1 + shorter / 2);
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
