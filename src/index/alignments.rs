//! The searches for arms that differ by indels, and their results.

use std::cmp::Reverse;
use std::fmt;
use std::ops::{ControlFlow, Range};

use super::align_options::{AlignOptions, Filter, LongAlignOptions};
use super::top::top;
use super::{Crowding, Region, Sequence};
use crate::error::Result;
use crate::pairs::is_simple;
use crate::progress::Progress;
use crate::repeats::align::{Folds, Setting};
use crate::repeats::long::{self, Demands};
use crate::repeats::{Field, Fold, Scores};
use crate::sequence::Strand;

/// Two arms that pair but for substitutions and indels, with a spacer between them. Left and right
/// are those of the forward strand.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alignment {
    /// The number of its sequence, for [`Index::sequence_at`](super::Index::sequence_at).
    pub sequence: usize,
    /// The first position of the left arm, counted from 0.
    pub start: u64,
    /// The position after the right arm. Across the origin of a circle, that is past the sequence.
    pub end: u64,
    /// The length of the left arm.
    pub left_arm: u64,
    /// The length of the right arm.
    pub right_arm: u64,
    /// The number of symbols between the arms.
    pub spacer: u64,
    /// What its matches add, less what its mismatches and unpaired symbols take.
    pub score: i64,
    /// The percentage of matches among matches, mismatches and gaps. A gap of any length counts once.
    /// Arms that differ at all have at most 99.99, so that they never round to 100.
    pub identity: f64,
    /// From the outermost pair inwards: `=` and `X` are pairs, `I` is an unpaired symbol of the left
    /// arm, and `D` one of the right.
    pub cigar: String,
}

impl Alignment {
    /// Its positions: both arms and the spacer.
    pub fn range(&self) -> Range<u64> {
        self.start..self.end
    }

    /// The runs of its CIGAR.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (u8, u64)> {
        self.cigar.split_inclusive(|mark: char| !mark.is_ascii_digit()).filter_map(|run| {
            let (count, step) = run.split_at_checked(run.len() - 1)?;
            Some((step.as_bytes()[0], count.parse().ok()?))
        })
    }

    pub(crate) fn count(&self, wanted: u8) -> u64 {
        self.runs().filter(|&(step, _)| step == wanted).map(|(_, count)| count).sum()
    }
}

impl<'a> Region<'a> {
    /// The inverted repeats with indels (or mirror repeats, on a `Mirror` index), sorted by sequence,
    /// start and end.
    ///
    /// They are exact: the best local alignment of the region folded on itself, and among equals
    /// the shortest and then the first; then, with its arms' positions used up, the next best, and
    /// so on. A spacer may hold other hits.
    ///
    /// The search runs on the current rayon thread pool, in time that follows the region's length
    /// times the span.
    ///
    /// ```
    /// use palidx::{AlignOptions, Builder};
    ///
    /// let hairpin = "GATCCGTAGCTTAGGCATCGTACGGATTTTTCCGTACGATGCCAAGCTACGGATC";
    /// let index = Builder::new().add_sequence("hairpin", hairpin)?.build()?;
    ///
    /// let fold = index.whole().alignments(&AlignOptions::new())?.next().unwrap()?;
    /// assert_eq!((fold.range(), fold.score, fold.cigar.as_str()), (0..55, 63, "12=1I13="));
    /// # Ok::<(), palidx::Error>(())
    /// ```
    pub fn alignments(&self, options: &AlignOptions) -> Result<Alignments<'a>> {
        Alignments::new(
            *self,
            Method::Exact(options.setting(self.views.text().pairing())?),
            options.filter,
        )
    }

    /// The inverted repeats with long arms, in DNA or RNA, sorted by sequence, start and end.
    ///
    /// The search is seeded, so it may miss a repeat, but each result is a true alignment, scored as
    /// [`AlignOptions`]' defaults score. Indels of up to 2,000 are bridged, and results may share an
    /// arm. On a circle, a pair of arms is given once, around its shorter spacer.
    ///
    /// It runs on the current rayon thread pool, one sequence at a time.
    pub fn long_alignments(&self, options: &LongAlignOptions) -> Result<Alignments<'a>> {
        self.require_nucleotides(true, "`long_alignments`")?;
        Alignments::new(*self, Method::Seeded(options.demands()?), options.filter)
    }
}

#[derive(Clone, Copy)]
enum Method {
    Exact(Setting),
    Seeded(Demands),
}

/// The alignments of a region, from [`Region::alignments`] or [`Region::long_alignments`].
/// It ends after an error. The lower bound
/// of its `size_hint` is how many it can give without searching.
#[must_use]
pub struct Alignments<'a> {
    region: Region<'a>,
    method: Method,
    filter: Filter,
    pub(super) progress: Progress<'a>,
    /// The numbers of the sequences still to search.
    unsearched: Range<u64>,
    current: Option<(Sequence<'a>, Field<'a>, Folds<'a>)>,
    ready: std::vec::IntoIter<Alignment>,
    pub(crate) crowding: Crowding,
}

impl<'a> Alignments<'a> {
    fn new(region: Region<'a>, method: Method, filter: Filter) -> Result<Self> {
        region.require_nucleotides(filter.skip_simple, "`skip_simple`")?;
        let (progress, unsearched) = (Progress::default(), region.sequence_ids());
        Ok(Self {
            region,
            method,
            filter,
            progress,
            unsearched,
            current: None,
            ready: Default::default(),
            crowding: Crowding::default(),
        })
    }

    /// As [`Repeats::on_progress`](super::Repeats::on_progress).
    pub fn on_progress(self, listener: &'a (dyn Fn(u64) -> ControlFlow<()> + Sync)) -> Self {
        Self { progress: Progress(Some(listener)), ..self }
    }

    /// Takes the rest, and gives the `k` best: the best first, and then in order along the region's
    /// strand. Exact ones rank by score. Long ones rank by matches, since one long indel may take
    /// all of a score. Its memory follows `k`.
    pub fn top(&mut self, k: usize) -> Result<Vec<Alignment>> {
        let (region, is_long) = (self.region, matches!(self.method, Method::Seeded(_)));
        let merit = |one: &Alignment| if is_long { one.count(b'=') as i64 } else { one.score };
        top(self, k, |one| Ok((Reverse(merit(one)), region.order(one.sequence, one.range())?)))
    }

    /// A sentence about each way in which the search so far has been cut short. An exact one never is.
    pub fn warnings(&self) -> Vec<String> {
        self.crowding.warnings()
    }

    /// Searches some more. Returns false at the end.
    fn advance(&mut self) -> Result<bool> {
        if let Some((sequence, field, folds)) = &mut self.current
            && let Some(found) = folds.advance()?
        {
            let (sequence, field) = (*sequence, *field);
            return self.accept(sequence, &field, found).map(|()| true);
        }
        let Some(id) = self.unsearched.next() else { return Ok(false) };
        let (sequence, field) = self.region.field(id, self.progress)?;
        match self.method {
            Method::Exact(setting) => {
                self.current = Some((sequence, field, Folds::new(field, setting)))
            }
            Method::Seeded(demands) => {
                let (found, capped) = long::search(&field, &demands)?;
                for place in capped {
                    self.crowding.add(sequence.name(), sequence.hit_range(place));
                }
                self.accept(sequence, &field, found)?;
            }
        }
        Ok(true)
    }

    fn accept(
        &mut self,
        sequence: Sequence<'_>,
        field: &Field<'_>,
        folds: Vec<Fold>,
    ) -> Result<()> {
        let scores =
            if let Method::Exact(setting) = self.method { setting.scores } else { Scores::DEFAULT };
        let mut accepted = Vec::new();
        for fold in folds {
            let ([left, right], identity) = (fold.arms(), fold.path.identity());
            let first = if field.strand == Strand::Forward { left } else { right };
            if left.len().min(right.len()) < self.filter.min_arm
                || !(self.filter.min_spacer..=self.filter.max_spacer)
                    .contains(&(right.start - left.end))
                || identity < self.filter.min_identity
                || self.filter.skip_simple && is_simple(&field.tape, first, field.strand)?
            {
                continue;
            }
            let Range { start, end } = sequence.hit_range(fold.span);
            accepted.push(Alignment {
                sequence: sequence.id(),
                start,
                end,
                left_arm: left.len(),
                right_arm: right.len(),
                spacer: right.start - left.end,
                score: fold.path.score(scores),
                identity: if identity < 100.0 { identity.min(99.99) } else { identity },
                cigar: fold.path.cigar(),
            });
        }
        self.ready = accepted.into_iter();
        Ok(())
    }
}

impl Iterator for Alignments<'_> {
    type Item = Result<Alignment>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.len() == 0 {
            match self.advance() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => {
                    (self.unsearched, self.current) = (0..0, None);
                    return Some(Err(error));
                }
            }
        }
        self.ready.next().map(Ok)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.ready.len(), None)
    }
}

impl fmt::Debug for Alignments<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Alignments").field("region", &self.region).finish_non_exhaustive()
    }
}
