//! An alignment with its bulges, wrapped to the terminal, with the positions of each line.

use palidx::{Result, Sequence, Strand};

use super::glyphs::{Column, DIM, Glyphs, INDENT, Mark, SPACER_COLUMNS, paint};
use crate::numbers::grouped;
use crate::report::{Report, Row};

const MIN_COLUMNS: usize = 10;
/// Of a long repeat, only this many lines of columns at each end are drawn.
const BLOCKS_AT_EACH_END: usize = 2;

pub fn draw(report: &Report, row: &Row<'_>, sequence: Sequence<'_>, cigar: &str) -> Result<String> {
    let glyphs = Glyphs { report, row, sequence };
    let digits = grouped(row.range.end.min(sequence.len())).len();
    let room = report
        .width
        .saturating_sub(INDENT.len() + digits + 1 + 3 + SPACER_COLUMNS)
        .max(MIN_COLUMNS);
    let steps = steps(cigar, row.strand());
    let shown = BLOCKS_AT_EACH_END * room;
    let is_long = row.search.is_long && steps.len() > 3 * shown;
    let hidden = if is_long { shown..steps.len() - shown } else { 0..0 };

    let (mut text, mut lines, mut used) = (String::new(), None::<[String; 3]>, 0);
    // The offsets of the next symbols: from the start, and from the end.
    let (mut left, mut right) = (0, row.length() - 1);
    for (at, &step) in steps.iter().enumerate() {
        let column =
            (!hidden.contains(&at)).then(|| column(&glyphs, step, left, right)).transpose()?;
        if let Some(full) =
            lines.take_if(|_| column.as_ref().is_none_or(|column| used + column.width() > room))
        {
            text += &(full.join("\n") + "\n\n");
        }
        match column {
            Some(column) => {
                let begun = lines.get_or_insert_with(|| {
                    used = 0;
                    let [top, bottom] =
                        [left, right].map(|offset| grouped(glyphs.position(offset) + 1));
                    [top, String::new(), bottom].map(|label| {
                        format!("{INDENT}{} ", paint(report, DIM, &format!("{label:>digits$}")))
                    })
                });
                column.append_to(report, begun);
                used += column.width();
            }
            None if at == hidden.start => {
                text += &format!("{INDENT}… {} columns …\n\n", grouped(hidden.len() as u64))
            }
            None => {}
        }
        left += u64::from(step != b'D');
        right -= u64::from(step != b'I');
    }
    Ok(text + &glyphs.close(lines.unwrap_or_default(), left..right + 1)?)
}

/// A letter for each column. The top arm is the one that the strand reads first.
fn steps(cigar: &str, strand: Strand) -> Vec<u8> {
    let (mut steps, mut count) = (Vec::new(), 0);
    for mark in cigar.bytes() {
        let step = match (mark, strand) {
            (b'0'..=b'9', _) => {
                count = 10 * count + usize::from(mark - b'0');
                continue;
            }
            (b'I', Strand::Reverse) => b'D',
            (b'D', Strand::Reverse) => b'I',
            _ => mark,
        };
        steps.resize(steps.len() + std::mem::take(&mut count), step);
    }
    steps
}

fn column(glyphs: &Glyphs<'_>, step: u8, left: u64, right: u64) -> Result<Column> {
    let glyph = |offset: u64, is_absent: bool| {
        if is_absent { Ok("-".to_owned()) } else { glyphs.at(offset) }
    };
    let mark = match step {
        b'=' if glyphs.pair(left, right)? => Mark::Pair,
        b'=' => Mark::Wobble,
        b'X' => Mark::Mismatch,
        _ => Mark::None,
    };
    Ok(Column { top: glyph(left, step == b'D')?, bottom: glyph(right, step == b'I')?, mark })
}
