//! FASTA, as `samtools faidx` prints it.

use palidx::{Alphabet, Index, Region, Result, Strand};

use super::letters::{push_letters, stretch};
use super::{Hit, Report, Row, escape, push_number};

const LINE: usize = 60;

/// A record for the hit, or one for each arm of an alignment.
pub fn write(report: &Report<'_>, row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    let Some(sequence) = row.hit_sequence() else { return Ok(()) };
    let arms = row.arms().filter(|_| matches!(row.hit, Hit::Alignment(_)));
    for range in arms.as_ref().map_or(std::slice::from_ref(&row.range), |arms| arms) {
        let region = stretch(sequence, range.clone(), row.strand())?;
        out.push(b'>');
        escape::bed_key(sequence.name(), out);
        push_number(out, ":", region.range().start + 1);
        push_number(out, "-", region.range().end);
        end_header(row.strand(), out);
        push_lines(report.index, region, out)?;
    }
    Ok(())
}

fn end_header(strand: Strand, out: &mut Vec<u8>) {
    out.extend_from_slice(if strand == Strand::Reverse { b"/rc\n" } else { b"\n" });
}

/// Residues are wrapped. Text is one line, with escapes.
fn push_lines(index: &Index, region: Region<'_>, out: &mut Vec<u8>) -> Result<()> {
    let start = out.len();
    push_letters(index, region, out)?;
    let count = out.len() - start;
    if matches!(index.alphabet(), Alphabet::Text | Alphabet::Bytes) {
        if out.get(start) == Some(&b'>') {
            out.insert(start, b'\\');
        }
        out.extend((count > 0).then_some(b'\n'));
        return Ok(());
    }
    // From the last line, each moves right to make room for the line ends before it.
    out.resize(out.len() + count.div_ceil(LINE), b'\n');
    for line in (1..count.div_ceil(LINE)).rev() {
        let from = start + line * LINE;
        out.copy_within(from..(start + count).min(from + LINE), from + line);
        out[from + line - 1] = b'\n';
    }
    Ok(())
}
