//! Ribbons as chords of a circle, which runs clockwise from the top.

use std::f64::consts::TAU;

use anyhow::Result;
use palidx::RepeatRow;
use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::Scene;
use super::legend::{self, LEGEND_WIDTH, colour};
use crate::numbers::{grouped, unit};
use crate::plot::Part;
use crate::plot::axes::{round_length, round_step};
use crate::plot::canvas::{Canvas, Font, INK, Labels, Point, SHADE, WIDTH};

const CENTRE: Point = (WIDTH / 2.0 - 40.0, 360.0);
/// The radii of the ribbons' ends, of the arms' inner and outer edges, and of the scale.
const RIBBON: f64 = 228.0;
const ARM: [f64; 2] = [231.0, 245.0];
const SCALE: f64 = 250.0;
const LABELLED: usize = 3;

/// `turn` is a share of the way round.
fn point(turn: f64, radius: f64) -> Point {
    (CENTRE.0 + radius * (TAU * turn).sin(), CENTRE.1 - radius * (TAU * turn).cos())
}

fn along(from: f64, to: f64, radius: f64) -> impl Iterator<Item = Point> {
    let steps = ((to - from).abs() * 240.0).ceil().max(1.0);
    (0..=steps as u32).map(move |step| point(from + (to - from) * f64::from(step) / steps, radius))
}

/// A curve that dips further towards the centre, the further apart its ends are.
fn across(from: f64, to: f64) -> impl Iterator<Item = Point> + Clone {
    let apart = (to - from).abs().min(1.0 - (to - from).abs());
    let pull = RIBBON * 0.8 * (1.0 - 2.0 * apart).powi(3);
    let controls = [point(from, RIBBON), point(from, pull), point(to, pull), point(to, RIBBON)];
    (0..=32).map(move |step| {
        let (done, left) = (f64::from(step) / 32.0, 1.0 - f64::from(step) / 32.0);
        let weights =
            [left.powi(3), 3.0 * left * left * done, 3.0 * left * done * done, done.powi(3)];
        controls
            .iter()
            .zip(weights)
            .fold((0.0, 0.0), |(x, y), (at, weight)| (x + weight * at.0, y + weight * at.1))
    })
}

pub fn draw(scene: &Scene<'_>, part: &Part<'_>) -> Result<String> {
    let turn = |position: u64| position as f64 / part.width() as f64;
    let edges = |row: &RepeatRow| row.arms.clone().map(|arm| [turn(arm.start), turn(arm.end)]);
    Canvas::render(CENTRE.1 + SCALE + 44.0, |canvas| {
        for gap in part.visible_gaps()? {
            let (from, to) = (turn(gap.start), turn(gap.end));
            canvas.polygon(along(from, to, ARM[0]).chain(along(to, from, ARM[1])), SHADE)?;
        }
        canvas.line(along(0.0, 1.0, SCALE), INK, 1.0)?;
        let step = round_step(part.width().div_ceil(18));
        for tick in (0..part.width()).step_by((step / 5).max(1) as usize) {
            let is_major = tick % step == 0;
            canvas.line(
                [SCALE, SCALE + if is_major { 7.0 } else { 3.0 }]
                    .map(|radius| point(turn(tick), radius)),
                INK,
                0.8,
            )?;
            if is_major && turn(tick) < 0.98 {
                let (font, (x, y)) =
                    (Font::new(12.0, INK, HPos::Center), point(turn(tick), SCALE + 17.0));
                let text =
                    if tick == 0 { "0".to_owned() } else { round_length(tick, scene.alphabet) };
                canvas.text(
                    &text,
                    (x + (font.width_of(&text) / 2.0 - 6.0) * (TAU * turn(tick)).sin(), y),
                    font,
                )?;
            }
        }
        scene.rows.iter().try_for_each(|row| ribbon(canvas, row, edges(row)))?;
        let mut labels = Labels::right_of(0.0);
        for row in scene.rows.iter().take(LABELLED) {
            let [left, right] = edges(row);
            let middles = across(left[0], right[1]).zip(across(left[1], right[0])).nth(16);
            let between =
                middles.map(|(one, other)| ((one.0 + other.0) / 2.0, (one.1 + other.1) / 2.0));
            labels.place(
                canvas,
                &scene.label(row),
                between.as_slice(),
                Font::new(13.0, INK, HPos::Center),
            )?;
        }
        legend::draw(canvas, &scene.rows, (WIDTH - LEGEND_WIDTH - 40.0, CENTRE.1 - SCALE))?;
        let size = format!("A circle of {} {}. ", grouped(part.width()), unit(scene.alphabet));
        canvas.heading(72.0, &scene.title, &(size + &scene.note))
    })
}

fn ribbon(canvas: &Canvas<'_>, row: &RepeatRow, [left, right]: [[f64; 2]; 2]) -> Result<()> {
    let (inner, outer) = (across(left[1], right[0]), across(right[1], left[0]));
    let outline = along(left[0], left[1], RIBBON)
        .chain(inner.clone())
        .chain(along(right[0], right[1], RIBBON));
    canvas.polygon(outline.chain(outer.clone()), colour(row).mix(0.4))?;
    [inner, outer].into_iter().try_for_each(|edge| canvas.line(edge, colour(row), 0.6))?;
    // Each arm is an arrow that points at the other.
    for (tail, tip) in [(left[0], left[1]), (right[1], right[0])] {
        let tip =
            if (tip - tail).abs() < 6e-4 { tail + 6e-4_f64.copysign(tip - tail) } else { tip };
        let neck = tip - ((tip - tail) / 2.0).clamp(-0.008, 0.008);
        let head = [point(tip, (ARM[0] + ARM[1]) / 2.0)];
        canvas.polygon(
            along(tail, neck, ARM[0]).chain(head).chain(along(neck, tail, ARM[1])),
            colour(row),
        )?;
    }
    Ok(())
}
