//! A small region: each palindrome as nested arcs that join its pairs of symbols.

use anyhow::Result;
use palidx::{Index, Mode, Palindrome, Strand};
use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::axes::{Lengths, Positions};
use super::canvas::{
    Canvas, DATA, FAINT_INK, Font, HIGHLIGHT, INK, Labels, SHADE, WIDTH, half_ellipse,
};
use super::{Part, kind};
use crate::numbers::unit;
use crate::report;

const MAX_PALINDROMES: usize = 25;
const LABELLED: usize = 5;
/// The least distance between two arcs of one palindrome, and between two letters.
const ARC_SPACING: f64 = 3.5;
const LETTER_SPACING: f64 = 7.0;
const LEFT: f64 = 72.0;
const HEIGHT: f64 = 220.0;
const BASELINE: f64 = 80.0 + HEIGHT;

pub fn draw(index: &Index, part: &Part<'_>) -> Result<String> {
    // Palindromes of two or three symbols are everywhere, and are drawn only for want of others.
    let min_length = part.longest(part.range.clone())?.map_or(2, |longest| longest.clamp(2, 4));
    let hits = part
        .palindromes(part.range.clone(), Mode::Disjoint)?
        .min_length(min_length)
        .take(MAX_PALINDROMES)
        .collect::<palidx::Result<Vec<_>>>()?;
    let positions = Positions { range: part.range.clone(), left: LEFT, right: WIDTH - 36.0 };
    let lengths = Lengths::new(hits.first().map_or(1, Palindrome::length), HEIGHT);
    let pitch = (positions.right - positions.left) / part.width() as f64;
    let axis = BASELINE + if pitch >= LETTER_SPACING { 22.0 } else { 6.0 };

    Canvas::render(axis + 54.0, |canvas| {
        lengths.draw(canvas, positions.left..positions.right, BASELINE)?;
        for gap in part.sequence.gaps(part.range.clone())? {
            canvas.rectangle(
                (positions.x(gap.start as f64), BASELINE - HEIGHT),
                (positions.x(gap.end as f64), BASELINE),
                SHADE,
            )?;
        }
        for (rank, hit) in hits.iter().enumerate().rev() {
            let colour = if rank == 0 { HIGHLIGHT } else { DATA };
            let centre = positions.x((hit.start + hit.end) as f64 / 2.0);
            let arc = |length: u64| {
                half_ellipse(
                    (centre, BASELINE),
                    (length - 1) as f64 / 2.0 * pitch,
                    lengths.rise(length as f64),
                )
            };
            canvas.polygon(arc(hit.length()), colour.mix(0.1))?;
            for length in
                (2..=hit.length()).rev().step_by(2 * (ARC_SPACING / pitch).ceil() as usize)
            {
                canvas.line(
                    arc(length),
                    colour.mix(0.85),
                    if length == hit.length() { 1.4 } else { 0.7 },
                )?;
            }
        }
        let mut labels = Labels::right_of(LEFT - 12.0);
        for (rank, hit) in hits.iter().enumerate().take(LABELLED) {
            let top = (
                positions.x((hit.start + hit.end) as f64 / 2.0),
                BASELINE - lengths.rise(hit.length() as f64) - 9.0,
            );
            let font = Font::new(11.0, if rank == 0 { HIGHLIGHT } else { DATA }, HPos::Center);
            labels.place(
                canvas,
                &format!("{} {}", hit.length(), unit(index.alphabet())),
                &[top],
                font,
            )?;
        }
        if pitch >= LETTER_SPACING {
            for (position, letter) in part.range.clone().zip(
                report::letters(index, part.sequence, part.range.clone(), Strand::Forward)?.chars(),
            ) {
                let colour = if hits.first().is_some_and(|hit| hit.range().contains(&position)) {
                    HIGHLIGHT
                } else {
                    FAINT_INK
                };
                let font = Font::new((pitch * 1.3).min(14.0), colour, HPos::Center);
                canvas.text(
                    &letter.to_string(),
                    (positions.x(position as f64 + 0.5), BASELINE + 11.0),
                    font,
                )?;
            }
        }
        positions.draw(canvas, axis, index.alphabet())?;
        let y_title = format!("Palindrome length ({})", unit(index.alphabet()));
        canvas.upright_text(
            &y_title,
            (20.0, BASELINE - HEIGHT / 2.0),
            Font::new(13.0, INK, HPos::Center),
        )?;

        let note = match hits.len() {
            0 => "It has none of two symbols or more.".to_owned(),
            count => format!(
                "Arcs join the paired symbols of the top {count} non-overlapping {} palindromes. \
                 Orange: the longest.",
                kind(index)
            ),
        };
        canvas.heading(LEFT, &format!("Palindromes of {}", part.place()), &(note + part.caveat()))
    })
}
