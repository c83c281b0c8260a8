//! The palindromes that cross a circle's origin, which the index does not hold.

use crate::archive::Checked;
use crate::memory::reserve;
use crate::pairs::{Periods, Tape, Walker};
use crate::search::Searcher;
use crate::span::{Peak, Span};

/// The maximal ones inside `bounds` and no longer than `circle`, by centre. Each grows from the
/// origin itself, or from a palindromic suffix or prefix of the sequence, which the index lists in
/// O(1) each.
pub(super) fn crossings(
    searcher: &Searcher<'_>,
    tape: Tape<'_>,
    circle: Span,
    bounds: Span,
) -> Checked<Vec<Peak>> {
    let periods = Periods::within(bounds);
    let mut walker = Walker::new(tape, searcher.text.pairing().into(), &periods);
    let mut found = Vec::new();
    let mut grow = |length: u64, centre: u64| -> Checked<()> {
        let room = (centre / 2 - bounds.start)
            .min(bounds.end - centre.div_ceil(2))
            .min((circle.len() - centre % 2) / 2);
        let outer = walker.walk(centre, Span::new(length / 2, room), 0, || Ok(0))?.outer;
        if outer > length / 2 {
            reserve(&mut found, 1)?;
            found.push(Peak::new(2 * outer + centre % 2, centre));
        }
        Ok(())
    };
    let origin = circle.end;
    grow(0, 2 * origin)?;
    let mut cap = origin - bounds.start;
    while let length @ 1.. = searcher.suffix(origin, cap)?.length() {
        grow(length, 2 * origin - length)?;
        cap = length - 1;
    }
    cap = bounds.end - origin;
    while let length @ 1.. = searcher.prefix(circle.start, cap)?.length() {
        grow(length, 2 * origin + length)?;
        cap = length - 1;
    }
    found.sort_unstable_by_key(|peak| peak.centre());
    Ok(found)
}
