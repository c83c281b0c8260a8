//! Samples k-mers by their hash, so that both arms of a repeat choose the same ones.

use fearless_simd::dispatch;
use rayon::prelude::*;

use super::plan::Plan;
use crate::error::Result;
use crate::memory::reserve;
use crate::repeats::field::Field;
use crate::sequence::NARROW;
use crate::span::Span;
use crate::{bits, simd};

const POSITIONS_PER_TASK: u64 = 1 << 16;
/// A word holds this many k-mers whole.
const GROUP: usize = 32;
/// The rank of a k-mer that has a barrier.
const NONE: u32 = u32::MAX;

/// From the top: 31 bits of the hash of a k-mer and its reverse, one that says which of the two it
/// is, and its offset in the block. Sorted seeds are grouped by k-mer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Seed(u64);

impl Seed {
    pub fn key(self) -> u64 {
        self.0 >> 33
    }

    pub fn is_turned(self) -> bool {
        self.0 >> 32 & 1 == 1
    }

    pub fn offset(self) -> u32 {
        self.0 as u32
    }
}

/// The seeds of `span`, which is under 2^32 long, sorted.
pub(super) fn sample(field: &Field<'_>, span: Span, plan: &Plan) -> Result<Vec<Seed>> {
    let starts: Vec<u64> = (span.start..span.end).step_by(POSITIONS_PER_TASK as usize).collect();
    let of_part = |ranks: &mut Vec<u32>, &start: &u64| {
        let end = span.end.min(start + POSITIONS_PER_TASK + plan.window as u64 + u64::from(plan.k));
        field.progress.advance(0)?;
        let words = (start..end).step_by(GROUP).map(|start| Kmers::read(field, start, plan.k));
        let groups: Vec<Kmers> = words.collect::<Result<_>>()?;
        ranks.resize(groups.len() * GROUP, NONE);
        let level = simd::level();
        // With this loop inside the dispatch, the compiler would gather its vectors across groups.
        for (kmers, ranks) in groups.iter().zip(ranks.as_chunks_mut::<GROUP>().0) {
            dispatch!(level, _ => kmers.rank_all(ranks));
        }
        let (count, mut seeds) = ((end - start + 1).saturating_sub(plan.k.into()), Vec::new());
        choose(&ranks[..count as usize], plan, |at| {
            seeds.push(groups[at / GROUP].seed(at % GROUP, start - span.start + at as u64));
        });
        Ok(seeds)
    };
    let parts: Vec<Vec<Seed>> =
        starts.par_iter().map_init(Vec::new, of_part).collect::<Result<_>>()?;
    let mut seeds = Vec::new();
    reserve(&mut seeds, parts.iter().map(Vec::len).sum())?;
    parts.into_iter().for_each(|part| seeds.extend(part));
    seeds.par_sort_unstable();
    seeds.dedup();
    Ok(seeds)
}

/// The k-mers that start at [`GROUP`] positions in a row. A k-mer is its bits in the two planes.
#[derive(Clone, Copy)]
struct Kmers {
    k: u32,
    barriers: u64,
    planes: [u64; 2],
    /// The planes of the other arm, shifted so that the first k-mer starts at bit `GROUP - 1`.
    turned: [u64; 2],
}

impl Kmers {
    fn read(field: &Field<'_>, start: u64, k: u32) -> Result<Self> {
        let [barriers, low, high] = field.tape.word::<NARROW>(start as i64)?;
        let complement = u64::from(field.tape.text.pairing().complement());
        let turned = [(low, complement & 1), (high, complement >> 1)].map(|(plane, flip)| {
            (plane.reverse_bits() ^ flip.wrapping_neg()) >> (65 - GROUP as u32 - k)
        });
        Ok(Self { k, barriers, planes: [low, high], turned })
    }

    /// A k-mer as it stands, and as the other arm would have it.
    #[inline(always)]
    fn forms(&self, at: usize) -> [[u32; 2]; 2] {
        let cut = |plane: u64, by: usize| (plane >> by) as u32 & ((1 << self.k) - 1);
        [
            [cut(self.planes[0], at), cut(self.planes[1], at)],
            [cut(self.turned[0], GROUP - 1 - at), cut(self.turned[1], GROUP - 1 - at)],
        ]
    }

    /// A hash that both forms share. It has 32 bits so that vectors can compute it.
    #[inline(always)]
    fn rank(&self, at: usize) -> u32 {
        let mixed =
            |[low, high]: [u32; 2]| low.wrapping_mul(0x9e37_79b1) ^ high.wrapping_mul(0x85eb_ca6b);
        let [forward, backward] = self.forms(at);
        let sum = mixed(forward).wrapping_add(mixed(backward)) ^ 0x2545_f491;
        let is_clean = (self.barriers >> at) as u32 & ((1 << self.k) - 1) == 0;
        if is_clean { (sum ^ sum >> 15).wrapping_mul(0xc2b2_ae35) } else { NONE }
    }

    #[inline(always)]
    fn rank_all(self, ranks: &mut [u32; GROUP]) {
        for (at, rank) in ranks.iter_mut().enumerate() {
            *rank = self.rank(at);
        }
    }

    fn seed(&self, at: usize, offset: u64) -> Seed {
        let [forward, backward] =
            self.forms(at).map(|[low, high]| u64::from(high) << 32 | u64::from(low));
        let mixed = forward.min(backward).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let key = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 33;
        Seed(key << 33 | u64::from(forward > backward) << 32 | offset)
    }
}

/// Takes the ranks under a threshold, and the least of each window that has none of those.
fn choose(ranks: &[u32], plan: &Plan, mut take: impl FnMut(usize)) {
    let threshold = u32::MAX / plan.spacing as u32;
    let chosen = ranks.chunks(GROUP).enumerate().flat_map(|(group, ranks)| {
        let mut is_low = [0; GROUP];
        is_low
            .iter_mut()
            .zip(ranks)
            .for_each(|(is_low, &rank)| *is_low = u8::from(rank < threshold));
        let eights: [u64; GROUP / 8] = bytemuck::cast(is_low);
        let mask = eights.iter().rev().fold(0, |mask, &bytes| {
            mask << 8 | u64::from_le(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56
        });
        bits::ones(mask).map(move |at| group * GROUP + at as usize)
    });
    let mut gap_start = 0;
    chosen.chain([ranks.len()]).for_each(|at| {
        let mut least = None;
        for start in gap_start..(at + 1).saturating_sub(plan.window) {
            let last = start + plan.window - 1;
            let new = match least {
                Some(least) if least >= start => {
                    Some(last).filter(|&last| ranks[last] < ranks[least])
                }
                _ => (start..=last).rev().min_by_key(|&at| ranks[at]),
            };
            least = new.or(least);
            new.filter(|&new| ranks[new] != NONE).into_iter().for_each(&mut take);
        }
        if at < ranks.len() {
            take(at);
        }
        gap_start = at + 1;
    });
}
