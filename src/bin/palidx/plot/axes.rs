//! The two axes that every picture has: position across, and palindrome length up.

use std::ops::Range;

use anyhow::Result;
use palidx::Alphabet;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, FAINT_INK, Font, GRID, INK};
use crate::numbers::{grouped, unit};

const LOW_TRACK: f64 = 60.0;

/// The least of 1, 2, 5, 10, 20 and so on that is `at_least`.
pub fn round_step(at_least: u64) -> u64 {
    let decade = 10_u64.pow(at_least.max(1).ilog10());
    [1, 2, 5]
        .map(|times| times * decade)
        .into_iter()
        .find(|&step| step >= at_least)
        .unwrap_or(10 * decade)
}

/// A length with its unit, as `200 bp` or `50 kb`.
pub fn round_length(length: u64, alphabet: Alphabet) -> String {
    let (divisor, name) = scaled_unit(length, alphabet);
    format!("{} {name}", length as f64 / divisor as f64)
}

fn scaled_unit(length: u64, alphabet: Alphabet) -> (u64, &'static str) {
    match (alphabet, length) {
        (Alphabet::Dna | Alphabet::Rna, 1_000_000..) => (1_000_000, "Mb"),
        (Alphabet::Dna | Alphabet::Rna, 1_000..) => (1_000, "kb"),
        _ => (1, unit(alphabet)),
    }
}

pub struct Positions {
    pub range: Range<u64>,
    pub left: f64,
    pub right: f64,
}

impl Positions {
    /// Where the edge before `position`, counted from 0, lies.
    pub fn x(&self, position: f64) -> f64 {
        self.left
            + (position - self.range.start as f64) / (self.range.end - self.range.start) as f64
                * (self.right - self.left)
    }

    pub fn draw(&self, canvas: &Canvas<'_>, y: f64, alphabet: Alphabet) -> Result<()> {
        let step = round_step(
            (self.range.end - self.range.start)
                .div_ceil(if self.range.end > 1 << 20 && self.range.start > 0 { 8 } else { 12 }),
        );
        let (divisor, name) = scaled_unit(step * 5, alphabet);
        canvas.line([(self.left, y), (self.right, y)], INK, 1.0)?;
        // A tick marks the middle of the symbol of that 1-based number. 0 is worth a tick from
        // afar.
        let first = if self.range.start == 0 && step >= 100 {
            0
        } else {
            (self.range.start + 1).next_multiple_of(step)
        };
        for tick in (first..=self.range.end).step_by(step as usize) {
            let x = self.x(tick as f64 - 0.5).max(self.left);
            let tenths = tick % divisor * 10 / divisor;
            let label = if step < divisor {
                format!("{}.{tenths}", grouped(tick / divisor))
            } else {
                grouped(tick / divisor)
            };
            canvas.line([(x, y), (x, y + 5.0)], INK, 1.0)?;
            canvas.text(&label, (x, y + 16.0), Font::new(12.0, INK, HPos::Center))?;
        }
        canvas.text(
            &format!("Position ({name})"),
            ((self.left + self.right) / 2.0, y + 37.0),
            Font::new(13.0, INK, HPos::Center),
        )
    }
}

pub struct Lengths {
    step: u64,
    top: u64,
    height: f64,
}

impl Lengths {
    /// An axis `height` pixels high, with room for `longest`.
    pub fn new(longest: u64, height: f64) -> Self {
        let ticks = (height / 28.0).clamp(2.0, 7.0) as u64;
        // A low track shows only its top, which can then hug the data.
        let fine = round_step(longest.div_ceil(20));
        let step = if height < LOW_TRACK {
            longest.max(1).next_multiple_of(fine)
        } else {
            round_step(longest.div_ceil(ticks))
        };
        Self { step, top: longest.max(1).next_multiple_of(step), height }
    }

    /// How far above the baseline `length` is.
    pub fn rise(&self, length: f64) -> f64 {
        length / self.top as f64 * self.height
    }

    pub fn draw(&self, canvas: &Canvas<'_>, across: Range<f64>, baseline: f64) -> Result<()> {
        let is_low = self.height < LOW_TRACK;
        for tick in (0..=self.top).step_by(self.step as usize) {
            let y = baseline - self.rise(tick as f64);
            canvas.line([(across.start, y), (across.end, y)], GRID, 0.8)?;
            let font = if is_low {
                Font::new(9.0, FAINT_INK, HPos::Right)
            } else {
                Font::new(12.0, INK, HPos::Right)
            };
            canvas.text(&grouped(tick), (across.start - 6.0, y), font)?;
        }
        Ok(())
    }
}
