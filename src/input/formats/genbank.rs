//! GenBank and EMBL flat files. A record is named as in its database's FASTA: by accession and
//! version where it has them, and otherwise by its first line.

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::Head;
use crate::input::preamble::first_header;
use crate::input::residue_lines::{Dialect, ResidueLines};
use crate::input::roster::Warning;
use crate::sequence::Alphabet;
use crate::stream::{Source, decode_line, is_blank};

const NO_SEQUENCE: &str =
    "this record has no sequence; download it with its sequence, as \"GenBank (full)\" or FASTA";

pub fn starts(head: &Head<'_>) -> bool {
    head.has_record(|at| starts_record(head.line(at)))
}

/// Whether a trimmed line is a `LOCUS` or `ID` line, and not prose that starts with the word.
fn starts_record(line: &str) -> bool {
    is_first_line(line)
        && (line.starts_with("LOCUS  ")
            || line.starts_with("ID   ")
            || stated_length(line).is_some())
}

fn is_first_line(line: &str) -> bool {
    matches!(words(line).next(), Some("LOCUS" | "ID"))
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    let mut residues = ResidueLines::new(Dialect::Genbank);
    let (line, first) = first_header(source, collector, is_first_line)?;
    let mut next = Some((line, decode_line(&first).into_owned()));
    while let Some((line, first)) = next {
        let name = read_annotations(source, &first, line)?;
        collector.begin_residues(&name, Some(line))?;
        if length_and_unit(&first).is_some_and(|(_, unit)| unit.eq_ignore_ascii_case("aa")) {
            collector.declare(Alphabet::Protein)?;
        }
        if words(&first).skip(2).any(|word| word.eq_ignore_ascii_case("circular")) {
            collector.note_circle(line);
        }
        let length = residues.read(source, collector)?;
        let mut stated = stated_length(&first);
        // Prokka writes a long name right up to the length, and only the residues tell them apart.
        let digits = length.to_string();
        if let Some((joined, _)) = length_and_unit(&first)
            && words(&first).nth(1) == Some(joined)
            && words(&first).nth(2) != Some(joined)
            && joined.strip_suffix(&digits).is_some_and(|name| !name.is_empty())
        {
            stated = Some(length);
            if name == joined {
                collector.roster.catalog.shorten_name(digits.len());
            }
        }
        if source.peek(2)?.starts_with(b"//") {
            source.skip_line(|_| {})?;
        } else if stated == Some(length) {
            collector.roster.warn(Warning::Unclosed, line, || {
                format!("record {name:?} lacks its closing //; it has all its residues, but later records may be lost")
            });
        } else {
            return Err(source.error_at(
                line,
                "this record stops before its closing //, so the file is truncated; copy it again",
            ));
        }
        if length == 0 && stated != Some(0) {
            return Err(source.error_at(line, NO_SEQUENCE));
        }
        if let Some(stated) = stated.filter(|&stated| stated != length) {
            collector.roster.warn(Warning::Length, line, || {
                format!("record {name:?} states a length of {stated} but has {length} residues")
            });
        }
        collector.end_sequence()?;
        next = next_record(source)?;
    }
    Ok(())
}

/// Reads up to the sequence, and returns the record's name.
fn read_annotations(source: &mut Source, first: &str, first_line: u64) -> Result<String> {
    let mut name = match words(first).collect::<Vec<_>>()[..] {
        ["ID", accession, "SV", version, ..] if version.parse::<u32>().is_ok() => {
            format!("{accession}.{version}")
        }
        [_, name, ..] => name.to_owned(),
        _ => String::new(),
    };
    // Keywords line up with the first line's, and whatever is indented further is a field's text.
    let indent =
        |line: &str| line.chars().take_while(|&mark| is_blank(mark) && mark != '\u{feff}').count();
    while let Some(line) = source.read_line()? {
        let line = decode_line(line);
        if indent(&line) > indent(first) {
            continue;
        }
        let (keyword, value) = (words(&line).next(), words(&line).nth(1));
        match (keyword, value) {
            (Some("ORIGIN" | "SQ"), _) => return Ok(name),
            (Some("VERSION" | "SV"), Some(version)) if is_accession(version) => {
                version.clone_into(&mut name)
            }
            (Some("//" | "LOCUS" | "ID"), _) => {
                return Err(source.error_at(first_line, NO_SEQUENCE));
            }
            _ => {}
        }
    }
    Err(source.error_at(
        first_line,
        "the file ends before this record's sequence, so it is truncated; copy it again",
    ))
}

/// False for what editors and libraries write where a record has no accession.
fn is_accession(version: &str) -> bool {
    let accession = version.split('.').next().unwrap_or_default().to_ascii_lowercase();
    accession.starts_with(char::is_alphanumeric)
        && accession.contains(char::is_alphabetic)
        && !["unknown", "unknown_id", "none", "null", "na", "n/a"].contains(&accession.as_str())
}

fn next_record(source: &mut Source) -> Result<Option<(u64, String)>> {
    loop {
        let number = source.line();
        let Some(line) = source.read_line()?.map(decode_line) else { return Ok(None) };
        if is_first_line(&line) {
            return Ok(Some((number, line.into_owned())));
        }
        if words(&line).next().is_some_and(|word| !word.starts_with('#')) {
            return Err(source.error_at(
                number,
                "a record must start with LOCUS or ID here; remove this line, or check that the \
                 file is whole",
            ));
        }
    }
}

fn stated_length(first: &str) -> Option<u64> {
    length_and_unit(first)?.0.parse().ok()
}

/// The unit of a first line, and the word before it.
fn length_and_unit(first: &str) -> Option<(&str, &str)> {
    let units = words(first).skip(2).map(|word| word.trim_end_matches('.'));
    let is_unit = |word: &str| ["bp", "aa"].iter().any(|unit| word.eq_ignore_ascii_case(unit));
    words(first).skip(1).zip(units).find(|(_, unit)| is_unit(unit))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|mark| is_blank(mark) || mark == ';').filter(|word| !word.is_empty())
}
