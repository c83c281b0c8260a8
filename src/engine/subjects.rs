//! The regions to answer, in order: from a list, a file or the sequences, cut into windows.

use std::ops::Range;

use super::chunks::Pace;
use super::request::Request;
use super::row::Subject;
use super::search::Kind;
use super::selection::{Given, Listed, Notes, Regions, Selection, Side, Tally};
use super::warning::Warning;
use crate::error::{Error, Result};
use crate::index::{Aliases, Finder, Index, NamedRegion, Region, RegionReader, Samples, Windows};

pub(super) struct Subjects<'a> {
    index: &'a Index,
    finder: Finder<'a>,
    /// The width and the step of the windows that regions are cut into.
    windows: Option<(u64, u64)>,
    pub selection: &'a Selection,
    /// Whether a region in samtools notation is named as it was written. No alias may name a record.
    keeps_notation: bool,
    /// Whether the whole index is meant, for want of any region, and is still to come.
    is_whole: bool,
    /// `None` once it has ended.
    listed: Option<&'a dyn Listed>,
    next_listed: usize,
    last_listed: Option<Region<'a>>,
    skipped: u64,
    pub file: Option<RegionReader<'a>>,
    pub pace: Pace,
    /// The sequences that a whole-index region still stands for.
    sequences: Range<usize>,
    samples: Option<Samples<'a>>,
    /// The windows still to come of the region that is being cut.
    uncut: Option<(Windows<'a>, Subject<'a>)>,
    pub tally: Tally,
}

impl<'a> Subjects<'a> {
    pub fn new(
        index: &'a Index,
        request: &'a Request,
        Regions { listed, file, aliases }: Regions<'a>,
    ) -> Result<Self> {
        let selection = &request.selection;
        let finder = aliases.map_or_else(|| index.finder(), Aliases::finder);
        let is_whole = listed.is_none() && file.is_none();
        if let Some(side) = selection.side {
            let option = if let Side::Upstream(_) = side { "`upstream`" } else { "`downstream`" };
            index.whole().require_nucleotides(true, option)?;
            if is_whole {
                return Err(Error::options(format!(
                    "{option} needs regions, such as genes; give some"
                )));
            }
        }
        Ok(Self {
            index,
            finder,
            windows: request.search.windows().filter(|_| !request.search.is_counting),
            is_whole,
            selection,
            keeps_notation: request.search.kind == Kind::Fetch
                && !selection.moves()
                && aliases.is_none(),
            listed,
            next_listed: 0,
            last_listed: None,
            skipped: 0,
            file: file.map(|file| selection.read(finder, file)).transpose()?,
            pace: Pace::default(),
            sequences: 0..0,
            samples: None,
            uncut: None,
            tally: Tally::default(),
        })
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<Subject<'a>>> {
        let mut next = match self.windows {
            Some((width, step)) => self.next_window(width, step)?,
            None => self.next_region()?,
        };
        next.iter_mut().for_each(|subject| self.tally.count(subject));
        Ok(next)
    }

    /// Whether the next regions are a file's rows, one for one.
    pub fn is_in_file(&self) -> bool {
        self.listed.is_none() && self.sequences.is_empty() && self.windows.is_none()
    }

    /// Resolves the list, and gives the symbols of all the regions if it holds them all.
    pub fn total_width(&self) -> Result<Option<u64>> {
        let mut total = if self.is_whole { self.index.symbol_count() } else { 0 };
        for given in (0..).map_while(|at| self.listed?.get(at)) {
            let subject = self.resolve(given)?.map(|named| self.selection.subject(named));
            total += subject.transpose()?.map_or(0, |subject| subject.width());
        }
        Ok(self.file.is_none().then_some(total))
    }

    /// `needs_strand` is the option, if any, that gives other hits on the minus strand.
    pub fn warnings(&self, needs_strand: Option<&'static str>) -> Vec<Warning> {
        let Tally { given, clipped, on_plus, on_minus, .. } = self.tally;
        let of_file = self.file.iter().flat_map(RegionReader::warnings);
        let mut warnings: Vec<Warning> = of_file.map(Warning::File).collect();
        let skipped = self.skipped + self.file.as_ref().map_or(0, RegionReader::skipped);
        let is_empty = self.file.is_some() && given + skipped == 0 && warnings.is_empty();
        let stranded = self.selection.stranded;
        let others = [
            is_empty.then_some(Warning::NoRegions),
            (skipped > 0).then_some(Warning::Skipped(skipped)),
            (clipped > 0).then_some(Warning::Clipped(clipped)),
            needs_strand.filter(|_| on_minus && !stranded).map(Warning::StrandIgnored),
            (stranded && given > 0 && !on_plus && !on_minus).then_some(Warning::NoStrands),
        ];
        warnings.extend(others.into_iter().flatten());
        warnings
    }

    /// `None` if it is to be passed over.
    fn resolve(&self, given: Given<'_>) -> Result<Option<NamedRegion<'a>>> {
        match given.resolve(self.finder, self.selection.circular, self.last_listed) {
            Err(Error::UnknownSequence { .. }) if self.selection.skip_missing => Ok(None),
            resolved => resolved.map(Some),
        }
    }

    fn next_window(&mut self, width: u64, step: u64) -> Result<Option<Subject<'a>>> {
        loop {
            if let Some((windows, whole)) = &mut self.uncut
                && let Some(region) = windows.next()
            {
                return Ok(Some(Subject { region, name: whole.name.clone(), ..*whole }));
            }
            let Some(whole) = self.next_region()? else { return Ok(None) };
            self.uncut = Some((whole.region.windows(width, step)?, whole));
        }
    }

    #[inline(always)]
    fn next_region(&mut self) -> Result<Option<Subject<'a>>> {
        loop {
            let (named, notation) = if let Some(id) = self.sequences.next() {
                let sequence = self.index.sequence_at(id)?;
                let region = self.selection.shaped(sequence.region(..)?);
                (NamedRegion { region, name: None, strand: None }, Some(sequence.name()))
            } else if let Some(sample) = self.samples.as_mut().and_then(Samples::next) {
                let sample = sample?;
                let region = self.selection.shaped(sample.region);
                return self.selection.subject(NamedRegion { region, ..sample }).map(Some);
            } else if std::mem::take(&mut self.is_whole) {
                let region = self.selection.shaped(self.index.whole());
                (NamedRegion { region, name: None, strand: None }, None)
            } else if let Some(listed) = self.listed {
                let Some(given) = listed.get(self.next_listed) else {
                    self.listed = None;
                    continue;
                };
                self.next_listed += 1;
                let Some(named) = self.resolve(given)? else {
                    self.skipped += 1;
                    continue;
                };
                self.last_listed = Some(named.region);
                (named, if let Given::Notation(text) = given { Some(text) } else { None })
            } else if let Some(file) = &mut self.file
                && let Some(named) = file.next().transpose()?
            {
                (named, file.notation())
            } else {
                return Ok(None);
            };
            if named.region.sequence().is_none() && self.selection.per_sample {
                self.samples = Some(Samples::of(self.index));
                continue;
            }
            if named.region.sequence().is_none() && self.selection.per_sequence {
                self.sequences = 0..self.index.sequence_count();
                continue;
            }
            self.tally.note(Notes::of(&named));
            let mut subject = self.selection.subject(named)?;
            if let Some(notation) = notation.filter(|_| self.keeps_notation) {
                (subject.name, subject.name_is_place) = (Some(notation.to_owned()), true);
            }
            return Ok(Some(subject));
        }
    }
}
