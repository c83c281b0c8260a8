//! The regions to answer, in order: from arguments, a file or the sequences, cut into windows.

use std::path::Path;

use anyhow::{Result, bail};
use palidx::{Error, Index, Region, RegionReader, Strand, Windows};

use super::regions::Regions;
use crate::failure::usage;
use crate::numbers::counted;
use crate::report::Subject;

#[derive(Clone, Copy)]
pub struct Windowing {
    pub width: u64,
    pub step: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Plan {
    /// Whether the whole index stands for each of its sequences in turn.
    pub per_sequence: bool,
    pub windows: Option<Windowing>,
    /// The option, if any, that gives other hits on the minus strand.
    pub needs_strand: Option<&'static str>,
    /// Whether a region in samtools notation is named as it was written.
    pub keeps_notation: bool,
}

/// What the regions so far have been like.
#[derive(Default)]
struct Tally {
    given: u64,
    clipped: u64,
    skipped_arguments: u64,
    on_plus: bool,
    on_minus: bool,
    /// The sequence and the end of the last region that had a width.
    last: Option<(usize, u64)>,
    overlapped: bool,
}

pub struct Subjects<'a> {
    index: &'a Index,
    options: &'a Regions,
    plan: Plan,
    arguments: std::vec::IntoIter<(Region<'a>, Option<&'a str>)>,
    file: Option<RegionReader<'a>>,
    /// The sequences that a whole-index region still stands for.
    sequences: std::ops::Range<usize>,
    /// The windows still to come of the region that is being cut.
    uncut: Option<(Windows<'a>, Subject<'a>)>,
    tally: Tally,
}

impl<'a> Subjects<'a> {
    /// Resolves the arguments at once, so that a mistake in one comes before any output.
    pub fn new(index: &'a Index, options: &'a Regions, plan: Plan) -> Result<Self> {
        if options.stranded {
            index.whole().on_strand(Strand::Reverse).map_err(usage)?;
        }
        let mut arguments = Vec::new();
        for notation in &options.regions {
            match if options.circular {
                index.circular_region(notation)
            } else {
                index.region(notation)
            } {
                Err(Error::UnknownSequence { .. }) if options.skip_missing => {}
                Err(Error::UnknownSequence { .. }) if Path::new(notation).is_file() => bail!(
                    "{notation} is a file, where a region belongs; to search several sequence \
                     files, index them together with `Builder`, and for a file of regions, pass -R"
                ),
                region => arguments.push((region?, Some(notation.as_str()))),
            }
        }
        let skipped_arguments = (options.regions.len() - arguments.len()) as u64;
        if options.regions.is_empty() && options.regions_file.is_none() {
            arguments.push((options.shaped(index.whole()), None));
        }
        Ok(Self {
            index,
            options,
            plan,
            arguments: arguments.into_iter(),
            file: options.open_file(index)?,
            sequences: 0..0,
            uncut: None,
            tally: Tally { skipped_arguments, ..Tally::default() },
        })
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<Subject<'a>>> {
        let next = match self.plan.windows {
            Some(windows) => self.next_window(windows)?,
            None => self.next_region()?,
        };
        let Some(mut subject) = next else { return Ok(None) };
        if let Some(strand) = subject.strand {
            subject.region = subject.region.on_strand(strand)?;
        }
        let (tally, range) = (&mut self.tally, subject.region.range());
        if let Some(sequence) = subject.region.sequence().filter(|_| !range.is_empty()) {
            tally.overlapped |=
                tally.last.is_some_and(|(id, end)| (id == sequence.id()) & (range.start < end));
            tally.overlapped |= range.end > sequence.len();
            tally.last = Some((sequence.id(), range.end));
        }
        tally.given += 1;
        subject.number = tally.given;
        Ok(Some(subject))
    }

    /// The symbols of all the regions, where that is known beforehand.
    pub fn total_width(&self) -> Option<u64> {
        let width = |(region, _): &(Region<'_>, _)| {
            region.flanked(self.options.flank).range().count() as u64
        };
        self.file.is_none().then(|| self.arguments.as_slice().iter().map(width).sum())
    }

    /// Whether a region has started before the end of the one before it.
    pub fn have_overlapped(&self) -> bool {
        self.tally.overlapped
    }

    pub fn warnings(&self) -> Vec<String> {
        let Tally { given, clipped, skipped_arguments, on_plus, on_minus, .. } = self.tally;
        let mut warnings = self.file.as_ref().map_or_else(Vec::new, RegionReader::warnings);
        let skipped = skipped_arguments + self.file.as_ref().map_or(0, RegionReader::skipped);
        if given + skipped == 0 && warnings.is_empty() {
            warnings.push("the file of regions has none".to_owned());
        }
        if skipped > 0 {
            warnings.push(format!(
                "skipped {} on sequences that the index lacks",
                counted(skipped, "region")
            ));
        }
        if clipped > 0 {
            let count = counted(clipped, "region");
            warnings.push(format!(
                "clipped {count} that ran past the end of the sequence; check that the assembly \
                 is the same"
            ));
        }
        match (self.options.stranded, self.plan.needs_strand) {
            (false, Some(option)) if on_minus => warnings.push(format!(
                "regions on the minus strand were searched on the plus strand, which matters to \
                 {option}; to follow their strands, pass -s (--stranded)"
            )),
            (true, _) if given > 0 && !on_plus && !on_minus => warnings
                .push("no region has a strand, so all were read on the plus strand".to_owned()),
            _ => {}
        }
        warnings
    }

    fn next_window(&mut self, Windowing { width, step }: Windowing) -> Result<Option<Subject<'a>>> {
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
            let (region, name, strand, notation) = if let Some(id) = self.sequences.next() {
                let sequence = self.index.sequence_at(id)?;
                (self.options.shaped(sequence.region(..)?), None, None, Some(sequence.name()))
            } else if let Some((region, notation)) = self.arguments.next() {
                (region, None, None, notation)
            } else if let Some(file) = &mut self.file
                && let Some(row) = file.next().transpose()?
            {
                (row.region, row.name, row.strand, file.notation())
            } else {
                return Ok(None);
            };
            if region.sequence().is_none() && self.plan.per_sequence {
                self.sequences = 0..self.index.sequence_count();
                continue;
            }
            self.tally.clipped += u64::from(region.range() != region.requested_range());
            self.tally.on_plus |= strand == Some(Strand::Forward);
            self.tally.on_minus |= strand == Some(Strand::Reverse);
            let region =
                if self.options.flank > 0 { region.flanked(self.options.flank) } else { region };
            let notation = notation.filter(|_| self.plan.keeps_notation && self.options.flank == 0);
            return Ok(Some(Subject {
                region,
                name: notation.map(str::to_owned).or(name),
                name_is_place: notation.is_some(),
                strand: strand.filter(|_| self.options.stranded),
                number: 0,
            }));
        }
    }
}
