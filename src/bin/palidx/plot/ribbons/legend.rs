//! The colour of each band of identity.

use anyhow::Result;
use palidx::RepeatRow;
use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use crate::plot::canvas::{Canvas, Font, INK, Point};

/// The least identity of each band. The colours darken steadily, so they survive a grey print.
const BANDS: [(f64, &str, RGBColor); 6] = [
    (99.9, "99.9 or more", RGBColor(45, 17, 96)),
    (99.0, "99 to 99.9", RGBColor(122, 34, 130)),
    (95.0, "95 to 99", RGBColor(196, 60, 117)),
    (90.0, "90 to 95", RGBColor(243, 110, 84)),
    (80.0, "80 to 90", RGBColor(250, 166, 84)),
    (0.0, "under 80", RGBColor(240, 208, 110)),
];
pub const LEGEND_WIDTH: f64 = 120.0;

fn band(row: &RepeatRow) -> usize {
    BANDS.iter().position(|&(least, ..)| row.identity >= least).unwrap_or(BANDS.len() - 1)
}

pub fn colour(row: &RepeatRow) -> RGBColor {
    BANDS[band(row)].2
}

/// Lists the bands down to the lowest that `rows` have, and enough to make a scale.
pub fn draw(canvas: &Canvas<'_>, rows: &[RepeatRow], (left, top): Point) -> Result<()> {
    let Some(lowest) = rows.iter().map(band).max() else { return Ok(()) };
    canvas.text("Identity (%)", (left, top), Font::new(13.0, INK, HPos::Left))?;
    for (number, &(_, name, colour)) in BANDS[..=lowest.max(2)].iter().enumerate() {
        let y = top + 22.0 + 19.0 * number as f64;
        canvas.rectangle((left, y - 7.0), (left + 14.0, y + 7.0), colour)?;
        canvas.text(name, (left + 21.0, y), Font::new(12.0, INK, HPos::Left))?;
    }
    Ok(())
}
