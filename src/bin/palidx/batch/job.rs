//! What a command asks of every region.

use std::ops::ControlFlow;

use palidx::{Region, Result};

use crate::report::{Hit, Subject, Table};

/// Hears of the work done: regions for `query`, and symbols for the searches that scan.
pub type Listener<'a> = &'a (dyn Fn(u64) -> ControlFlow<()> + Sync);

pub trait Job: Sync {
    fn table(&self) -> Table;

    /// Roughly how many regions of a plain `query` the answer is worth.
    fn cost(&self, subject: &Subject<'_>) -> u64;

    /// Whether the library searches this region on all cores by itself. Its hits then say, by
    /// their `size_hint`, how many are ready.
    fn is_parallel(&self, _subject: &Subject<'_>) -> bool {
        false
    }

    /// Called on a few regions just before they are answered.
    fn prepare(&self, _subjects: &[Subject<'_>], _listener: Listener<'_>) {}

    fn hits<'a>(
        &'a self,
        region: Region<'a>,
        listener: Listener<'a>,
    ) -> Result<impl Iterator<Item = Result<Hit>> + Send + 'a>;
}
