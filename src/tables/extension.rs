//! Extends a long palindrome to its ends, and holds it to the length that MP can store.

use crate::error::{Error, Result};
use crate::sequence::Text;
use crate::sequence::kernel::{self, LONG};
use crate::span::{Peak, Span};

pub(super) const MAX_LENGTH: u64 = u32::MAX as u64;

/// The maximal palindrome around `known`, found a word at a time.
pub(super) fn extend(text: &Text<'_>, known: Peak, limit: u64) -> Result<Span> {
    let mut span = known.span();
    loop {
        let paired = text.pairs_outward(text.pairing().into(), span.start, span.end)?;
        let pairs = u64::from(paired.trailing_ones());
        span = Span::new(span.start - pairs, span.end + pairs);
        if span.len() > limit {
            return Err(Error::limit(format!(
                "one palindrome may have at most 2^32 - 1 symbols, and the one around symbol {} \
                 of the input has more; split the sequence there",
                known.centre() / 2
            )));
        }
        if pairs < 64 {
            return Ok(span);
        }
    }
}

/// Refuses a tandem repeat that is past the limit before its billions of long centres fill the
/// memory. Such a repeat holds one of the samples, whose palindrome runs to the repeat's nearer
/// edge. Half the limit inwards from that edge lies the centre of a palindrome that is too long.
pub(super) fn refuse_endless_repeats(text: &Text<'_>, limit: u64) -> Result<()> {
    let half = limit.div_ceil(2);
    let long_from = |position: u64| -> Result<Option<Span>> {
        let centres = Span::new(2 * position, position / 64 * 128 + kernel::CENTRES);
        let found = kernel::grow(text, text.span(), centres)?.best;
        (found.length() >= LONG).then(|| extend(text, found, limit)).transpose()
    };
    for sample in (half / 2..text.span().end).step_by(half as usize) {
        if let Some(span) = long_from(sample)? {
            long_from(span.start + half)?;
            long_from(span.end.saturating_sub(half))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::archive::Sections;
    use crate::sequence::{Alphabet, Meta, Pairing, ResiduePacker};

    #[test]
    fn a_repeat_is_refused_just_when_it_is_past_the_limit() {
        for lead in [0, 5, 700, 1024, 3000] {
            for (length, refused) in [(4094, false), (4096, true), (9000, true)] {
                let bases = ["C".repeat(lead), "AT".repeat(length / 2), "C".repeat(50)].concat();
                let mut packer = ResiduePacker::new(false, false);
                packer.push(bases.as_bytes()).unwrap();
                packer.end_sequence().unwrap();
                let mut sections = Sections::default();
                let planes = packer.finish(&mut sections).unwrap();
                let (alphabet, pairing, symbols) =
                    (Alphabet::Dna, Pairing::Revcomp, bases.len() as u64);
                let meta = Meta { alphabet, pairing, planes, symbols, sequences: 1 };
                let text = Text::open(&mut sections.shelf(), meta).unwrap();
                assert_eq!(
                    refuse_endless_repeats(&text, 4095).is_err(),
                    refused,
                    "{lead} {length}"
                );
            }
        }
    }
}
