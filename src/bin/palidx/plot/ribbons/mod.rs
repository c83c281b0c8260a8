//! The rows of `find` or `align`, as ribbons between their arms.

mod circle;
mod legend;
mod line;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, bail};
use palidx::{Alphabet, Index, Pairing, Region, RegionReader, RepeatRow};

use super::axes::round_length;
use super::{MAX_TRACKS, Part};
use crate::numbers::{counted, grouped};

/// More would hide one another, and make a file that viewers choke on.
const MAX_RIBBONS: usize = 2000;

/// What there is to draw.
struct Scene<'a> {
    parts: Vec<Part<'a>>,
    /// The longest arms first.
    rows: Vec<RepeatRow>,
    alphabet: Alphabet,
    title: String,
    note: String,
}

pub fn draw(
    index: &Index,
    region: Region<'_>,
    is_circular: bool,
    table: &mut RegionReader<'_>,
) -> Result<String> {
    let (mut rows, count) = longest_rows(region, is_circular, table)?;
    let mut parts = match region.sequence() {
        Some(sequence) => vec![Part { sequence, range: region.range(), skip_simple: false }],
        None => {
            let mut ids = BTreeSet::new();
            rows.retain(|row| {
                ids.contains(&row.sequence) || ids.len() < MAX_TRACKS && ids.insert(row.sequence)
            });
            ids.extend(rows.is_empty().then_some(0));
            ids.into_iter().map(|id| Part::whole(index, id, false)).collect::<Result<_>>()?
        }
    };
    parts.retain(|part| part.width() > 0);
    let place = match &parts[..] {
        [] => bail!(super::NOTHING_TO_DRAW),
        [part] => part.title(),
        _ => counted(parts.len() as u64, "sequence"),
    };
    let kind = if index.pairing() == Pairing::Revcomp { "Inverted" } else { "Mirror" };
    let note = match rows.len() as u64 {
        0 => "The table has no repeat that lies wholly here.".to_owned(),
        drawn if drawn < count => format!(
            "A ribbon joins the two arms of each of the {} longest of {} repeats.",
            grouped(drawn),
            grouped(count)
        ),
        _ => format!("{}. A ribbon joins the two arms of each.", counted(count, "repeat")),
    };
    let scene = Scene {
        parts,
        rows,
        alphabet: index.alphabet(),
        title: format!("{kind} repeats of {place}"),
        note,
    };
    match &scene.parts[..] {
        [part] if is_circular && part.is_whole() => circle::draw(&scene, part),
        [_, _, ..] if is_circular => {
            bail!("the table has repeats on several circles; name one sequence to draw")
        }
        _ => line::draw(&scene),
    }
}

/// The longest of the rows that lie wholly in `region`, and how many do.
fn longest_rows(
    region: Region<'_>,
    is_circular: bool,
    table: &mut RegionReader<'_>,
) -> Result<(Vec<RepeatRow>, u64)> {
    let keep_longest = |rows: &mut Vec<RepeatRow>| {
        rows.sort_by_key(|row| Reverse(arm_length(row)));
        rows.truncate(MAX_RIBBONS);
    };
    let (mut rows, mut count) = (Vec::new(), 0);
    while let Some(mut row) = table.next_repeat()? {
        if let Some(sequence) = region.sequence() {
            let Range { start, end } = region.range();
            if is_circular && row.arms[0].start < start {
                row.arms = row.arms.map(|arm| arm.start + sequence.len()..arm.end + sequence.len());
            }
            let is_inside = is_circular && (start, end) == (0, sequence.len())
                || start <= row.arms[0].start && row.arms[1].end <= end;
            if row.sequence != sequence.id() || !is_inside {
                continue;
            }
        }
        rows.push(row);
        count += 1;
        if rows.len() == 8 * MAX_RIBBONS {
            keep_longest(&mut rows);
        }
    }
    keep_longest(&mut rows);
    Ok((rows, count))
}

/// That of the shorter arm.
fn arm_length(row: &RepeatRow) -> u64 {
    let [left, right] = &row.arms;
    (left.end - left.start).min(right.end - right.start)
}

impl Scene<'_> {
    /// An arm's length, to three digits.
    fn label(&self, row: &RepeatRow) -> String {
        let length = arm_length(row);
        let unit = 10_u64.pow(length.max(1).ilog10().saturating_sub(2));
        round_length((length + unit / 2) / unit * unit, self.alphabet)
    }
}
