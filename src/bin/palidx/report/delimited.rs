//! TSV and JSON Lines: the same columns, 1-based and inclusive.

use palidx::Result;

use super::letters::{letters, push_letters, stretch};
use super::{Hit, Report, Row, Table, escape, push_number};

/// A number in a row.
#[derive(Clone, Copy)]
enum Number {
    Count(u64),
    Score(i64),
    Percentage(f64),
    None,
}

impl Number {
    #[inline]
    fn push(self, before: &str, none: &str, out: &mut Vec<u8>) {
        match self {
            Self::Count(count) => push_number(out, before, count),
            Self::Score(score) => out.extend_from_slice(format!("{before}{score}").as_bytes()),
            Self::Percentage(share) => {
                out.extend_from_slice(format!("{before}{share:.2}").as_bytes())
            }
            Self::None => out.extend([before, none].concat().bytes()),
        }
    }
}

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

/// Calls `visit` with the number of each of those columns.
#[inline]
fn for_each_number(table: Table, row: &Row<'_>, mut visit: impl FnMut(Number)) {
    let (first, last, length) = (row.range.start + 1, row.range.end, row.length());
    let mut counts = |counts: &[u64]| counts.iter().for_each(|&count| visit(Number::Count(count)));
    match &row.hit {
        Hit::Palindrome(_) | Hit::Letters(_) => counts(&[first, last, length, row.rank]),
        Hit::Repeat(one) => counts(&[first, last, length, one.arm, one.spacer, one.mismatches]),
        Hit::Alignment(one) => {
            counts(&[first, last, one.left_arm, one.right_arm, one.spacer]);
            visit(Number::Score(one.score));
            visit(Number::Percentage(one.identity));
        }
        Hit::Nothing => number_columns(table).iter().for_each(|&column| {
            visit(if column == "length" || column == "score" {
                Number::Count(0)
            } else {
                Number::None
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

#[inline]
pub fn write_tsv(report: &Report<'_>, row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    escape::tsv(row.sequence.map_or(".", |sequence| sequence.name()), out);
    for_each_number(report.table, row, |number| number.push("\t", ".", out));
    out.push(b'\t');
    row.subject.push_label(out, escape::tsv);
    if text_column(report).is_some() {
        out.push(b'\t');
        match (&row.hit, row.hit_sequence()) {
            (Hit::Alignment(alignment), _) => out.extend_from_slice(alignment.cigar.as_bytes()),
            (_, Some(sequence)) => push_letters(
                report.index,
                stretch(sequence, row.range.clone(), row.strand())?,
                out,
            )?,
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
    let mut keys = number_columns(report.table).iter();
    for_each_number(report.table, row, |number| {
        out.extend_from_slice(b",\"");
        out.extend(keys.next().into_iter().flat_map(|key| key.bytes()));
        number.push("\":", "null", out);
    });
    out.extend_from_slice(b",\"region\":\"");
    row.subject.push_label(out, escape::json);
    out.push(b'"');
    if let Some(key) = text_column(report) {
        out.extend([",\"", key, "\":"].into_iter().flat_map(str::bytes));
        let text = match (&row.hit, row.hit_sequence()) {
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
