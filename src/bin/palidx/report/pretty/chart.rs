//! Counts as a table with bars. The bars share one scale, so it is drawn once all the rows are in.

use palidx::Count;
use palidx::engine::Row;
use unicode_width::UnicodeWidthStr;

use crate::numbers::grouped;
use crate::report::escape;

const MIN_BAR: usize = 10;
const MAX_BAR: usize = 40;
const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

pub struct Bar {
    label: String,
    count: Count,
}

impl Bar {
    pub fn new(row: &Row<'_>, count: Count) -> Self {
        let is_named = row.subject.name.is_some() && row.range == row.subject.region.range();
        let place = row.sequence.filter(|_| !is_named).map(|sequence| {
            format!("{}:{}-{}", sequence.name(), grouped(count.start + 1), grouped(count.end))
        });
        let parts = row.subject.name.iter().chain(&place).map(|part| escape::for_terminal(part));
        Self { label: Vec::from_iter(parts).join(" "), count }
    }

    fn cells(&self) -> Vec<String> {
        let Count { count, chance, .. } = self.count;
        let per_kb = self.count.per_kb().map_or(".".to_owned(), |per_kb| format!("{per_kb:.4}"));
        let mut cells = vec![self.label.clone(), grouped(count), per_kb];
        if let Some(chance) = chance {
            cells.push(format!("{:.1} ± {:.1}", chance.expected, chance.sd));
            cells.extend(
                [chance.p_high, chance.p_low]
                    .map(|p| format!("{p:.*}", (1.0 - p.log10().floor()).max(3.0) as usize)),
            );
        }
        cells
    }
}

/// A bar follows the density, since regions differ in size.
pub fn draw(bars: &[Bar], width: usize) -> String {
    let titles = ["region", "count", "per kb", "expected", "p high", "p low"].map(str::to_owned);
    let rows: Vec<Vec<String>> = bars.iter().map(Bar::cells).collect();
    let Some(titles) = rows.first().map(|first| titles[..first.len()].to_vec()) else {
        return String::new();
    };
    let rows = || std::iter::once(&titles).chain(&rows);
    let widths: Vec<usize> =
        (0..titles.len()).map(|at| rows().map(|row| row[at].width()).max().unwrap_or(0)).collect();
    let room =
        width.saturating_sub(widths.iter().map(|width| width + 2).sum()).clamp(MIN_BAR, MAX_BAR);
    let densities = || bars.iter().map(|bar| bar.count.per_kb().unwrap_or(0.0));
    let most = densities().fold(f64::MIN_POSITIVE, f64::max);
    let mut text = String::new();
    for (row, density) in rows().zip(std::iter::once(0.0).chain(densities())) {
        let mut line = String::new();
        for (at, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.width());
            line +=
                &if at == 0 { format!("{cell}{padding}  ") } else { format!("{padding}{cell}  ") };
        }
        let eighths = (density / most * (8 * room) as f64).ceil() as usize;
        line += &("█".repeat(eighths / 8) + EIGHTHS[eighths % 8]);
        text += &format!("{}\n", line.trim_end());
    }
    text
}
