//! BED and bedGraph, 0-based and half-open.

use std::ops::Range;

use palidx::Sequence;

use super::{Hit, Row, escape, push_number};

const MAX_SCORE: u64 = 1000;

/// BED6, or for a repeat BED12 with the arms as blocks. An empty row is a feature of no length.
pub fn write_bed(row: &Row<'_>, out: &mut Vec<u8>) {
    let Some(sequence) = row.sequence else { return };
    push_interval(sequence, &row.range, out);
    out.push(b'\t');
    row.subject.push_label(out, escape::tsv);
    push_number(out, "\t", row.length().min(MAX_SCORE));
    out.extend_from_slice(&[b'\t', row.subject.strand_mark()]);
    if let Hit::Repeat(repeat) = row.hit {
        push_number(out, "\t", repeat.start);
        push_number(out, "\t", repeat.end);
        push_number(out, "\t0\t2\t", repeat.arm);
        push_number(out, ",", repeat.arm);
        push_number(out, "\t0,", repeat.arm + repeat.spacer);
    }
    out.push(b'\n');
}

/// The region, with the length of its result. UCSC's tools refuse a row of no width.
pub fn write_bedgraph(row: &Row<'_>, out: &mut Vec<u8>) {
    let Some(sequence) = row.sequence.filter(|_| row.subject.width() > 0) else { return };
    push_interval(sequence, &row.subject.region.range(), out);
    push_number(out, "\t", row.length());
    out.push(b'\n');
}

fn push_interval(sequence: Sequence<'_>, range: &Range<u64>, out: &mut Vec<u8>) {
    escape::bed_key(sequence.name(), out);
    push_number(out, "\t", range.start);
    push_number(out, "\t", range.end);
}
