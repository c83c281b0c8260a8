//! FASTA.

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::preamble::{HEAD, first_header, is_ignorable};
use crate::input::residue_lines::{Dialect, ResidueLines};
use crate::stream::{Source, decode_line, is_blank};

/// Whether a trimmed line is a header, perhaps in a spreadsheet's quotes.
pub fn is_header(line: &str) -> bool {
    line.starts_with('>') || line.starts_with("\">")
}

pub fn read(source: &mut Source, collector: &mut Collector) -> Result<()> {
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
