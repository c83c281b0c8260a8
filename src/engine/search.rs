//! What is asked of every region.

use std::sync::{Mutex, PoisonError};

use super::row::{Hit, Subject};
use crate::error::Result;
use crate::index::{
    AlignOptions, CountOptions, Crowding, LongAlignOptions, Palindrome, Palindromes, Region,
    RepeatOptions,
};
use crate::progress::{Listener, Progress};
use crate::search::Mode;
use crate::sequence::{Alphabet, Strand};

/// A batch ends when the [`Search::cost`] of its regions reaches this.
pub(super) const BATCH_COST: u64 = 1024;
pub const FASTA_LINE: usize = 60;
/// A long record is fetched in parts of whole lines, so that it is never held at once.
const PART: u64 = 2048 * FASTA_LINE as u64;
/// From this cost on, `find` has enough tiles to keep all cores busy, and from this width `align` has.
const PARALLEL_COST: u64 = 4096;
const PARALLEL_WIDTH: u64 = 1 << 17;
/// The same for the symbols of all a region's shuffled copies.
const PARALLEL_COPIES: u64 = 1 << 23;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Query,
    Find,
    Align,
    Fetch,
}

/// It has the options of every kind, and uses those of its own.
#[derive(Clone, Copy)]
pub struct Search {
    pub kind: Kind,
    pub is_long: bool,
    pub is_counting: bool,
    pub(super) window: Option<u64>,
    pub(super) step: Option<u64>,
    pub(super) shuffles: u64,
    pub(super) seed: Option<u64>,
    pub(super) k: Option<u64>,
    pub(super) mode: Mode,
    pub(super) min_length: u64,
    pub(super) skip_simple: bool,
    pub(super) find: RepeatOptions,
    pub(super) exact: AlignOptions,
    pub(super) long: LongAlignOptions,
}

/// A query's are concrete, since adapters would copy each result through memory.
pub(super) enum Hits<'a> {
    Longest(Option<Palindrome>),
    Ranked(Palindromes<'a>, u64),
    Other(Box<dyn Iterator<Item = Result<Hit>> + Send + 'a>),
}

impl Search {
    pub(super) fn new(kind: Kind) -> Self {
        Self {
            kind,
            is_long: false,
            is_counting: false,
            window: None,
            step: None,
            shuffles: 0,
            seed: None,
            k: None,
            mode: Mode::Nested,
            min_length: 1,
            skip_simple: false,
            find: RepeatOptions::new(),
            exact: AlignOptions::new(),
            long: LongAlignOptions::new(),
        }
    }

    /// Fails if it does not suit the index of `region`.
    pub(super) fn check(&self, region: Region<'_>) -> Result<()> {
        match self.kind {
            _ if self.is_counting => region.counts(&self.count_options()).map(drop),
            Kind::Query => self.ranked(region).map(drop),
            Kind::Find => region.repeats(&self.find).map(drop),
            Kind::Align if self.is_long => region.long_alignments(&self.long).map(drop),
            Kind::Align => region.alignments(&self.exact).map(drop),
            Kind::Fetch => Ok(()),
        }
    }

    /// Their width and their step.
    pub(super) fn windows(&self) -> Option<(u64, u64)> {
        self.window.map(|width| (width, self.step.unwrap_or(width)))
    }

    pub(super) fn count_options(&self) -> CountOptions {
        let options = match (self.kind, self.is_long) {
            (Kind::Align, true) => CountOptions::long_alignments(self.long),
            (Kind::Align, false) => CountOptions::alignments(self.exact),
            _ => CountOptions::repeats(self.find),
        };
        let options = self.windows().map_or(options, |(width, step)| options.windows(width, step));
        self.seed.map_or(options, |seed| options.seed(seed)).shuffles(self.shuffles)
    }

    /// An amount of work, with that of the shuffled copies.
    #[inline]
    pub(super) fn with_copies(&self, work: u64) -> u64 {
        work.saturating_mul(self.shuffles.saturating_add(1))
    }

    /// The option, if any, that gives other hits on the minus strand.
    pub(super) fn needs_strand(&self) -> Option<&'static str> {
        match self.mode {
            Mode::Prefixes => Some("`mode(Prefix)`"),
            Mode::Suffixes => Some("`mode(Suffix)`"),
            _ => self.find.wobble.then_some("`wobble`"),
        }
    }

    /// Roughly how many regions of a plain `query` the answer is worth.
    #[inline]
    pub(super) fn cost(&self, subject: &Subject<'_>) -> u64 {
        self.with_copies(self.own_cost(subject)).min(u32::MAX.into())
    }

    #[inline]
    fn own_cost(&self, subject: &Subject<'_>) -> u64 {
        let width = subject.width();
        match self.kind {
            Kind::Query => self.k.unwrap_or(1).min(width + 1).div_ceil(4),
            Kind::Find => {
                1 + width / 256 * (1 + self.find.max_spacer.unwrap_or(0).min(width) / 128)
            }
            Kind::Align => {
                8 + width * if self.is_long { 256 } else { width.min(self.exact.max_span) } / 8192
            }
            Kind::Fetch => 1 + width / 256,
        }
    }

    /// Whether the library searches this region on all cores by itself. Its hits then say, by their
    /// `size_hint`, how many are ready.
    #[inline]
    pub(super) fn is_parallel(&self, subject: &Subject<'_>) -> bool {
        // A sample's sequences are searched one after another.
        let sequences = || {
            let ids = subject.region.sequence_ids();
            ids.end - ids.start
        };
        match self.kind {
            Kind::Query | Kind::Fetch => false,
            _ if self.shuffles.saturating_mul(subject.width()) >= PARALLEL_COPIES => true,
            Kind::Find => self.own_cost(subject) >= PARALLEL_COST * sequences(),
            Kind::Align => subject.width() >= PARALLEL_WIDTH * sequences(),
        }
    }

    /// Called on a few regions just before they are answered.
    pub(super) fn prepare(&self, subjects: &[Subject<'_>], listener: Listener<'_>) -> Result<()> {
        let done = match self.kind {
            Kind::Query => subjects.len() as u64,
            Kind::Fetch => subjects.iter().map(Subject::width).sum(),
            Kind::Find | Kind::Align => return Ok(()),
        };
        // A lone region has no other's wait for memory to overlap.
        if subjects.len() > 1 {
            subjects.iter().for_each(|subject| subject.region.prefetch());
        }
        Progress(Some(listener)).advance(done)
    }

    #[inline(always)]
    pub(super) fn hits<'a>(
        &self,
        region: Region<'a>,
        listener: Listener<'a>,
        crowding: &Mutex<Crowding>,
    ) -> Result<Hits<'a>> {
        if self.kind != Kind::Query {
            return self.scan(region, listener, crowding);
        }
        let k = self.k.unwrap_or(1);
        if k == 1 && !self.skip_simple && !matches!(self.mode, Mode::Prefixes | Mode::Suffixes) {
            return Ok(Hits::Longest(
                region.longest()?.filter(|one| one.length() >= self.min_length),
            ));
        }
        Ok(Hits::Ranked(self.ranked(region)?, k))
    }

    #[inline(always)]
    pub(super) fn ranked<'a>(&self, region: Region<'a>) -> Result<Palindromes<'a>> {
        region.palindromes(self.mode).min_length(self.min_length).skip_simple(self.skip_simple)
    }

    fn scan<'a>(
        &self,
        region: Region<'a>,
        listener: Listener<'a>,
        crowding: &Mutex<Crowding>,
    ) -> Result<Hits<'a>> {
        fn of<'a, T: 'a>(
            found: impl Iterator<Item = Result<T>> + Send + 'a,
            hit: impl Fn(T) -> Hit + Send + 'a,
        ) -> Hits<'a> {
            Hits::Other(Box::new(found.map(move |one| one.map(&hit))))
        }
        let k = self.k.map(|k| k as usize);
        if self.kind == Kind::Fetch {
            return Ok(of(parts(region).map(Ok), Hit::Letters));
        }
        let note =
            |more: &Crowding| crowding.lock().unwrap_or_else(PoisonError::into_inner).merge(more);
        if self.is_counting {
            let mut counts = region.counts(&self.count_options())?.on_progress(listener);
            // The first count takes all the search.
            let first = counts.next();
            note(&counts.crowding);
            return Ok(of(first.into_iter().chain(counts), |one| Hit::Count(Box::new(one))));
        }
        if self.kind == Kind::Find {
            let mut repeats = region.repeats(&self.find)?.on_progress(listener);
            return Ok(match k {
                Some(k) => of(repeats.top(k)?.into_iter().map(Ok), Hit::Repeat),
                None => of(repeats, Hit::Repeat),
            });
        }
        let found = if self.is_long {
            region.long_alignments(&self.long)
        } else {
            region.alignments(&self.exact)
        };
        let (mut alignments, hit) =
            (found?.on_progress(listener), |one| Hit::Alignment(Box::new(one)));
        // A seeded search of one sequence finds all its rows at once, and only then knows its warnings.
        let all = match k {
            Some(k) => alignments.top(k)?,
            None if self.is_long => alignments.by_ref().collect::<Result<_>>()?,
            None => return Ok(of(alignments, hit)),
        };
        note(&alignments.crowding);
        Ok(of(all.into_iter().map(Ok), hit))
    }
}

fn parts(region: Region<'_>) -> impl Iterator<Item = std::ops::Range<u64>> {
    let is_wrapped = !matches!(region.alphabet(), Alphabet::Text | Alphabet::Bytes);
    let (start, end, part) =
        (region.range().start, region.range().end, if is_wrapped { PART } else { u64::MAX });
    (0..(end - start).max(1)).step_by(part as usize).map(move |from| {
        let to = (end - start).min(from.saturating_add(part));
        match region.strand() {
            Strand::Forward => start + from..start + to,
            Strand::Reverse => end - to..end - from,
        }
    })
}

impl Hits<'_> {
    /// Shows hits to `visit` until it wants no more, each with whether the next needs a search. Returns
    /// whether any may be left.
    #[inline(always)]
    pub fn visit(&mut self, mut visit: impl FnMut(Hit, bool) -> Result<bool>) -> Result<bool> {
        match self {
            Self::Longest(longest) => {
                longest.take().map_or(Ok(false), |one| Ok(!visit(Hit::Palindrome(one), false)?))
            }
            Self::Ranked(ranked, left) => {
                while *left > 0
                    && let Some(one) = ranked.next()
                {
                    *left -= 1;
                    if !visit(Hit::Palindrome(one?), false)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Self::Other(hits) => {
                while let Some(hit) = hits.next() {
                    if !visit(hit?, hits.size_hint().0 == 0)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }
}
