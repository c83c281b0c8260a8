//! The regions of a file, as regions of an index.

use std::fmt;
use std::ops::Range;

use super::views::Views;
use super::{Finder, Region};
use crate::error::Result;
use crate::region::{Arms, Genome, Numbering, PlainRows, RegionFile, RegionsFormat, Row};
use crate::sequence::Strand;
use crate::stream::{Source, split_line};

/// A region from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedRegion<'a> {
    /// The region.
    pub region: Region<'a>,
    /// Its name, as BED's fourth column or a feature's attributes give it.
    pub name: Option<String>,
    /// The strand that the file gives it. [`Region::on_strand`] applies that.
    pub strand: Option<Strand>,
}

/// A row of the table that `palidx find` or `palidx align` writes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RepeatRow {
    /// The [id](super::Sequence::id) of its sequence.
    pub sequence: usize,
    /// The left arm and the right. On a circle, they may run past the sequence's end.
    pub arms: [Range<u64>; 2],
    /// How alike they are, as a percentage.
    pub identity: f64,
}

/// Streams the regions of a file, from [`Index::read_regions`](super::Index::read_regions). It ends
/// after an error.
///
/// ```
/// let index = palidx::Builder::new().add_sequence("chr1", "TTGAATTCGG")?.build()?;
/// let bed = "chr1\t0\t8\tpromoter\n".as_bytes();
///
/// let gene = index.read_regions("genes.bed", bed)?.next().unwrap()?;
/// assert_eq!((gene.name.as_deref(), gene.region.range()), (Some("promoter"), 0..8));
/// # Ok::<(), palidx::Error>(())
/// ```
#[must_use]
pub struct RegionReader<'a> {
    views: &'a Views<'a>,
    file: RegionFile<'a>,
    failed: bool,
}

impl<'a> RegionReader<'a> {
    pub(crate) fn open(finder: Finder<'a>, source: Source) -> Result<Self> {
        let views = finder.views;
        let genome = Genome { names: finder.names(), text: views.text(), letters: &views.letters };
        Ok(Self { views, file: RegionFile::open(genome, source)?, failed: false })
    }

    /// Says what the file is, in place of what its header, its name or its rows suggest.
    pub fn regions_format(mut self, format: impl Into<Option<RegionsFormat>>) -> Self {
        format.into().into_iter().for_each(|format| self.file.set_format(format));
        self
    }

    /// Says that the strands will be used, so that one that is not understood gets a warning.
    pub fn stranded(mut self, stranded: bool) -> Self {
        self.file.set_stranded(stranded);
        self
    }

    /// Passes over regions on sequences that the index lacks, where they would be errors.
    pub fn skip_missing(mut self, skip: bool) -> Self {
        self.file.skip_missing = skip;
        self
    }

    /// Says how a table counts, in place of what its header suggests. GFF3, GTF, VCF and Picard's
    /// lists always count from 1, and refuse anything else.
    pub fn numbering(mut self, numbering: impl Into<Option<Numbering>>) -> Self {
        self.file.set_numbering(numbering.into());
        self
    }

    /// Keeps only the rows of this type, such as `gene`. The file must be GFF3 or GTF, or a table with a column of types.
    pub fn feature<'t>(mut self, feature: impl Into<Option<&'t str>>) -> Self {
        self.file.set_feature(feature.into().map(str::to_owned));
        self
    }

    /// Makes each region [circular](Region::circular), and reads a start after the end as crossing
    /// the origin.
    pub fn circular(mut self, circular: bool) -> Self {
        self.file.set_circular(circular);
        self
    }

    /// Reads the next row as a repeat, in place of a region.
    pub fn next_repeat(&mut self) -> Result<Option<RepeatRow>> {
        Ok(self.file.next_repeat()?.map(|(record, [start, end], Arms { lengths, identity })| {
            RepeatRow {
                sequence: record.id as usize,
                arms: [start..start + lengths[0], end - lengths[1]..end],
                identity,
            }
        }))
    }

    /// The last region as it was written, if that was in samtools notation.
    #[inline]
    pub fn notation(&self) -> Option<&str> {
        self.file.notation()
    }

    /// How many regions have been passed over so far.
    pub fn skipped(&self) -> u64 {
        self.file.skipped
    }

    /// A sentence about each oddity that the file has so far been read in spite of.
    pub fn warnings(&self) -> Vec<String> {
        self.file.warnings().collect()
    }
}

impl<'a> Iterator for RegionReader<'a> {
    type Item = Result<NamedRegion<'a>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let row = self.file.next().transpose()?;
        self.failed = row.is_err();
        Some(row.map(|row| named(self.views, row, self.file.is_circular())))
    }
}

#[inline(always)]
fn named<'a>(views: &'a Views<'a>, row: Row<'a>, is_circular: bool) -> NamedRegion<'a> {
    let region = Region::requested(views, row.request);
    NamedRegion {
        region: if is_circular { region.circular() } else { region },
        name: row.name,
        strand: row.strand,
    }
}

/// Reads a file's plain lines apart from the file, on any thread.
#[derive(Clone, Copy)]
pub(crate) struct PlainRegions<'a> {
    views: &'a Views<'a>,
    rows: PlainRows<'a>,
    is_circular: bool,
}

impl<'a> PlainRegions<'a> {
    /// The region of the first line, and the lines after it.
    #[inline(always)]
    pub fn first_of<'t>(&mut self, lines: &'t [u8]) -> Option<(NamedRegion<'a>, &'t [u8])> {
        let (line, rest) = split_line(lines)?;
        Some((named(self.views, self.rows.read(line)?, self.is_circular), rest))
    }
}

impl<'a> RegionReader<'a> {
    pub(crate) fn plain_rows(&self) -> Option<PlainRegions<'a>> {
        let rows = self.file.plain_rows()?;
        Some(PlainRegions { views: self.views, rows, is_circular: self.file.is_circular() })
    }

    pub(crate) fn source(&mut self) -> &mut Source {
        self.file.source()
    }
}

impl fmt::Debug for RegionReader<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("RegionReader").finish_non_exhaustive()
    }
}
