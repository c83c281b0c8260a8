//! The way from a name to a region, with or without aliases.

use std::fmt;
use std::io::Read;

use super::views::Views;
use super::{Index, Region, RegionReader, Sequence};
use crate::error::{Error, Result, excerpt};
use crate::region::{self, AliasTable, Names, Refusal};
use crate::stream::Source;

/// An index that also knows its sequences by other names, from [`Index::read_aliases`].
///
/// A name that the index has wins, and results carry the index's names. An alias of two sequences is an
/// error when it is used.
///
/// ```
/// let index = palidx::Builder::new().add_sequence("NC_000023.11", "TTGAATTCGG")?.build()?;
/// let aliases = index.read_aliases("names.txt", "chrX\tX\tNC_000023.11\n".as_bytes())?;
/// assert_eq!(aliases.region("chrX:2-9")?.longest()?.unwrap().range(), 2..8);
/// # Ok::<(), palidx::Error>(())
/// ```
pub struct Aliases<'a> {
    index: &'a Index,
    table: AliasTable,
}

impl Index {
    /// Reads other names for its sequences: UCSC's chromAlias, NCBI's assembly report, or any table with
    /// one sequence's names on each line. It may be compressed. Errors call it `name`.
    pub fn read_aliases(
        &self,
        name: &str,
        reader: impl Read + Send + 'static,
    ) -> Result<Aliases<'_>> {
        let table = AliasTable::read(&self.views().catalog, Source::new(name, reader))?;
        Ok(Aliases { index: self, table })
    }

    #[inline]
    pub(crate) fn finder(&self) -> Finder<'_> {
        Finder { views: self.views(), aliases: None }
    }
}

impl Aliases<'_> {
    /// As [`Index::sequence`].
    pub fn sequence(&self, name: &str) -> Result<Sequence<'_>> {
        self.finder().sequence(name)
    }

    /// As [`Index::region`].
    pub fn region(&self, notation: &str) -> Result<Region<'_>> {
        self.finder().region(notation, false)
    }

    /// As [`Index::circular_region`].
    pub fn circular_region(&self, notation: &str) -> Result<Region<'_>> {
        self.finder().region(notation, true)
    }

    /// As [`Index::read_regions`].
    pub fn read_regions(
        &self,
        name: &str,
        reader: impl Read + Send + 'static,
    ) -> Result<RegionReader<'_>> {
        RegionReader::open(self.finder(), Source::new(name, reader))
    }

    pub(crate) fn finder(&self) -> Finder<'_> {
        Finder { aliases: Some(&self.table), ..self.index.finder() }
    }
}

impl fmt::Debug for Aliases<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Aliases").field("index", self.index).finish_non_exhaustive()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Finder<'a> {
    pub(super) views: &'a Views<'a>,
    aliases: Option<&'a AliasTable>,
}

impl<'a> Finder<'a> {
    pub fn sequence(self, name: &str) -> Result<Sequence<'a>> {
        let record = self.names().known(name).map_err(|refusal| self.error(name, refusal))?;
        Ok(Sequence::new(self.views, record))
    }

    pub fn region(self, notation: &str, is_circular: bool) -> Result<Region<'a>> {
        let request = region::parse(self.names(), notation, is_circular);
        let region = Region::requested(
            self.views,
            request.map_err(|refusal| self.error(notation, refusal))?,
        );
        Ok(if is_circular { region.circular() } else { region })
    }

    pub(super) fn names(self) -> Names<'a> {
        Names { catalog: &self.views.catalog, aliases: self.aliases }
    }

    #[cold]
    fn error(self, text: &str, refusal: Refusal) -> Error {
        match refusal {
            Refusal::UnknownName(name) => {
                region::unknown_sequence(&self.views.catalog, &name, None)
            }
            Refusal::Malformed(problem) => Error::Region { region: excerpt(text), problem },
            Refusal::Damaged(damage) => damage.into(),
        }
    }
}
