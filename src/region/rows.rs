//! What a line of a region file means: a row of its table, samtools notation, a header, or nothing.

use super::columns::Header;
use super::dialects::Cells;
use super::evidence::{self, Proof};
use super::names::Names;
use super::oddity::Oddity;
use super::plain::PlainRows;
use super::request::{Refusal, Row};
use super::shapes::Genome;
use super::table::Table;
use super::{notation, number};
use crate::error::excerpt;
use crate::stream::fields::{self, SEPARATORS, Separator};
use crate::stream::{Source, decode_line, is_blank};

/// What people, R and pandas call the only column of a list of regions.
const LIST_TITLES: [&str; 9] =
    ["region", "Region", "regions", "Regions", "locus", "Locus", "x", "V1", "0"];

/// The regions of one line. Most lines have one, and a comment or a header has none.
type Meaning<'a> = Result<Vec<Row<'a>>, Refusal>;

/// What the lines so far have shown about the file.
pub(super) struct Rows<'a> {
    names: Names<'a>,
    pub table: Table<'a>,
    has_begun: bool,
    /// Whether a row has been read since the last header.
    is_settled: bool,
    /// Whether the header's columns are neither BED's nor a known dialect's.
    has_strange_header: bool,
    /// The first line that was skipped as a title, with its number, and the last one.
    first_title: Option<(u64, String)>,
    last_title: String,
    /// Whether the lines are now the FASTA at the end of a GFF3.
    in_sequence: bool,
    /// The last line, if it was samtools notation.
    pub notation: Option<String>,
}

impl<'a> Rows<'a> {
    pub fn new(genome: Genome<'a>, extension: &str) -> Self {
        Self {
            names: genome.names,
            table: Table::new(genome, extension),
            has_begun: false,
            is_settled: false,
            has_strange_header: false,
            first_title: None,
            last_title: String::new(),
            in_sequence: false,
            notation: None,
        }
    }

    /// Whether a line that is too long for any other table, and starts so, is to be read whole.
    pub fn wants_whole(&self, start: &[u8]) -> bool {
        matches!(self.table.dialect.cells, Cells::Gff | Cells::Vcf)
            || !self.is_settled && evidence::starts_long_row(&decode_line(start))
    }

    /// Whether the lines are FASTA, which only a mark can end.
    pub fn is_in_sequence(&self) -> bool {
        self.in_sequence
    }

    /// The first line that was skipped as a title, unless a region has followed it.
    pub fn unexplained_title(&self) -> Option<(u64, Refusal)> {
        let (line, title) = self.first_title.as_ref().filter(|_| !self.has_begun)?;
        Some((*line, not_a_region(title)))
    }

    /// A reader of the clean rows after the first. Anything else is left to [`Self::tolerant`].
    pub fn plain(&self) -> Option<PlainRows<'a>> {
        self.table.plain_rows().filter(|_| self.is_settled)
    }

    /// `rest` is the file after the line.
    pub fn tolerant(&mut self, line: &[u8], number: u64, rest: &mut Source) -> Meaning<'a> {
        self.table.line = number;
        let rows = self.meaning(&decode_line(line), rest)?;
        let has_foreign_name =
            rows.iter().any(|row| row.name.as_ref().is_some_and(|name| !name.is_ascii()));
        if has_foreign_name && str::from_utf8(line).is_err() {
            self.table.note(Oddity::Encoding);
        }
        Ok(rows)
    }

    fn meaning(&mut self, line: &str, rest: &mut Source) -> Meaning<'a> {
        let text = line.trim_matches(is_blank);
        if text.chars().all(is_cell_edge) || self.is_remark(text)? {
            return Ok(Vec::new());
        }
        // A program's tabs need no guessing, and its cells may hold every other separator.
        if self.is_settled
            && !self.table.dialect.is_bed()
            && !text.starts_with('"')
            && !text.contains("\t\"")
        {
            let cells = line.split('\t').map(|cell| cell.trim_matches(is_blank));
            if let Some(rows) = self.table.read(&cells.collect::<Vec<_>>())? {
                return Ok(rows);
            }
        }
        let cell = text.trim_matches(is_cell_edge);
        let refusal = match notation::parse(self.names, cell, self.table.is_circular) {
            Ok(request) => {
                (self.has_begun, self.notation) = (true, Some(cell.to_owned()));
                return self.table.check_options().map(|()| vec![Row::bare(request)]);
            }
            Err(refusal @ Refusal::Damaged(_)) => return Err(refusal),
            Err(refusal) if notation::looks_like_one(cell) => {
                self.first_title = None;
                return Err(refusal);
            }
            Err(refusal) => refusal,
        };
        // The separator to trust is one that sets a known sequence apart.
        let mut splits = Vec::new();
        for separator in SEPARATORS {
            let fields = fields::split(line, self.table.separator(separator));
            if !self.is_settled {
                self.table.adopt_row(&fields::borrowed(&fields), separator, rest)?;
            }
            let sequence = fields.get(self.table.columns.sequence);
            let is_trusted = separator == '\t' && !self.table.dialect.is_bed()
                || sequence.map_or(Ok(false), |name| self.is_sequence(name))?
                    && !self.runs_on(&fields);
            if is_trusted && let Some(rows) = self.row(&fields, separator)? {
                return Ok(rows);
            }
            splits.push((separator, fields));
        }
        for (separator, fields) in &splits {
            if self.take_header(fields) {
                return Ok(Vec::new());
            }
            if self.runs_on(fields) {
                continue;
            }
            if let Some(rows) = self.row(fields, *separator)? {
                return Ok(rows);
            }
        }
        self.leftover(text, &splits, refusal)
    }

    /// Whether the end's field goes on with a space and a word, so that spaces separate too.
    fn runs_on(&self, fields: &[String]) -> bool {
        let parts = fields.get(self.table.columns.end).and_then(|end| end.split_once(' '));
        parts.is_some_and(|(_, rest)| !number::looks_numeric(rest.trim_start()))
    }

    /// Whether a line is a comment, a browser's setting or a format's mark. It may be the header.
    fn is_remark(&mut self, text: &str) -> Result<bool, Refusal> {
        if let Some(dialect) = evidence::by_mark(text) {
            self.table.adopt_mark(dialect);
            self.in_sequence = false;
            return Ok(true);
        }
        self.in_sequence |= self.table.dialect.cells == Cells::Gff && text.starts_with('>');
        let first_word = text
            .trim_start_matches('"')
            .split(|mark| is_blank(mark) || mark == ':')
            .next()
            .unwrap_or_default();
        let is_marked = first_word.starts_with('#')
            || first_word.starts_with("sep=")
            || first_word.starts_with("```")
            || ["track", "browser"].contains(&first_word);
        if self.in_sequence || !is_marked || self.is_sequence(first_word)? {
            return Ok(self.in_sequence);
        }
        // Spaces do not make a comment a header: prose may mention a start and an end.
        if !self.take_header(&fields::split(text, Separator::new('\t'))) && !text.contains(' ') {
            self.take_header(&fields::split(text, Separator::new(',')));
        }
        Ok(true)
    }

    fn row(&mut self, fields: &[String], separator: char) -> Result<Option<Vec<Row<'a>>>, Refusal> {
        let read = self.table.read(&fields::borrowed(fields));
        if !self.is_settled && !matches!(read, Ok(None)) {
            (self.has_begun, self.is_settled) = (true, true);
            self.review_first_row(fields, separator);
        }
        read
    }

    /// Warns where a table is counted as BED is for want of any proof, and looks unlike BED.
    fn review_first_row(&mut self, fields: &[String], separator: char) {
        let table = &mut self.table;
        let name = table.columns.name.and_then(|at| fields.get(at));
        let titles = fields::split(&self.last_title, Separator::new(separator));
        let is_strange = self.has_strange_header
            || titles.len() == fields.len()
            || name.is_some_and(|name| name == "+" || name == "-");
        let is_unproven = table.proof == Proof::Nothing && table.numbering.is_none();
        if is_strange && is_unproven && table.dialect.is_bed() {
            table.note(Oddity::StrangeColumns);
        }
    }

    fn take_header(&mut self, fields: &[String]) -> bool {
        // Once rows have begun, 0 1 2 is a row and not pandas' header.
        let may_be_row = self.has_begun && fields.iter().any(|field| number::looks_numeric(field));
        let Some(header) = Header::of(fields).filter(|_| !may_be_row) else { return false };
        if !self.table.dialect.is_fixed {
            self.table.adopt_header(&header);
            (self.has_strange_header, self.is_settled) = (!header.is_bed, false);
            self.last_title.clear();
        }
        true
    }

    /// A line that is neither notation nor a row: a single position, a title, or a mistake.
    fn leftover(
        &mut self,
        text: &str,
        splits: &[(char, Vec<String>)],
        as_notation: Refusal,
    ) -> Meaning<'a> {
        if self.table.dialect.is_fixed {
            let (text, dialect) = (excerpt(text), self.table.dialect.name);
            return Err(Refusal::Malformed(format!(
                "{text:?} is not a region as {dialect} writes one; correct or remove the line"
            )));
        }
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
            let sequence = fields.get(self.table.columns.sequence).unwrap_or(&fields[0]);
            let is_meant_as_row = self.is_sequence(&fields[0])?
                || self.is_sequence(sequence)?
                || has_position && (self.has_begun || *separator == '\t');
            if is_meant_as_row && has_position && filled == 2 {
                self.has_begun = true;
                if self.table.numbering.is_none() {
                    self.table.note(Oddity::TwoColumns);
                }
                return Ok(vec![self.table.single_position(&fields[0], &fields[1])?]);
            }
            if is_meant_as_row {
                return Err(not_a_region(text));
            }
        }
        let cell = text.trim_matches(is_cell_edge);
        if self.has_begun
            || !has_words && (!LIST_TITLES.contains(&cell) || self.is_sequence(cell)?)
        {
            return Err(if has_words { not_a_region(text) } else { as_notation });
        }
        self.table.note(Oddity::Title);
        if has_words {
            self.first_title.get_or_insert_with(|| (self.table.line, text.to_owned()));
            text.clone_into(&mut self.last_title);
        }
        Ok(Vec::new())
    }

    fn is_sequence(&self, name: &str) -> Result<bool, Refusal> {
        Ok(self.names.has(name)?)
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
