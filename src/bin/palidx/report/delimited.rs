//! TSV and JSON Lines: the same columns, 1-based and inclusive.

use std::io::Write;

use palidx::Result;
use palidx::engine::decimal::{push_marked, push_number};
use palidx::engine::{Cell, Column, Hit, Row};

use super::letters::{decode_bytes, escape_letters, escape_since};
use super::{Report, Rows, escape};

pub fn tsv_header(report: &Report) -> String {
    format!("#{}\n", Vec::from_iter(report.columns.iter().map(|column| column.name)).join("\t"))
}

pub fn write_tsv(columns: &[&Column], row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    for column in columns {
        let start = out.len();
        match column.cell {
            _ if is_blank(column, row) => {}
            Cell::Name(name) => {
                name(row, out);
                escape_since(start, escape::tsv, out);
            }
            Cell::Letters(letters) => {
                letters(row, out)?;
                escape_letters(row.index, start, escape::tsv, out);
            }
            Cell::Marks(marks) => marks(row, out)?,
            number => push_value(number, row, out),
        }
        out.extend_from_slice(if out.len() == start { b".\t" } else { b"\t" });
    }
    out.pop();
    out.push(b'\n');
    Ok(())
}

/// The same for the default columns of `query` and `find`, with no call for each cell.
#[inline(never)]
pub fn write_default_tsv(report: &Report, row: &Row<'_>, rows: &mut Rows) -> Result<()> {
    let Rows { bytes: out, label, .. } = rows;
    let (first, last, length) = (row.range.start + 1, row.range.end, row.length());
    let (Some(sequence), Hit::Palindrome(_) | Hit::Repeat(_)) = (row.sequence, row.hit) else {
        return write_tsv(&report.columns, row, out);
    };
    escape::tsv(sequence.name(), out);
    match row.hit {
        Hit::Repeat(one) => {
            push_marked(out, [b'\t'; 6], [first, last, length, one.arm, one.spacer, one.mismatches])
        }
        _ => push_marked(out, [b'\t'; 4], [first, last, length, row.rank]),
    }
    out.push(b'\t');
    if label.0 == row.subject.number {
        out.extend_from_within(label.1.clone());
    } else {
        let start = out.len();
        row.subject.push_label(out, escape::tsv);
        *label = (row.subject.number, start..out.len());
    }
    if report.with_sequence {
        out.push(b'\t');
        let start = out.len();
        row.push_letters(row.range.clone(), out)?;
        escape_letters(row.index, start, escape::tsv, out);
    }
    if report.stranded {
        out.extend_from_slice(&[b'\t', row.subject.strand_mark()]);
    }
    out.push(b'\n');
    Ok(())
}

pub fn write_jsonl(columns: &[&Column], row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    for (at, column) in columns.iter().enumerate() {
        let key: [&[u8]; 3] =
            [if at == 0 { b"{\"" } else { b",\"" }, column.name.as_bytes(), b"\":\""];
        key.into_iter().for_each(|part| out.extend_from_slice(part));
        let start = out.len();
        let is_text = match column.cell {
            _ if is_blank(column, row) => false,
            Cell::Name(name) => {
                name(row, out);
                escape_since(start, escape::json, out);
                out.len() > start
            }
            Cell::Letters(letters) => {
                letters(row, out)?;
                decode_bytes(row.index, start, out);
                escape_since(start, escape::json, out);
                true
            }
            Cell::Marks(marks) => marks(row, out).map(|()| out.len() > start)?,
            number => {
                out.pop();
                push_value(number, row, out);
                continue;
            }
        };
        out.truncate(out.len() - usize::from(!is_text));
        out.extend_from_slice(if is_text { b"\"" } else { b"null" });
    }
    out.extend_from_slice(b"}\n");
    Ok(())
}

fn is_blank(column: &Column, row: &Row<'_>) -> bool {
    row.has_no_place() && !column.is_always_filled
        || matches!(column.cell, Cell::Real(real, _) if real(row).is_nan())
}

fn push_value(cell: Cell, row: &Row<'_>, out: &mut Vec<u8>) {
    match cell {
        Cell::Start(start) => push_number(out, "", start(row) + 1),
        Cell::Number(number) => {
            let number = number(row);
            push_number(out, if number < 0 { "-" } else { "" }, number.unsigned_abs());
        }
        // A vector takes every write.
        Cell::Real(real, Some(decimals)) => drop(write!(out, "{:.decimals$}", real(row))),
        Cell::Real(real, None) => {
            let rounded: f64 = format!("{:.5e}", real(row)).parse().unwrap_or_default();
            drop(write!(out, "{rounded:?}"))
        }
        Cell::Name(_) | Cell::Marks(_) | Cell::Letters(_) => {}
    }
}
