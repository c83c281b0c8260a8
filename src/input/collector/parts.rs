//! Hands the sequences over in parts of whole records, so that they are never all held. Only their
//! names stay, to be checked against later ones.

use super::{Collector, Store};
use crate::archive::Sections;
use crate::error::Result;
use crate::sequence::{CatalogBuilder, sample_of};

/// A record takes about the room of this many symbols, beside its own.
const RECORD_WEIGHT: u64 = 128;

pub(crate) struct Parts<'p> {
    /// A part ends once it has this many symbols.
    pub size: u64,
    pub keeps_samples_whole: bool,
    pub take: Box<dyn FnMut(Sections) -> Result<()> + Send + 'p>,
}

impl Collector<'_> {
    /// `next` is the name of the sequence that is about to begin.
    pub(super) fn cut_if_due(&mut self, next: &str) -> Result<()> {
        let Some(parts) = &self.parts else { return Ok(()) };
        let (catalog, count) = (&self.roster.catalog, self.roster.count());
        // A file that fits in a part is not cut, so that a fault in it comes before all its rows.
        let of_file = Some(self.roster.before_input).filter(|&first| first < count);
        let first = self.handed.max(of_file.unwrap_or(0));
        let is_due = first < count
            && catalog.symbols_from(first) + RECORD_WEIGHT * (count - first) as u64 >= parts.size
            && !(parts.keeps_samples_whole
                && sample_of(catalog.name(count - 1)) == sample_of(next.as_bytes()))
            && !matches!(&self.store, Store::Residues(store) if store.packer().is_none());
        if !is_due {
            return Ok(());
        }
        self.roster.check_names()?;
        let sections = self.seal(self.part_catalog(count)?)?;
        self.handed = count;
        self.roster.catalog.restart_limit();
        self.parts.as_mut().map_or(Ok(()), |parts| (parts.take)(sections))
    }

    /// After a failure, the part that holds what is left of the first `count` sequences, and how many
    /// of those it has. All that follows them is one more sequence, of no use.
    pub fn salvage(mut self, count: usize) -> Result<Option<(Sections, usize)>> {
        let Some(wanted) = count.checked_sub(self.handed).filter(|&wanted| wanted > 0) else {
            return Ok(None);
        };
        if self.is_in_sequence {
            self.store.end_sequence()?;
        }
        let mut catalog = self.part_catalog(count)?;
        if let Some(separators) = (self.roster.count() - count).checked_sub(1) {
            catalog.begin("\0")?;
            catalog.lengthen(self.roster.catalog.symbols_from(count) + separators as u64)?;
            catalog.settle()?;
        }
        Ok(Some((self.seal(catalog)?, wanted)))
    }

    /// The sequences before `end` that have not been handed over.
    pub(super) fn part_catalog(&self, end: usize) -> Result<CatalogBuilder> {
        let (all, mut part) = (&self.roster.catalog, CatalogBuilder::default());
        for id in self.handed..end {
            part.begin(&String::from_utf8_lossy(all.name(id)))?;
            part.lengthen(all.length(id))?;
        }
        part.settle().map(|_| part)
    }
}
