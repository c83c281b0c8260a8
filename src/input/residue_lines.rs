//! Reads the sequence lines of FASTA and of the formats like it.
//!
//! Clean lines go through a vector loop that stops at the first byte that it does not expect. All
//! tolerance lives in the slow step that deals with that byte.

use fearless_simd::{dispatch, prelude::*, u8x64};

use super::collector::Collector;
use super::head::COMMENT_MARKS;
use super::roster::Warning;
use crate::error::Result;
use crate::sequence::is_residue;
use crate::simd;
use crate::stream::{Source, first_character, is_blank, line_end_length};

const STAGE_BYTES: usize = 1 << 14;
/// A vector, a line end, and the first byte of the next line.
const LOOK_AHEAD: usize = 64 + 3;
/// The word above the sequence on a GenBank page. It is made of valid amino acids.
const ORIGIN: &[u8] = b"ORIGIN";

/// What a stray mark is stored as.
pub(super) const UNKNOWN: u8 = b'?';

/// The format around the lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Fasta,
    Fastq,
    Genbank,
    Gff3,
    Pir,
}

impl Dialect {
    /// Whether the sequence ends where `ahead` starts.
    fn ends_at(self, ahead: &[u8], at_line_start: bool) -> bool {
        match self {
            // Any `*` but the last is a stop codon.
            Self::Pir if ahead[0] == b'*' => !ahead.get(1).is_some_and(|&next| is_residue(next)),
            _ if !at_line_start => false,
            Self::Fasta => ahead.starts_with(b">") || ahead.starts_with(b"\">"),
            Self::Fastq => ahead.starts_with(b"+"),
            Self::Genbank => {
                [&b"//"[..], b"LOCUS  ", b"ID   "].iter().any(|mark| ahead.starts_with(mark))
            }
            Self::Gff3 => ahead.starts_with(b">") || ahead.starts_with(b"##gff"),
            Self::Pir => ahead.starts_with(b">"),
        }
    }
}

pub(super) struct ResidueLines {
    dialect: Dialect,
    /// Residues with everything else taken out, on their way to the collector.
    stage: Box<[u8; STAGE_BYTES]>,
    staged: usize,
    line_has_residues: bool,
    /// The last line that began with a stray mark. It is no line of residues that a header ran
    /// into.
    stray_line: u64,
}

impl ResidueLines {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            stage: Box::new([0; STAGE_BYTES]),
            staged: 0,
            line_has_residues: false,
            stray_line: 0,
        }
    }

    /// Reads up to the line that ends the sequence, or the end of the file. Returns its length.
    pub fn read(&mut self, source: &mut Source, collector: &mut Collector<'_>) -> Result<u64> {
        let mut length = 0;
        self.line_has_residues = false;
        loop {
            let ahead = source.peek(LOOK_AHEAD)?;
            let (bytes, lines) = dispatch!(simd::level(), simd => self.take_clean(simd, ahead));
            source.advance(bytes);
            source.count_lines(lines);
            let more = self.staged == STAGE_BYTES || self.step(source, collector)?;
            if !more || self.staged + 64 > STAGE_BYTES {
                length += self.staged as u64;
                collector.push_residues(&self.stage[..std::mem::take(&mut self.staged)])?;
            }
            if !more {
                return Ok(length);
            }
        }
    }

    /// Stages residues and passes line ends. Returns the bytes and the lines that it took.
    #[inline(always)]
    fn take_clean<S: Simd>(&mut self, simd: S, input: &[u8]) -> (usize, u64) {
        let (mut taken, mut lines) = (0, 0);
        let (mut staged, mut in_line) = (self.staged, self.line_has_residues);
        while let Some(ahead) = input[taken..].first_chunk::<LOOK_AHEAD>()
            && let Some(stage) = self.stage.get_mut(staged..staged + 64)
            && (in_line || ahead[0] != ORIGIN[0] && self.dialect != Dialect::Genbank)
        {
            let vector = u8x64::from_slice(simd, &ahead[..64]);
            vector.store_slice(stage);
            let in_sequence =
                (((vector | 0x20) - b'a').simd_lt(26) | vector.simd_eq(b'-')).to_bitmask();
            // As a branch this is predicted, so the next load need not wait for the count.
            if in_sequence == !0 {
                (taken, staged, in_line) = (taken + 64, staged + 64, true);
                continue;
            }
            let residues = in_sequence.trailing_ones() as usize;
            let line_end = line_end_length(&ahead[residues..]);
            (taken, staged) = (taken + residues + line_end, staged + residues);
            if line_end == 0 {
                in_line |= residues > 0;
                break;
            }
            (lines, in_line) = (lines + 1, false);
        }
        (self.staged, self.line_has_residues) = (staged, in_line);
        (taken, lines)
    }

    /// Deals with the next character, whatever it is. Returns false at the end of the sequence.
    fn step(&mut self, source: &mut Source, collector: &mut Collector<'_>) -> Result<bool> {
        let line = source.line();
        let ahead = source.peek(32)?;
        let Some((character, mut bytes)) = first_character(ahead) else { return Ok(false) };
        let at_line_start = !self.line_has_residues;
        if self.dialect.ends_at(ahead, at_line_start) {
            return Ok(false);
        }
        let is_page_mark =
            self.dialect == Dialect::Fasta && at_line_start && is_genbank_page_mark(ahead);
        if is_page_mark {
            collector.roster.warn(Warning::Numbering, line, || {
                "skipping the position numbers and marks of a GenBank page".to_owned()
            });
        }
        if is_page_mark || matches!(character, '\n' | '\r') || at_line_start && is_comment(ahead) {
            self.line_has_residues = false;
            source.skip_line(|_| {})?;
            return Ok(true);
        }
        let digits = ahead.iter().take(32).take_while(|byte| byte.is_ascii_digit()).count();
        let is_numbering = digits > 0
            && (at_line_start || ahead.get(digits).is_none_or(|after| !after.is_ascii_graphic()));
        if is_residue(ahead[0]) {
            self.stage_one(ahead[0]);
        } else if self.dialect == Dialect::Pir && character == '/' {
            // It marks a break between two chains.
            self.stage_one(UNKNOWN);
        } else if is_numbering && self.dialect != Dialect::Fastq {
            bytes = digits;
            if self.dialect == Dialect::Fasta {
                collector.roster.warn(Warning::Numbering, line, || {
                    "skipping position numbers in the sequence".to_owned()
                });
            }
        } else if !is_blank(character) && !is_cell_edge(ahead, at_line_start) {
            if let Some(problem) = self.objection(character, line) {
                return Err(source.error(problem));
            }
            // samtools counts these the same way, so positions agree with it.
            collector.roster.warn(Warning::Stray, line, || {
                format!(
                    "{character:?} is not a residue; a stray mark keeps its position as ?, and a \
                     control character is dropped"
                )
            });
            // A tag of a web page starts with a stray mark too, and its '>' must stay an error.
            if at_line_start && character != '<' {
                self.stray_line = line;
            }
            if character.is_ascii_graphic() {
                self.stage_one(UNKNOWN);
            }
        }
        source.advance(bytes);
        Ok(true)
    }

    fn stage_one(&mut self, residue: u8) {
        self.stage[self.staged] = residue;
        self.staged += 1;
        self.line_has_residues = true;
    }

    /// Why a character that is no residue cannot be passed over as a stray one.
    fn objection(&self, character: char, line: u64) -> Option<String> {
        match (self.dialect, character) {
            (Dialect::Fasta, '>') if line != self.stray_line => Some(
                "'>' in the middle of a line, as when files are joined without a line end; put \
                 the header on a new line"
                    .to_owned(),
            ),
            (Dialect::Fastq, '@') => Some(
                "a record starts before the last one's '+' line; check that the file is whole"
                    .to_owned(),
            ),
            // Zeros mean a damaged file, and an escape brings a colour code that would shift
            // positions.
            (Dialect::Fasta, '\x01'..='\x1a' | '\x1c'..='~') => None,
            _ => Some(format!(
                "{character:?} is not a residue; remove it or, if this is no sequence file, pass \
                 `input_format(Text)`"
            )),
        }
    }
}

/// `!` is rare as a comment mark, so it counts only before text.
fn is_comment(ahead: &[u8]) -> bool {
    match ahead {
        [b'!', next, ..] => *next == b'!' || !next.is_ascii_punctuation(),
        _ => COMMENT_MARKS.contains(&char::from(ahead[0])),
    }
}

fn is_genbank_page_mark(ahead: &[u8]) -> bool {
    let rest = ahead.strip_prefix(ORIGIN).or_else(|| ahead.strip_prefix(b"//"));
    rest.is_some_and(|rest| {
        matches!(rest.iter().find(|&&byte| byte != b' '), None | Some(b'\n' | b'\r'))
    })
}

/// A spreadsheet or R puts quotes around a line, and may add empty cells after it.
fn is_cell_edge(ahead: &[u8], at_line_start: bool) -> bool {
    let after = ahead.iter().find(|byte| !b"\",; \t".contains(byte));
    b"\",;".contains(&ahead[0]) && matches!(after, None | Some(b'\n' | b'\r'))
        || at_line_start && ahead[0] == b'"'
}
