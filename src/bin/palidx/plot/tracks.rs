//! One track for each sequence: the longest palindrome of each bin, at one O(1) query a bin.

use std::cmp::Reverse;

use anyhow::Result;
use palidx::{Index, Mode, Palindrome};
use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::axes::{Lengths, Positions, round_length, round_step};
use super::canvas::{Canvas, DATA, Font, HIGHLIGHT, INK, Labels, Point, SHADE, WIDTH, shortened};
use super::{Part, kind};
use crate::numbers::{counted, grouped, unit};

const MAX_BINS: u64 = 800;
const TOP_HITS: usize = 5;
const TOP_MARGIN: f64 = 82.0;
const TRACK_GAP: f64 = 15.0;
const NAME: Font = Font::new(12.0, INK, HPos::Right);
const MAX_NAME: usize = 22;

pub fn draw(index: &Index, parts: &[Part<'_>], left_out: usize) -> Result<String> {
    let widest =
        parts.iter().max_by_key(|part| part.width()).map_or(0..1, |part| part.range.clone());
    let width = widest.end - widest.start;
    // A bin must be wide enough to hold an ordinary palindrome.
    let bin = round_step(width.div_ceil(MAX_BINS).max(width.div_ceil(20).min(200)));
    let hits = top_hits(parts)?;
    let height = (420.0 / parts.len() as f64).clamp(36.0, 240.0).round();
    let lengths = Lengths::new(hits.first().map_or(1, Palindrome::length), height);
    let name_width = parts
        .iter()
        .map(|part| NAME.width_of(&shortened(part.sequence.name(), MAX_NAME)))
        .fold(0.0, f64::max);
    let left = if parts.len() == 1 { 72.0 } else { 84.0 + name_width };
    let positions = Positions { range: widest, left, right: WIDTH - 36.0 };
    let bottom = TOP_MARGIN + parts.len() as f64 * (height + TRACK_GAP) - TRACK_GAP;

    Canvas::render(bottom + 60.0, |canvas| {
        let mut has_gaps = false;
        let baseline = |track: usize| TOP_MARGIN + track as f64 * (height + TRACK_GAP) + height;
        for (number, part) in parts.iter().enumerate() {
            let track = Track {
                canvas,
                part,
                positions: &positions,
                lengths: &lengths,
                baseline: baseline(number),
            };
            lengths.draw(canvas, left..positions.x(part.range.end as f64), track.baseline)?;
            has_gaps |= track.shade_gaps(height)?;
            track.draw_bins(bin)?;
            if parts.len() > 1 {
                canvas.text(
                    &shortened(part.sequence.name(), MAX_NAME),
                    (left - 44.0, track.baseline - height / 2.0),
                    NAME,
                )?;
            }
        }
        let marks: Vec<(Point, f64)> = hits
            .iter()
            .map(|hit| {
                let track =
                    parts.iter().take_while(|part| part.sequence.id() != hit.sequence).count();
                let x = positions.x((hit.start + hit.end) as f64 / 2.0);
                ((x, baseline(track) - lengths.rise(hit.length() as f64)), baseline(track))
            })
            .collect();
        label_hits(canvas, index, &hits, &marks, left)?;

        positions.draw(canvas, bottom + 6.0, index.alphabet())?;
        let y_title = format!("Longest palindrome ({})", unit(index.alphabet()));
        canvas.upright_text(
            &y_title,
            (20.0, (TOP_MARGIN + bottom) / 2.0),
            Font::new(13.0, INK, HPos::Center),
        )?;
        let mut notes =
            vec![format!("The longest in each bin of {}.", round_length(bin, index.alphabet()))];
        notes.extend(
            (!hits.is_empty())
                .then(|| format!("Orange: the top {}, with length and start.", hits.len())),
        );
        notes.extend(has_gaps.then(|| "Grey: gaps (N).".to_owned()));
        notes.extend(
            (left_out > 0)
                .then(|| format!("{} left out.", counted(left_out as u64, "smaller sequence"))),
        );
        let subject = match parts {
            [part] => shortened(part.sequence.name(), 50),
            _ => counted(parts.len() as u64, "sequence"),
        };
        canvas.heading(
            left,
            &format!("Longest {} palindromes of {subject}", kind(index)),
            &(notes.join(" ") + parts[0].caveat()),
        )
    })
}

fn top_hits(parts: &[Part<'_>]) -> Result<Vec<Palindrome>> {
    let mut hits = Vec::new();
    for part in parts {
        for hit in part.palindromes(part.range.clone(), Mode::Disjoint)?.take(TOP_HITS) {
            hits.push(hit?);
        }
    }
    hits.sort_by_key(|hit| Reverse(hit.length()));
    hits.truncate(TOP_HITS);
    Ok(hits)
}

/// Each mark is where a hit's dot goes, and its track's baseline.
fn label_hits(
    canvas: &Canvas<'_>,
    index: &Index,
    hits: &[Palindrome],
    marks: &[(Point, f64)],
    left: f64,
) -> Result<()> {
    let font = Font::new(11.0, HIGHLIGHT, HPos::Center);
    let mut labels = Labels::right_of(left);
    marks.iter().for_each(|&(dot, baseline)| labels.avoid(dot, baseline));
    for (hit, &((x, y), _)) in hits.iter().zip(marks) {
        canvas.dot((x, y), HIGHLIGHT)?;
        let text = format!(
            "{} {} at {}",
            grouped(hit.length()),
            unit(index.alphabet()),
            grouped(hit.start + 1)
        );
        let aside = font.width_of(&text) / 2.0 + 4.0;
        let places = [
            (x + aside, y),
            (x - aside, y),
            (x, y - 11.0),
            (x + aside, y - 11.0),
            (x - aside, y - 11.0),
        ];
        labels.place(canvas, &text, &places, font)?;
    }
    Ok(())
}

struct Track<'a, 'svg> {
    canvas: &'a Canvas<'svg>,
    part: &'a Part<'a>,
    positions: &'a Positions,
    lengths: &'a Lengths,
    baseline: f64,
}

impl Track<'_, '_> {
    /// Shades the gaps that are wide enough to see, and returns whether there are any.
    fn shade_gaps(&self, height: f64) -> Result<bool> {
        let gaps = self.part.sequence.gaps(self.part.range.clone())?;
        let spans = gaps
            .iter()
            .map(|gap| (self.positions.x(gap.start as f64), self.positions.x(gap.end as f64)));
        let mut any = false;
        for (from, to) in spans.filter(|(from, to)| to - from >= 0.1) {
            self.canvas.rectangle(
                (from, self.baseline - height),
                (to.max(from + 0.8), self.baseline),
                SHADE,
            )?;
            any = true;
        }
        Ok(any)
    }

    /// One outline over all the bins, which keeps the file small and leaves no seams.
    fn draw_bins(&self, bin: u64) -> Result<()> {
        let range = &self.part.range;
        let x = |position: u64| self.positions.x(position as f64);
        let mut outline = vec![(x(range.start), self.baseline)];
        for start in range.clone().step_by(bin as usize) {
            let end = range.end.min(start + bin);
            let longest = self.part.longest(start..end)?.unwrap_or(0);
            let y = self.baseline - self.lengths.rise(longest as f64);
            outline.extend([(x(start), y), (x(end), y)]);
        }
        outline.push((x(range.end), self.baseline));
        self.canvas.polygon(outline, DATA.mix(0.8))
    }
}
