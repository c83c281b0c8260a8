//! Tells a simple repeat, such as `ATATAT`, by how often its triplets recur.

use super::tape::Tape;
use crate::error::Result;
use crate::sequence::Strand;
use crate::span::Span;

const MAX_TRIPLETS: usize = 128;
/// Up to this length, decoding all the letters is quicker than decoding each triplet.
const SHORT: u64 = 1024;

/// Whether, of at most 128 evenly spaced triplets, a tenth of all pairs are equal, and at least
/// two. It takes O(1).
pub(crate) fn is_simple(tape: &Tape<'_>, span: Span, strand: Strand) -> Result<bool> {
    let places = span.len().saturating_sub(2);
    let taken = places.min(MAX_TRIPLETS as u64);
    let mut letters = Vec::new();
    if span.len() <= SHORT {
        tape.append_letters(span, &mut letters)?;
    }
    let triplets = &mut [0; MAX_TRIPLETS][..taken as usize];
    for (number, triplet) in (0..).zip(&mut *triplets) {
        // Turning a triplet round leaves equal ones equal, so only its place follows the strand.
        let along = number * places / taken;
        let offset = if strand == Strand::Forward { along } else { places - 1 - along };
        let mut at = offset as usize;
        if span.len() > SHORT {
            at = letters.len();
            tape.append_letters(
                Span::new(span.start + offset, span.start + offset + 3),
                &mut letters,
            )?;
        }
        *triplet = u32::from_le_bytes([letters[at], letters[at + 1], letters[at + 2], 0]);
    }
    triplets.sort_unstable();
    let pairs = |count: usize| count * count.saturating_sub(1) / 2;
    let equal: usize =
        triplets.chunk_by(|one, other| one == other).map(|same| pairs(same.len())).sum();
    Ok(equal >= 2 && 10 * equal >= pairs(triplets.len()))
}
