//! Looks past an indel, or a short patch of unlike sequence, for where an alignment goes on.

use super::arms::Arms;
use super::plan::MAX_INDEL;

/// The longest stretch that may be unlike in both arms.
pub(super) const MAX_PATCH: u64 = 300;
/// How far into the continuation its first exact word may lie.
const LEAD: usize = 200;
/// How much of each arm is looked at.
pub(super) const SIGHT: u64 = MAX_INDEL + MAX_PATCH + LEAD as u64;
const WORD: usize = 12;
const MAX_LANDINGS: usize = 8;
/// Landings this close in diagonal are of one continuation.
const SAME_DIAGONAL: usize = 16;

/// The offsets of words that both arms have, one of them near the start: the nearest first, and one
/// for each diagonal.
pub(super) fn landings(arms: &Arms) -> Vec<[usize; 2]> {
    let [left, right] = arms.sides();
    let mut all = Vec::new();
    shared_words(left, right, |near, far| all.push([near, far]));
    shared_words(right, left, |near, far| all.push([far, near]));
    all.retain(|[left, right]| left + right + 2 * WORD <= arms.room);
    all.sort_unstable_by_key(|&[left, right]| (left + right, left));
    let mut chosen: Vec<[usize; 2]> = Vec::new();
    for [left, right] in all {
        if chosen.len() < MAX_LANDINGS
            && chosen
                .iter()
                .all(|other| (left + other[1]).abs_diff(right + other[0]) > SAME_DIAGONAL)
        {
            chosen.push([left, right]);
        }
    }
    chosen
}

/// Calls `visit` with the offsets of the words of `far` that lie near the start of `near`.
fn shared_words(near: &[u8], far: &[u8], mut visit: impl FnMut(usize, usize)) {
    const SLOTS: usize = 2048;
    let slot =
        |word: u64| (word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOTS.ilog2())) as usize;
    let mut firsts = [(u64::MAX, 0); SLOTS];
    for (at, word) in words(&near[..near.len().min(MAX_PATCH as usize + LEAD)]) {
        if firsts[slot(word)].0 == u64::MAX {
            firsts[slot(word)] = (word, at);
        }
    }
    words(far)
        .filter(|&(_, word)| firsts[slot(word)].0 == word)
        .for_each(|(at, word)| visit(firsts[slot(word)].1, at));
}

/// Four bits a symbol keep the arms' barriers apart.
fn words(symbols: &[u8]) -> impl Iterator<Item = (usize, u64)> {
    let rolled = symbols.iter().scan(0, |word: &mut u64, &symbol| {
        *word = (*word << 4 | u64::from(symbol)) & ((1 << (4 * WORD)) - 1);
        Some(*word)
    });
    rolled.skip(WORD - 1).enumerate()
}
