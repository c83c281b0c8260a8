//! FASTA.

use super::detect::HEAD;
use super::residue_lines::{Dialect, ResidueLines};
use super::roster::Warning;
use super::{Collector, Source, decode_line, is_blank};
use crate::error::Result;

pub(super) const COMMENT_MARKS: [char; 3] = [';', '#', '!'];

/// Whether a trimmed line is a header, perhaps in a spreadsheet's quotes.
pub(super) fn is_header(line: &str) -> bool {
    line.starts_with('>') || line.starts_with("\">")
}

pub(super) fn read(source: &mut Source, collector: &mut Collector) -> Result<()> {
    let mut residues = ResidueLines::new(Dialect::Fasta);
    if has_header(source.peek(HEAD)?) {
        let (line, header) = first_header(source, collector, is_header)?;
        collector.begin_record(header.as_slice(), line)?;
    } else {
        collector.begin_residues(source.stem_and_extension().0, Some(1))?;
    }
    loop {
        residues.read(source, collector)?;
        collector.end_sequence()?;
        let line = source.line();
        let Some(header) = source.read_line()? else { return Ok(()) };
        collector.begin_record(header, line)?;
    }
}

/// False for a bare sequence. A start that is nothing but comments leaves room for a header.
fn has_header(head: &[u8]) -> bool {
    let lines = || {
        head[..head.len().min(HEAD)].split(|byte| matches!(byte, b'\n' | b'\r')).map(decode_line)
    };
    lines().any(|line| is_header(line.trim_start_matches(is_blank)))
        || lines().all(|line| is_ignorable(&line))
}

fn is_ignorable(line: &str) -> bool {
    line.trim_start_matches(is_blank)
        .chars()
        .next()
        .is_none_or(|first| COMMENT_MARKS.contains(&first))
}

/// Skips comments and titles, and returns the first header with its line number.
pub(super) fn first_header(
    source: &mut Source,
    collector: &mut Collector,
    is_header: fn(&str) -> bool,
) -> Result<(u64, Vec<u8>)> {
    loop {
        let number = source.line();
        let Some(bytes) = source.read_line()? else {
            return Err(source.file_error(
                "the file has no record; check its format, or name it with --input-format",
            ));
        };
        let decoded = decode_line(bytes);
        let line = decoded.trim_matches(is_blank);
        if is_header(line) {
            return Ok((number, bytes.to_vec()));
        }
        if is_ignorable(line) {
            continue;
        }
        let is_protein = line.len() >= 40 && line.bytes().all(|byte| byte.is_ascii_alphabetic());
        if is_protein || line.bytes().all(|byte| b"ACGTUNacgtun".contains(&byte)) {
            return Err(source.error_at(
                number,
                "this sequence comes before the first header; give it a header, or remove it",
            ));
        }
        collector
            .roster
            .warn(Warning::Title, number, || "skipping the text above the first record".to_owned());
    }
}
