//! Reads sequence files for a build, or for a search in parts.
//!
//! One collector reads all the input in order, as a build does, and so names, checks and warns alike.
//! Each part becomes an index in memory, is searched on all cores, and is dropped.

use std::path::PathBuf;

use super::request::Request;
use super::winners::Winners;
use crate::archive::Sections;
use crate::error::{Error, Result};
use crate::index::{Builder, Index, Opener, add_files, add_source, index_of, joined};
use crate::input::{Collector, Parts, SampleList};
use crate::progress::{Listener, Progress};
use crate::stream::{Source, Stream};

/// Enough to keep the cores busy, and to hold a bacterium whole.
const PART_SYMBOLS: u64 = 8 << 20;

/// What is to be read.
pub enum Feed<'f> {
    Stream(Stream),
    /// The listener hears of each file that is done.
    Files(&'f SampleList, Opener<'f>, Listener<'f>),
}

/// Files that are given one by one, and so are no samples.
pub fn inputs(paths: &[PathBuf]) -> SampleList {
    SampleList::of_inputs(paths)
}

impl Feed<'_> {
    pub fn add_to(self, mut builder: Builder) -> Result<Builder> {
        self.read(&mut builder.collector).map(|()| builder)
    }

    /// Shows `search` the indexes whose rows, one after another, are those of one index of it all. With
    /// each comes whether it is the only one. `request` must name no region.
    pub fn in_parts<E: From<Error> + Send>(
        self,
        builder: Builder,
        request: &Request,
        mut search: impl FnMut(&Index, bool) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let mut winners = Winners::of(request);
        // A new name depends on all the others, and a ranking with no limit keeps every sequence.
        if builder.collector.options().rename_duplicates
            || winners.as_ref().is_some_and(Winners::keeps_all)
        {
            return search(&self.add_to(builder)?.build()?, true);
        }
        let (mut failure, mut is_cut) = (None, false);
        let take = |sections: Sections| {
            is_cut = true;
            let taken = index_of(sections).map_err(E::from).and_then(|part| match &mut winners {
                Some(winners) => Ok(winners.add(&part)?),
                None => search(&part, false),
            });
            failure = taken.err();
            if failure.is_some() { Err(Error::Stopped) } else { Ok(()) }
        };
        let mut collector: Collector<'_> = builder.collector;
        let keeps_samples_whole = request.selection.per_sample;
        collector.parts =
            Some(Parts { size: part_size(), keeps_samples_whole, take: Box::new(take) });
        let rest = match self.read(&mut collector) {
            Ok(()) => Ok(collector.finish()?),
            Err(cause) => {
                let whole = collector.roster.before_input;
                Err((cause, collector.salvage(whole).ok().flatten()))
            }
        };
        failure.map_or(Ok(()), Err)?;
        match (rest, winners) {
            (Ok(rest), Some(winners)) => search(&winners.with_last(index_of(rest)?)?, true),
            (Ok(rest), None) => search(&index_of(rest)?, !is_cut),
            (Err((cause, Some((rest, whole)))), None) => {
                search(&joined([(&index_of(rest)?, (0..whole).collect())])?, false)?;
                Err(cause.into())
            }
            (Err((cause, _)), _) => Err(cause.into()),
        }
    }

    fn read(self, collector: &mut Collector<'_>) -> Result<()> {
        match self {
            Self::Stream((name, reader)) => {
                add_source(collector, Source::new(&name, reader), None, None).map(drop)
            }
            Self::Files(list, open, listener) => {
                add_files(collector, list, open, Progress(Some(listener)))
            }
        }
    }
}

/// Tests move the cuts.
fn part_size() -> u64 {
    std::env::var("PALIDX_PART").ok().and_then(|size| size.parse().ok()).unwrap_or(PART_SYMBOLS)
}
