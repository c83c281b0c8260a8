//! Writes numbers, which are most of a row, eight digits at a time.

const EIGHT_DIGITS: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// A mark and twenty digits, and room for the last store to overshoot.
const ROOM: usize = 24;

/// Appends `before`, then `number`.
pub fn push_number(out: &mut Vec<u8>, before: &str, number: u64) {
    out.extend_from_slice(before.as_bytes());
    let mut room = [0; ROOM];
    let length = write(&mut room, number);
    out.extend_from_slice(&room[..length]);
}

/// Appends each number after its mark. Making room once keeps the vector's length in a register.
#[inline(always)]
pub fn push_marked<const N: usize>(out: &mut Vec<u8>, marks: [u8; N], numbers: [u64; N]) {
    let (start, mut length) = (out.len(), 0);
    out.extend_from_slice([[0; ROOM]; N].as_flattened());
    let room = &mut out[start..][..N * ROOM];
    for at in 0..N {
        room[length] = marks[at];
        length += 1 + write(&mut room[length + 1..], numbers[at]);
    }
    out.truncate(start + length);
}

/// Returns the number of digits, after which it may leave rubbish.
#[inline(always)]
fn write(room: &mut [u8], number: u64) -> usize {
    if number >= EIGHT_DIGITS {
        return write_large(room, number);
    }
    if number < 100 {
        let (tens, is_short) = (number as u16 / 10, number < 10);
        let digits =
            (tens | (number as u16 - 10 * tens) << 8 | ZEROS as u16) >> (8 * u8::from(is_short));
        room[..2].copy_from_slice(&digits.to_le_bytes());
        return 2 - usize::from(is_short);
    }
    let digits = digits_of(number);
    let leading_zeros = digits.trailing_zeros() / 8;
    room[..8].copy_from_slice(&((digits | ZEROS) >> (8 * leading_zeros)).to_le_bytes());
    8 - leading_zeros as usize
}

#[inline(never)]
fn write_large(room: &mut [u8], number: u64) -> usize {
    let length = write(room, number / EIGHT_DIGITS);
    room[length..][..8].copy_from_slice(&(digits_of(number % EIGHT_DIGITS) | ZEROS).to_le_bytes());
    length + 8
}

/// Eight digits, one to a byte, the first lowest. Each step divides all its parts with one product.
#[inline(always)]
fn digits_of(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_as_the_standard_library_writes_them() {
        let around_powers = (0..20).flat_map(|power| [0, 1].map(|less| 10_u64.pow(power) - less));
        for number in (0..10_000)
            .flat_map(|part| [part, part * 10_001])
            .chain(around_powers)
            .chain([u64::MAX])
        {
            let mut out = Vec::new();
            push_number(&mut out, ":", number);
            push_marked(&mut out, *b"-+", [number; 2]);
            assert_eq!(out, format!(":{number}-{number}+{number}").as_bytes());
        }
    }
}
