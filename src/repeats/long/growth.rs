//! Finds the alignment that an anchor points to.
//!
//! A quick sketch through the anchor says only whether there is anything, and roughly where. The path
//! and its ends then come from the best chain of matches around it, whichever anchor was first.

use super::arms::{Arms, Front};
use super::chain::{Match, best_chain};
use super::extend::extend;
use super::fill::fill;
use super::plan::{Demands, SIGHT};
use crate::error::Result;
use crate::repeats::field::Field;
use crate::repeats::fold::{Fold, Path};
use crate::span::Span;

/// Arms are decoded in pieces that grow from the first size to the second.
const PIECES: (u64, u64) = (512, 1 << 15);
/// How much further than its last match a chain is taken to be able to go.
const MAX_TAIL: u64 = 400;

/// `anchor` is both of its k-mers, and what lies between them.
pub(super) fn sketch(field: &Field<'_>, anchor: Span) -> Result<Fold> {
    let [outward, inward] = [true, false].map(|is_outward| Front { between: anchor, is_outward });
    let mut path = follow(field, outward)?.reversed();
    let span = outward.advanced(path.arms()).between;
    path.append(follow(field, inward)?.runs());
    Ok(Fold { span, path })
}

/// The path ahead, up to the first difference that is too large to extend through.
fn follow(field: &Field<'_>, mut front: Front) -> Result<Path> {
    let (mut path, mut size) = (Path::default(), PIECES.0);
    loop {
        let (piece, has_hit_end) = extend(&front.ahead(field, size)?);
        path.append(piece.runs());
        if !has_hit_end || piece.runs().is_empty() {
            return Ok(path);
        }
        field.progress.advance(0)?;
        (front, size) = (front.advanced(piece.arms()), PIECES.1.min(4 * size));
    }
}

/// The best alignment that overlaps a sketch, unless it is clearly too short. Its ends may be poor.
pub(super) fn realign(field: &Field<'_>, sketch: &Fold, demands: &Demands) -> Result<Option<Fold>> {
    let (left, right) = sketch.path.arms();
    // How far outwards and inwards of the sketch the arms are looked at.
    let mut margins = [SIGHT + MAX_TAIL; 2];
    loop {
        field.progress.advance(0)?;
        let (arms, window) =
            Arms::around(field, sketch.span, margins[0], left.max(right) + margins[1])?;
        let start =
            [sketch.span.start - window.start, window.end - sketch.span.end].map(|at| at as usize);
        let core = [(start[0], left as usize), (start[1], right as usize)]
            .map(|(start, length)| start + length / 4..start + length - length / 4);
        let chain = best_chain(
            &arms,
            &core,
            &Vec::from_iter(Match::all_in(&sketch.path, start)),
            demands.least_word(),
        )?;
        let (Some(&first), Some(&last)) = (chain.first(), chain.last()) else { return Ok(None) };

        // A chain that comes within sight of the window's edge may go on beyond it.
        let lengths = arms.sides().map(<[u8]>::len);
        let is_near = |distance: usize| (distance as u64) < SIGHT;
        let is_cut = [
            (0..2).any(|side| start[side] as u64 == margins[0] && is_near(first.start[side])),
            lengths[0] + lengths[1] < 2 * arms.room
                && (0..2).any(|side| is_near(lengths[side] - last.end()[side]))
                && last.end()[0] + last.end()[1] < arms.room,
        ];
        if is_cut.contains(&true) {
            margins = [0, 1]
                .map(|end| if is_cut[end] { 3 * margins[end] + left / 2 } else { margins[end] });
            continue;
        }
        if (0..2).any(|side| {
            (last.end()[side] - first.start[side]) as u64 + 2 * MAX_TAIL < demands.min_arm
        }) {
            return Ok(None);
        }
        let outward = extend(&arms.back_from(first.start)).0.reversed();
        let inward = extend(&arms.on_from(last.end())).0;
        let start = [
            first.start[0] - outward.arms().0 as usize,
            first.start[1] - outward.arms().1 as usize,
        ];
        let chain: Vec<Match> =
            tail(&outward, start).chain(chain).chain(tail(&inward, last.end())).collect();
        let [left, right] = chain[0].start.map(|offset| offset as u64);
        return Ok(Some(Fold {
            span: Span::new(window.start + left, window.end - right),
            path: fill(&arms, &chain),
        }));
    }
}

/// The matches of an extension that are too long for chance, and its two ends.
fn tail(path: &Path, start: [usize; 2]) -> impl Iterator<Item = Match> {
    let count = Match::all_in(path, start).count();
    let is_kept = move |(at, one): &(usize, Match)| one.length >= 8 || *at == 0 || at + 1 == count;
    Match::all_in(path, start).enumerate().filter(is_kept).map(|(_, one)| one)
}
