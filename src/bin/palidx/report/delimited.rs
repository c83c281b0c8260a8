//! TSV and JSON Lines: the same columns, 1-based and inclusive.

use std::ops::Range;

use palidx::Result;

use super::letters::{letters, push_hit_letters};
use super::{Hit, Report, Row, Table, escape, push_marked};

/// Seven cells, each a tab and at most twenty characters.
const MAX_NUMBERS_BYTES: usize = 7 * 21;

/// The columns between `seq` and `region`.
fn number_columns(table: Table) -> &'static [&'static str] {
    match table {
        Table::Palindromes | Table::Letters => &["start", "end", "length", "rank"],
        Table::Repeats { .. } => &["start", "end", "length", "arm", "spacer", "mismatches"],
        Table::Alignments { .. } => {
            &["start", "end", "left_arm", "right_arm", "spacer", "score", "identity"]
        }
    }
}

/// Appends the cells of those columns, each after a tab. One that has no value is a dot.
#[inline(always)]
fn push_numbers(table: Table, row: &Row<'_>, out: &mut Vec<u8>) {
    let (first, last, length) = (row.range.start + 1, row.range.end, row.length());
    match row.hit {
        Hit::Palindrome(_) | Hit::Letters(_) => {
            push_marked(out, [b'\t'; 4], [first, last, length, row.rank])
        }
        Hit::Repeat(one) => {
            push_marked(out, [b'\t'; 6], [first, last, length, one.arm, one.spacer, one.mismatches])
        }
        Hit::Alignment(one) => {
            push_marked(out, [b'\t'; 5], [first, last, one.left_arm, one.right_arm, one.spacer]);
            out.extend_from_slice(format!("\t{}\t{:.2}", one.score, one.identity).as_bytes());
        }
        Hit::Nothing => number_columns(table).iter().for_each(|&column| {
            out.extend_from_slice(if column == "length" || column == "score" {
                b"\t0"
            } else {
                b"\t."
            })
        }),
    }
}

/// The column after `region`, if there is one.
#[inline]
fn text_column(report: &Report<'_>) -> Option<&'static str> {
    match report.table {
        Table::Alignments { .. } => Some("cigar"),
        _ => report.with_sequence.then_some("sequence"),
    }
}

pub fn tsv_header(report: &Report<'_>) -> String {
    let last = text_column(report).into_iter().chain(report.stranded.then_some("strand"));
    let columns: Vec<&str> =
        number_columns(report.table).iter().copied().chain(["region"]).chain(last).collect();
    format!("#seq\t{}\n", columns.join("\t"))
}

#[inline(never)]
pub fn write_tsv(
    report: &Report<'_>,
    row: &Row<'_>,
    label: &mut Range<usize>,
    out: &mut Vec<u8>,
) -> Result<()> {
    escape::tsv(row.sequence.map_or(".", |sequence| sequence.name()), out);
    push_numbers(report.table, row, out);
    out.push(b'\t');
    if label.end == 0 {
        label.start = out.len();
        row.subject.push_label(out, escape::tsv);
        label.end = out.len();
    } else {
        out.extend_from_within(label.clone());
    }
    if text_column(report).is_some() {
        out.push(b'\t');
        match (row.hit, row.hit_sequence()) {
            (Hit::Alignment(alignment), _) => out.extend_from_slice(alignment.cigar.as_bytes()),
            (_, Some(sequence)) => {
                push_hit_letters(report.index, sequence, row.range.clone(), row.strand(), out)?
            }
            (_, None) => out.push(b'.'),
        }
    }
    if report.stranded {
        out.extend_from_slice(&[b'\t', row.subject.strand_mark()]);
    }
    out.push(b'\n');
    Ok(())
}

pub fn write_jsonl(report: &Report<'_>, row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    out.extend_from_slice(b"{\"seq\":");
    push_json_text(row.sequence.map(|sequence| sequence.name()), out);
    // The cells are written as TSV has them, and set aside to be given their keys.
    let (start, mut room) = (out.len(), [0; MAX_NUMBERS_BYTES]);
    push_numbers(report.table, row, out);
    let cells = &mut room[..out.len() - start];
    cells.copy_from_slice(&out[start..]);
    out.truncate(start);
    for (key, cell) in
        number_columns(report.table).iter().zip(cells[1..].split(|&byte| byte == b'\t'))
    {
        let parts: [&[u8]; 4] =
            [b",\"", key.as_bytes(), b"\":", if cell == b"." { b"null" } else { cell }];
        parts.into_iter().for_each(|part| out.extend_from_slice(part));
    }
    out.extend_from_slice(b",\"region\":\"");
    row.subject.push_label(out, escape::json);
    out.push(b'"');
    if let Some(key) = text_column(report) {
        out.extend([",\"", key, "\":"].into_iter().flat_map(str::bytes));
        let text = match (row.hit, row.hit_sequence()) {
            (Hit::Alignment(alignment), _) => Some(alignment.cigar.clone()),
            (_, Some(sequence)) => {
                Some(letters(report.index, sequence, row.range.clone(), row.strand())?)
            }
            (_, None) => None,
        };
        push_json_text(text.as_deref(), out);
    }
    if report.stranded {
        out.extend_from_slice(b",\"strand\":");
        push_json_text(row.subject.strand.map(|strand| strand.to_string()).as_deref(), out);
    }
    out.extend_from_slice(b"}\n");
    Ok(())
}

fn push_json_text(text: Option<&str>, out: &mut Vec<u8>) {
    let Some(text) = text else { return out.extend_from_slice(b"null") };
    out.push(b'"');
    escape::json(text, out);
    out.push(b'"');
}
