//! What a line of a region file means: a BED row, samtools notation, a header, or nothing.

use super::columns::{self, Columns, Header, SEPARATORS};
use super::request::{Refusal, Request};
use super::{notation, number};
use crate::error::excerpt;
use crate::sequence::{Catalog, Record};
use crate::stream::{decode_line, is_blank};

/// The first lines of formats that look like BED and count from 1.
const OTHER_FORMATS: [(&str, &str); 3] =
    [("##gff-version", "GFF"), ("##fileformat=VCF", "VCF"), ("@HD\t", "a Picard interval list")];

/// What people, R and pandas call the only column of a list of regions.
const LIST_TITLES: [&str; 9] =
    ["region", "Region", "regions", "Regions", "locus", "Locus", "x", "V1", "0"];

/// A region and its BED name.
pub(crate) type Row<'a> = (Request<'a>, Option<String>);

/// What the lines so far have shown about the file.
pub(super) struct Rows<'a> {
    catalog: &'a Catalog<'a>,
    columns: Columns,
    /// The number of fields in a header row, until the first row has been compared with it.
    header_fields: Option<usize>,
    has_begun: bool,
    /// Sorted files name one sequence many times running.
    last: Option<Record<'a>>,
    /// Each warning, and the first line that earned it.
    warnings: Vec<(&'static str, u64)>,
    line: u64,
}

impl<'a> Rows<'a> {
    pub fn new(catalog: &'a Catalog<'a>) -> Self {
        Self {
            catalog,
            columns: Columns::BED,
            header_fields: None,
            has_begun: false,
            last: None,
            warnings: Vec::new(),
            line: 0,
        }
    }

    pub fn warnings(&self) -> &[(&'static str, u64)] {
        &self.warnings
    }

    /// A clean BED row. Anything else, errors too, is left to [`Self::tolerant`].
    #[inline]
    pub fn plain(&mut self, line: &[u8]) -> Option<Row<'a>> {
        if !self.has_begun || self.columns != Columns::BED {
            return None;
        }
        let mut fields = line.split(|&byte| byte == b'\t');
        let (sequence, start, end) =
            (fields.next()?, number::plain(fields.next()?)?, number::plain(fields.next()?)?);
        if self.last.is_none_or(|last| last.name.as_bytes() != sequence) {
            self.last = self.catalog.find(str::from_utf8(sequence).ok()?).ok()?;
        }
        let name = match fields.next() {
            None | Some(b"" | b".") => None,
            Some(name)
                if name
                    .iter()
                    .all(|&byte| byte.is_ascii_graphic() && !matches!(byte, b'"' | b'\'')) =>
            {
                Some(str::from_utf8(name).ok()?.to_owned())
            }
            Some(_) => return None,
        };
        (start <= end)
            .then_some((Request::Part { record: self.last?, start, end: Some(end) }, name))
    }

    /// Any line. `None` is one that holds no region, such as a comment or a header.
    pub fn tolerant(&mut self, line: &[u8], number: u64) -> Result<Option<Row<'a>>, Refusal> {
        self.line = number;
        let row = self.meaning(&decode_line(line))?;
        if let Some((_, Some(name))) = &row
            && !name.is_ascii()
            && str::from_utf8(line).is_err()
        {
            self.warn(
                "a name is not UTF-8, and is read as Latin-1; if that garbles it, save the file \
                 as UTF-8",
            );
        }
        Ok(row)
    }

    fn meaning(&mut self, line: &str) -> Result<Option<Row<'a>>, Refusal> {
        let text = line.trim_matches(is_blank);
        if text.chars().all(is_cell_edge) || self.is_remark(text)? {
            return Ok(None);
        }
        let cell = text.trim_matches(is_cell_edge);
        let refusal = match notation::parse(self.catalog, cell) {
            Ok(request) => {
                self.has_begun = true;
                return Ok(Some((request, None)));
            }
            Err(refusal @ Refusal::Damaged(_)) => return Err(refusal),
            Err(refusal) if notation::looks_like_one(cell) => return Err(refusal),
            Err(refusal) => refusal,
        };
        // The separator to trust is one that sets a known sequence apart.
        let mut splits = Vec::new();
        for separator in SEPARATORS {
            let fields = columns::split(line, separator);
            let names_sequence = fields
                .get(self.columns.sequence)
                .map_or(Ok(None), |name| self.find(name))?
                .is_some();
            if names_sequence && let Some(row) = self.row(&fields)? {
                return Ok(Some(row));
            }
            splits.push((separator, fields));
        }
        for (_, fields) in &splits {
            if self.take_header(fields)? {
                return Ok(None);
            }
            if let Some(row) = self.row(fields)? {
                return Ok(Some(row));
            }
        }
        self.leftover(text, &splits, refusal)
    }

    /// Whether a line is a comment or a browser's setting. One may also be the header.
    fn is_remark(&mut self, text: &str) -> Result<bool, Refusal> {
        if let Some((_, format)) =
            OTHER_FORMATS.iter().find(|(first_line, _)| text.starts_with(first_line))
        {
            return Err(Refusal::Malformed(format!(
                "this is {format}, which counts from 1; convert it to BED"
            )));
        }
        let first_word = text
            .trim_start_matches('"')
            .split(|mark| is_blank(mark) || mark == ':')
            .next()
            .unwrap_or_default();
        let is_marked = first_word.starts_with('#')
            || first_word.starts_with("sep=")
            || first_word.starts_with("```")
            || ["track", "browser"].contains(&first_word);
        if !is_marked || self.find(first_word)?.is_some() {
            return Ok(false);
        }
        // Spaces do not make a comment a header: prose may mention a start and an end.
        if !self.take_header(&columns::split(text, '\t'))? && !text.contains(' ') {
            self.take_header(&columns::split(text, ','))?;
        }
        Ok(true)
    }

    /// The region of `fields`, if they are a row of the table: numbers where numbers belong.
    fn row(&mut self, fields: &[String]) -> Result<Option<Row<'a>>, Refusal> {
        let fits = |columns: Columns| {
            let is_numeric =
                |at: usize| fields.get(at).is_some_and(|field| number::looks_numeric(field));
            columns.sequence < fields.len() && is_numeric(columns.start) && is_numeric(columns.end)
        };
        // R's header has no title for the row labels, which are numbers unless the user set them.
        let has_label = self.header_fields.is_some_and(|count| fields.len() == count + 1)
            && fits(self.columns.after_row_label())
            && (number::looks_numeric(&fields[0])
                || self.find(&fields[0])?.is_none() && !fits(self.columns));
        let columns = if has_label { self.columns.after_row_label() } else { self.columns };
        if !fits(columns) {
            return Ok(None);
        }
        (self.columns, self.header_fields, self.has_begun) = (columns, None, true);

        let (start, end) =
            (number::position(&fields[columns.start])?, number::position(&fields[columns.end])?);
        if start > end {
            return Err(Refusal::Malformed(format!(
                "the start {start} is after the end {end}; swap them"
            )));
        }
        let record = self.known(&fields[columns.sequence])?;
        let name = columns
            .name
            .and_then(|at| fields.get(at))
            .filter(|name| !["", "."].contains(&name.as_str()));
        Ok(Some((Request::Part { record, start, end: Some(end) }, name.cloned())))
    }

    fn take_header(&mut self, fields: &[String]) -> Result<bool, Refusal> {
        // Once rows have begun, 0 1 2 is a row and not pandas' header.
        let may_be_row = self.has_begun && fields.iter().any(|field| number::looks_numeric(field));
        let Some(header) = Header::of(fields).filter(|_| !may_be_row) else { return Ok(false) };
        if header.one_based {
            let remedy = "export it as BED (-f bed in palidx), or write each row as NAME:START-END";
            return Err(Refusal::Malformed(format!(
                "these are the columns of a table that counts from 1, and BED counts from 0; \
                 {remedy}"
            )));
        }
        (self.columns, self.header_fields) = (header.columns, Some(header.fields));
        Ok(true)
    }

    /// A line that is neither notation nor a row: a single position, a title, or a mistake.
    fn leftover(
        &mut self,
        text: &str,
        splits: &[(char, Vec<String>)],
        as_notation: Refusal,
    ) -> Result<Option<Row<'a>>, Refusal> {
        let mut has_words = false;
        for (separator, fields) in splits {
            let filled =
                fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1);
            if filled < 2 {
                continue;
            }
            has_words = true;
            let has_position =
                fields[1..filled.min(3)].iter().any(|field| number::looks_numeric(field));
            let is_meant_as_row = self.find(&fields[0])?.is_some()
                || has_position && (self.has_begun || *separator == '\t');
            if is_meant_as_row && has_position && filled == 2 {
                return self.single_position(&fields[0], &fields[1]).map(Some);
            }
            if is_meant_as_row {
                return Err(not_a_region(text));
            }
        }
        if !self.has_begun && (has_words || LIST_TITLES.contains(&text.trim_matches(is_cell_edge)))
        {
            self.warn("skipping this line as a title or a header");
            return Ok(None);
        }
        Err(if has_words { not_a_region(text) } else { as_notation })
    }

    /// As samtools reads two columns: one position, counted from 1.
    fn single_position(&mut self, sequence: &str, field: &str) -> Result<Row<'a>, Refusal> {
        let end = number::position(field)?;
        let start = end.checked_sub(1).ok_or_else(|| {
            Refusal::Malformed(
                "a line of two columns counts from 1, so it has no position 0; add an end column"
                    .to_owned(),
            )
        })?;
        self.has_begun = true;
        self.warn(
            "a line of two columns is read as one position, counted from 1, as samtools reads it",
        );
        Ok((Request::Part { record: self.known(sequence)?, start, end: Some(end) }, None))
    }

    fn find(&self, name: &str) -> Result<Option<Record<'a>>, Refusal> {
        Ok(self.catalog.find(name)?)
    }

    fn known(&self, name: &str) -> Result<Record<'a>, Refusal> {
        self.find(name)?.ok_or_else(|| Refusal::UnknownName(name.to_owned()))
    }

    fn warn(&mut self, warning: &'static str) {
        if self.warnings.iter().all(|&(given, _)| given != warning) {
            self.warnings.push((warning, self.line));
        }
    }
}

/// What a spreadsheet leaves around a lone cell.
fn is_cell_edge(mark: char) -> bool {
    is_blank(mark) || ",;\"".contains(mark)
}

fn not_a_region(text: &str) -> Refusal {
    if text.matches('"').count() % 2 == 1 {
        return Refusal::Malformed(
            "a quote is not closed, as when a cell holds a line break; put each row on one line"
                .to_owned(),
        );
    }
    Refusal::Malformed(format!(
        "{:?} is not a region; write NAME, START and END as in BED, or NAME:START-END",
        excerpt(text)
    ))
}
