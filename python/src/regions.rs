//! The regions that a call names.

use std::path::PathBuf;

use palidx::{Error, Index, Numbering, Region, RegionsFormat, Strand};
use pyo3::prelude::*;

use crate::failure::{Failure, Result, choose};
use crate::work::Context;

#[derive(FromPyObject)]
enum Given {
    Notation(String),
    Range(String, u64, u64, Option<char>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Regions {
    regions: Vec<Given>,
    regions_file: Option<PathBuf>,
    regions_format: Option<String>,
    feature: Option<String>,
    one_based: bool,
    zero_based: bool,
    flank: u64,
    pub stranded: bool,
    circular: bool,
    skip_missing: bool,
    per_sequence: bool,
    window: Option<u64>,
    step: Option<u64>,
}

#[derive(Clone)]
pub struct Subject<'a> {
    pub region: Region<'a>,
    pub name: Option<String>,
    pub strand: Option<Strand>,
}

impl Regions {
    /// `needs_strand` says whether the minus strand would give other hits.
    pub fn resolve<'a>(
        &self,
        index: &'a Index,
        needs_strand: bool,
        context: &Context,
    ) -> Result<Vec<Subject<'a>>> {
        let given = self.given(index, context)?;
        note_clipped(
            given.iter().filter(|one| one.region.range() != one.region.requested_range()).count(),
            context,
        );
        if needs_strand
            && !self.stranded
            && given.iter().any(|one| one.strand == Some(Strand::Reverse))
        {
            context.warn("regions on the minus strand were searched on the plus strand; to follow their strands, pass `on_strand`".to_owned());
        }
        let mut subjects = Vec::new();
        for subject in given {
            let mut add = |region: Region<'a>| -> Result<()> {
                let region = region
                    .on_strand(subject.strand.filter(|_| self.stranded).unwrap_or_default())?;
                let region = if self.flank > 0 { region.flanked(self.flank) } else { region };
                let mut push = |region: Region<'a>| -> Result<()> {
                    context.go_on()?;
                    subjects.try_reserve(1)?;
                    subjects.push(Subject { region, ..subject.clone() });
                    Ok(())
                };
                match self.window {
                    Some(width) => {
                        region.windows(width, self.step.unwrap_or(width))?.try_for_each(push)
                    }
                    None => push(region),
                }
            };
            if subject.region.sequence().is_none() && self.per_sequence {
                index
                    .sequences()
                    .try_for_each(|sequence| add(self.shaped(sequence?.region(..)?)))?;
            } else {
                add(subject.region)?;
            }
        }
        Ok(subjects)
    }

    fn shaped<'a>(&self, region: Region<'a>) -> Region<'a> {
        if self.circular { region.circular() } else { region }
    }

    fn given<'a>(&self, index: &'a Index, context: &Context) -> Result<Vec<Subject<'a>>> {
        let (mut subjects, mut skipped) = (Vec::new(), 0);
        for given in &self.regions {
            let (region, strand) = match given {
                Given::Notation(notation) if self.circular => {
                    (index.circular_region(notation), None)
                }
                Given::Notation(notation) => (index.region(notation), None),
                Given::Range(name, start, end, strand) => (
                    index.sequence(name).and_then(|sequence| sequence.region(*start..*end)),
                    *strand,
                ),
            };
            let strand = match strand {
                None | Some('.') => None,
                Some('+') => Some(Strand::Forward),
                Some('-') => Some(Strand::Reverse),
                Some(other) => {
                    return Err(Failure::Value(format!(
                        "{other:?} is no strand; write +, - or a dot"
                    )));
                }
            };
            match region {
                Err(Error::UnknownSequence { .. }) if self.skip_missing => skipped += 1,
                region => {
                    subjects.push(Subject { region: self.shaped(region?), name: None, strand })
                }
            }
        }
        if let Some(path) = &self.regions_file {
            let (name, reader) = context.open(path)?;
            let numbering = self
                .one_based
                .then_some(Numbering::OneBased)
                .or(self.zero_based.then_some(Numbering::ZeroBased));
            let formats = [
                ("bed", RegionsFormat::Bed),
                ("gff", RegionsFormat::Gff),
                ("vcf", RegionsFormat::Vcf),
            ];
            let format =
                self.regions_format.as_ref().map(|name| choose("regions_format", name, &formats));
            let mut rows = index
                .read_regions(&name, reader)?
                .regions_format(format.transpose()?)
                .stranded(self.stranded)
                .numbering(numbering)
                .feature(self.feature.as_deref())
                .circular(self.circular)
                .skip_missing(self.skip_missing);
            for row in &mut rows {
                let row = row?;
                subjects.try_reserve(1)?;
                subjects.push(Subject { region: row.region, name: row.name, strand: row.strand });
            }
            skipped += rows.skipped();
            rows.warnings().into_iter().for_each(|warning| context.warn(warning));
        }
        if skipped > 0 {
            context.warn(format!("skipped regions on sequences that the index lacks: {skipped}"));
        }
        Ok(subjects)
    }
}

pub fn note_clipped(count: usize, context: &Context) {
    if count > 0 {
        context.warn(format!("clipped regions that ran past the end of the sequence: {count}; check that the assembly is the same"));
    }
}

impl Subject<'_> {
    /// Its name, or else its place in samtools notation.
    pub fn label(&self) -> String {
        let range = Some(self.region.range())
            .filter(|range| !range.is_empty())
            .unwrap_or(self.region.requested_range());
        match (&self.name, self.region.sequence()) {
            (Some(name), _) => name.clone(),
            (None, Some(sequence)) => {
                format!("{}:{}-{}", sequence.name(), range.start.saturating_add(1), range.end)
            }
            (None, None) => "*".to_owned(),
        }
    }
}
