//! A palindrome or a hairpin in three lines, with its middle left out if it is long.

use palidx::{Alphabet, Pairing, Result, Sequence};

use super::glyphs::{Column, DIM, Glyphs, INDENT, Mark, elide, paint};
use crate::report::{Hit, Report, Row, Table};

const COLUMNS: usize = 52;

pub fn draw(report: &Report<'_>, row: &Row<'_>, sequence: Sequence<'_>) -> Result<String> {
    let arm = if let Hit::Repeat(repeat) = row.hit { repeat.arm } else { row.length() / 2 };
    let glyphs = Glyphs { report, row, sequence };
    let pair = |inset: u64| {
        let (left, right) = (inset, row.length() - 1 - inset);
        let (top, bottom) = (glyphs.at(left)?, glyphs.at(right)?);
        let mark = match report.table {
            _ if glyphs.pair(left, right)? => Mark::Pair,
            Table::Repeats { wobble: true, .. } if is_wobble(&top, &bottom) => Mark::Wobble,
            Table::Repeats { iupac: true, .. } if codes_pair(report, &top, &bottom) => Mark::Pair,
            _ => Mark::Mismatch,
        };
        Ok(Column { top, bottom, mark })
    };
    let gap = Column { top: "…".to_owned(), bottom: "…".to_owned(), mark: Mark::None };
    let stem = elide(arm, COLUMNS, pair, Column::width, gap)?;

    let ends = match report.index.alphabet() {
        Alphabet::Dna | Alphabet::Rna => ["5' ", "   ", "3' "],
        Alphabet::Protein => ["N ", "  ", "C "],
        _ => [""; 3],
    };
    let mut lines = ends.map(|end| format!("{INDENT}{}", paint(report, DIM, end)));
    stem.iter().for_each(|column| column.append_to(report, &mut lines));
    glyphs.close(lines, arm..row.length() - arm)
}

fn is_wobble(top: &str, bottom: &str) -> bool {
    matches!((top, bottom), ("G", "T" | "U") | ("T" | "U", "G"))
}

/// Whether two letters pair under `--iupac`, where at least one is an ambiguity code.
fn codes_pair(report: &Report<'_>, top: &str, bottom: &str) -> bool {
    const BASES: [(&str, &str); 4] =
        [("A", "RWMDHV"), ("C", "YSMBHV"), ("G", "RSKBDV"), ("TU", "YWKBDH")];
    let may_be = |letter: &str, base: usize| {
        BASES[base].0.contains(letter) || BASES[base].1.contains(letter)
    };
    let wobble = matches!(report.table, Table::Repeats { wobble: true, .. });
    let pair = |one: usize, other: usize| match report.index.pairing() {
        Pairing::Revcomp => one + other == 3 || wobble && one + other == 5,
        _ => one == other,
    };
    let has_code = [top, bottom].iter().any(|letter| !"ACGTU".contains(letter));
    has_code
        && (0..4).any(|one| {
            (0..4).any(|other| may_be(top, one) && may_be(bottom, other) && pair(one, other))
        })
}
