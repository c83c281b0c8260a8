//! Turns the fields of a row into regions, as the table's dialect says.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::arms::{self, Arms};
use super::columns::{Columns, Header, NAME};
use super::dialects::{self, BED, Cells, Dialect, Numbering, RegionsFormat};
use super::evidence::{self, Evidence, Proof};
use super::oddity::{Oddities, Oddity};
use super::plain::PlainRows;
use super::request::{Refusal, Request, Row};
use super::shapes::Genome;
use super::{cells, number, unescape};
use crate::error::{excerpt, for_shell};
use crate::sequence::Strand;
use crate::stream::Source;
use crate::stream::fields::Separator;

const WIDTH: usize = 3;
const MAX_TYPES_NAMED: usize = 12;

pub(super) struct Table<'a> {
    genome: Genome<'a>,
    pub dialect: &'static Dialect,
    pub proof: Proof,
    by_extension: Option<&'static Dialect>,
    pub columns: Columns,
    has_header: bool,
    /// The number of fields in a header row, until the first row has been compared with it.
    header_fields: Option<usize>,
    /// The user's choices.
    pub numbering: Option<Numbering>,
    pub feature: Option<String>,
    pub is_circular: bool,
    pub is_stranded: bool,
    /// Whether rows are read as repeats, and the last one's arms until they are taken.
    wants_arms: bool,
    pub arms: Option<Arms>,
    arm_columns: Option<Vec<usize>>,
    /// The first types met, until a row has the one that was asked for.
    other_types: Option<BTreeSet<String>>,
    pub oddities: Oddities,
    /// The number of the last line that was not plain.
    pub line: u64,
}

impl<'a> Table<'a> {
    pub fn new(genome: Genome<'a>, extension: &str) -> Self {
        Self {
            genome,
            dialect: &BED,
            proof: Proof::Nothing,
            by_extension: evidence::by_extension(extension),
            columns: Columns::BED,
            has_header: false,
            header_fields: None,
            numbering: None,
            feature: None,
            is_circular: false,
            is_stranded: false,
            wants_arms: false,
            arms: None,
            arm_columns: None,
            other_types: Some(BTreeSet::new()),
            oddities: Oddities::default(),
            line: 0,
        }
    }

    pub fn note(&mut self, oddity: Oddity) {
        self.oddities.note(oddity, self.line);
    }

    pub fn separator(&self, mark: char) -> Separator {
        Separator { mark, quotes_tabs: self.has_header }
    }

    pub fn choose(&mut self, format: RegionsFormat) {
        self.adopt(format.dialect(), Proof::Chosen);
    }

    pub fn adopt_mark(&mut self, dialect: &'static Dialect) {
        if self.proof < Proof::Chosen {
            self.adopt(dialect, Proof::Mark);
        }
    }

    pub fn expect_arms(&mut self) {
        if !self.wants_arms && self.proof == Proof::Nothing && self.dialect.is_bed() {
            self.adopt(&dialects::PALIDX, Proof::Header);
        }
        self.wants_arms = true;
    }

    pub fn adopt_header(&mut self, header: &Header) {
        match evidence::by_header(header) {
            Some(dialect) if self.proof < Proof::Chosen => self.adopt(dialect, Proof::Header),
            None if self.proof < Proof::Mark => self.adopt(&BED, Proof::Nothing),
            _ => {}
        }
        (self.columns, self.header_fields) = (header.columns, Some(header.len()));
        (self.has_header, self.arm_columns) = (true, arms::columns_of(header));
        if self.dialect.names != NAME || self.dialect.numbering == Numbering::OneBased {
            self.columns.name = header.find(self.dialect.names);
        }
    }

    /// Takes what a first row shows. `rest` is the file after it.
    pub fn adopt_row(
        &mut self,
        row: &[&str],
        mark: char,
        rest: &mut Source,
    ) -> Result<(), Refusal> {
        let Self { genome, dialect, proof, by_extension, numbering, is_circular, .. } = *self;
        let header = self.has_header.then_some(self.columns);
        let evidence =
            Evidence { genome, dialect, proof, header, by_extension, numbering, is_circular };
        let verdict = evidence.weigh(row, self.separator(mark), rest).map_err(Refusal::failed)?;
        let Some(verdict) = verdict else { return Ok(()) };
        if let Cells::Pairs(program) = verdict.dialect.cells {
            return Err(Refusal::Malformed(format!(
                "this is {}, whose rows have two regions each; if it is BED, pass \
                 `regions_format(Bed)`, and otherwise take the targets with \
                 `awk -v OFS='\\t' '{program}' {} > converted.bed`",
                verdict.dialect.name,
                for_shell(rest.name())
            )));
        }
        if self.has_header && !verdict.dialect.is_fixed {
            (self.dialect, self.proof) = (verdict.dialect, verdict.proof);
        } else {
            self.adopt(verdict.dialect, verdict.proof);
        }
        verdict.doubt.into_iter().for_each(|doubt| self.note(doubt));
        Ok(())
    }

    fn adopt(&mut self, dialect: &'static Dialect, proof: Proof) {
        (self.dialect, self.proof, self.columns) = (dialect, proof, dialect.columns);
        (self.has_header, self.header_fields) = (false, None);
    }

    /// The number of a sequence's first position.
    #[inline]
    fn first_position(&self) -> u64 {
        u64::from(self.numbering.unwrap_or(self.dialect.numbering) == Numbering::OneBased)
    }

    /// A reader of its clean rows, if it has BED's columns.
    pub fn plain_rows(&self) -> Option<PlainRows<'a>> {
        let is_bed =
            Columns { strand: Columns::BED.strand, kind: None, ..self.columns } == Columns::BED;
        (is_bed && self.dialect.cells == Cells::Plain && self.feature.is_none()).then_some(
            PlainRows {
                names: self.genome.names,
                first_position: self.first_position(),
                strand_after_name: self
                    .columns
                    .strand
                    .map_or(Some(None), |at| at.checked_sub(4).map(Some))?,
                is_stranded: self.is_stranded,
                minds_blocks: !self.oddities.has(&Oddity::Blocks),
                last: None,
            },
        )
    }

    /// The regions of `fields`, if they are a row of the table: numbers where numbers belong.
    pub fn read(&mut self, fields: &[&str]) -> Result<Option<Vec<Row<'a>>>, Refusal> {
        let cells = self.dialect.cells;
        let fits = |columns: Columns| columns.fit(fields, cells == Cells::Vcf);
        // R's header has no title for the row labels, which are numbers unless the user set them.
        let has_label = self.header_fields.is_some_and(|count| fields.len() == count + 1)
            && fits(self.columns.after_row_label())
            && (number::looks_numeric(fields[0])
                || !self.genome.names.has(fields[0])? && !fits(self.columns));
        let columns = if has_label { self.columns.after_row_label() } else { self.columns };
        if !fits(columns) {
            return Ok(
                (cells == Cells::Palidx && fields.get(columns.start) == Some(&".")).then(Vec::new)
            );
        }
        self.arm_columns.iter_mut().flatten().for_each(|at| *at += usize::from(has_label));
        (self.columns, self.header_fields) = (columns, None);
        self.check_options()?;
        if self.wants_arms {
            let (start, end) = self.bounds(fields)?;
            let cells: Vec<&str> = match &self.arm_columns {
                Some(columns) => columns.iter().map_while(|&at| fields.get(at).copied()).collect(),
                None => fields[columns.end + 1..].to_vec(),
            };
            self.arms = Arms::of(&cells, end.saturating_sub(start));
        }
        if cells::has_blocks(fields.iter().skip(columns.end + 1).map(|cell| cell.as_bytes())) {
            self.note(Oddity::Blocks);
        }
        match cells {
            _ if !self.is_wanted(fields) => Ok(Some(Vec::new())),
            Cells::Lists => self.exons(fields).map(Some),
            _ => Ok(Some(vec![self.row(fields)?])),
        }
    }

    /// As samtools reads two columns: one position, counted from 1.
    pub fn single_position(&self, sequence: &str, field: &str) -> Result<Row<'a>, Refusal> {
        self.check_options()?;
        let first = u64::from(self.numbering != Some(Numbering::ZeroBased));
        let start = number::position(field)?.checked_sub(first).ok_or_else(|| {
            Refusal::Malformed(
                "a line of two columns counts from 1, so it has no position 0; add an end column"
                    .to_owned(),
            )
        })?;
        Ok(Row::bare(Request::Part {
            record: self.genome.names.known(sequence)?,
            start,
            end: Some(start.saturating_add(1)),
        }))
    }

    /// Fails if the user's choices do not suit the dialect.
    pub fn check_options(&self) -> Result<(), Refusal> {
        let name = self.dialect.name;
        let problem = if self.feature.is_some() && self.columns.kind.is_none() {
            "`feature` chooses among the rows of GFF3 or GTF, and this is neither; drop it"
                .to_owned()
        } else if self.dialect.is_fixed && self.numbering == Some(Numbering::ZeroBased) {
            format!("this is {name}, which always counts from 1; drop `numbering(ZeroBased)`")
        } else {
            return Ok(());
        };
        Err(Refusal::Malformed(problem))
    }

    /// A warning, if no row so far has had the type that was asked for.
    pub fn missing_feature(&self) -> Option<String> {
        let others = self.other_types.as_ref().filter(|others| !others.is_empty())?;
        let others: Vec<&str> = others.iter().map(String::as_str).collect();
        Some(format!(
            "no row has the type {:?}; the file's types include {}",
            self.feature.as_ref()?,
            others.join(", ")
        ))
    }

    fn is_wanted(&mut self, fields: &[&str]) -> bool {
        let kind = self.columns.kind.and_then(|at| fields.get(at).copied()).unwrap_or_default();
        let is_wanted = self.feature.as_ref().is_none_or(|wanted| wanted == kind);
        match &mut self.other_types {
            _ if is_wanted => self.other_types = None,
            Some(others) if others.len() < MAX_TYPES_NAMED => drop(others.insert(excerpt(kind))),
            _ => {}
        }
        is_wanted
    }

    fn exons(&mut self, fields: &[&str]) -> Result<Vec<Row<'a>>, Refusal> {
        let Columns { sequence, start, end, strand, .. } = self.columns;
        let lists = [Some(sequence), Some(start), Some(end), strand].into_iter().flatten();
        let lists: Vec<(usize, Vec<&str>)> =
            lists.filter_map(|at| Some((at, fields.get(at)?.split(';').collect()))).collect();
        let count = fields[start].split(';').count();
        if count == 1 {
            return Ok(vec![self.row(fields)?]);
        }
        if lists.iter().any(|(_, list)| list.len() != count) {
            return Err(Refusal::Malformed(
                "its lists of exons differ in length; check that the row is whole".to_owned(),
            ));
        }
        let exon = |number: usize| {
            let mut fields = fields.to_vec();
            lists.iter().for_each(|(at, list)| fields[*at] = list[number]);
            self.row(&fields)
        };
        (0..count).map(exon).collect()
    }

    fn row(&mut self, fields: &[&str]) -> Result<Row<'a>, Refusal> {
        let (start, end) = self.bounds(fields)?;
        let cell =
            |at: Option<usize>| fields.get(at?).copied().filter(|cell| !["", "."].contains(cell));
        let (sequence, name) = (fields[self.columns.sequence], cell(self.columns.name));
        let (sequence, name): (Cow<'_, str>, Option<Cow<'_, str>>) = match self.dialect.cells {
            // Few writers escape a name that needs it.
            Cells::Gff if self.genome.names.has(sequence)? => {
                (sequence.into(), name.and_then(unescape::feature_name))
            }
            Cells::Gff => {
                (unescape::percent_decoded(sequence), name.and_then(unescape::feature_name))
            }
            Cells::Palidx => (
                unescape::without_backslashes(sequence).into(),
                name.filter(|&name| name != "*")
                    .map(|name| unescape::without_backslashes(name).into()),
            ),
            _ => (sequence.into(), name.map(Cow::from)),
        };
        let record = self.genome.names.known(&sequence)?;
        let strand = cell(self.columns.strand).and_then(|cell| self.strand(cell));
        let allele = fields[self.columns.end];
        let is_letters =
            !allele.is_empty() && allele.bytes().all(|base| base.is_ascii_alphabetic());
        if self.dialect.cells == Cells::Vcf && !is_letters {
            self.note(Oddity::Allele(excerpt(allele)));
        }
        // A start after the end has been let through for a circle, where it crosses the origin.
        if start > end && start - end < record.span.len().div_ceil(2) {
            self.note(Oddity::LongWayRound);
        }
        let end = if start > end { start.max(end.saturating_add(record.span.len())) } else { end };
        let request = Request::Part { record, start, end: Some(end) };
        Ok(Row { request, name: name.map(Cow::into_owned), strand })
    }

    fn strand(&mut self, cell: &str) -> Option<Strand> {
        let strand = cells::strand(cell.as_bytes());
        if strand.is_none() && self.is_stranded {
            self.note(Oddity::Strand(excerpt(cell)));
        }
        strand.flatten()
    }

    /// From 0, and half-open.
    fn bounds(&self, fields: &[&str]) -> Result<(u64, u64), Refusal> {
        let written = number::position(fields[self.columns.start])?;
        if self.dialect.cells == Cells::Vcf {
            // Position 0 is a telomere, and has no bases.
            let length = if written == 0 { 0 } else { fields[self.columns.end].len() as u64 };
            return Ok((
                written.saturating_sub(1),
                written.saturating_sub(1).saturating_add(length),
            ));
        }
        let end = number::position(fields[self.columns.end])?;
        let remedy = if self.dialect.is_fixed {
            "correct it"
        } else {
            "if it counts from 0, pass `numbering(ZeroBased)`"
        };
        let width = fields.get(WIDTH).and_then(|width| number::plain(width.as_bytes()));
        Err(Refusal::Malformed(match written.checked_sub(self.first_position()) {
            None => {
                format!("this table is read as counting from 1, so it has no position 0; {remedy}")
            }
            Some(start) if start > end && self.is_circular => return Ok((start, end)),
            Some(start) if start > end => {
                format!("the start {written} is after the end {end}; swap them")
            }
            Some(start) if self.dialect.cells == Cells::Widths && width != Some(end - start) => {
                "the fourth column is a width in the first row and not in this one, so it is \
                 unclear how the table counts; pass `numbering(OneBased)` or `numbering(ZeroBased)`"
                    .to_owned()
            }
            Some(start) => return Ok((start, end)),
        }))
    }
}
