//! A stretch of an index, which is what every query is asked of.

use std::fmt;
use std::ops::{Range, RangeBounds};

use super::Sequence;
use super::views::Views;
use crate::error::{Error, Result};
use crate::pairs::{self, Tape};
use crate::progress::Progress;
use crate::region::Request;
use crate::repeats::Field;
use crate::sequence::{Alphabet, Record, Strand, reverse_complement};
use crate::span::Span;

/// A part of one sequence, a [sample](super::Index::samples) or a whole index.
/// Every query is one of its methods.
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
    /// The start and the end that were asked for. With no one sequence, they count the symbols of all.
    requested: (u64, u64),
    pub(super) strand: Strand,
    /// Whether its sequence is a circle. Only then may `span` run past the sequence's end.
    pub(super) is_circular: bool,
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
            is_circular: false,
        }
    }

    /// Whole sequences in a row, with the separator after each.
    pub(super) fn run(views: &'a Views<'a>, first: Record<'a>, last: Record<'a>) -> Self {
        let span = Span::new(first.span.start, last.span.end + 1);
        let requested = (first.span.start - first.id, last.span.end - last.id);
        Self { span, requested, ..Self::whole(views) }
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
            is_circular: false,
        }
    }

    /// The region as a part of a circle, on which an end past the sequence's goes on across the
    /// origin, for up to one lap. A whole sequence becomes a whole circle, and so does each sequence
    /// of the whole index. A result starts inside its sequence, and may end past it.
    ///
    /// ```
    /// let index = palidx::Builder::new().add_sequence("plasmid", "TTCAAAAGAA")?.build()?;
    /// let site = index.region("plasmid")?.circular().longest()?.unwrap();
    /// assert_eq!((site.range(), index.letters(site)?), (7..13, b"GAATTC".to_vec()));
    /// # Ok::<(), palidx::Error>(())
    /// ```
    pub fn circular(&self) -> Self {
        let Some(sequence) = self.sequence else { return Self { is_circular: true, ..*self } };
        let ((mut start, mut end), lap) = (self.requested, sequence.len());
        if start >= 2 * lap {
            return *self;
        }
        if start >= lap {
            (start, end) = (start - lap, end - lap);
        }
        let place = |position: u64| sequence.record.span.start + position;
        let span = Span::new(place(start), place(end.min(start + lap)));
        Self { span, requested: (start, end), is_circular: true, ..*self }
    }

    /// The region with `flank` more symbols on each side, as far as its sequence has them. On a
    /// circle it grows across the origin, up to the whole circle.
    pub fn flanked(&self, flank: u64) -> Self {
        let Some(sequence) = self.sequence else { return *self };
        let ((start, end), lap) = (self.requested, sequence.len());
        let width = (end - start).saturating_add(flank.saturating_mul(2));
        let (start, end) = match self.is_circular {
            true if width >= lap => (0, lap),
            true => ((start + lap - flank) % lap, (start + lap - flank) % lap + width),
            // A region that ran past the end still says so.
            false => (start.saturating_sub(flank), end.saturating_add(flank).min(lap.max(end))),
        };
        self.moved(sequence, start, end)
    }

    /// The `length` symbols before its start along [its strand](Region::on_strand), as far as its
    /// sequence has them. On a circle they go on across the origin, for up to one lap.
    ///
    /// ```
    /// let index = palidx::Builder::new().add_sequence("s", "AACCGGTTAA")?.build()?;
    /// let gene = index.sequence("s")?.region(2..6)?.on_strand(palidx::Strand::Reverse)?;
    /// assert_eq!((gene.upstream(3).range(), gene.downstream(3).range()), (6..9, 0..2));
    /// # Ok::<(), palidx::Error>(())
    /// ```
    pub fn upstream(&self, length: u64) -> Self {
        self.beside(length, self.strand == Strand::Forward)
    }

    /// The same after its end.
    pub fn downstream(&self, length: u64) -> Self {
        self.beside(length, self.strand == Strand::Reverse)
    }

    fn beside(&self, length: u64, is_left: bool) -> Self {
        let Some(sequence) = self.sequence else { return *self };
        let ((start, end), lap) = (self.requested, sequence.len());
        if self.is_circular && lap > 0 {
            let length = length.min(lap);
            let start = if is_left { start + lap - length } else { self.range().end } % lap;
            return self.moved(sequence, start, start + length);
        }
        match is_left {
            true => self.moved(sequence, start.saturating_sub(length), start),
            false => self.moved(sequence, end, end.saturating_add(length).min(lap.max(end))),
        }
    }

    /// Another part of its sequence, of the same strand and topology.
    #[inline]
    pub(super) fn moved(&self, sequence: Sequence<'a>, start: u64, end: u64) -> Self {
        let part = Self { strand: self.strand, ..Self::part(sequence, start, Some(end)) };
        if self.is_circular { part.circular() } else { part }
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
        self.require_nucleotides(strand == Strand::Reverse, "`on_strand`")?;
        Ok(Self { strand, ..*self })
    }

    /// The strand that it is read on.
    #[inline]
    pub fn strand(&self) -> Strand {
        self.strand
    }

    /// Appends its letters, as [`Sequence::letters`] gives them but read along its strand. The whole
    /// index has none.
    #[inline(always)]
    pub fn append_letters(&self, out: &mut Vec<u8>) -> Result<()> {
        let (text, start) = (self.views.text(), out.len());
        if self.sequence.is_some() {
            self.tape().append_letters(self.span, out)?;
        }
        if self.strand == Strand::Reverse {
            reverse_complement(&mut out[start..], text.meta().alphabet == Alphabet::Rna);
        }
        Ok(())
    }

    /// Whether its letters are a simple repeat, such as `ATATAT`, in O(1): of at most 128 evenly
    /// spaced triplets, a tenth of all pairs are equal, and at least two. The searches' `skip_simple`
    /// asks this of a hit's first arm. It needs DNA or RNA.
    pub fn is_simple(&self) -> Result<bool> {
        self.require_nucleotides(true, "`skip_simple`")?;
        Ok(self.sequence.is_some() && pairs::is_simple(&self.tape(), self.span, self.strand)?)
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        self.views.text().meta().alphabet
    }

    /// Fails if `option` is `chosen`, and the index is not of DNA or RNA.
    #[inline(always)]
    pub(crate) fn require_nucleotides(&self, chosen: bool, option: &str) -> Result<()> {
        let alphabet = self.views.text().meta().alphabet;
        if chosen && !alphabet.is_nucleic() {
            return Err(needs_nucleotides(option, alphabet));
        }
        Ok(())
    }

    /// Its symbols. The tape goes round only if the region is a circle, or crosses an origin.
    #[inline]
    pub(super) fn tape(&self) -> Tape<'a> {
        let circle = self.sequence.map(|sequence| sequence.record.span);
        let goes_round = |&circle: &Span| {
            self.is_circular && (self.span == circle || self.span.end > circle.end)
        };
        Tape {
            text: self.views.text(),
            letters: &self.views.letters,
            circle: circle.filter(goes_round),
            with_codes: false,
        }
    }

    /// The numbers of the sequences that it covers.
    pub(crate) fn sequence_ids(&self) -> Range<u64> {
        match self.sequence {
            Some(one) => one.record.id..one.record.id + 1,
            // A position is ahead of the count of symbols by one for each separator.
            None => self.span.start - self.requested.0..self.span.end - self.requested.1,
        }
    }

    /// Its part of one of those, for a search.
    pub(super) fn field(
        &self,
        id: u64,
        progress: Progress<'a>,
    ) -> Result<(Sequence<'a>, Field<'a>)> {
        let (sequence, part) = match self.sequence {
            Some(sequence) => (sequence, *self),
            None => {
                let sequence = Sequence::new(self.views, self.views.catalog.get(id)?);
                let part = Self::part(sequence, 0, None);
                (sequence, if self.is_circular { part.circular() } else { part })
            }
        };
        let (tape, span) = (part.tape(), part.span);
        Ok((
            sequence,
            Field {
                tape,
                span,
                is_closed: tape.circle == Some(span),
                strand: self.strand,
                progress,
            },
        ))
    }

    /// The sequence that it is a part of. A sample has none, and nor has the whole index.
    #[inline]
    pub fn sequence(&self) -> Option<Sequence<'a>> {
        self.sequence
    }

    /// Its positions in its sequence, after clipping. Across the origin of a circle they end past
    /// the sequence. With no one sequence, it counts the symbols of all.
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

#[cold]
fn needs_nucleotides(option: &str, alphabet: Alphabet) -> Error {
    Error::options(format!("{option} needs DNA or RNA, and this index holds {alphabet}; drop it"))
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
