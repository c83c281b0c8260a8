//! The repeat query of a region, with its options and results.

use std::cmp::Reverse;
use std::fmt;
use std::ops::{ControlFlow, Range};

use super::top::top;
use super::{Region, Sequence};
use crate::bits;
use crate::error::{Error, Result};
use crate::pairs::Tape;
use crate::progress::Progress;
use crate::repeats::find::{Criteria, Stems};
use crate::sequence::{MAX_SYMBOLS, Pairing, Rule, Strand};

const MAX_SPACER: u64 = 100_000;
const MAX_MISMATCHES: u64 = 32;

/// What [`Region::repeats`] looks for. The defaults give the perfect palindromes with arms of 10
/// or more.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct RepeatOptions {
    min_arm: u64,
    min_spacer: u64,
    pub(crate) max_spacer: Option<u64>,
    max_mismatches: u64,
    pub(crate) wobble: bool,
    iupac: bool,
    skip_simple: bool,
}

impl RepeatOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            min_arm: 10,
            min_spacer: 0,
            max_spacer: None,
            max_mismatches: 0,
            wobble: false,
            iupac: false,
            skip_simple: false,
        }
    }

    /// The least length of an arm, mismatches included. It must be 1 or more.
    pub fn min_arm(self, min_arm: u64) -> Self {
        Self { min_arm, ..self }
    }

    /// Leaves out the repeats whose spacer is shorter than this. It never shortens an arm.
    pub fn min_spacer(self, min_spacer: u64) -> Self {
        Self { min_spacer, ..self }
    }

    /// The most symbols between the arms, up to 100,000. The default is 0 for `Revcomp`, and 1 for
    /// `Mirror`, where the middle symbol of an odd palindrome is its spacer.
    pub fn max_spacer(self, max_spacer: impl Into<Option<u64>>) -> Self {
        Self { max_spacer: max_spacer.into(), ..self }
    }

    /// The most pairs of the arms that may fail to match, up to 32.
    pub fn max_mismatches(self, max_mismatches: u64) -> Self {
        Self { max_mismatches, ..self }
    }

    /// Lets G pair with T or U. It needs a `Revcomp` index.
    pub fn wobble(self, wobble: bool) -> Self {
        Self { wobble, ..self }
    }

    /// Lets two ambiguity codes pair if some bases that they stand for do. N still pairs with
    /// nothing. It needs DNA or RNA.
    pub fn iupac(self, iupac: bool) -> Self {
        Self { iupac, ..self }
    }

    /// Leaves out the repeats whose first arm [is simple](Region::is_simple). It needs DNA or RNA.
    pub fn skip_simple(self, skip_simple: bool) -> Self {
        Self { skip_simple, ..self }
    }

    /// Fails if the options make no sense on an index of this pairing, as a search would.
    pub fn check(&self, pairing: Pairing) -> Result<()> {
        self.criteria(pairing, Strand::Forward).map(drop)
    }

    fn criteria(&self, pairing: Pairing, strand: Strand) -> Result<Criteria> {
        let Self { min_arm, min_spacer, max_mismatches, wobble, .. } = *self;
        let max_spacer = self.max_spacer.unwrap_or(u64::from(pairing == Pairing::Mirror));
        let problem = if min_arm == 0 {
            "`min_arm` is 0, but an arm has at least one symbol; pass 1 or more".to_owned()
        } else if max_spacer > MAX_SPACER {
            format!("`max_spacer({max_spacer})` is past the limit of 100,000; lower it")
        } else if max_mismatches > MAX_MISMATCHES {
            format!(
                "`max_mismatches({max_mismatches})` is past the limit of {MAX_MISMATCHES}; lower it"
            )
        } else {
            check_spacers(min_spacer, max_spacer)?;
            pairing.allow_wobble(wobble)?;
            let rule = Rule::new(pairing, wobble, strand);
            return Ok(Criteria {
                rule,
                min_arm: min_arm.min(MAX_SYMBOLS),
                min_spacer,
                max_spacer,
                max_mismatches,
                skip_simple: self.skip_simple,
            });
        };
        Err(Error::options(problem))
    }
}

pub(super) fn check_spacers(min_spacer: u64, max_spacer: u64) -> Result<()> {
    if min_spacer > max_spacer {
        return Err(Error::options(format!(
            "`min_spacer({min_spacer})` is above `max_spacer({max_spacer})`; raise `max_spacer`"
        )));
    }
    Ok(())
}

impl Default for RepeatOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// Two arms that pair, with a spacer between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Repeat {
    /// The number of its sequence, for [`Index::sequence_at`](super::Index::sequence_at).
    pub sequence: usize,
    /// The first position of the left arm, counted from 0.
    pub start: u64,
    /// The position after the right arm. Across the origin of a circle, that is past the sequence.
    pub end: u64,
    /// The length of each arm.
    pub arm: u64,
    /// The number of symbols between the arms.
    pub spacer: u64,
    /// The number of pairs in the arms that do not match.
    pub mismatches: u64,
}

impl Repeat {
    /// Its positions: both arms and the spacer.
    pub fn range(&self) -> Range<u64> {
        self.start..self.end
    }
}

impl<'a> Region<'a> {
    /// The inverted repeats (or mirror repeats, on a `Mirror` index), sorted by sequence, start,
    /// end and arm.
    ///
    /// A *stem* is a run of pairs around one centre, inside the region, whose innermost and
    /// outermost pairs match and which has no more mismatches than allowed. The results are the
    /// stems within the bounds that lie in no other stem of their centre.
    ///
    /// The search runs on the current rayon thread pool, a little ahead of the iterator, and its
    /// memory does not grow with the number of results. Those of a region that crosses an origin come
    /// in the region's order.
    ///
    /// ```
    /// use palidx::{Builder, RepeatOptions};
    ///
    /// let index = Builder::new().add_sequence("hairpin", "GACTGCAAAAAGCAGTC")?.build()?;
    /// let options = RepeatOptions::new().min_arm(5).max_spacer(5);
    ///
    /// let repeat = index.whole().repeats(&options)?.next().unwrap()?;
    /// assert_eq!((repeat.range(), repeat.arm, repeat.spacer), (0..17, 6, 5));
    /// # Ok::<(), palidx::Error>(())
    /// ```
    pub fn repeats(&self, options: &RepeatOptions) -> Result<Repeats<'a>> {
        let criteria = options.criteria(self.views.text().pairing(), self.strand)?;
        self.require_nucleotides(options.iupac, "`iupac`")?;
        self.require_nucleotides(options.skip_simple, "`skip_simple`")?;
        Ok(Repeats {
            region: *self,
            criteria,
            iupac: options.iupac,
            progress: Progress::default(),
            unsearched: self.sequence_ids(),
            current: None,
        })
    }

    /// Calls `visit` with the inset of each of the outermost `arm` pairs that matches under `options`.
    pub(crate) fn for_each_pair(
        &self,
        options: &RepeatOptions,
        arm: u64,
        mut visit: impl FnMut(u64),
    ) -> Result<()> {
        let rule = Rule::new(self.views.text().pairing(), options.wobble, self.strand);
        let tape = Tape { with_codes: options.iupac, ..self.tape() };
        for depth in (0..arm).step_by(64) {
            let pairs = tape.pairs_outward(
                rule,
                self.span.start + arm - depth,
                self.span.end - arm + depth,
            )?;
            bits::ones(pairs & bits::low(arm - depth)).for_each(|bit| visit(arm - 1 - depth - bit));
        }
        Ok(())
    }
}

/// The repeats of a region, from [`Region::repeats`]. It ends after an error. The lower bound of
/// its `size_hint` is how many it can give without searching.
#[must_use]
pub struct Repeats<'a> {
    region: Region<'a>,
    criteria: Criteria,
    iupac: bool,
    pub(super) progress: Progress<'a>,
    /// The numbers of the sequences still to search.
    unsearched: Range<u64>,
    current: Option<(Sequence<'a>, Stems<'a>)>,
}

impl<'a> Repeats<'a> {
    /// Calls `listener` now and then, from any thread, with the number of symbols searched since
    /// the last call. If it breaks, the search ends with [`Error::Stopped`].
    pub fn on_progress(self, listener: &'a (dyn Fn(u64) -> ControlFlow<()> + Sync)) -> Self {
        Self { progress: Progress(Some(listener)), ..self }
    }

    /// Takes the rest, and gives the `k` longest arms: the longest first, and then in order along the
    /// region's strand. Its memory follows `k`.
    pub fn top(&mut self, k: usize) -> Result<Vec<Repeat>> {
        let region = self.region;
        top(self, k, |one| Ok((Reverse(one.arm), region.order(one.sequence, one.range())?)))
    }

    #[inline]
    fn try_next(&mut self) -> Result<Option<Repeat>> {
        loop {
            if let Some((sequence, stems)) = &mut self.current
                && let Some(stem) = stems.next()?
            {
                let Range { start, end } = sequence.hit_range(stem.span());
                let (spacer, mismatches) = (stem.spacer(), stem.mismatches());
                let arm = (end - start - spacer) / 2;
                return Ok(Some(Repeat {
                    sequence: sequence.id(),
                    start,
                    end,
                    arm,
                    spacer,
                    mismatches,
                }));
            }
            let Some(id) = self.unsearched.next() else { return Ok(None) };
            let (sequence, mut field) = self.region.field(id, self.progress)?;
            field.tape.with_codes = self.iupac;
            field.tape.with_codes = field.tape.has_codes(field.span)?;
            self.current =
                Some((sequence, Stems::new(&self.region.views.searcher, field, self.criteria)));
        }
    }
}

impl Iterator for Repeats<'_> {
    type Item = Result<Repeat>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.try_next().inspect_err(|_| (self.unsearched, self.current) = (0..0, None)).transpose()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.current.as_ref().map_or(0, |(_, stems)| stems.ready()), None)
    }
}

impl fmt::Debug for Repeats<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Repeats").field("region", &self.region).finish_non_exhaustive()
    }
}
