//! Shapes and text at fractional pixel positions, on plotters' SVG backend.

use std::f64::consts::PI;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::report::escape;

pub const WIDTH: f64 = 960.0;
/// plotters takes whole pixels, so the picture is drawn this much larger than it is shown.
const SCALE: f64 = 10.0;
/// plotters writes a font's size divided by this.
const FONT_CORRECTION: f64 = 1.24;

// The two hues are from Okabe and Ito's palette, which colour-blind readers can tell apart.
pub const DATA: RGBColor = RGBColor(0, 114, 178);
pub const HIGHLIGHT: RGBColor = RGBColor(213, 94, 0);
pub const INK: RGBColor = RGBColor(34, 34, 34);
pub const FAINT_INK: RGBColor = RGBColor(102, 102, 102);
pub const SHADE: RGBColor = RGBColor(205, 205, 205);
pub const GRID: RGBColor = RGBColor(232, 232, 232);

pub type Point = (f64, f64);

#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: RGBColor,
    pub align: HPos,
}

impl Font {
    pub const fn new(size: f64, colour: RGBColor, align: HPos) -> Self {
        Self { size, colour, align }
    }

    /// A generous guess, since the viewer chooses the typeface.
    pub fn width_of(self, text: &str) -> f64 {
        0.55 * self.size * unicode_width::UnicodeWidthStr::width(text) as f64
    }
}

pub struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

impl Canvas<'_> {
    pub fn render(height: f64, draw: impl FnOnce(&Canvas<'_>) -> Result<()>) -> Result<String> {
        let (wide, high) = scaled((WIDTH, height));
        let mut svg = String::new();
        let canvas = Canvas(
            SVGBackend::with_string(&mut svg, (wide as u32, high as u32)).into_drawing_area(),
        );
        canvas.0.fill(&WHITE)?;
        draw(&canvas)?;
        canvas.0.present()?;
        drop(canvas);
        Ok(svg.replacen(
            &format!("width=\"{wide}\" height=\"{high}\""),
            &format!("width=\"{WIDTH}\" height=\"{height}\""),
            1,
        ))
    }

    pub fn line(
        &self,
        points: impl IntoIterator<Item = Point>,
        colour: impl Color,
        width: f64,
    ) -> Result<()> {
        let points: Vec<(i32, i32)> = points.into_iter().map(scaled).collect();
        Ok(self.0.draw(&PathElement::new(points, colour.stroke_width((width * SCALE) as u32)))?)
    }

    pub fn polygon(
        &self,
        points: impl IntoIterator<Item = Point>,
        colour: impl Color,
    ) -> Result<()> {
        let points: Vec<(i32, i32)> = points.into_iter().map(scaled).collect();
        Ok(self.0.draw(&Polygon::new(points, colour.filled()))?)
    }

    pub fn rectangle(&self, from: Point, to: Point, colour: impl Color) -> Result<()> {
        Ok(self.0.draw(&Rectangle::new([scaled(from), scaled(to)], colour.filled()))?)
    }

    pub fn dot(&self, centre: Point, colour: impl Color) -> Result<()> {
        Ok(self.0.draw(&Circle::new(scaled(centre), (2.6 * SCALE) as i32, colour.filled()))?)
    }

    /// Writes text whose middle is at the height of `at`.
    pub fn text(&self, text: &str, at: Point, font: Font) -> Result<()> {
        self.turned_text(text, at, font, FontTransform::None)
    }

    /// Writes text that reads from the bottom up.
    pub fn upright_text(&self, text: &str, at: Point, font: Font) -> Result<()> {
        self.turned_text(text, at, font, FontTransform::Rotate270)
    }

    fn turned_text(&self, text: &str, at: Point, font: Font, turn: FontTransform) -> Result<()> {
        let face = ("Helvetica, Arial, sans-serif", font.size * SCALE * FONT_CORRECTION)
            .into_font()
            .transform(turn);
        // plotters escapes markup, but would pass on the controls that XML forbids.
        Ok(self.0.draw_text(
            &escape::for_terminal(text),
            &face.color(&font.colour).pos(Pos::new(font.align, VPos::Center)),
            scaled(at),
        )?)
    }

    /// Writes the title, and a line under it.
    pub fn heading(&self, left: f64, title: &str, subtitle: &str) -> Result<()> {
        self.text(title, (left, 22.0), Font::new(17.0, INK, HPos::Left))?;
        self.text(subtitle, (left, 44.0), Font::new(12.0, FAINT_INK, HPos::Left))
    }
}

fn scaled((x, y): Point) -> (i32, i32) {
    ((x * SCALE).round() as i32, (y * SCALE).round() as i32)
}

/// An arch over `centre`, from left to right if `radius` is positive.
pub fn half_ellipse(centre: Point, radius: f64, rise: f64) -> impl Iterator<Item = Point> + Clone {
    const SEGMENTS: u8 = 40;
    (0..=SEGMENTS).map(move |step| {
        let angle = PI * f64::from(step) / f64::from(SEGMENTS);
        (centre.0 - radius * angle.cos(), centre.1 - rise * angle.sin())
    })
}

/// A name cut to at most `characters`.
pub fn shortened(name: &str, characters: usize) -> String {
    if name.chars().count() <= characters {
        return name.to_owned();
    }
    name.chars().take(characters - 1).chain(['…']).collect()
}

/// Keeps labels from covering one another.
pub struct Labels {
    /// The axis, which no label may cross.
    left: f64,
    taken: Vec<(Point, Point)>,
}

impl Labels {
    pub fn right_of(left: f64) -> Self {
        Self { left, taken: Vec::new() }
    }

    /// Writes `text` centred on the first of `places` that is free. Returns whether one was.
    pub fn place(
        &mut self,
        canvas: &Canvas<'_>,
        text: &str,
        places: &[Point],
        font: Font,
    ) -> Result<bool> {
        let (half_width, half_height) = (font.width_of(text) / 2.0, font.size * 0.55);
        for &(x, y) in places {
            let (low, high) =
                ((x - half_width, y - half_height), (x + half_width, y + half_height));
            let overlaps = |&(from, to): &(Point, Point)| {
                low.0 < to.0 && from.0 < high.0 && low.1 < to.1 && from.1 < high.1
            };
            if low.0 >= self.left && high.0 <= WIDTH && !self.taken.iter().any(overlaps) {
                self.taken.push((low, high));
                canvas.rectangle((low.0 + 2.0, low.1), (high.0 - 2.0, high.1), WHITE.mix(0.8))?;
                canvas.text(text, (x, y), Font { align: HPos::Center, ..font })?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps later labels off a dot, and the bar that it stands on.
    pub fn avoid(&mut self, (x, y): Point, baseline: f64) {
        self.taken.push(((x - 3.0, y - 3.0), (x + 3.0, baseline)));
    }
}
