//! Streams a file of regions, and gives each refusal its line number.

use super::names::unknown_sequence;
use super::request::Refusal;
use super::rows::{Row, Rows};
use crate::error::{Place, Result};
use crate::sequence::Catalog;
use crate::stream::{Source, Threads, as_utf8, decompressed};

pub(crate) struct RegionFile<'a> {
    catalog: &'a Catalog<'a>,
    source: Source,
    rows: Rows<'a>,
    pub skip_missing: bool,
    pub skipped: u64,
}

impl<'a> RegionFile<'a> {
    pub fn open(catalog: &'a Catalog<'a>, source: Source) -> Result<Self> {
        let mut source = as_utf8(decompressed(source, Threads::One)?)?;
        if source.peek(64)?.iter().take(1024).any(|&byte| byte == 0) {
            return Err(source.file_error(
                "this is binary data, not BED or a list of regions; export it as text",
            ));
        }
        Ok(Self { catalog, source, rows: Rows::new(catalog), skip_missing: false, skipped: 0 })
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<Row<'a>>> {
        loop {
            let number = self.source.line();
            let Some(line) = self.source.read_line()? else { return Ok(None) };
            if let Some(row) = self.rows.plain(line) {
                return Ok(Some(row));
            }
            let name = match self.rows.tolerant(line, number) {
                Ok(None) => continue,
                Ok(row) => return Ok(row),
                Err(Refusal::UnknownName(name)) => name,
                Err(Refusal::Malformed(problem)) => {
                    return Err(self.source.error_at(number, problem));
                }
                Err(Refusal::Damaged(damage)) => return Err(damage.into()),
            };
            if !self.skip_missing {
                return Err(unknown_sequence(
                    self.catalog,
                    &name,
                    Some(Place::line(self.source.name(), number)),
                ));
            }
            self.skipped += 1;
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.rows
            .warnings()
            .iter()
            .map(|&(warning, line)| format!("{}: {warning}", Place::line(self.source.name(), line)))
    }
}
