//! Extends an alignment until it has fallen too far below its best.
//!
//! For each number of edits it keeps the furthest point on each diagonal, as in Myers's algorithm,
//! so its time follows the differences and not the length.

use std::ops::Range;

use super::arms::Arms;
use crate::repeats::fold::{Path, Step};
use crate::steps;

/// A symbol of either arm scores 1, and an edit costs this: a third may differ and break even.
const EDIT: i32 = 6;
const MAX_DROP: i32 = 72;
const DEAD: i32 = i32::MIN / 2;

/// The furthest offsets in the left arm after some number of edits, for each diagonal: the left
/// offset less the right. Two dead diagonals lie on each side, so that the next wave needs no checks.
#[derive(Default)]
struct Waves {
    /// Where each wave has, or would have, diagonal 0.
    origins: Vec<i32>,
    offsets: Vec<i32>,
}

impl Waves {
    fn push(&mut self, lowest: i32, offsets: &[i32]) {
        self.offsets.extend([DEAD; 2]);
        self.origins.push(self.offsets.len() as i32 - lowest);
        self.offsets.extend(offsets);
        self.offsets.extend([DEAD; 2]);
    }

    /// Where each kind of edit leads from wave `edits`, on each of `diagonals`.
    #[inline(always)]
    fn after_edit(
        &self,
        edits: usize,
        diagonals: Range<i32>,
    ) -> impl Iterator<Item = [(i32, Step); 3]> {
        let origin = self.origins[edits];
        let around = &self.offsets
            [(origin + diagonals.start - 1) as usize..=(origin + diagonals.end) as usize];
        around.windows(3).map(|near| {
            [(near[2], Step::Right), (near[0] + 1, Step::Left), (near[1] + 1, Step::Mismatch)]
        })
    }
}

/// The best path from the start of `arms`, and whether the search ran into the end of one.
pub(super) fn extend(arms: &Arms) -> (Path, bool) {
    let [left_length, right_length] = arms.sides().map(|side| side.len() as i32);
    let room = arms.room.min((left_length + right_length) as usize) as i32;
    let limit =
        |diagonal: i32| left_length.min(right_length + diagonal).min((room + diagonal) >> 1);
    let slide = |offset: i32, diagonal: i32| {
        limit(diagonal)
            .min(offset + arms.matches(offset as usize, (offset - diagonal) as usize) as i32)
    };

    let first = slide(0, 0);
    let (mut waves, mut wave) = (Waves::default(), Vec::new());
    waves.push(0, &[first]);
    let (mut best_score, mut best, mut has_hit_end) = (2 * first, (0, 0, first), first == limit(0));
    let mut diagonals = -1..2;
    for edits in 1.. {
        steps::count(diagonals.len());
        wave.clear();
        wave.extend(
            waves
                .after_edit(edits - 1, diagonals.clone())
                .map(|[one, two, three]| one.0.max(two.0).max(three.0)),
        );
        let (cost, floor) = (EDIT * edits as i32, best_score - MAX_DROP);
        for (offset, diagonal) in wave.iter_mut().zip(diagonals.clone()) {
            if !(0..=limit(diagonal)).contains(offset) {
                *offset = DEAD;
                continue;
            }
            let reached = slide(*offset, diagonal);
            let score = 2 * reached - diagonal - cost;
            *offset = if score < floor { DEAD } else { reached };
            has_hit_end |= *offset == limit(diagonal);
            if score > best_score {
                (best_score, best) = (score, (edits, diagonal, reached));
            }
        }
        let is_alive = |&offset: &i32| offset != DEAD;
        let (Some(low), Some(high)) =
            (wave.iter().position(is_alive), wave.iter().rposition(is_alive))
        else {
            break;
        };
        waves.push(diagonals.start + low as i32, &wave[low..=high]);
        diagonals = diagonals.start + low as i32 - 1..diagonals.start + high as i32 + 2;
    }
    (trace(&waves, best), has_hit_end)
}

fn trace(waves: &Waves, (edits, mut diagonal, mut offset): (usize, i32, i32)) -> Path {
    let mut path = Path::default();
    for before in (0..edits).rev() {
        // The last of equals is taken, which is a mismatch.
        let edits = waves.after_edit(before, diagonal..diagonal + 1).flatten();
        let (landing, step) =
            edits.max_by_key(|&(landing, _)| landing).unwrap_or((0, Step::Mismatch));
        path.push(Step::Match, (offset - landing) as u64);
        path.push(step, 1);
        let (left, right) = step.takes(1);
        (offset, diagonal) = (landing - left as i32, diagonal - left as i32 + right as i32);
    }
    path.push(Step::Match, offset as u64);
    path.reversed()
}
