//! The counts of a region's repeats, with their options and results.

use std::fmt;
use std::ops::{ControlFlow, Range};

use super::bins::Bins;
use super::chance::{Chance, chances};
use super::{AlignOptions, Crowding, LongAlignOptions, Region, RepeatOptions, Windows};
use crate::error::{Error, Result};
use crate::progress::Progress;

/// What [`Region::counts`] counts, and how.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct CountOptions {
    search: Search,
    /// Their width and their step.
    windows: Option<(u64, u64)>,
    pub(super) shuffles: u64,
    pub(super) seed: u64,
}

#[derive(Clone, Copy, Debug)]
enum Search {
    Repeats(RepeatOptions),
    Exact(AlignOptions),
    Long(LongAlignOptions),
}

impl CountOptions {
    /// Counts the results of [`Region::repeats`].
    pub fn repeats(options: RepeatOptions) -> Self {
        Self::of(Search::Repeats(options))
    }

    /// Counts the results of [`Region::alignments`].
    pub fn alignments(options: AlignOptions) -> Self {
        Self::of(Search::Exact(options))
    }

    /// Counts the results of [`Region::long_alignments`].
    pub fn long_alignments(options: LongAlignOptions) -> Self {
        Self::of(Search::Long(options))
    }

    /// Gives a count for each of [`Region::windows`]. The search still covers the whole region, and a
    /// hit belongs to the windows that hold its middle, `(start + end) / 2`.
    pub fn windows(self, width: u64, step: u64) -> Self {
        Self { windows: Some((width, step)), ..self }
    }

    /// Also searches so many shuffled copies, to give each count its [`Chance`]. It needs DNA or RNA,
    /// and windows that neither overlap nor leave gaps.
    ///
    /// Each window, or else each sequence, is shuffled apart, and in it each stretch between barriers. A
    /// copy is drawn uniformly from those with the same first letter and the same dinucleotides.
    pub fn shuffles(self, shuffles: u64) -> Self {
        Self { shuffles, ..self }
    }

    /// The copies depend on this, which is 1 by default, and on the region's names and positions.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    fn of(search: Search) -> Self {
        Self { search, windows: None, shuffles: 0, seed: 1 }
    }

    pub(crate) fn check_windows(&self) -> Result<()> {
        if self.shuffles > 0 && self.windows.is_some_and(|(width, step)| width != step) {
            return Err(Error::options(
                "`shuffles` shuffles each window apart, so the `step` must be the window; drop it",
            ));
        }
        Ok(())
    }

    /// Shows `visit` the positions of each hit, and gives where the search was cut short.
    pub(super) fn for_each_hit<'a>(
        &self,
        region: Region<'a>,
        progress: Progress<'a>,
        mut visit: impl FnMut(Range<u64>),
    ) -> Result<Crowding> {
        let mut alignments = match &self.search {
            Search::Repeats(options) => {
                let mut repeats = region.repeats(options)?;
                repeats.progress = progress;
                repeats.try_for_each(|one| one.map(|one| visit(one.range())))?;
                return Ok(Crowding::default());
            }
            Search::Exact(options) => region.alignments(options),
            Search::Long(options) => region.long_alignments(options),
        }?;
        alignments.progress = progress;
        alignments.try_for_each(|one| one.map(|one| visit(one.range())))?;
        Ok(alignments.crowding)
    }
}

/// How many hits a region or a window has.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Count {
    /// The start of its [`Region::range`].
    pub start: u64,
    /// The end of that.
    pub end: u64,
    /// Its symbols, less the barriers.
    pub bases: u64,
    /// Its hits.
    pub count: u64,
    /// How that compares with shuffled copies, if there were any.
    pub chance: Option<Chance>,
}

impl Count {
    /// The hits for each 1,000 bases, if it has any bases.
    pub fn per_kb(&self) -> Option<f64> {
        (self.bases > 0).then(|| 1000.0 * self.count as f64 / self.bases as f64)
    }
}

impl<'a> Region<'a> {
    /// Counts its repeats, as a whole or by window. Memory follows the windows, and neither the hits nor
    /// the shuffles. The work runs on the current rayon thread pool, whose size changes no result.
    ///
    /// ```
    /// use palidx::{Builder, CountOptions, RepeatOptions};
    ///
    /// let index = Builder::new().add_sequence("s", "GAATTCAAGGATCCAANNNNAAAA")?.build()?;
    /// let sites = CountOptions::repeats(RepeatOptions::new().min_arm(3)).windows(16, 16);
    ///
    /// let counts = index.region("s")?.counts(&sites)?.map(|one| one.map(|one| (one.count, one.bases)));
    /// assert_eq!(counts.collect::<palidx::Result<Vec<_>>>()?, [(2, 16), (0, 4)]);
    /// # Ok::<(), palidx::Error>(())
    /// ```
    pub fn counts(&self, options: &CountOptions) -> Result<Counts<'a>> {
        match &options.search {
            Search::Repeats(options) => self.repeats(options).map(drop),
            Search::Exact(options) => self.alignments(options).map(drop),
            Search::Long(options) => self.long_alignments(options).map(drop),
        }?;
        self.require_nucleotides(options.shuffles > 0, "`shuffles`")?;
        options.check_windows()?;
        let width = self.span.len().max(1);
        let (width, step) = options.windows.unwrap_or((width, width));
        Ok(Counts {
            region: *self,
            options: *options,
            progress: Progress::default(),
            windows: self.windows(width, step)?,
            unsearched: Some(Bins::new(self, width, step)),
            ready: Default::default(),
            crowding: Crowding::default(),
        })
    }

    fn bases(&self) -> Result<u64> {
        let mut bases = self.span.len();
        for piece in self.tape().pieces(self.span) {
            self.views.text().for_each_barrier_run(piece, |run| bases -= run.len())?;
        }
        Ok(bases)
    }
}

/// The counts of a region, from [`Region::counts`]. The first takes all the search. It ends after an
/// error.
#[must_use]
pub struct Counts<'a> {
    region: Region<'a>,
    options: CountOptions,
    progress: Progress<'a>,
    windows: Windows<'a>,
    unsearched: Option<Bins>,
    ready: (std::vec::IntoIter<u64>, std::vec::IntoIter<Chance>),
    pub(crate) crowding: Crowding,
}

impl<'a> Counts<'a> {
    /// As [`Repeats::on_progress`](super::Repeats::on_progress). The symbols of each copy count too.
    pub fn on_progress(self, listener: &'a (dyn Fn(u64) -> ControlFlow<()> + Sync)) -> Self {
        Self { progress: Progress(Some(listener)), ..self }
    }

    /// As [`Alignments::warnings`](super::Alignments::warnings).
    pub fn warnings(&self) -> Vec<String> {
        self.crowding.warnings()
    }

    fn try_next(&mut self) -> Result<Option<Count>> {
        let Self { region, options, progress, .. } = *self;
        if let Some(bins) = self.unsearched.take() {
            let mut tally = bins.tally()?;
            self.crowding = options.for_each_hit(region, progress, tally.taker(&region))?;
            let counts = tally.into_counts();
            let chances = chances(region, &options, bins, &counts, progress)?;
            self.ready = (counts.into_iter(), chances.into_iter());
        }
        let Some((count, window)) = self.ready.0.next().zip(self.windows.next()) else {
            return Ok(None);
        };
        let Range { start, end } = window.range();
        Ok(Some(Count { start, end, bases: window.bases()?, count, chance: self.ready.1.next() }))
    }
}

impl Iterator for Counts<'_> {
    type Item = Result<Count>;

    fn next(&mut self) -> Option<Self::Item> {
        self.try_next().inspect_err(|_| self.ready = Default::default()).transpose()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.ready.0.len(), None)
    }
}

impl fmt::Debug for Counts<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Counts").field("region", &self.region).finish_non_exhaustive()
    }
}
