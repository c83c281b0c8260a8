//! A request, made of one index.

use std::sync::{Mutex, PoisonError};

use super::pipeline;
use super::request::Request;
use super::row::Row;
use super::search::{BATCH_COST, Kind};
use super::selection::{Regions, Tally};
use super::steps::Steps;
use super::subjects::Subjects;
use super::threads::Threads;
use super::warning::Warning;
use crate::error::{Error, Result};
use crate::index::{Crowding, Index};
use crate::progress::Listener;
use crate::sequence::Strand;

/// Puts rows into a front end's own form, on any thread.
pub trait Sink: Sync {
    /// Some rows in a row.
    type Block: Default + Send;

    /// After a failure, the block must still hold just the rows before it.
    fn push(&self, row: &Row<'_>, block: &mut Self::Block) -> Result<()>;

    /// About how much memory its rows take, which is 0 only if it has none.
    fn bytes(block: &Self::Block) -> usize;

    fn clear(block: &mut Self::Block);
}

pub struct Job<'a> {
    index: &'a Index,
    request: &'a Request,
    subjects: Subjects<'a>,
    crowding: Mutex<Crowding>,
}

/// What there is to say after a job, and after those that it followed.
#[derive(Default)]
pub struct Outcome {
    pub warnings: Vec<Warning>,
    /// Whether a region has started before the end of the one before it.
    pub has_overlaps: bool,
    regions: u64,
    crowding: Crowding,
}

impl<'a> Job<'a> {
    pub fn new(index: &'a Index, request: &'a Request, regions: Regions<'a>) -> Result<Self> {
        request.search.check(index.whole())?;
        if request.selection.stranded && request.selection.side.is_none() {
            index.whole().on_strand(Strand::Reverse)?;
        }
        Ok(Self {
            index,
            request,
            subjects: Subjects::new(index, request, regions)?,
            crowding: Mutex::default(),
        })
    }

    /// Goes on from the job of the part before its index.
    pub fn after(mut self, earlier: Outcome) -> Self {
        self.subjects.tally = Tally::after(earlier.regions);
        self.subjects.tally.overlapped = earlier.has_overlaps;
        Self { crowding: earlier.crowding.into(), ..self }
    }

    /// Resolves the listed regions, so that a mistake in one comes before any row. Gives the symbols
    /// that will be searched, if there are no other regions.
    pub fn total_width(&self) -> Result<Option<u64>> {
        Ok(self.subjects.total_width()?.map(|width| self.request.search.with_copies(width)))
    }

    /// Whether so many listed regions are answered in less time than another thread takes to wake.
    pub fn is_quick(request: &Request, regions: u64) -> bool {
        let Request { search, selection, .. } = request;
        search.kind == Kind::Query
            && !(search.skip_simple || selection.per_sequence || selection.per_sample)
            && !selection.circular
            && regions.saturating_mul(search.k.unwrap_or(1)) <= BATCH_COST
    }

    /// Gives `deliver` all rows in order, up to the first failure. `listener` hears of the regions done
    /// by a query, and of the symbols done by any other search.
    pub fn run<S: Sink, E: From<Error> + Send>(
        &mut self,
        sink: &S,
        threads: Threads,
        listener: Listener<'_>,
        mut deliver: impl FnMut(&mut S::Block) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        if matches!(self.request.search.kind, Kind::Find | Kind::Align) {
            threads.start();
        }
        let steps = Steps::new(self.index, self.request, sink, listener, &self.crowding, threads);
        pipeline::run(&mut self.subjects, &steps, &mut deliver)
    }

    pub fn finish(self) -> Outcome {
        let mut warnings = self.subjects.warnings(self.request.search.needs_strand());
        let crowding = self.crowding.into_inner().unwrap_or_else(PoisonError::into_inner);
        warnings.extend((!crowding.is_empty()).then(|| Warning::Crowded(crowding.clone())));
        let Tally { given: regions, overlapped, .. } = self.subjects.tally;
        let search = &self.request.search;
        let has_overlaps = overlapped
            || search.is_counting && search.windows().is_some_and(|(width, step)| step < width);
        Outcome { warnings, has_overlaps, regions, crowding }
    }
}
