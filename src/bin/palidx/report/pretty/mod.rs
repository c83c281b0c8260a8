//! The terminal view: each hit folded at its centre, so that the arms lie against each other.

pub mod chart;
mod fold;
mod glyphs;
mod stem;

use palidx::{Result, Sequence};

use self::glyphs::{BOLD, INDENT, paint};
use super::{Hit, Report, Row, escape};
use crate::numbers::{grouped, unit};

pub fn write(report: &Report, row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    let mut text = String::new();
    if row.rank == 1 {
        let mut label = Vec::new();
        row.subject.push_label(&mut label, escape::bed_key);
        let label = if row.subject.region.sequence().is_none() && row.subject.name.is_none() {
            "all sequences".into()
        } else {
            String::from_utf8_lossy(&label)
        };
        text += &format!("{}\n", paint(report, BOLD, &label));
    }
    match row.hit_sequence() {
        None => text += &format!("{INDENT}no {}\n", report.noun()),
        Some(sequence) => {
            text += &headline(report, row, sequence);
            if report.with_sequence {
                text += &match row.hit {
                    Hit::Alignment(alignment) => {
                        fold::draw(report, row, sequence, &alignment.cigar)?
                    }
                    _ => stem::draw(report, row, sequence)?,
                };
            }
        }
    }
    out.extend_from_slice(text.as_bytes());
    Ok(())
}

fn headline(report: &Report, row: &Row<'_>, sequence: Sequence<'_>) -> String {
    let length =
        format!("{:<9}", format!("{} {}", grouped(row.length()), unit(row.index.alphabet())));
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
    if let Hit::Alignment(one) = row.hit {
        let [left, right, spacer] = [one.left_arm, one.right_arm, one.spacer].map(grouped);
        line += &format!(
            "\n{INDENT}arms {left} and {right}, spacer {spacer}, score {}, {:.2}% identity",
            one.score, one.identity
        );
    }
    line + "\n"
}
