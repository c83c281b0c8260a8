//! FASTA.

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::{Head, looks_like_sequence};
use crate::input::preamble::first_header;
use crate::input::residue_lines::{Dialect, ResidueLines};
use crate::stream::Source;

/// Whether a trimmed line is a header, perhaps in a spreadsheet's quotes.
fn is_header(line: &str) -> bool {
    line.starts_with('>') || line.starts_with("\">")
}

pub fn starts(head: &Head<'_>) -> bool {
    is_header(head.line(0))
        || head.has_record(|at| is_header(head.line(at)) && looks_like_sequence(head.line(at + 1)))
}

/// Whether a file that is said to be FASTA could be.
pub fn is_plausible(head: &Head<'_>) -> bool {
    has_header(head) || head.is_bare_sequence() || !head.is_whole
}

fn has_header(head: &Head<'_>) -> bool {
    head.lines.iter().any(|line| is_header(line))
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    let mut residues = ResidueLines::new(Dialect::Fasta);
    let head = Head::of(source)?;
    let header_may_follow = head.lines.is_empty() || !head.is_whole && !head.is_bare_sequence();
    if has_header(&head) || header_may_follow {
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
