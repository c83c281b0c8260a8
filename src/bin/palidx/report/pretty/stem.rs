//! A palindrome or a hairpin in three lines, with its middle left out if it is long.

use palidx::{Alphabet, Result, Sequence};

use super::glyphs::{Column, DIM, Glyphs, INDENT, Mark, elide, paint};
use crate::report::{Hit, Report, Row};

const COLUMNS: usize = 52;

pub fn draw(report: &Report, row: &Row<'_>, sequence: Sequence<'_>) -> Result<String> {
    let arm = if let Hit::Repeat(repeat) = row.hit { repeat.arm } else { row.length() / 2 };
    let glyphs = Glyphs { report, row, sequence };
    let mut structure = Vec::new();
    // Only the ends of a long hit are drawn, so one whose pairs all match is not walked.
    if matches!(row.hit, Hit::Repeat(repeat) if repeat.mismatches > 0) {
        row.push_structure(&mut structure)?;
    }
    let pair = |inset: u64| {
        let (left, right) = (inset, row.length() - 1 - inset);
        let (top, bottom) = (glyphs.at(left)?, glyphs.at(right)?);
        let mark = match structure.get(left as usize) {
            Some(b'.') => Mark::Mismatch,
            _ if is_wobble(&top, &bottom) && !glyphs.pair(left, right)? => Mark::Wobble,
            _ => Mark::Pair,
        };
        Ok(Column { top, bottom, mark })
    };
    let gap = Column { top: "…".to_owned(), bottom: "…".to_owned(), mark: Mark::None };
    let stem = elide(arm, COLUMNS, pair, Column::width, gap)?;

    let ends = match row.index.alphabet() {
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
