//! The part of one sequence that a search covers.

use super::fold::Fold;
use crate::error::Result;
use crate::pairs::{BARRIER, Tape};
use crate::progress::Progress;
use crate::sequence::{Pairing, Strand};
use crate::span::Span;

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub tape: Tape<'a>,
    pub span: Span,
    /// Whether `span` is a whole circle, so that a hit may run on past its end.
    pub is_closed: bool,
    pub strand: Strand,
    pub progress: Progress<'a>,
}

impl Field<'_> {
    /// The tape's positions for some that count from the field's start, along its strand. On a
    /// circle those may go on into a second lap.
    fn on_tape(&self, along: Span) -> Span {
        let start = match self.strand {
            Strand::Forward => self.span.start + along.start,
            Strand::Reverse if self.is_closed => self.span.end + self.span.len() - along.end,
            Strand::Reverse => self.span.end - along.end,
        };
        Span::new(start, start + along.len())
    }

    /// The codes of such positions, as the strand reads them.
    pub(super) fn codes(&self, along: Span) -> Result<Vec<u32>> {
        let mut codes = self.tape.codes(self.on_tape(along))?;
        if self.strand == Strand::Reverse {
            codes.reverse();
            codes
                .iter_mut()
                .filter(|code| **code != BARRIER)
                .for_each(|code| *code ^= Pairing::Revcomp.complement());
        }
        Ok(codes)
    }

    /// Moves a fold from such positions to the tape's, where it starts inside the field.
    pub(super) fn place(&self, mut fold: Fold) -> Fold {
        if self.strand == Strand::Reverse {
            fold.path.swap_arms();
        }
        let span = self.on_tape(fold.span);
        let lap = if span.start >= self.span.end { self.span.len() } else { 0 };
        Fold { span: Span::new(span.start - lap, span.end - lap), ..fold }
    }
}
