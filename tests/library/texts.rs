//! Texts that are full of long palindromes, which random text never has.

use std::ops::Range;

use fastrand::Rng;
use palidx::{Alphabet, BuildOptions, Builder, Index, Pairing};

use crate::brute_force::{self, Pairs};

/// One way to read a text, with the symbols to make one from.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub alphabet: Alphabet,
    pub pairing: Pairing,
    pub pairs: Pairs,
    symbols: &'static str,
    barriers: &'static str,
}

pub const REVCOMP: Kind = Kind {
    alphabet: Alphabet::Dna,
    pairing: Pairing::Revcomp,
    pairs: brute_force::revcomp,
    symbols: "ATCG",
    barriers: "NNR-",
};
pub const MIRROR: Kind =
    Kind { pairing: Pairing::Mirror, pairs: brute_force::mirror_dna, ..REVCOMP };
pub const PROTEIN: Kind = Kind {
    alphabet: Alphabet::Protein,
    pairs: brute_force::mirror_protein,
    symbols: "ACDEFGHIKLMNPQRSTVWYZ",
    barriers: "X*-",
    ..MIRROR
};
pub const TEXT: Kind = Kind {
    alphabet: Alphabet::Text,
    pairs: brute_force::mirror_text,
    symbols: "abé語🧬cdefghijklmnopqrstuvwxyzABCDEFGHIJ \n\0",
    barriers: "",
    ..MIRROR
};
pub const BYTES: Kind =
    Kind { alphabet: Alphabet::Bytes, symbols: "\0\u{ff}\n\u{80}abcdefgh", ..TEXT };
pub const KINDS: [Kind; 5] = [REVCOMP, MIRROR, PROTEIN, TEXT, BYTES];

impl Kind {
    pub fn index(self, sequences: &[&[char]]) -> Index {
        let mut builder = Builder::with_options(
            BuildOptions::new().alphabet(self.alphabet).pairing(self.pairing),
        );
        for (number, symbols) in sequences.iter().enumerate() {
            let (name, text) = (format!("s{number}"), String::from_iter(*symbols));
            builder = match self.alphabet {
                Alphabet::Text => builder.add_text(&name, &text),
                Alphabet::Bytes => builder
                    .add_bytes(&name, &symbols.iter().map(|&byte| byte as u8).collect::<Vec<_>>()),
                _ => builder.add_sequence(&name, text),
            }
            .unwrap();
        }
        builder.build().unwrap()
    }

    /// The other arm of a palindrome.
    pub fn reflected(self, arm: &[char]) -> Vec<char> {
        let partner = |symbol: char| {
            self.symbols.chars().find(|&other| (self.pairs)(symbol, other)).unwrap_or(symbol)
        };
        arm.iter().rev().map(|&symbol| partner(symbol)).collect()
    }

    pub fn noise(self, random: &mut Rng, length: usize, symbols: usize) -> Vec<char> {
        let symbols: Vec<char> = self.symbols.chars().take(symbols).collect();
        (0..length).map(|_| symbols[random.usize(..symbols.len())]).collect()
    }

    /// A copy in which about `rate` of the symbols are changed, half of them by an indel.
    pub fn mutated(self, random: &mut Rng, text: &[char], rate: f64) -> Vec<char> {
        let mut copy = Vec::new();
        for &symbol in text {
            let others: Vec<char> =
                self.symbols.chars().take(4).filter(|&other| other != symbol).collect();
            match if random.f64() < rate { random.u8(..4) } else { 4 } {
                0 => {}
                1 => copy.extend([symbol, others[random.usize(..3)]]),
                2 | 3 => copy.push(others[random.usize(..3)]),
                _ => copy.push(symbol),
            }
        }
        copy
    }

    /// A short palindrome, which stands for one letter of a Fibonacci or Zimin word.
    fn atom(self, random: &mut Rng) -> Vec<char> {
        let half = self.noise(random, 1, 99);
        if self.pairing == Pairing::Mirror && random.bool() {
            half
        } else {
            [half.clone(), self.reflected(&half)].concat()
        }
    }

    /// A stretch of one of five families, cut to `length`.
    pub fn patterned(self, random: &mut Rng, length: usize) -> Vec<char> {
        let (mut word, mut previous) = (self.atom(random), self.atom(random));
        let family = random.u8(..5);
        while word.len() < length {
            let next = match family {
                0 => [word.clone(), word.clone()].concat(),
                1 => [word.clone(), previous.clone()].concat(),
                2 => [word.clone(), self.atom(random), word.clone()].concat(),
                3 => [word.clone(), self.atom(random)]
                    .concat()
                    .repeat(random.usize(1..4))
                    .into_iter()
                    .chain(word.clone())
                    .collect(),
                _ => {
                    let extra = random.usize(..40);
                    let arm = [word.clone(), self.noise(random, extra, 99)].concat();
                    [self.reflected(&arm), arm].concat()
                }
            };
            previous = std::mem::replace(&mut word, next);
        }
        word.truncate(length);
        word
    }

    /// Patterns, noise, planted palindromes around length 64, stray changes and barriers.
    pub fn mixed(self, random: &mut Rng, length: usize) -> Vec<char> {
        let mut text = Vec::new();
        while text.len() < length {
            let size = random.usize(1..length.clamp(2, 700));
            text.extend(match random.u8(..8) {
                0..4 => self.patterned(random, size),
                4 => self.noise(random, size, 2),
                5 => self.noise(random, size, 99),
                6 => {
                    let radius = random.usize(29..36);
                    let arm = self.noise(random, radius, 99);
                    [arm.clone(), self.noise(random, size % 2, 99), self.reflected(&arm)].concat()
                }
                _ => self
                    .barriers
                    .chars()
                    .cycle()
                    .skip(size)
                    .take(1)
                    .flat_map(|barrier| vec![barrier; size / 3])
                    .collect(),
            });
        }
        text.truncate(length);
        let strays: Vec<char> = self.symbols.chars().take(4).chain(self.barriers.chars()).collect();
        for _ in 0..random.usize(..=length / 250) {
            text[random.usize(..length)] = strays[random.usize(..strays.len())];
        }
        text
    }
}

/// A range in `0..=length` of any scale, whose ends often lie at the edge of a word.
pub fn random_range(random: &mut Rng, length: usize) -> Range<usize> {
    let mut start = random.usize(..=length);
    let scale = random.u32(..=length.max(1).ilog2() + 1);
    let mut end = start + random.usize(..=1 << scale);
    for edge in [&mut start, &mut end] {
        if random.u8(..4) == 0 {
            *edge = (*edge / 64 * 64 + random.usize(..3)).saturating_sub(1);
        }
    }
    start.min(end).min(length)..end.max(start).min(length)
}

pub fn wide(range: &Range<usize>) -> Range<u64> {
    range.start as u64..range.end as u64
}
