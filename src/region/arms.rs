//! The columns in which `find` and `align` give a repeat's arms.

use super::columns::Header;
use super::number;

pub(super) const NOT_ARMS: &str =
    "this is not a row of `palidx find` or `palidx align`; give their TSV";

/// Where a header has the cells that [`Arms::of`] takes.
pub(super) fn columns_of(header: &Header) -> Option<Vec<usize>> {
    let tables = [
        &["length", "arm", "spacer", "mismatches"][..],
        &["leftarm", "rightarm", "spacer", "score", "identity"],
    ];
    tables.into_iter().find_map(|titles| titles.iter().map(|title| header.find(&[title])).collect())
}

#[derive(Clone, Copy)]
pub(crate) struct Arms {
    pub lengths: [u64; 2],
    pub identity: f64,
}

impl Arms {
    /// From the cells that follow a row's end, as it was written. The two tables add up to `width` in different ways, which
    /// tells them apart with no header.
    pub(super) fn of(cells: &[&str], width: u64) -> Option<Self> {
        let count =
            |at: usize| number::position(cells.get(at)?).ok().filter(|&count| count <= width);
        let adds_up =
            |parts: [u64; 3]| parts.map(u128::from).iter().sum::<u128>() == u128::from(width);
        let (first, second, spacer) = (count(0)?, count(1).filter(|&arm| arm > 0)?, count(2)?);
        let arms = if first == width && adds_up([second, second, spacer]) {
            Self {
                lengths: [second; 2],
                identity: 100.0 * second.checked_sub(count(3)?)? as f64 / second as f64,
            }
        } else if first > 0 && adds_up([first, second, spacer]) {
            Self {
                lengths: [first, second],
                identity: cells.get(4)?.replace(',', ".").parse().ok()?,
            }
        } else {
            return None;
        };
        (0.0..=100.0).contains(&arms.identity).then_some(arms)
    }
}
