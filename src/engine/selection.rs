//! Which regions a user means, and what becomes of each.

use std::path::Path;

use super::row::Subject;
use crate::error::{Error, Result, excerpt};
use crate::index::{Aliases, Finder, Index, NamedRegion, Region, RegionReader};
use crate::region::{Numbering, RegionsFormat};
use crate::sequence::Strand;
use crate::stream::{Source, Stream};

/// A region that is given one by one, and not in a file.
#[derive(Clone, Copy)]
pub enum Given<'g> {
    /// As in samtools.
    Notation(&'g str),
    Range {
        sequence: &'g str,
        start: u64,
        end: Option<u64>,
        strand: Option<Strand>,
        name: Option<&'g str>,
    },
}

/// A list of those.
pub trait Listed: Sync {
    fn get(&self, at: usize) -> Option<Given<'_>>;
}

impl Listed for Vec<String> {
    fn get(&self, at: usize) -> Option<Given<'_>> {
        self.as_slice().get(at).map(|notation| Given::Notation(notation))
    }
}

/// The regions of a job: those that are listed and then those of the file, or else the whole index.
pub struct Regions<'a> {
    pub listed: Option<&'a dyn Listed>,
    pub file: Option<Stream>,
    pub aliases: Option<&'a Aliases<'a>>,
}

impl Given<'_> {
    /// The region in an index with no aliases.
    pub fn region(self, index: &Index, circular: bool) -> Result<Region<'_>> {
        Ok(self.resolve(index.finder(), circular, None)?.region)
    }

    /// `last` is a region whose sequence this one is likely to have too.
    #[inline]
    pub(super) fn resolve<'a>(
        self,
        finder: Finder<'a>,
        circular: bool,
        last: Option<Region<'a>>,
    ) -> Result<NamedRegion<'a>> {
        let (region, name, strand) = match self {
            Self::Notation(text) => {
                (finder.region(text, circular).map_err(|error| or_file(error, text))?, None, None)
            }
            Self::Range { sequence, start, end, strand, name } => {
                let known =
                    last.and_then(|last| last.sequence()).filter(|last| last.name() == sequence);
                let sequence = known.map_or_else(|| finder.sequence(sequence), Ok)?;
                let region = end
                    .map_or_else(|| sequence.region(start..), |end| sequence.region(start..end))?;
                (if circular { region.circular() } else { region }, name.map(str::to_owned), strand)
            }
        };
        Ok(NamedRegion { region, name, strand })
    }
}

fn or_file(mut error: Error, text: &str) -> Error {
    if let Error::UnknownSequence { name, is_file, .. } = &mut error {
        *is_file = *name == excerpt(text) && Path::new(text).is_file();
    }
    error
}

/// What replaces each region, with its length.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Upstream(u64),
    Downstream(u64),
}

#[derive(Default)]
pub(super) struct Selection {
    pub format: Option<RegionsFormat>,
    pub feature: Option<String>,
    pub numbering: Option<Numbering>,
    pub side: Option<Side>,
    pub flank: u64,
    pub stranded: bool,
    pub circular: bool,
    pub skip_missing: bool,
    /// Whether the whole index stands for each of its sequences in turn.
    pub per_sequence: bool,
    /// The same for its samples, which comes first.
    pub per_sample: bool,
}

/// What some regions in a row have been like.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub given: u64,
    pub clipped: u64,
    pub on_plus: bool,
    pub on_minus: bool,
    /// The sequence and the start of the first that had a width, and the sequence and the end of the last.
    first: Option<(usize, u64)>,
    last: Option<(usize, u64)>,
    pub overlapped: bool,
}

impl Selection {
    pub fn shaped<'a>(&self, region: Region<'a>) -> Region<'a> {
        if self.circular { region.circular() } else { region }
    }

    pub fn read<'a>(&self, finder: Finder<'a>, (name, reader): Stream) -> Result<RegionReader<'a>> {
        let reader =
            RegionReader::open(finder, Source::new(&name, reader))?.regions_format(self.format);
        let reader = reader.numbering(self.numbering).feature(self.feature.as_deref());
        Ok(reader.skip_missing(self.skip_missing).circular(self.circular).stranded(self.stranded))
    }

    #[inline]
    pub fn moves(&self) -> bool {
        self.flank > 0 || self.side.is_some()
    }

    fn moved<'a>(&self, region: Region<'a>) -> Region<'a> {
        let region = match self.side {
            Some(Side::Upstream(length)) => region.upstream(length),
            Some(Side::Downstream(length)) => region.downstream(length),
            None => region,
        };
        if self.flank > 0 { region.flanked(self.flank) } else { region }
    }

    /// Gives a region its flanks and its strand.
    #[inline(always)]
    pub fn subject<'a>(&self, named: NamedRegion<'a>) -> Result<Subject<'a>> {
        let NamedRegion { mut region, name, strand } = named;
        let strand = strand.filter(|_| self.stranded);
        if let Some(strand) = strand {
            region = region.on_strand(strand)?;
        }
        if self.moves() {
            region = self.moved(region);
        }
        Ok(Subject { region, name, name_is_place: false, strand, number: 0 })
    }
}

/// What is worth a warning in a region as it was given.
#[derive(Clone, Copy)]
pub(super) struct Notes {
    is_clipped: bool,
    strand: Option<Strand>,
}

impl Notes {
    #[inline]
    pub fn of(named: &NamedRegion<'_>) -> Self {
        Self {
            is_clipped: named.region.range() != named.region.requested_range(),
            strand: named.strand,
        }
    }
}

impl Tally {
    #[inline]
    pub fn note(&mut self, Notes { is_clipped, strand }: Notes) {
        self.clipped += u64::from(is_clipped);
        self.on_plus |= strand == Some(Strand::Forward);
        self.on_minus |= strand == Some(Strand::Reverse);
    }

    /// The tally of regions that will follow `given` others.
    pub fn after(given: u64) -> Self {
        Self { given, ..Self::default() }
    }

    /// Counts a region that is to be answered, and numbers it.
    #[inline(always)]
    pub fn count(&mut self, subject: &mut Subject<'_>) {
        let range = subject.region.range();
        if let Some(sequence) = subject.region.sequence().filter(|_| !range.is_empty()) {
            self.follow((sequence.id(), range.start), (sequence.id(), range.end));
            self.overlapped |= range.end > sequence.len();
        }
        self.given += 1;
        subject.number = self.given;
    }

    pub fn append(&mut self, next: Self) {
        next.first.zip(next.last).into_iter().for_each(|(first, last)| self.follow(first, last));
        (self.given, self.clipped) = (next.given, self.clipped + next.clipped);
        self.on_plus |= next.on_plus;
        self.on_minus |= next.on_minus;
        self.overlapped |= next.overlapped;
    }

    #[inline]
    fn follow(&mut self, first: (usize, u64), last: (usize, u64)) {
        self.overlapped |= self.last.is_some_and(|(id, end)| (id == first.0) & (first.1 < end));
        (self.first, self.last) = (self.first.or(Some(first)), Some(last));
    }
}
