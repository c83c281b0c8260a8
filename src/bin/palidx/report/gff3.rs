//! GFF3, 1-based and inclusive, with Sequence Ontology types.

use std::ops::Range;

use palidx::{Pairing, Sequence};

use super::{Hit, Report, Row, escape, push_number};

pub const HEADER: &str = "##gff-version 3\n";

pub fn write(report: &Report, row: &Row<'_>, out: &mut Vec<u8>) {
    let Some(sequence) = row.hit_sequence() else {
        // A feature cannot be empty.
        out.extend_from_slice(format!("# no {} in ", report.noun()).as_bytes());
        row.subject.push_label(out, escape::gff3_value);
        return out.push(b'\n');
    };
    let kind =
        if row.index.pairing() == Pairing::Revcomp { "inverted_repeat" } else { "repeat_region" };
    push_columns(row, sequence, kind, &row.range, out);
    push_id("ID=", row, out);
    push_number(out, ";length=", row.length());
    match row.hit {
        Hit::Repeat(repeat) => {
            push_number(out, ";arm=", repeat.arm);
            push_number(out, ";spacer=", repeat.spacer);
            push_number(out, ";mismatches=", repeat.mismatches);
        }
        Hit::Alignment(one) => {
            push_number(out, ";left_arm=", one.left_arm);
            push_number(out, ";right_arm=", one.right_arm);
            push_number(out, ";spacer=", one.spacer);
            out.extend_from_slice(format!(";identity={:.2};cigar=", one.identity).as_bytes());
            escape::gff3_value(&one.cigar, out);
        }
        _ => push_number(out, ";rank=", row.rank),
    }
    out.extend_from_slice(b";region=");
    row.subject.push_label(out, escape::gff3_value);
    out.push(b'\n');

    if let Some(arms) = row.arms() {
        for (side, arm) in [".left", ".right"].into_iter().zip(arms) {
            push_columns(row, sequence, "repeat_unit", &arm, out);
            push_id("ID=", row, out);
            out.extend_from_slice(side.as_bytes());
            push_id(";Parent=", row, out);
            out.push(b'\n');
        }
    }
}

/// The first eight columns.
fn push_columns(
    row: &Row<'_>,
    sequence: Sequence<'_>,
    kind: &str,
    range: &Range<u64>,
    out: &mut Vec<u8>,
) {
    escape::gff3_seqid(sequence.name(), out);
    out.extend_from_slice(b"\tpalidx\t");
    out.extend_from_slice(kind.as_bytes());
    push_number(out, "\t", range.start + 1);
    push_number(out, "\t", range.end);
    match row.hit {
        Hit::Alignment(one) if *range == row.range => {
            out.extend_from_slice(format!("\t{}", one.score).as_bytes())
        }
        _ => out.extend_from_slice(b"\t."),
    }
    out.extend_from_slice(&[b'\t', row.subject.strand_mark(), b'\t', b'.', b'\t']);
}

/// The region's number makes the ID unique even where regions overlap or repeat.
fn push_id(key: &str, row: &Row<'_>, out: &mut Vec<u8>) {
    out.extend_from_slice(key.as_bytes());
    push_number(
        out,
        if row.arms().is_some() { "repeat" } else { "palindrome" },
        row.subject.number,
    );
    push_number(out, ".", row.rank);
}
