//! Shuffles nucleotides exactly: uniformly among the sequences with the same first letter and the same
//! count of each dinucleotide.
//!
//! Such a sequence is an Euler path, whose edges are the dinucleotides. The last edge out of each letter
//! is drawn first, and those must form a tree towards the last letter. Any order of the other edges then
//! completes the path (Altschul and Erickson 1985; Kandel et al. 1996).

use super::alphabet::NUCLEOTIDES;
use crate::error::Result;
use crate::memory::reserve;

const CHUNK: usize = 1 << 12;

/// SplitMix64. Published p-values rest on its stream, so no dependency's update may change that.
#[derive(Clone, Copy)]
pub(crate) struct Random(pub u64);

impl Random {
    /// Another stream, which depends on this one and on `key`.
    pub fn keyed(mut self, key: u64) -> Self {
        Self(Self(self.next() ^ key).next())
    }

    #[inline(always)]
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// Lemire's method, which has no bias.
    #[inline(always)]
    fn below(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.next()) * u128::from(bound);
            if product as u64 >= bound || product as u64 >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    fn wide_below(&mut self, bound: u128) -> u128 {
        loop {
            let bits = u128::from(self.next()) << 64 | u128::from(self.next());
            if bits >> bound.leading_zeros() < bound {
                return bits >> bound.leading_zeros();
            }
        }
    }
}

/// All that a shuffle keeps of a sequence.
#[derive(Default)]
pub(crate) struct Makeup {
    pieces: Vec<Piece>,
    is_cut: bool,
}

enum Piece {
    Bases(Stretch),
    Barriers { letter: u8, count: u64 },
}

/// Bases between barriers, by their codes.
struct Stretch {
    first: usize,
    last: usize,
    /// How often each code is followed by each.
    pairs: [[u64; 4]; 4],
}

impl Makeup {
    /// Appends letters, whose barriers are in lower case or are no bases.
    pub fn add(&mut self, letters: &[u8]) -> Result<()> {
        let is_base = |letter: &u8| matches!(letter, b'A' | b'C' | b'G' | b'T' | b'U');
        for run in
            letters.chunk_by(|one, next| if is_base(one) { is_base(next) } else { one == next })
        {
            reserve(&mut self.pieces, 1)?;
            let mut codes = run.iter().map(|&letter| usize::from(letter >> 1 & 3));
            let (own, added) = (run[0].to_ascii_uppercase(), run.len() as u64);
            // A masked base pairs with nothing, just as N does.
            let own = if is_base(&own) { b'N' } else { own };
            let is_cut = std::mem::take(&mut self.is_cut);
            match (self.pieces.last_mut().filter(|_| !is_cut), is_base(&run[0])) {
                (Some(Piece::Bases(stretch)), true) => stretch.extend(codes),
                (Some(Piece::Barriers { letter, count }), false) if *letter == own => {
                    *count += added
                }
                (_, false) => self.pieces.push(Piece::Barriers { letter: own, count: added }),
                (_, true) => {
                    let first = codes.next().unwrap_or_default();
                    let mut stretch = Stretch { first, last: first, pairs: [[0; 4]; 4] };
                    stretch.extend(codes);
                    self.pieces.push(Piece::Bases(stretch));
                }
            }
        }
        Ok(())
    }

    /// What follows is shuffled apart.
    pub fn cut(&mut self) {
        self.is_cut = true;
    }

    /// Shows `take` the letters of one copy, a chunk at a time.
    pub fn shuffle(
        &self,
        mut random: Random,
        take: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut chunk = [0; CHUNK];
        self.pieces.iter().try_for_each(|piece| match *piece {
            Piece::Bases(ref stretch) => stretch.walk(&mut random, &mut chunk, take),
            Piece::Barriers { letter, count } => chunk_lengths(count).try_for_each(|length| {
                chunk[..length].fill(letter);
                take(&chunk[..length])
            }),
        })
    }
}

impl Stretch {
    fn extend(&mut self, codes: impl Iterator<Item = usize>) {
        for code in codes {
            self.pairs[self.last][code] += 1;
            self.last = code;
        }
    }

    /// Where each code leads for the last time. A tree is as likely as it has ways to choose its edges.
    fn last_exits(&self, random: &mut Random) -> [usize; 4] {
        let others = [1, 2, 3].map(|shift| (self.last + shift) % 4);
        let trees: [([usize; 4], u128); 27] = std::array::from_fn(|number| {
            let (mut exits, mut ways) = ([self.last; 4], 1);
            for (code, digit) in others.into_iter().zip([number % 3, number / 3 % 3, number / 9]) {
                if self.pairs[code] == [0; 4] {
                    ways *= u128::from(digit == 0);
                } else {
                    exits[code] = (code + 1 + digit) % 4;
                    ways *= u128::from(self.pairs[code][exits[code]]);
                }
            }
            let is_tree = others.iter().all(|&code| exits[exits[exits[code]]] == self.last);
            (exits, if is_tree { ways } else { 0 })
        });
        let mut drawn = random.wide_below(trees.iter().map(|&(_, ways)| ways).sum());
        let is_drawn = |&&(_, ways): &&([usize; 4], u128)| {
            drawn.checked_sub(ways).map(|rest| drawn = rest).is_none()
        };
        trees.iter().find(is_drawn).map_or([self.last; 4], |&(exits, _)| exits)
    }

    /// Draws each edge from the counts of those that are left, so that no list of them is held.
    fn walk(
        &self,
        random: &mut Random,
        chunk: &mut [u8; CHUNK],
        take: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let (exits, mut left) = (self.last_exits(random), self.pairs);
        for (code, edges) in left.iter_mut().enumerate() {
            edges[exits[code]] -= u64::from(code != self.last && *edges != [0; 4]);
            (1..4).for_each(|next| edges[next] += edges[next - 1]);
        }
        let (mut code, mut own) = (self.first, *random);
        for length in chunk_lengths(1 + self.pairs.as_flattened().iter().sum::<u64>()) {
            for letter in &mut chunk[..length] {
                *letter = NUCLEOTIDES[code % 4];
                let sums = &mut left[code % 4];
                if sums[3] == 0 {
                    code = exits[code % 4];
                    continue;
                }
                let drawn = own.below(sums[3]);
                code = sums[..3].iter().map(|&sum| usize::from(drawn >= sum)).sum();
                sums.iter_mut().for_each(|sum| *sum -= u64::from(drawn < *sum));
            }
            take(&chunk[..length])?;
        }
        *random = own;
        Ok(())
    }
}

fn chunk_lengths(count: u64) -> impl Iterator<Item = usize> {
    (0..count).step_by(CHUNK).map(move |start| CHUNK.min((count - start) as usize))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    fn shuffled(makeup: &Makeup, copy: u64) -> Vec<u8> {
        let mut letters = Vec::new();
        let mut take = |chunk: &[u8]| {
            letters.extend(chunk);
            Ok(())
        };
        makeup.shuffle(Random(1).keyed(copy), &mut take).unwrap();
        letters
    }

    fn makeup_of(pieces: &[&[u8]]) -> Makeup {
        let mut makeup = Makeup::default();
        for piece in pieces {
            piece.chunks(3).for_each(|letters| makeup.add(letters).unwrap());
            makeup.cut();
        }
        makeup
    }

    fn dinucleotides(text: &[u8]) -> Vec<&[u8]> {
        let mut pairs: Vec<&[u8]> = text.windows(2).collect();
        pairs.sort_unstable();
        pairs
    }

    #[test]
    fn every_shuffle_of_a_short_text_comes_equally_often() {
        const EACH: u64 = 400;
        for text in ["A", "GG", "ACAGACTCA", "AACATCGCC", "ATATTATAC", "ACGTAGCTG", "CAAACCACA"] {
            let (text, kept) = (text.as_bytes(), dinucleotides(text.as_bytes()));
            let word = |number: usize| -> Vec<u8> {
                (0..text.len()).map(|at| b"ACGT"[number >> (2 * at) & 3]).collect()
            };
            let all = (0..1 << (2 * text.len())).map(word);
            let alike = all.filter(|other| other[0] == text[0] && dinucleotides(other) == kept);
            let mut counts: BTreeMap<Vec<u8>, f64> = alike.map(|other| (other, 0.0)).collect();
            let (makeup, kinds) = (makeup_of(&[text]), counts.len() as f64);
            for copy in 0..EACH * counts.len() as u64 {
                *counts.get_mut(&shuffled(&makeup, copy)).unwrap() += 1.0;
            }
            let each = EACH as f64;
            let chi_square: f64 = counts.values().map(|count| (count - each).powi(2) / each).sum();
            assert!(chi_square < kinds + 4.0 * (2.0 * kinds).sqrt(), "{counts:?}");
        }
    }

    #[test]
    fn barriers_stay_and_each_stretch_keeps_its_own_dinucleotides() {
        let mut random = fastrand::Rng::with_seed(23);
        let [one, two, three] = [2 * CHUNK + 1, CHUNK, 70]
            .map(|length| Vec::from_iter((0..length).map(|_| b"AAACGTT"[random.usize(..7)])));
        let first = [&one[..], b"nnrac-", &two].concat();
        let copy = shuffled(&makeup_of(&[&first, &three]), 0);
        let (copy_of_one, rest) = copy.split_at(one.len());
        let (copy_of_two, copy_of_three) = rest.strip_prefix(b"NNRNN-").unwrap().split_at(CHUNK);
        for (text, copy) in [(one, copy_of_one), (two, copy_of_two), (three, copy_of_three)] {
            assert!(
                copy != text && copy[0] == text[0] && dinucleotides(copy) == dinucleotides(&text)
            );
        }
    }
}
