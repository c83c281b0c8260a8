//! The part of one sequence that a search covers.

use crate::progress::Progress;
use crate::sequence::Strand;
use crate::span::Span;
use crate::tape::Tape;

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub tape: Tape<'a>,
    pub span: Span,
    /// Whether `span` is a whole circle, so that a hit may run on past its end.
    pub is_closed: bool,
    pub strand: Strand,
    pub progress: Progress<'a>,
}
