//! A stretch of an index, which is what every query is asked of.

use std::fmt;
use std::ops::{Range, RangeBounds};

use super::Sequence;
use super::views::Views;
use crate::error::{Error, Result};
use crate::region::Request;
use crate::sequence::{Alphabet, Strand, reverse_complement};
use crate::span::Span;

/// A part of one sequence, or a whole index. Every query is one of its methods.
///
/// ```
/// use palidx::{Builder, Mode};
///
/// let index = Builder::new().add_text("paper", "abababaabbaba")?.build()?;
/// let region = index.sequence("paper")?.region(2..10)?;
///
/// assert_eq!(region.longest()?.unwrap().range(), 2..7);
/// assert_eq!(region.longest_suffix()?.unwrap().range(), 8..10);
/// let top = region.palindromes(Mode::Nested).take(3).map(|found| Ok(found?.range()));
/// assert_eq!(top.collect::<palidx::Result<Vec<_>>>()?, [2..7, 5..9, 2..5]);
/// # Ok::<(), palidx::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Region<'a> {
    pub(super) views: &'a Views<'a>,
    sequence: Option<Sequence<'a>>,
    /// Its positions among those of all sequences.
    pub(super) span: Span,
    /// The start and the end that were asked for.
    requested: (u64, u64),
    pub(super) strand: Strand,
}

impl<'a> Sequence<'a> {
    /// A region of the sequence. An end past the sequence is clipped, and a start past it gives an
    /// empty region. A reversed range is an error.
    #[inline]
    pub fn region(&self, range: impl RangeBounds<u64>) -> Result<Region<'a>> {
        self.bounds(range).map(|(start, end)| Region::part(*self, start, end))
    }
}

impl<'a> Region<'a> {
    pub(super) fn whole(views: &'a Views<'a>) -> Self {
        Self {
            views,
            sequence: None,
            span: views.text().span(),
            requested: (0, views.text().meta().symbols),
            strand: Strand::Forward,
        }
    }

    #[inline]
    pub(super) fn requested(views: &'a Views<'a>, request: Request<'a>) -> Self {
        match request {
            Request::WholeIndex => Self::whole(views),
            Request::Part { record, start, end } => {
                Self::part(Sequence::new(views, record), start, end)
            }
        }
    }

    #[inline]
    fn part(sequence: Sequence<'a>, start: u64, end: Option<u64>) -> Self {
        // With no end given, a start past the sequence still asks for the position that it names.
        let open_end =
            if start > 0 { sequence.len().max(start.saturating_add(1)) } else { sequence.len() };
        let requested = (start, end.unwrap_or(open_end));
        Self {
            views: sequence.views,
            sequence: Some(sequence),
            span: sequence.clip(start, end),
            requested,
            strand: Strand::Forward,
        }
    }

    /// The region with `flank` more symbols on each side, as far as its sequence has them.
    pub fn flanked(&self, flank: u64) -> Self {
        let Some(sequence) = self.sequence else { return *self };
        let start = self.requested.0.saturating_sub(flank);
        // A region that ran past the end still says so.
        let end = self.requested.1.saturating_add(flank).min(sequence.len().max(self.requested.1));
        Self { strand: self.strand, ..Self::part(sequence, start, Some(end)) }
    }

    /// The region on one strand of DNA or RNA. On `Reverse` it is searched as its reverse
    /// complement, and results still have forward positions.
    ///
    /// ```
    /// let index = palidx::Builder::new().add_sequence("s", "CCGGAAAGAATTC")?.build()?;
    /// let minus = index.region("s")?.on_strand(palidx::Strand::Reverse)?;
    /// assert_eq!(minus.longest_prefix()?.unwrap().range(), 7..13);
    /// # Ok::<(), palidx::Error>(())
    /// ```
    #[inline]
    pub fn on_strand(&self, strand: Strand) -> Result<Self> {
        let alphabet = self.views.text().meta().alphabet;
        if strand == Strand::Reverse && !alphabet.is_nucleic() {
            return Err(Error::options(format!(
                "only DNA and RNA have a minus strand, and this index holds {alphabet}; drop --stranded"
            )));
        }
        Ok(Self { strand, ..*self })
    }

    /// Appends its letters, as [`Sequence::letters`] gives them but read along its strand. The whole
    /// index has none.
    #[inline]
    pub fn append_letters(&self, out: &mut Vec<u8>) -> Result<()> {
        let (text, start) = (self.views.text(), out.len());
        if self.sequence.is_some() {
            self.views.letters.append(text, self.span, out)?;
        }
        if self.strand == Strand::Reverse {
            reverse_complement(&mut out[start..], text.meta().alphabet == Alphabet::Rna);
        }
        Ok(())
    }

    /// The sequence that it is a part of. The whole index has none.
    #[inline]
    pub fn sequence(&self) -> Option<Sequence<'a>> {
        self.sequence
    }

    /// Its positions in its sequence, after clipping. For the whole index it counts all symbols.
    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.sequence.map_or(self.requested_range(), |sequence| sequence.range_of(self.span))
    }

    /// The positions that were asked for. They differ from [`Region::range`] if it was clipped.
    #[inline]
    pub fn requested_range(&self) -> Range<u64> {
        self.requested.0..self.requested.1
    }
}

impl fmt::Debug for Region<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Region")
            .field("sequence", &self.sequence)
            .field("range", &self.range())
            .finish()
    }
}
