//! Realigns the stretches that have several gaps. Counting edits scatters an indel over chance
//! matches, and a cost for opening a gap joins it again.

use super::arms::Front;
use crate::error::Result;
use crate::repeats::field::Field;
use crate::repeats::fold::{Fold, Path, Step};

/// A run of this many matches is trusted, and ends a stretch.
const TRUSTED: u64 = 12;
/// A stretch with more cells than this stays as it is.
const MAX_CELLS: u64 = 1 << 18;
const MISMATCH: u32 = 3;
const OPEN: u32 = 3;
const EXTEND: u32 = 1;
const NEVER: u32 = u32::MAX / 2;

pub(super) fn polish(field: &Field<'_>, fold: &Fold) -> Result<Fold> {
    let (mut path, mut front) = (Path::default(), Front { between: fold.span, is_outward: false });
    let is_trusted = |&(step, count): &(Step, u64)| step == Step::Match && count >= TRUSTED;
    for stretch in fold.path.runs().chunk_by(|one, next| !is_trusted(one) && !is_trusted(next)) {
        let (left, right) = stretch
            .iter()
            .map(|&(step, count)| step.takes(count))
            .fold((0, 0), |sum, more| (sum.0 + more.0, sum.1 + more.1));
        if stretch.iter().filter(|(step, _)| step.is_gap()).count() > 1
            && left.saturating_mul(right) <= MAX_CELLS
        {
            let arms = front.ahead(field, left.max(right))?;
            let sides = arms.sides();
            path.append(
                align_whole(&sides[0][..left as usize], &sides[1][..right as usize]).runs(),
            );
        } else {
            path.append(stretch);
        }
        front = front.advanced((left, right));
    }
    Ok(Fold { span: fold.span, path })
}

/// Gotoh's algorithm. A cell has the least cost of ending in a pair, and in each kind of gap.
fn align_whole(left: &[u8], right: &[u8]) -> Path {
    let width = right.len() + 1;
    let mut costs = vec![[NEVER; 3]; (left.len() + 1) * width];
    // The cost of going on in the manner `next`, after ending in each manner.
    let onward = |cell: [u32; 3], next: usize| -> [u32; 3] {
        std::array::from_fn(|last| cell[last] + if next > 0 && last != next { OPEN } else { 0 })
    };
    let least = |[one, two, three]: [u32; 3]| one.min(two).min(three);
    costs[0][0] = 0;
    for row in 0..=left.len() {
        for column in usize::from(row == 0)..width {
            let at = row * width + column;
            if row > 0 && column > 0 {
                costs[at][0] = least(costs[at - width - 1])
                    + if left[row - 1] == right[column - 1] { 0 } else { MISMATCH };
            }
            if row > 0 {
                costs[at][1] = least(onward(costs[at - width], 1)) + EXTEND;
            }
            if column > 0 {
                costs[at][2] = least(onward(costs[at - 1], 2)) + EXTEND;
            }
        }
    }
    let (mut path, mut row, mut column, mut manner) = (Path::default(), left.len(), right.len(), 0);
    while row + column > 0 {
        let choices = onward(costs[row * width + column], manner);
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
