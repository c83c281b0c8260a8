//! What a line of a region file means: a BED row, samtools notation, a header, or nothing.

use super::columns::{self, Columns, Header, SEPARATORS};
use super::{Refusal, Request, notation, number};
use crate::error::excerpt;
use crate::input::is_blank;
use crate::sequence::{Catalog, Record};

/// The first lines of formats that look like BED and count from 1.
const OTHER_FORMATS: [(&str, &str); 3] =
    [("##gff-version", "GFF"), ("##fileformat=VCF", "VCF"), ("@HD\t", "a Picard interval list")];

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
    pub fn tolerant(&mut self, line: &str, number: u64) -> Result<Option<Row<'a>>, Refusal> {
        self.line = number;
        let text = line.trim_matches(is_blank);
        if text.chars().all(|mark| is_blank(mark) || ",;|\"".contains(mark)) {
            return Ok(None);
        }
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
        let is_remark = first_word.starts_with('#')
            || first_word.starts_with("sep=")
            || ["track", "browser"].contains(&first_word);
        if is_remark && self.find(first_word)?.is_none() {
            // Only tabs make a comment a header: prose may mention a start and an end.
            self.take_header(&columns::split(text, '\t'))?;
            return Ok(None);
        }

        let mut splits = Vec::new();
        for separator in SEPARATORS {
            let fields = columns::split(line, separator);
            if let Some(row) = self.row(&fields)? {
                return Ok(Some(row));
            }
            if self.take_header(&fields)? {
                return Ok(None);
            }
            splits.push(fields);
        }
        self.without_columns(text, &splits)
    }

    /// The region of `fields`, if they are a row of the table: numbers where numbers belong.
    fn row(&mut self, fields: &[String]) -> Result<Option<Row<'a>>, Refusal> {
        let mut columns = self.columns;
        let is_row = |columns: Columns| {
            columns.sequence < fields.len()
                && [columns.start, columns.end]
                    .iter()
                    .all(|&at| fields.get(at).is_some_and(|field| number::looks_numeric(field)))
        };
        if self.header_fields.is_some_and(|count| fields.len() == count + 1)
            && is_row(columns.after_row_label())
        {
            let is_known = |columns: Columns| {
                self.find(&fields[columns.sequence]).map(|record| record.is_some())
            };
            // A chromosome called 1 and a row label look alike, but only a label is the row's number.
            if is_known(columns.after_row_label())? && (fields[0] == "1" || !is_known(columns)?)
                || !is_row(columns)
            {
                columns = columns.after_row_label();
            }
        }
        let is_pandas_header =
            !self.has_begun && Header::of(fields).is_some() && self.find(&fields[0])?.is_none();
        if !is_row(columns) || is_pandas_header {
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
        let Some(header) = Header::of(fields) else { return Ok(false) };
        if header.one_based {
            let remedy = "export it as BED (-f bed in palidx), or write each row as NAME:START-END";
            return Err(Refusal::Malformed(format!(
                "these are the columns of a table that counts from 1, and BED counts from 0; {remedy}"
            )));
        }
        (self.columns, self.header_fields) = (header.columns, Some(header.fields));
        Ok(true)
    }

    /// A line that is no row of a table: a region in samtools notation, a position, or a title.
    fn without_columns(
        &mut self,
        text: &str,
        splits: &[Vec<String>],
    ) -> Result<Option<Row<'a>>, Refusal> {
        let filled = |fields: &'_ [String]| {
            fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
        };
        let lone_cell = splits
            .iter()
            .rev()
            .find(|fields| filled(fields) == 1 && (fields.len() > 1 || text.starts_with('"')));
        let refusal =
            match notation::parse(self.catalog, lone_cell.map_or(text, |fields| &fields[0])) {
                Ok(request) => {
                    self.has_begun = true;
                    return Ok(Some((request, None)));
                }
                Err(refusal) => refusal,
            };
        for fields in splits.iter().filter(|fields| filled(fields) > 1) {
            let is_known = self.find(&fields[0])?.is_some();
            if filled(fields) == 2
                && number::looks_numeric(&fields[1])
                && (is_known || self.has_begun && !fields[0].contains(':'))
            {
                return self.single_position(&fields[0], &fields[1]).map(Some);
            }
            if is_known {
                return Err(not_a_region(text));
            }
        }
        let has_words = splits.iter().any(|fields| filled(fields) > 1);
        let looks_like_notation = text
            .rsplit_once(':')
            .is_some_and(|(name, range)| !name.contains(is_blank) && number::looks_numeric(range));
        if looks_like_notation || !matches!(refusal, Refusal::UnknownName(_)) {
            return Err(refusal);
        }
        let is_column_title = ["region", "regions", "locus", "x", "v1", "0"]
            .contains(&text.trim_matches('"').to_ascii_lowercase().as_str());
        match (self.has_begun, has_words) {
            (false, _) if has_words || is_column_title && text != "X" => {
                self.warn("skipping this line as a title or a header");
                Ok(None)
            }
            (_, true) => Err(not_a_region(text)),
            _ => Err(refusal),
        }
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

fn not_a_region(text: &str) -> Refusal {
    Refusal::Malformed(format!(
        "{:?} is not a region; write NAME, START and END as in BED, or NAME:START-END",
        excerpt(text)
    ))
}
