//! The regions to answer, in order: from arguments, a file or the sequences, cut into windows.

use anyhow::Result;
use palidx::{Error, Index, Region, RegionReader};

use crate::files::Input;
use crate::numbers::counted;
use crate::report::Subject;

#[derive(Clone, Copy)]
pub struct Windows {
    pub width: u64,
    pub step: u64,
}

#[derive(Clone, Copy)]
pub struct Plan {
    /// Whether the whole index stands for each of its sequences in turn.
    pub per_sequence: bool,
    pub windows: Option<Windows>,
}

pub struct Subjects<'a> {
    index: &'a Index,
    plan: Plan,
    arguments: std::vec::IntoIter<Region<'a>>,
    file: Option<RegionReader<'a>>,
    /// The sequences that a whole-index region still stands for.
    sequences: std::ops::Range<usize>,
    /// What is left of the region that is being cut into windows.
    uncut: Option<(Region<'a>, Option<String>)>,
    given: u64,
    clipped: u64,
    skipped_arguments: u64,
}

impl<'a> Subjects<'a> {
    /// Resolves the arguments at once, so that a mistake in one comes before any output.
    pub fn new(
        index: &'a Index,
        notations: &[String],
        file: Option<Input>,
        skip_missing: bool,
        plan: Plan,
    ) -> Result<Self> {
        let mut arguments = Vec::new();
        for notation in notations {
            match index.region(notation) {
                Err(Error::UnknownSequence { .. }) if skip_missing => {}
                region => arguments.push(region?),
            }
        }
        let skipped_arguments = (notations.len() - arguments.len()) as u64;
        if notations.is_empty() && file.is_none() {
            arguments.push(index.whole());
        }
        let file = file.map(|file| index.read_regions(&file.name, file.reader)).transpose()?;
        Ok(Self {
            index,
            plan,
            arguments: arguments.into_iter(),
            file: file.map(|reader| reader.skip_missing(skip_missing)),
            sequences: 0..0,
            uncut: None,
            given: 0,
            clipped: 0,
            skipped_arguments,
        })
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<Subject<'a>>> {
        let next = match self.plan.windows {
            Some(windows) => self.next_window(windows)?,
            None => self.next_region()?,
        };
        self.given += u64::from(next.is_some());
        Ok(next.map(|(region, name)| Subject { region, name, number: self.given }))
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.file.as_ref().map_or_else(Vec::new, RegionReader::warnings);
        let skipped = self.skipped_arguments + self.file.as_ref().map_or(0, RegionReader::skipped);
        if self.given + skipped == 0 {
            warnings.push("the file of regions has none".to_owned());
        }
        if skipped > 0 {
            warnings.push(format!(
                "skipped {} on sequences that the index lacks",
                counted(skipped, "region")
            ));
        }
        if self.clipped > 0 {
            let count = counted(self.clipped, "region");
            warnings.push(format!(
                "clipped {count} that ran past the end of the sequence; check that the assembly \
                 is the same"
            ));
        }
        warnings
    }

    fn next_window(
        &mut self,
        Windows { width, step }: Windows,
    ) -> Result<Option<(Region<'a>, Option<String>)>> {
        let Some((region, name)) =
            self.uncut.take().map_or_else(|| self.next_region(), |rest| Ok(Some(rest)))?
        else {
            return Ok(None);
        };
        let range = region.range();
        let Some(sequence) = region.sequence().filter(|_| !range.is_empty()) else {
            return Ok(Some((region, name)));
        };
        if step < range.end - range.start {
            self.uncut = Some((sequence.region(range.start + step..range.end)?, name.clone()));
        }
        Ok(Some((
            sequence.region(range.start..range.end.min(range.start.saturating_add(width)))?,
            name,
        )))
    }

    #[inline]
    fn next_region(&mut self) -> Result<Option<(Region<'a>, Option<String>)>> {
        loop {
            if let Some(id) = self.sequences.next() {
                return Ok(Some((self.index.sequence_at(id)?.region(..)?, None)));
            }
            let (region, name) = match self.arguments.next() {
                Some(region) => (region, None),
                None => match self.file.as_mut().and_then(Iterator::next).transpose()? {
                    Some(row) => (row.region, row.name),
                    None => return Ok(None),
                },
            };
            if region.sequence().is_some() || !self.plan.per_sequence {
                self.clipped += u64::from(region.range() != region.requested_range());
                return Ok(Some((region, name)));
            }
            self.sequences = 0..self.index.sequence_count();
        }
    }
}
