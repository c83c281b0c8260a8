//! TSV and JSON Lines: the same columns, 1-based and inclusive.

use palidx::{Alphabet, Result};

use super::row::stretch;
use super::{Hit, Report, Row, Table, escape, letters, push_number};

/// The columns between `seq` and `region`.
fn number_columns(table: Table) -> &'static [&'static str] {
    match table {
        Table::Palindromes => &["start", "end", "length", "rank"],
        Table::Repeats { .. } => &["start", "end", "length", "arm", "spacer", "mismatches"],
    }
}

#[inline]
fn numbers(table: Table, row: &Row<'_>) -> impl Iterator<Item = (&'static str, Option<u64>)> {
    let (first, last, length) =
        (Some(row.range.start + 1), Some(row.range.end), Some(row.length()));
    let values = match row.hit {
        Hit::Palindrome(_) => [first, last, length, Some(row.rank), None, None],
        Hit::Repeat(repeat) => {
            [first, last, length, Some(repeat.arm), Some(repeat.spacer), Some(repeat.mismatches)]
        }
        Hit::Nothing => [None, None, length, None, None, None],
    };
    number_columns(table).iter().copied().zip(values)
}

pub fn tsv_header(report: &Report<'_>) -> String {
    let last = if report.with_sequence { "\tsequence" } else { "" };
    let strand = if report.stranded { "\tstrand" } else { "" };
    format!("#seq\t{}\tregion{last}{strand}\n", number_columns(report.table).join("\t"))
}

#[inline]
pub fn write_tsv(report: &Report<'_>, row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    escape::tsv(row.sequence.map_or(".", |sequence| sequence.name()), out);
    for (_, value) in numbers(report.table, row) {
        match value {
            Some(number) => push_number(out, "\t", number),
            None => out.extend_from_slice(b"\t."),
        }
    }
    out.push(b'\t');
    row.subject.push_label(out, escape::tsv);
    if report.with_sequence {
        out.push(b'\t');
        match (row.hit_sequence(), report.index.alphabet()) {
            (None, _) => out.push(b'.'),
            (Some(sequence), alphabet @ (Alphabet::Text | Alphabet::Bytes)) => {
                let escape =
                    if alphabet == Alphabet::Bytes { escape::tsv_bytes } else { escape::tsv };
                escape(&letters(report.index, sequence, row.range.clone(), row.strand())?, out);
            }
            // Residues need no escaping, since a hit starts with a letter.
            (Some(sequence), _) => {
                stretch(sequence, row.range.clone(), row.strand())?.append_letters(out)?
            }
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
    for (key, value) in numbers(report.table, row) {
        out.extend_from_slice(b",\"");
        out.extend_from_slice(key.as_bytes());
        match value {
            Some(number) => push_number(out, "\":", number),
            None => out.extend_from_slice(b"\":null"),
        }
    }
    out.extend_from_slice(b",\"region\":\"");
    row.subject.push_label(out, escape::json);
    out.push(b'"');
    if report.with_sequence {
        out.extend_from_slice(b",\"sequence\":");
        let text = row
            .hit_sequence()
            .map(|sequence| letters(report.index, sequence, row.range.clone(), row.strand()))
            .transpose()?;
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
