//! Grows one alignment from an anchor, both ways, as far as it goes.

use super::arms::Front;
use super::bridge::{MAX_PATCH, SIGHT, landings};
use super::extend::extend;
use super::plan::{Demands, MAX_INDEL};
use crate::error::Result;
use crate::repeats::field::Field;
use crate::repeats::fold::{Fold, Path, Step};
use crate::span::Span;

/// Arms are decoded in pieces that grow from the first size to the second.
const PIECES: (u64, u64) = (512, 1 << 15);
/// The matches that must follow a bridge, besides the length of its patch and a quarter of its indel's.
const MIN_CONTINUATION: u64 = 80;
/// How far under the identity asked for an alignment may be, and still be worth a bridge.
const LENIENCE: f64 = 5.0;
/// An extension may stop this far short of an indel, or run this far into it.
const SLOP: u64 = 100;

/// `anchor` is both of its k-mers, and what lies between them.
pub(super) fn grow(field: &Field<'_>, demands: &Demands, anchor: Span) -> Result<Fold> {
    let grower = Grower { field, least_identity: demands.min_identity - LENIENCE };
    let fronts = [true, false].map(|is_outward| Front { between: anchor, is_outward });
    let mut paths = [grower.follow(fronts[0])?, grower.follow(fronts[1])?];
    let joined = |[outward, inward]: &[Path; 2]| {
        let mut path = outward.clone().reversed();
        path.append(inward.runs());
        path
    };
    let first = joined(&paths);
    if first.count(Step::Match) >= MIN_CONTINUATION && first.identity() >= grower.least_identity {
        for (path, front) in paths.iter_mut().zip(fronts) {
            let mut front = front.advanced(path.arms());
            while let Some(more) = grower.bridge(front)? {
                front = front.advanced(more.arms());
                path.append(more.runs());
            }
        }
    }
    Ok(Fold { span: fronts[0].advanced(paths[0].arms()).between, path: joined(&paths) })
}

struct Grower<'a> {
    field: &'a Field<'a>,
    least_identity: f64,
}

impl Grower<'_> {
    /// The path ahead, up to the first difference that is too large to extend through.
    fn follow(&self, mut front: Front) -> Result<Path> {
        let (mut path, mut size) = (Path::default(), PIECES.0);
        loop {
            let (piece, has_hit_end) = extend(&front.ahead(self.field, size)?);
            path.append(piece.runs());
            if !has_hit_end || piece.runs().is_empty() {
                return Ok(path);
            }
            self.field.progress.advance(0)?;
            (front, size) = (front.advanced(piece.arms()), PIECES.1.min(4 * size));
        }
    }

    /// The path over such a difference and on from there, if the arms do go on.
    fn bridge(&self, front: Front) -> Result<Option<Path>> {
        let arms = front.ahead(self.field, SIGHT)?;
        for landing in landings(&arms) {
            let [left, right] = landing.map(|offset| offset as u64);
            let mut continuation = extend(&arms.back_from(landing)).0.reversed();
            let (left_skip, right_skip) =
                (left - continuation.arms().0, right - continuation.arms().1);
            let patch = left_skip.min(right_skip);
            let indel = left_skip.abs_diff(right_skip);
            if patch > MAX_PATCH || indel > MAX_INDEL + SLOP {
                continue;
            }
            continuation.append(self.follow(front.advanced((left, right)))?.runs());
            if continuation.count(Step::Match) >= MIN_CONTINUATION + patch + indel / 4
                && continuation.identity() >= self.least_identity
            {
                let mut path = Path::default();
                path.append(&[(Step::Left, left_skip), (Step::Right, right_skip)]);
                path.append(continuation.runs());
                return Ok(Some(path));
            }
        }
        Ok(None)
    }
}
