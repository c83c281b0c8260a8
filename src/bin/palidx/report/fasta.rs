//! FASTA, as `samtools faidx` prints it.

use palidx::engine::{FASTA_LINE as LINE, stretch};
use palidx::{Alphabet, Index, Region, Result, Strand};

use super::letters::escape_letters;
use super::{Hit, Row, Subject, escape, push_number};

/// A record for the hit, or one for each arm of an alignment.
pub fn write(row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    let Some(sequence) = row.hit_sequence() else { return Ok(()) };
    if let Hit::Letters(range) = row.hit {
        if row.rank == 1 {
            push_header(row.subject, out);
        }
        return push_lines(row.index, stretch(sequence, range.clone(), row.strand())?, out);
    }
    let arms = row.arms().filter(|_| matches!(row.hit, Hit::Alignment(_)));
    for range in arms.as_ref().map_or(std::slice::from_ref(&row.range), |arms| arms) {
        let region = stretch(sequence, range.clone(), row.strand())?;
        out.push(b'>');
        escape::bed_key(sequence.name(), out);
        push_number(out, ":", region.range().start + 1);
        push_number(out, "-", region.range().end);
        push_strand(row.strand(), out);
        out.push(b'\n');
        push_lines(row.index, region, out)?;
    }
    Ok(())
}

/// A name from a table follows the place, as a description.
fn push_header(subject: &Subject<'_>, out: &mut Vec<u8>) {
    out.push(b'>');
    match &subject.name {
        Some(place) if subject.name_is_place => escape::bed_key(place, out),
        _ => subject.push_place(out, escape::bed_key),
    }
    push_strand(subject.region.strand(), out);
    if let Some(name) = subject.name.as_ref().filter(|_| !subject.name_is_place) {
        out.push(b' ');
        escape::bed_key(name, out);
    }
    out.push(b'\n');
}

fn push_strand(strand: Strand, out: &mut Vec<u8>) {
    if strand == Strand::Reverse {
        out.extend_from_slice(b"/rc");
    }
}

/// Residues are wrapped. Text is one line, with escapes.
fn push_lines(index: &Index, region: Region<'_>, out: &mut Vec<u8>) -> Result<()> {
    let start = out.len();
    region.append_letters(out)?;
    escape_letters(index, start, escape::line, out);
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
