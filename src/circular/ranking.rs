//! Ranks from one heap: the best palindrome of each piece of straight text, and those that cross
//! the origin. Positions after the origin go on counting.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::crossings::crossings;
use crate::archive::Checked;
use crate::memory::out_of_memory;
use crate::pairs::Tape;
use crate::search::{Mode, Searcher};
use crate::sequence::Strand;
use crate::span::{Peak, Span};

/// What is ranked.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    pub searcher: &'a Searcher<'a>,
    /// It has a circle only if `span` is one, or crosses the origin of one.
    pub tape: Tape<'a>,
    pub span: Span,
    pub strand: Strand,
    /// `Prefixes` start at the lowest position, on either strand. A whole circle has neither those
    /// nor `Suffixes`.
    pub mode: Mode,
}

/// Where an entry came from, which says what follows it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    /// The best of `centres` in `region`, which are the text's, and lie `shift` earlier.
    Piece { region: Span, centres: Span, shift: u64 },
    /// A prefix or a suffix that does not cross the origin.
    Edge,
    /// It crosses the origin, or is nested in one that has been given.
    Listed,
}

pub(crate) struct TurnedRanking<'a> {
    layout: Layout<'a>,
    /// By length, and then by start along the strand.
    heap: BinaryHeap<(u64, Reverse<u64>, Peak, Source)>,
    /// The palindromes across the origin, by centre.
    crossing: Vec<Peak>,
    /// For `Disjoint`: what is unused around the origin, and the text that a hit across it leaves.
    free: Span,
    leftover: Option<Span>,
}

impl<'a> TurnedRanking<'a> {
    pub fn new(layout: Layout<'a>) -> Checked<Self> {
        let Layout { searcher, tape, span, mode, .. } = layout;
        let free = if tape.circle == Some(span) {
            Span::new(span.start, span.end + span.len())
        } else {
            span
        };
        let mut ranking =
            Self { layout, heap: BinaryHeap::new(), crossing: Vec::new(), free, leftover: None };
        if let Some(circle) = tape.circle {
            let crossing = crossings(searcher, tape, circle, free)?;
            let counts = |peak: &&Peak| match mode {
                Mode::Prefixes => peak.span().start == span.start,
                Mode::Suffixes => peak.span().end == span.end,
                _ => true,
            };
            crossing
                .iter()
                .filter(counts)
                .try_for_each(|&peak| ranking.push(peak, Source::Listed))?;
            ranking.crossing = crossing;
        }
        if matches!(mode, Mode::Prefixes | Mode::Suffixes) {
            ranking.push_edge(span.len())?;
        } else {
            for (region, shift) in tape.pieces(span).zip([0, ranking.lap()]) {
                ranking.push_piece(region, region.centres(), shift)?;
            }
        }
        Ok(ranking)
    }

    /// The next palindrome of at least `min_length` symbols, starting on the first lap.
    pub fn next(&mut self, min_length: u64) -> Checked<Option<Span>> {
        while let Some((_, _, peak, source)) =
            self.heap.pop().filter(|&(length, ..)| length >= min_length)
        {
            let is_wanted = match self.layout.mode {
                Mode::Disjoint => self.take_disjoint(peak, source)?,
                _ => self.take(peak, source)?,
            };
            if is_wanted {
                let span = peak.span();
                let is_past =
                    self.layout.tape.circle.is_some_and(|circle| span.start >= circle.end);
                let lap = if is_past { self.lap() } else { 0 };
                return Ok(Some(Span::new(span.start - lap, span.end - lap)));
            }
        }
        Ok(None)
    }

    /// Queues what follows an entry, and says whether it counts.
    fn take(&mut self, peak: Peak, source: Source) -> Checked<bool> {
        match source {
            Source::Edge => self.push_edge(peak.length() - 1)?,
            Source::Listed => {}
            Source::Piece { region, centres, shift } => {
                let centre = peak.centre() - 2 * shift;
                self.push_piece(region, Span::new(centres.start, centre), shift)?;
                self.push_piece(region, Span::new(centre + 1, centres.end), shift)?;
                let crosses = |centre: u64| {
                    self.crossing.binary_search_by_key(&centre, |peak| peak.centre()).is_ok()
                };
                if crosses(centre) || crosses(centre + 2 * self.lap()) {
                    return Ok(false);
                }
            }
        }
        if self.layout.mode == Mode::Nested {
            self.push(Peak::new(peak.length().saturating_sub(2), peak.centre()), Source::Listed)?;
        }
        Ok(true)
    }

    /// An entry that a hit has cut into since it was queued is queued again, shorter.
    fn take_disjoint(&mut self, peak: Peak, source: Source) -> Checked<bool> {
        let (span, lap) = (peak.span(), self.lap());
        let origin = self.layout.tape.circle.map_or(u64::MAX, |circle| circle.end);
        let Source::Piece { region, shift, .. } = source else {
            let centre = peak.centre();
            let room = centre
                .saturating_sub(2 * self.free.start)
                .min((2 * self.free.end).saturating_sub(centre));
            let cut = Peak::new(peak.length().min(room), centre);
            if self.leftover.is_some() || cut.length() <= centre.abs_diff(2 * origin) {
                return Ok(false);
            }
            if cut == peak {
                self.leftover = Some(Span::new(span.end - lap, span.start));
            } else {
                self.push(cut, source)?;
            }
            return Ok(cut == peak);
        };
        let unused = self.leftover.map_or(region, |leftover| region.intersect(leftover));
        if unused != region {
            self.push_piece(unused, unused.centres(), shift)?;
            return Ok(false);
        }
        for side in
            [Span::new(region.start, span.start - shift), Span::new(span.end - shift, region.end)]
        {
            self.push_piece(side, side.centres(), shift)?;
        }
        self.free = self.free.intersect(Span::new(span.end - shift, span.start - shift + lap));
        Ok(true)
    }

    fn lap(&self) -> u64 {
        self.layout.tape.circle.map_or(0, Span::len)
    }

    fn push_edge(&mut self, cap: u64) -> Checked<()> {
        let Layout { searcher, tape, span, mode, .. } = self.layout;
        let (length, centre) = match (mode, tape.pieces(span).next(), tape.pieces(span).last()) {
            (Mode::Prefixes, Some(first), _) => {
                let length = searcher.prefix(first.start, cap.min(first.len()))?.length();
                (length, 2 * span.start + length)
            }
            (_, _, Some(last)) => {
                let length = searcher.suffix(last.end, cap.min(last.len()))?.length();
                (length, 2 * span.end - length)
            }
            _ => (0, 0),
        };
        self.push(Peak::new(length, centre), Source::Edge)
    }

    fn push_piece(&mut self, region: Span, centres: Span, shift: u64) -> Checked<()> {
        let best = match self.layout.strand {
            Strand::Forward => self.layout.searcher.best(region, centres)?,
            Strand::Reverse => rightmost_best(self.layout.searcher, region, centres)?,
        };
        if best.is_none() {
            return Ok(());
        }
        self.push(
            Peak::new(best.length(), best.centre() + 2 * shift),
            Source::Piece { region, centres, shift },
        )
    }

    fn push(&mut self, peak: Peak, source: Source) -> Checked<()> {
        if peak.is_none() {
            return Ok(());
        }
        let Layout { tape, span, strand, .. } = self.layout;
        let mut along = match strand {
            Strand::Forward => peak.span().start - span.start,
            Strand::Reverse => span.end + self.lap() - peak.span().end,
        };
        if tape.circle == Some(span) {
            along %= span.len();
        }
        self.heap
            .try_reserve(1)
            .map_err(|_| out_of_memory(2 * size_of_val(self.heap.as_slice())))?;
        self.heap.push((peak.length(), Reverse(along), peak, source));
        Ok(())
    }
}

/// The index breaks ties leftwards, so the last of equals takes a search: a few steps through the
/// ties, and bisection if there are many.
fn rightmost_best(searcher: &Searcher<'_>, region: Span, centres: Span) -> Checked<Peak> {
    const STEPS: usize = 4;
    let mut best = searcher.best(region, centres)?;
    let mut end = centres.end;
    for probe in 0.. {
        if best.is_none() || best.centre() + 1 >= end {
            break;
        }
        let from =
            if probe < STEPS { best.centre() + 1 } else { (best.centre() + 1).midpoint(end) };
        match searcher.best(region, Span::new(from, end))? {
            other if other.length() == best.length() => best = other,
            _ => end = from,
        }
    }
    Ok(best)
}
