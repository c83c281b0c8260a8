//! The samples of an index.

use super::views::Views;
use super::{Index, NamedRegion, Region};
use crate::error::Result;
use crate::sequence::SAMPLE_MARK;

impl Index {
    /// Each sample as one region, under its name, in O(1) each. A sample is a run of sequences whose
    /// names agree up to the first `#`. Like the whole index, it has no one sequence.
    ///
    /// In an index from before release 0.1.2, finding a sample reads its names.
    ///
    /// ```
    /// let builder = palidx::Builder::new().add_sequence("A#1", "GGCC")?.add_sequence("A#2", "GAATTC")?;
    /// let index = builder.add_sequence("B#1", "TTAT")?.build()?;
    ///
    /// let last = index.samples().last().unwrap()?;
    /// assert_eq!((last.name.as_deref(), last.region.longest()?.unwrap().range()), (Some("B"), 1..3));
    /// # Ok::<(), palidx::Error>(())
    /// ```
    pub fn samples(&self) -> impl Iterator<Item = Result<NamedRegion<'_>>> + Send {
        Samples::of(self)
    }
}

pub(crate) struct Samples<'a> {
    views: &'a Views<'a>,
    /// The number of the next sample, and of its first sequence.
    number: u64,
    first: u64,
}

impl<'a> Samples<'a> {
    pub fn of(index: &'a Index) -> Self {
        Self { views: index.views(), number: 0, first: 0 }
    }

    fn starting_at(&mut self, first: u64) -> Result<NamedRegion<'a>> {
        let catalog = &self.views.catalog;
        let [first, last] = catalog.sample(self.number, first)?;
        (self.number, self.first) = (self.number + 1, last.id + 1);
        let name = first.name.split(SAMPLE_MARK).next().map(str::to_owned);
        Ok(NamedRegion { region: Region::run(self.views, first, last), name, strand: None })
    }
}

impl<'a> Iterator for Samples<'a> {
    type Item = Result<NamedRegion<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        // An error ends it.
        let first = std::mem::replace(&mut self.first, u64::MAX);
        (first < self.views.catalog.len()).then(|| self.starting_at(first))
    }
}
