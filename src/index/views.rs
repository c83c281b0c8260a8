//! Every structure of an index, as views of its sections.

use crate::archive::{Archive, Shelf};
use crate::error::Result;
use crate::search::Searcher;
use crate::sequence::{Alterations, Catalog, Letters, Meta, Text};
use crate::span::Span;
use crate::tables::{self, Tables};

pub(super) struct Views<'a> {
    pub alterations: Alterations<'a>,
    pub catalog: Catalog<'a>,
    pub letters: Letters<'a>,
    pub searcher: Searcher<'a>,
}

impl<'a> Views<'a> {
    pub fn open(archive: &'a Archive) -> Result<Self> {
        let mut shelf = Shelf::of(archive);
        let meta = Meta::open(&mut shelf)?;
        let text = Text::open(&mut shelf, meta)?;
        let views = Self {
            alterations: Alterations::open(&mut shelf)?,
            catalog: Catalog::open(&mut shelf, &meta)?,
            letters: Letters::open(&mut shelf)?,
            searcher: Searcher { text, tables: Tables::open(&mut shelf, &text)? },
        };
        shelf.finish()?;
        Ok(views)
    }

    pub fn text(&self) -> &Text<'a> {
        &self.searcher.text
    }

    /// Checks that the sequences are well formed, then builds everything else from them again and
    /// compares. That covers every invariant of the tables, with no list of them to keep complete.
    pub fn verify(&self, archive: &Archive) -> Result<()> {
        let text = self.text();
        text.rebuild_barriers()?.compare_with(archive)?;
        text.ensure_barriers(Span::new(text.span().end, text.span().end.next_multiple_of(64)))?;
        self.catalog.rebuild(text)?.compare_with(archive)?;
        self.alterations.list()?;
        self.letters.verify(text)?;
        tables::build(text, Some(&self.searcher.tables))?.compare_with(archive)
    }
}
