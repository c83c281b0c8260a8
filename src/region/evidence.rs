//! What kind of table a file is. Proof comes first: the user's word, then a mark or a header, then
//! the file's extension. The shape of its rows is only a likeness, which the index must bear out
//! wherever they could be BED too.

use super::columns::{Columns, Header};
use super::dialects::{BED, Cells, DIALECTS, Dialect, Numbering};
use super::number;
use super::oddity::Oddity;
use super::shapes::Genome;
use crate::error::Result;
use crate::stream::fields::{self, Separator};
use crate::stream::{Source, decode_line};

/// How much of a file is looked at where its first row has two readings.
const SAMPLE_BYTES: usize = 1 << 16;

/// Why a table is read as it is, the weakest reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Proof {
    Nothing,
    Extension,
    Header,
    Mark,
    Chosen,
}

pub(super) fn by_mark(line: &str) -> Option<&'static Dialect> {
    let starts_with = |mark: &&str| {
        let mut words = mark.split(' ');
        words.try_fold(line, |rest, word| rest.trim_start_matches(' ').strip_prefix(word)).is_some()
    };
    DIALECTS.iter().find(|dialect| dialect.marks.iter().any(starts_with))
}

/// A header that two dialects claim, which count differently, proves nothing.
pub(super) fn by_header(header: &Header) -> Option<&'static Dialect> {
    let has_all = |titles: &&[&str]| titles.iter().all(|title| header.has(title));
    // BED with a column of gene IDs has all of SAF's titles, in another order.
    let is_in_order = |dialect: &Dialect| {
        dialect.cells != Cells::Lists || header.find(&["geneid"]) < Some(header.columns.sequence)
    };
    let mut claimants = DIALECTS
        .iter()
        .filter(|dialect| dialect.titles.iter().any(has_all) && is_in_order(dialect));
    let first = claimants.next()?;
    claimants.all(|other| other.numbering == first.numbering).then_some(first)
}

/// Which of a data frame's titles are its sequence, its start, its end, its strand and its name.
pub fn frame_columns(titles: &[String]) -> Option<[Option<usize>; 5]> {
    let header = Header::of(titles)?;
    let Columns { sequence, start, end, strand, .. } = header.columns;
    let name =
        header.find(by_header(&header).unwrap_or(&BED).names).filter(|&name| name != sequence);
    Some([Some(sequence), Some(start), Some(end), strand.filter(|&at| at < titles.len()), name])
}

pub(super) fn by_extension(extension: &str) -> Option<&'static Dialect> {
    let is_it = |known: &&str| known.eq_ignore_ascii_case(extension);
    DIALECTS.iter().find(|dialect| dialect.extensions.iter().any(is_it))
}

/// Whether a line starts as a row of a format whose rows may have any length.
pub(super) fn starts_long_row(start: &str) -> bool {
    let fields: Vec<&str> = start.splitn(10, '\t').collect();
    let is_long = |dialect: &&Dialect| matches!(dialect.cells, Cells::Gff | Cells::Vcf);
    DIALECTS.iter().filter(is_long).any(|dialect| dialect.fits(&fields))
}

/// What is known of a table before its first row.
pub(super) struct Evidence<'a> {
    pub genome: Genome<'a>,
    pub dialect: &'static Dialect,
    pub proof: Proof,
    pub header: Option<Columns>,
    pub by_extension: Option<&'static Dialect>,
    pub numbering: Option<Numbering>,
    pub is_circular: bool,
}

pub(super) struct Verdict {
    pub dialect: &'static Dialect,
    pub proof: Proof,
    /// Another reading that remains.
    pub doubt: Option<Oddity>,
}

impl Evidence<'_> {
    /// What a first row adds, if anything. `rest` is the file after it.
    pub fn weigh(
        &self,
        row: &[&str],
        separator: Separator,
        rest: &mut Source,
    ) -> Result<Option<Verdict>> {
        if self.proof == Proof::Chosen || self.dialect.is_fixed {
            return Ok(None);
        }
        let suits_header = |dialect: &Dialect| {
            self.header.is_none_or(|header| header.place() == dialect.columns.place())
        };
        if let Some(named) = self.by_extension.filter(|_| self.proof < Proof::Header)
            && suits_header(named)
            && named.fits(row)
        {
            return Ok(Some(Verdict { dialect: named, proof: Proof::Extension, doubt: None }));
        }
        for alike in DIALECTS.iter().filter(|dialect| (dialect.shape)(row)) {
            let verdict = if self.header.is_some() || self.proof >= Proof::Header {
                self.under_header(alike).filter(|_| suits_header(alike))
            } else if BED.fits(row) {
                self.beside_bed(alike, row, separator, rest)?
            } else {
                Some(Verdict { dialect: alike, proof: Proof::Nothing, doubt: None })
            };
            if verdict.is_some() {
                return Ok(verdict);
            }
        }
        Ok(None)
    }

    /// A format adds what its cells mean, if it contradicts nothing that is known.
    fn under_header(&self, alike: &'static Dialect) -> Option<Verdict> {
        let known =
            self.numbering.or((self.proof >= Proof::Header).then_some(self.dialect.numbering));
        let doubt = known.is_none().then_some(Oddity::VagueHeader(alike.name));
        (alike.is_fixed && known.is_none_or(|known| known == alike.numbering)).then_some(Verdict {
            dialect: alike,
            proof: self.proof,
            doubt,
        })
    }

    /// Lets the index choose between `alike` and BED, by the first rows.
    fn beside_bed(
        &self,
        alike: &'static Dialect,
        first: &[&str],
        separator: Separator,
        rest: &mut Source,
    ) -> Result<Option<Verdict>> {
        let sample = sample(rest, separator)?;
        let rows =
            Vec::from_iter(sample.iter().map(|row| fields::borrowed(row)).chain([first.to_vec()]));
        let count = |test: &dyn Fn(&[&str]) -> bool| rows.iter().filter(|row| test(row)).count();
        // Names tell two readings apart only if they take them from different columns.
        let names_tell = alike.columns.sequence > 0 && !matches!(alike.cells, Cells::Pairs(_));
        let is_known =
            |cell: &str| !names_tell || cell.split(';').any(|name| self.genome.has(name));
        let is_alike = |row: &[&str]| (alike.shape)(row) && is_known(row[alike.columns.sequence]);
        let as_bed = count(&|row| self.may_be_bed(row) && is_known(row[0]));
        let settles_for_bed = |given: Numbering| {
            alike.cells == Cells::Widths || alike.is_fixed && given != alike.numbering
        };
        if count(&is_alike) == 0 || as_bed > 0 && self.numbering.is_some_and(settles_for_bed) {
            return Ok(None);
        }
        // A few rows of a real file may be for another patch of its assembly.
        let borne_out = count(&|row| is_alike(row) && (alike.witness)(row, &self.genome));
        let is_taken = 10 * borne_out >= 9 * as_bed || !self.may_be_bed(first);
        let doubt = Oddity::TwoReadings { other: alike.name, claim: alike.claim, is_taken };
        let doubt = (as_bed > 0 && self.may_be_bed(first)).then_some(doubt);
        Ok(Some(Verdict {
            dialect: if is_taken { alike } else { &BED },
            proof: Proof::Nothing,
            doubt,
        }))
    }

    fn may_be_bed(&self, row: &[&str]) -> bool {
        let position = |at: usize| number::position(row.get(at)?).ok();
        position(1).zip(position(2)).is_some_and(|(start, end)| start <= end || self.is_circular)
    }
}

/// The whole lines among the next bytes, which stay unread.
fn sample(file: &mut Source, separator: Separator) -> Result<Vec<Vec<String>>> {
    let ahead = file.peek(SAMPLE_BYTES + 1)?;
    let text = decode_line(&ahead[..ahead.len().min(SAMPLE_BYTES)]);
    let mut rows =
        Vec::from_iter(text.split(['\n', '\r']).map(|line| fields::split(line, separator)));
    rows.truncate(rows.len() - usize::from(ahead.len() > SAMPLE_BYTES));
    Ok(rows)
}
