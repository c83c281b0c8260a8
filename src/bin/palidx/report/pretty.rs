//! The terminal view: each hit folded at its centre, so that the arms lie against each other. A
//! drawing fits in 80 columns.

use palidx::{Alphabet, Bond, Pairing, Result, Sequence, Strand};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Hit, Report, Row, Table, escape, letters};
use crate::numbers::{grouped, unit};

const STEM_COLUMNS: usize = 52;
const SPACER_COLUMNS: usize = 15;
const INDENT: &str = "      ";
const BOLD: &str = "1";
const DIM: &str = "2";
const RED: &str = "1;31";
const YELLOW: &str = "33";

pub fn write(report: &Report<'_>, row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    let mut text = String::new();
    if row.rank == 1 {
        let mut label = Vec::new();
        row.subject.push_label(&mut label, escape::bed_key);
        let label = if row.subject.region.sequence().is_none() {
            "all sequences".into()
        } else {
            String::from_utf8_lossy(&label)
        };
        text += &format!("{}\n", paint(report, BOLD, &label));
    }
    match row.hit_sequence() {
        None => text += &format!("{INDENT}no {}\n", report.table.noun()),
        Some(sequence) => {
            text += &headline(report, row, sequence);
            if report.with_sequence {
                text += &drawing(report, row, sequence)?;
            }
        }
    }
    out.extend_from_slice(text.as_bytes());
    Ok(())
}

fn headline(report: &Report<'_>, row: &Row<'_>, sequence: Sequence<'_>) -> String {
    let length =
        format!("{:<9}", format!("{} {}", grouped(row.length()), unit(report.index.alphabet())));
    let place = format!(
        "{}:{}-{}",
        escape::for_terminal(sequence.name()),
        grouped(row.range.start + 1),
        grouped(row.range.end)
    );
    let mut line = format!("{:>4}  {} {place}", row.rank, paint(report, BOLD, &length));
    line.extend(row.subject.strand.map(|strand| format!(" ({strand})")));
    if let Hit::Repeat(repeat) = row.hit {
        let mismatches = if repeat.mismatches == 1 { "mismatch" } else { "mismatches" };
        line += &format!(
            "\n{INDENT}arm {}, spacer {}, {} {mismatches}",
            grouped(repeat.arm),
            grouped(repeat.spacer),
            repeat.mismatches
        );
    }
    line + "\n"
}

/// One pair of the stem, or the mark for those left out.
struct Column {
    top: String,
    bottom: String,
    bond: Option<Bond>,
}

impl Column {
    fn width(&self) -> usize {
        self.top.width().max(self.bottom.width())
    }
}

fn drawing(report: &Report<'_>, row: &Row<'_>, sequence: Sequence<'_>) -> Result<String> {
    let arm = if let Hit::Repeat(repeat) = row.hit { repeat.arm } else { row.length() / 2 };
    // Offsets count along the strand.
    let is_reverse = row.strand() == Strand::Reverse;
    let place = |offset: u64| {
        if is_reverse { row.range.end - 1 - offset } else { row.range.start + offset }
    };
    let glyph = |position: u64| {
        letters(report.index, sequence, position..position + 1, row.strand())
            .map(|letter| visible(report, &letter))
    };
    let pair = |inset: u64| {
        let (left, right) = (place(inset), place(row.length() - 1 - inset));
        let (top, bottom) = (glyph(left)?, glyph(right)?);
        let bond = match (
            sequence.bond(left % sequence.len(), right % sequence.len())?,
            top.as_str(),
            bottom.as_str(),
        ) {
            (Bond::Paired, ..) => Bond::Paired,
            (_, "G", "T" | "U") | (_, "T" | "U", "G") => Bond::Wobble,
            _ if matches!(report.table, Table::Repeats { iupac: true, .. })
                && codes_pair(report, &top, &bottom) =>
            {
                Bond::Paired
            }
            _ => Bond::Unpaired,
        };
        Ok(Column { top, bottom, bond: Some(bond) })
    };
    let gap = Column { top: "…".to_owned(), bottom: "…".to_owned(), bond: None };
    let stem = elide(arm, STEM_COLUMNS, pair, Column::width, gap)?;
    let spacer = |offset: u64| glyph(place(arm + offset));
    let spacer = elide(
        row.length() - 2 * arm,
        SPACER_COLUMNS,
        spacer,
        |glyph| glyph.width(),
        "…".to_owned(),
    )?
    .concat();

    let ends = match report.index.alphabet() {
        Alphabet::Dna | Alphabet::Rna => ["5' ", "   ", "3' "],
        Alphabet::Protein => ["N ", "  ", "C "],
        _ => [""; 3],
    };
    let mut lines = ends.map(|end| format!("{INDENT}{}", paint(report, DIM, end)));
    let wobble = matches!(report.table, Table::Repeats { wobble: true, .. });
    for column in &stem {
        let (mark, style) = match column.bond {
            Some(Bond::Paired) => ("|", None),
            Some(Bond::Wobble) if wobble => (":", Some(YELLOW)),
            Some(_) => ("x", Some(RED)),
            None => (" ", None),
        };
        for (line, cell) in lines.iter_mut().zip([column.top.as_str(), mark, &column.bottom]) {
            *line += &style.map_or_else(|| cell.to_owned(), |style| paint(report, style, cell));
            *line += &" ".repeat(column.width().saturating_sub(cell.width()));
        }
    }
    let [top, bonds, bottom] = lines;
    let turn = |mark: &str| paint(report, DIM, mark);
    let spacer = if spacer.is_empty() { spacer } else { format!(" {spacer}") };
    Ok(format!("{top}{}\n{bonds}{}{spacer}\n{bottom}{}\n\n", turn("─╮"), turn(" │"), turn("─╯")))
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

/// All `count` items if they fit in `columns`, and otherwise those at both ends around `gap`.
fn elide<T>(
    count: u64,
    columns: usize,
    item: impl Fn(u64) -> Result<T>,
    width: impl Fn(&T) -> usize,
    gap: T,
) -> Result<Vec<T>> {
    let (mut front, mut back, mut used) = (Vec::new(), Vec::new(), 0);
    for taken in 0..count {
        let from_front = taken % 2 == 0;
        let next = item(if from_front { taken / 2 } else { count - 1 - taken / 2 })?;
        used += width(&next);
        if used + usize::from(taken + 1 < count) > columns {
            front.push(gap);
            break;
        }
        if from_front { &mut front } else { &mut back }.push(next);
    }
    front.extend(back.into_iter().rev());
    Ok(front)
}

/// A letter as something that takes up room on a terminal, and does nothing else there.
fn visible(report: &Report<'_>, letter: &str) -> String {
    let is_raw = report.index.alphabet() == Alphabet::Bytes;
    let Some(mark) =
        letter.chars().next().filter(|mark| mark.width() == Some(0) || is_raw && !mark.is_ascii())
    else {
        return escape::for_terminal(letter);
    };
    let mut escaped = Vec::new();
    escape::backslash(mark, &mut escaped);
    String::from_utf8_lossy(&escaped).into_owned()
}

fn paint(report: &Report<'_>, style: &str, text: &str) -> String {
    if report.colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
}
