//! PIR, also called NBRF: `>P1;name`, a line of description, and a sequence that ends with `*`.

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::{Head, looks_like_sequence};
use crate::input::preamble::{is_ignorable, no_record};
use crate::input::residue_lines::{Dialect, ResidueLines};
use crate::sequence::Alphabet;
use crate::stream::{Source, decode_line, is_blank};

const TYPES: [&str; 9] = ["P1", "F1", "D1", "DL", "DC", "RL", "RC", "N1", "N3"];
const UNKNOWN_TYPE: &str = "XX";
const PROTEIN_TYPES: [&str; 2] = ["P1", "F1"];
const CIRCULAR_TYPES: [&str; 2] = ["DC", "RC"];

/// The type and the rest of a trimmed header.
fn split_header(line: &str) -> Option<(&str, &str)> {
    line.strip_prefix('>')?.split_once(';').filter(|(kind, _)| kind.len() == 2)
}

/// The database's notes, as `C;Species: ...`. They may stand before or after a sequence.
fn is_annotation(line: &[u8]) -> bool {
    matches!(line, [b'A'..=b'Z', b';', ..])
}

/// A FASTA name may start with `P1;` too, so the description or the closing `*` must show.
pub fn starts(head: &Head<'_>) -> bool {
    let at = head.lines.iter().take_while(|line| is_annotation(line.as_bytes())).count();
    let Some((kind, name)) = split_header(head.line(at)) else { return false };
    let record = || head.lines[at + 1..].iter().take_while(|line| !line.starts_with('>'));
    let is_closed = record().any(|line| line.ends_with('*'));
    let outlasts_head = !head.is_whole && at + 1 + record().count() == head.lines.len();
    let has_description = !looks_like_sequence(head.line(at + 1)) && record().count() > 1;
    (TYPES.contains(&kind) || kind == UNKNOWN_TYPE)
        && (has_description
            || !name.contains('=')
                && (is_closed
                    || outlasts_head && head.line(at + 1).len() < head.line(at + 2).len()))
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    let mut residues = ResidueLines::new(Dialect::Pir);
    let mut has_record = false;
    loop {
        skip_annotations(source)?;
        let line = source.line();
        let Some(header) = source.read_line()?.map(decode_line) else { break };
        if is_ignorable(&header) {
            continue;
        }
        let Some((kind, rest)) = split_header(header.trim_matches(is_blank)) else {
            return Err(source.error_at(
                line,
                "a PIR record must start here, as >P1;name does; if this is FASTA, pass `input_format(Fasta)`",
            ));
        };
        let name = rest.split(is_blank).find(|word| !word.is_empty()).unwrap_or_default();
        collector.begin_residues(name, Some(line))?;
        if PROTEIN_TYPES.contains(&kind) {
            collector.declare(Alphabet::Protein)?;
        }
        if CIRCULAR_TYPES.contains(&kind) {
            collector.note_circle(line);
        }
        source.skip_line(|_| {})?;
        skip_annotations(source)?;
        residues.read(source, collector)?;
        if !source.peek(1)?.starts_with(b"*") {
            return Err(source.error_at(
                line,
                "this PIR record lacks its description line or its closing *; copy the file \
                 again or, if it is FASTA, pass `input_format(Fasta)`",
            ));
        }
        source.advance(1);
        collector.end_sequence()?;
        has_record = true;
    }
    if has_record {
        return Ok(());
    }
    Err(no_record(source))
}

fn skip_annotations(source: &mut Source) -> Result<()> {
    while is_annotation(source.peek(2)?) {
        // The line under a reference's authors is its citation, which has no mark.
        let lines = if source.peek(2)?.starts_with(b"R;") { 2 } else { 1 };
        (0..lines).try_for_each(|_| source.skip_line(|_| {}))?;
    }
    Ok(())
}
