//! Positions as people and programs write them: `1000`, `1,000`, `1k`, `1e+03` and `1000.0`.

use super::request::Refusal;
use crate::error::{Error, excerpt};

/// What is wrong with a number, to follow it in a message.
type Fault = &'static str;

const NOT_A_NUMBER: Fault = "is not a number; write a position in digits";
const TOO_LARGE: Fault = "is too large; a position must be under 2^64";
const THOUSANDS_MARKS: [char; 7] = [',', '_', ' ', '\u{a0}', '\u{202f}', '\'', '\u{2019}'];

/// Whether `text` is meant as a number, be it a valid position or not.
pub(super) fn looks_numeric(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '\u{2212}'])
        .starts_with(|first: char| first.is_ascii_digit())
}

/// Plain digits that cannot overflow: the only form on the hot path.
#[inline]
pub(super) fn plain(digits: &[u8]) -> Option<u64> {
    leading(digits).filter(|(_, rest)| rest.is_empty()).map(|(value, _)| value)
}

/// The number that `text` starts with, and what follows its digits.
#[inline(always)]
pub(super) fn leading(text: &[u8]) -> Option<(u64, &[u8])> {
    let eight = text.first_chunk().and_then(|&eight| eight_digits(eight));
    let (mut value, mut digits) = eight.map_or((0, 0), |value| (value, 8));
    while let Some(digit @ ..10) = text.get(digits).map(|byte| byte.wrapping_sub(b'0')) {
        (value, digits) = (value.wrapping_mul(10).wrapping_add(digit.into()), digits + 1);
    }
    (1..=19).contains(&digits).then(|| (value, &text[digits..]))
}

/// Joins neighbouring digits, then pairs, then fours, with one product each.
#[inline(always)]
fn eight_digits(text: [u8; 8]) -> Option<u64> {
    let ones = u64::from_le_bytes(text) ^ u64::from_le_bytes([b'0'; 8]);
    let past_nine = ones | ones.wrapping_add(u64::from_le_bytes([6; 8]));
    if past_nine & u64::from_le_bytes([0xf0; 8]) != 0 {
        return None;
    }
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours * 10_000 + (fours >> 32)) & 0xffff_ffff)
}

pub(super) fn position(text: &str) -> Result<u64, Refusal> {
    plain(text.as_bytes())
        .map_or_else(|| value(text), Ok)
        .map_err(|fault| Refusal::Malformed(format!("{:?} {fault}", excerpt(text))))
}

/// Reads a length or a position as [`Index::region`](crate::Index::region) does: `5000`, `5,000`,
/// `5k` or `0.005M`.
///
/// ```
/// assert_eq!(palidx::parse_size("2.5M")?, 2_500_000);
/// # Ok::<(), palidx::Error>(())
/// ```
pub fn parse_size(text: &str) -> crate::error::Result<u64> {
    value(text).map_err(|fault| Error::options(format!("{:?} {fault}", excerpt(text))))
}

fn value(text: &str) -> Result<u64, Fault> {
    if looks_numeric(text) && text.starts_with(['-', '\u{2212}']) {
        return Err("is negative; positions start at 0 in BED, and at 1 in a region");
    }
    let text = text.strip_prefix('+').unwrap_or(text);
    let (mantissa, exponent) = split_exponent(text)?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let whole = ungrouped(whole)?;
    let digits = format!("{whole}{fraction}");
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(NOT_A_NUMBER);
    }
    if exponent == 0
        && fraction.len() == 3
        && whole.len() <= 3
        && !whole.starts_with('0')
        && mantissa == text
    {
        return Err(
            "is ambiguous, since the point may mark thousands or decimals; write plain digits",
        );
    }
    // Spreadsheets write a capital E and drop digits. R and NumPy write a small e and keep them.
    if text.contains("E+") && !fraction.is_empty() && fraction.len() < exponent {
        return Err("may have been rounded by a spreadsheet; export the column as plain digits");
    }
    let (digits, dropped) = digits.split_at(digits.len().min(whole.len() + exponent));
    if dropped.bytes().any(|digit| digit != b'0') {
        return Err("is not a whole number; round it");
    }
    let zeros = std::iter::repeat_n(b'0', exponent.saturating_sub(fraction.len()));
    let append =
        |value: u64, digit: u8| value.checked_mul(10)?.checked_add(u64::from(digit - b'0'));
    digits.bytes().chain(zeros).try_fold(0, append).ok_or(TOO_LARGE)
}

fn split_exponent(text: &str) -> Result<(&str, usize), Fault> {
    for (suffixes, exponent) in [(['k', 'K'], 3), (['m', 'M'], 6), (['g', 'G'], 9)] {
        if let Some(mantissa) = text.strip_suffix(suffixes) {
            return Ok((mantissa, exponent));
        }
    }
    match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => {
            Ok((mantissa, exponent.parse::<u8>().map_err(|_| NOT_A_NUMBER)?.into()))
        }
        None => Ok((text, 0)),
    }
}

/// Removes thousands marks. The last group must have three digits, which rules out a decimal comma.
fn ungrouped(whole: &str) -> Result<String, Fault> {
    match whole.rsplit_once(THOUSANDS_MARKS) {
        Some((high, low)) if high.is_empty() || low.len() != 3 => Err(NOT_A_NUMBER),
        _ => Ok(whole.replace(THOUSANDS_MARKS, "")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leading_digits_end_at_any_other_byte_in_any_place() {
        for digits in [b"1234567890123456789", b"9999999999999999999", b"0000000000000000001"] {
            for (at, byte) in (0..digits.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte)))
            {
                let mut text = *digits;
                text[at] = byte;
                let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let value = str::from_utf8(&text[..count]).unwrap().parse().ok();
                assert_eq!(leading(&text), value.map(|value| (value, &text[count..])));
            }
        }
    }
}
