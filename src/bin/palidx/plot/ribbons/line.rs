//! Ribbons as arches over a line. The height of an arch is the length of its arms.

use anyhow::Result;
use palidx::RepeatRow;
use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::legend::{self, LEGEND_WIDTH, colour};
use super::{Scene, arm_length};
use crate::plot::Part;
use crate::plot::axes::{Positions, round_length};
use crate::plot::canvas::{
    Canvas, FAINT_INK, Font, GRID, INK, Labels, Point, SHADE, WIDTH, half_ellipse, shortened,
};

const LEFT: f64 = 88.0;
const RIGHT: f64 = WIDTH - LEGEND_WIDTH - 20.0;
const TOP: f64 = 76.0;
/// The thickness of the bar that stands for the sequence.
const BAR: f64 = 9.0;
const LABELLED: usize = 14;

/// A logarithmic axis, from half the shortest arm to a little over the longest.
struct Heights {
    low: f64,
    high: f64,
    pixels: f64,
}

impl Heights {
    fn rise(&self, length: u64) -> f64 {
        (length as f64 / self.low).ln() / (self.high / self.low).ln() * self.pixels
    }

    fn ticks(&self) -> impl Iterator<Item = u64> {
        let is_roomy = self.pixels / (self.high / self.low).log10() > 70.0;
        let factors: &[u64] = if is_roomy { &[1, 2, 5] } else { &[1] };
        let all = (0..13)
            .flat_map(move |power| factors.iter().map(move |factor| factor * 10_u64.pow(power)));
        all.filter(|&tick| (self.low..=self.high).contains(&(tick as f64)))
    }
}

pub fn draw(scene: &Scene<'_>) -> Result<String> {
    let is_alone = scene.parts.len() == 1;
    let [shortest, longest] =
        [scene.rows.last(), scene.rows.first()].map(|row| row.map_or(10, arm_length) as f64);
    let heights = Heights {
        low: shortest / 2.0,
        high: longest * 1.5,
        pixels: if is_alone { 250.0 } else { 72.0 },
    };
    let pitch = heights.pixels + BAR + if is_alone { 4.0 } else { 22.0 };
    let axis = TOP + pitch * scene.parts.len() as f64;
    let range = scene.parts[0].range.start
        ..scene.parts.iter().map(|part| part.range.end).max().unwrap_or(1);
    let positions = Positions { range, left: LEFT, right: RIGHT };

    Canvas::render(axis + 54.0, |canvas| {
        for (number, part) in scene.parts.iter().enumerate() {
            let baseline = TOP + pitch * number as f64 + heights.pixels;
            Track { canvas, scene, positions: &positions, heights: &heights, baseline }
                .draw(part)?;
            if !is_alone {
                let font = Font::new(11.0, INK, HPos::Left);
                canvas.text(
                    &shortened(part.sequence.name(), 60),
                    (LEFT, baseline + BAR + 9.0),
                    font,
                )?;
            }
        }
        positions.draw(canvas, axis, scene.alphabet)?;
        canvas.upright_text(
            "Arm length",
            (20.0, (TOP + axis - BAR) / 2.0),
            Font::new(13.0, INK, HPos::Center),
        )?;
        legend::draw(canvas, &scene.rows, (WIDTH - LEGEND_WIDTH, TOP + 6.0))?;
        canvas.heading(LEFT, &scene.title, &format!("{} Grey: gaps.", scene.note))
    })
}

struct Track<'a, 'svg> {
    canvas: &'a Canvas<'svg>,
    scene: &'a Scene<'a>,
    positions: &'a Positions,
    heights: &'a Heights,
    baseline: f64,
}

impl Track<'_, '_> {
    fn draw(&self, part: &Part<'_>) -> Result<()> {
        let Self { canvas, baseline, .. } = *self;
        let x = |position: u64| self.positions.x(position as f64);
        let (start, end) = (x(part.range.start), x(part.range.end));
        for tick in self.heights.ticks() {
            let y = baseline - self.heights.rise(tick);
            canvas.line([(start, y), (end, y)], GRID, 0.8)?;
            canvas.text(
                &round_length(tick, self.scene.alphabet),
                (LEFT - 6.0, y),
                Font::new(12.0, INK, HPos::Right),
            )?;
        }
        for gap in part.visible_gaps()? {
            canvas.rectangle((x(gap.start), baseline), (x(gap.end), baseline + BAR), SHADE)?;
        }
        canvas.line(
            [(start, baseline + BAR / 2.0), (end, baseline + BAR / 2.0)],
            FAINT_INK,
            0.6,
        )?;

        let rows = || self.scene.rows.iter().filter(|row| row.sequence == part.sequence.id());
        let mut layers: Vec<&RepeatRow> = rows().collect();
        layers.sort_by(|one, other| one.identity.total_cmp(&other.identity));
        layers.into_iter().try_for_each(|row| self.ribbon(row))?;
        let mut labels = Labels::right_of(LEFT);
        for (rank, row) in
            rows().enumerate().take(if self.scene.parts.len() == 1 { 200 } else { 1 })
        {
            let (x, y) = self.apex(row);
            if rank < LABELLED {
                labels.place(
                    canvas,
                    &self.scene.label(row),
                    &[(x, y - 10.0)],
                    Font::new(11.0, INK, HPos::Center),
                )?;
            }
            labels.avoid((x, y + 3.0), baseline);
        }
        Ok(())
    }

    fn apex(&self, row: &RepeatRow) -> Point {
        let centre = self.positions.x((row.arms[0].start + row.arms[1].end) as f64 / 2.0);
        (centre, self.baseline - self.heights.rise(arm_length(row)))
    }

    fn ribbon(&self, row: &RepeatRow) -> Result<()> {
        let Self { canvas, baseline, .. } = *self;
        let [[outer_left, inner_left], [inner_right, outer_right]] = row
            .arms
            .clone()
            .map(|arm| [arm.start, arm.end].map(|edge| self.positions.x(edge as f64)));
        let rise = baseline - self.apex(row).1;
        let arch = |left: f64, right: f64, rise: f64| {
            half_ellipse(((left + right) / 2.0, baseline), (right - left) / 2.0, rise)
        };
        let thickness = (rise * (1.0 - (inner_right - inner_left) / (outer_right - outer_left)))
            .min(inner_left - outer_left);
        let edges =
            [arch(outer_left, outer_right, rise), arch(inner_right, inner_left, rise - thickness)];
        canvas.polygon(edges.clone().into_iter().flatten(), colour(row).mix(0.55))?;
        edges.into_iter().try_for_each(|edge| canvas.line(edge, colour(row), 0.6))?;
        // Each arm is an arrow that points at the other.
        for (tail, tip) in [(outer_left, inner_left), (outer_right, inner_right)] {
            let tip =
                if (tip - tail).abs() < 0.8 { tail + 0.8_f64.copysign(tip - tail) } else { tip };
            let neck = tip - ((tip - tail) / 2.0).clamp(-BAR, BAR);
            let corners = [(tail, 0.0), (neck, 0.0), (tip, BAR / 2.0), (neck, BAR), (tail, BAR)];
            canvas.polygon(corners.map(|(x, down)| (x, baseline + down)), colour(row))?;
        }
        Ok(())
    }
}
