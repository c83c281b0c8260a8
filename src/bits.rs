//! Small operations on 64-bit words. Bit 0 is always the first position.

/// A word whose lowest `count` bits are set. Any count of 64 or more sets them all.
#[inline(always)]
pub(crate) fn low(count: u64) -> u64 {
    if count >= 64 { !0 } else { (1 << count) - 1 }
}

/// The bits of the word at position `base` that lie in `start..end`.
#[inline(always)]
pub(crate) fn within(base: u64, start: u64, end: u64) -> u64 {
    low(end.saturating_sub(base)) & !low(start.saturating_sub(base))
}

/// The number of the highest set bit, plus one; 0 for an empty word.
#[inline(always)]
pub(crate) fn width(word: u64) -> u64 {
    u64::from(64 - word.leading_zeros())
}

/// How many bits are set below bit `bit`.
#[inline(always)]
pub(crate) fn rank(word: u64, bit: u64) -> u64 {
    u64::from((word & low(bit)).count_ones())
}

/// The numbers of the set bits, lowest first.
#[inline(always)]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| u64::from(word.trailing_zeros()))?;
        word &= word - 1;
        Some(bit)
    })
}

/// Moves bit `i` of `half` to bit `2 * i`.
pub(crate) fn spread(half: u32) -> u64 {
    let mut word = u64::from(half);
    word = (word | word << 16) & 0x0000_ffff_0000_ffff;
    word = (word | word << 8) & 0x00ff_00ff_00ff_00ff;
    word = (word | word << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    word = (word | word << 2) & 0x3333_3333_3333_3333;
    (word | word << 1) & 0x5555_5555_5555_5555
}

/// A one in each byte.
const ONE_PER_BYTE: u64 = u64::MAX / 255;

/// Moves bit `i` of `bits` to byte `i`.
#[inline(always)]
pub(crate) fn to_bytes(bits: u8) -> u64 {
    let in_place = (u64::from(bits) * ONE_PER_BYTE) & 0x8040_2010_0804_0201;
    (in_place + 0x7f * ONE_PER_BYTE) >> 7 & ONE_PER_BYTE
}

/// Each bit of a word as a byte.
#[inline(always)]
pub(crate) fn as_bytes(word: u64) -> [u8; 64] {
    bytemuck::cast(word.to_le_bytes().map(to_bytes))
}
