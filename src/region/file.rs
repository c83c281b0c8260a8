//! Streams a file of regions, and gives each refusal its line number.

use super::arms::{Arms, NOT_ARMS};
use super::dialects::{Numbering, RegionsFormat};
use super::names::unknown_sequence;
use super::plain::PlainRows;
use super::request::{Refusal, Request, Row};
use super::rows::Rows;
use super::shapes::Genome;
use crate::error::{Error, Place, Result};
use crate::memory::reserve;
use crate::sequence::{Catalog, Record};
use crate::stream::Source;

pub(crate) struct RegionFile<'a> {
    catalog: &'a Catalog<'a>,
    source: Source,
    rows: Rows<'a>,
    plain: Option<PlainRows<'a>>,
    /// A copy of a line that is not plain, so that the file can be read on meanwhile.
    line: Vec<u8>,
    /// The regions of the last line that are still to come.
    waiting: std::vec::IntoIter<Row<'a>>,
    pub skip_missing: bool,
    pub skipped: u64,
}

impl<'a> RegionFile<'a> {
    pub fn open(genome: Genome<'a>, source: Source) -> Result<Self> {
        let source = source.into_text("BED or a list of regions; export it as text")?;
        Ok(Self {
            catalog: genome.names.catalog,
            rows: Rows::new(genome, source.stem_and_extension().1),
            plain: None,
            source,
            line: Vec::new(),
            waiting: Default::default(),
            skip_missing: false,
            skipped: 0,
        })
    }

    pub fn set_numbering(&mut self, numbering: Option<Numbering>) {
        self.rows.table.numbering = numbering;
    }

    pub fn set_format(&mut self, format: RegionsFormat) {
        self.rows.table.choose(format);
    }

    pub fn set_stranded(&mut self, is_stranded: bool) {
        self.rows.table.is_stranded = is_stranded;
    }

    pub fn set_feature(&mut self, feature: Option<String>) {
        self.rows.table.feature = feature;
    }

    pub fn set_circular(&mut self, is_circular: bool) {
        self.rows.table.is_circular = is_circular;
    }

    #[inline]
    pub fn is_circular(&self) -> bool {
        self.rows.table.is_circular
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<Row<'a>>> {
        loop {
            if let Some(row) = self.waiting.next() {
                return Ok(Some(row));
            }
            let number = self.source.line();
            // A chromosome on one line is passed over, and never held.
            if self.rows.is_in_sequence() && !matches!(self.source.peek(1)?, [] | [b'#', ..]) {
                self.source.skip_line(|_| {})?;
                continue;
            }
            let line = self.source.read_long_line(|start| self.rows.wants_whole(start))?;
            let Some(line) = line else {
                return self
                    .rows
                    .unexplained_title()
                    .map_or(Ok(None), |(number, refusal)| Err(self.error(number, refusal)));
            };
            self.rows.notation = None;
            if let Some(row) = self.plain.as_mut().and_then(|plain| plain.read(line)) {
                return Ok(Some(row));
            }
            self.line.clear();
            reserve(&mut self.line, line.len())?;
            self.line.extend_from_slice(line);
            let meaning = self.rows.tolerant(&self.line, number, &mut self.source);
            self.plain = self.rows.plain();
            match meaning {
                Ok(rows) => self.waiting = rows.into_iter(),
                Err(Refusal::UnknownName(_)) if self.skip_missing => self.skipped += 1,
                Err(refusal) => return Err(self.error(number, refusal)),
            }
        }
    }

    /// A reader of the lines ahead, as far as they are plain.
    pub fn plain_rows(&self) -> Option<PlainRows<'a>> {
        self.plain.filter(|_| self.waiting.len() == 0)
    }

    pub fn source(&mut self) -> &mut Source {
        &mut self.source
    }

    /// The next row as a repeat: its sequence, its start and end, and its arms.
    pub fn next_repeat(&mut self) -> Result<Option<(Record<'a>, [u64; 2], Arms)>> {
        self.rows.table.expect_arms();
        let Some(row) = self.next()? else { return Ok(None) };
        let problem = match (row.request, self.rows.table.arms.take()) {
            (Request::Part { record, start, end: Some(end) }, Some(arms)) => {
                let length = record.span.len();
                if end <= length || self.is_circular() && start < length && end - start <= length {
                    return Ok(Some((record, [start, end], arms)));
                }
                if self.is_circular() || start >= length {
                    "this repeat lies past the end of its sequence; give the index that it was found in"
                } else {
                    "this repeat runs past the end of its sequence; if that is a circle, pass `circular`"
                }
            }
            _ => NOT_ARMS,
        };
        Err(self.source.error_at(self.rows.table.line, problem))
    }

    #[inline]
    pub fn notation(&self) -> Option<&str> {
        self.rows.notation.as_deref()
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let file = self.source.name();
        let oddities = self.rows.table.oddities.iter();
        let of_lines =
            oddities.map(move |(oddity, line)| format!("{}: {oddity}", Place::line(file, *line)));
        of_lines
            .chain(self.rows.table.missing_feature().map(|warning| format!("{file}: {warning}")))
    }

    #[cold]
    fn error(&self, line: u64, refusal: Refusal) -> Error {
        match refusal {
            Refusal::UnknownName(name) => {
                unknown_sequence(self.catalog, &name, Some(Place::line(self.source.name(), line)))
            }
            Refusal::Malformed(problem) => self.source.error_at(line, problem),
            Refusal::Damaged(damage) => damage.into(),
        }
    }
}
