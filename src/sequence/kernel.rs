//! Grows all the palindromes of 256 positions together, one pair of symbols a round.
//!
//! It stops when no centre survives, after four or five rounds on DNA, or at length [`LONG`]. So
//! it takes O(1), and finds the longest short palindrome or every centre of a long one.

use fearless_simd::{dispatch, prelude::*, u64x4};

use super::{Arms, NARROW, Pairing, Text, Tile, WIDE};
use crate::archive::Checked;
use crate::span::{Peak, Span};
use crate::{simd, steps};

/// The length from which a palindrome is stored, and not read from the planes.
pub(crate) const LONG: u64 = 64;
/// The words whose centres grow together.
const WORDS: usize = 4;
/// Those words, and one on each side for the arms.
const STRIDE: usize = WORDS + 2;
/// The number of centres in those words.
pub(crate) const CENTRES: u64 = 128 * WORDS as u64;

pub(crate) struct Growth {
    /// The longest palindrome, leftmost first. Its length is exact only if it is under [`LONG`].
    pub best: Peak,
    /// The positions that have a long palindrome's centre just before them, then those that have
    /// one on them.
    pub long: [[u64; WORDS]; 2],
}

/// Whether one call of [`grow`] covers these centres.
#[inline(always)]
pub(crate) fn covers(centres: Span) -> bool {
    centres.end <= centres.start / 128 * 128 + CENTRES
}

/// Grows `centres` as far as they go inside `region`.
#[inline]
pub(crate) fn grow(text: &Text<'_>, region: Span, centres: Span) -> Checked<Growth> {
    if text.is_narrow() {
        dispatch!(simd::level(), simd => grow_with::<_, NARROW>(simd, text, region, centres))
    } else {
        dispatch!(simd::level(), simd => grow_with::<_, WIDE>(simd, text, region, centres))
    }
}

#[inline(always)]
fn grow_with<S: Simd, const ROWS: usize>(
    simd: S,
    text: &Text<'_>,
    region: Span,
    centres: Span,
) -> Checked<Growth> {
    let word = centres.start / 128;
    let mut rows = [[0; STRIDE]; ROWS];
    let tile = Tile::of_region(text, word, region, &mut rows)?;

    let mut growth = Growth { best: Peak::NONE, long: [[0; WORDS]; 2] };
    let parities = if text.pairing() == Pairing::Mirror { 2 } else { 1 };
    for odd in 0..parities {
        let position = |centre: u64| (centre + 1 - odd) / 2;
        let wanted: [u64; WORDS] = std::array::from_fn(|offset| {
            crate::bits::within(
                64 * (word + offset as u64),
                position(centres.start),
                position(centres.end),
            )
        });
        // The symbol on an odd centre must pair with itself, and the one after an even centre with
        // its neighbour: neither may be a barrier.
        let mut alive =
            u64x4::load_array(simd, wanted) & !u64x4::from_slice(simd, &tile.rows[1..=WORDS]);
        if is_empty(alive) {
            continue;
        }
        let arms = Arms::<u64x4<S>, ROWS>::load(simd, tile, 1, 0, odd as u32);
        let mut radius = 0;
        while radius < LONG / 2 {
            steps::count(1);
            let survivors = alive & !arms.unpaired(text.pairing().into(), radius as u32);
            if is_empty(survivors) {
                break;
            }
            alive = survivors;
            radius += 1;
        }
        growth.best =
            growth.best.max(Peak::new(2 * radius + odd, 2 * (64 * word + first_bit(alive)) + odd));
        if radius == LONG / 2 {
            growth.long[odd as usize] = alive.to_array();
        }
    }
    Ok(growth)
}

#[inline(always)]
fn is_empty<S: Simd>(bits: u64x4<S>) -> bool {
    bits.simd_eq(0).all_true()
}

#[inline(always)]
fn first_bit<S: Simd>(bits: u64x4<S>) -> u64 {
    let lane = bits.simd_eq(0).to_bitmask().trailing_ones() as usize % WORDS;
    64 * lane as u64 + u64::from(bits[lane].trailing_zeros())
}
