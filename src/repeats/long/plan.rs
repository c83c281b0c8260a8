//! Chooses the seeds from what the user asks for.

/// The exact stretches that the poorest wanted repeat should have, and how many of them should
/// hold a seed.
const STRETCHES: f64 = 14.0;
const SEEDED_STRETCHES: f64 = 8.0;
/// However alike the arms are asked to be, seeds allow for this many differences.
const MIN_ERROR_RATE: f64 = 0.03;
const MIN_K: u32 = 11;
const MAX_K: u32 = 27;
const MAX_SPACING: u64 = 64;
/// The longest indel that is bridged.
pub(super) const MAX_INDEL: u64 = 2000;
/// The longest stretch that may be unlike in both arms.
pub(super) const MAX_PATCH: u64 = 300;
/// What chance and small gaps beside either may add to it.
pub(super) const SLOP: u64 = 100;
/// The most that both arms may go without an exact word. Only their alignment shows whether they are
/// unlike there.
pub(super) const MAX_STRIDE: u64 = 600;
/// How far from one word of a repeat the next may be.
pub(super) const SIGHT: u64 = MAX_INDEL + SLOP + MAX_STRIDE;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Demands {
    pub min_arm: u64,
    pub min_identity: f64,
    pub max_spacer: u64,
}

impl Demands {
    /// The shortest exact word that a path is built on. Alike arms have enough longer ones.
    pub(super) fn least_word(&self) -> usize {
        if self.min_identity >= 85.0 { 12 } else { 10 }
    }

    /// What a sketch must meet. Some piece of a repeat is as good as the whole, but a sketch counts
    /// edits, and so scatters its gaps.
    pub(super) fn for_a_sketch(&self) -> Self {
        Self { min_identity: 99.0 - 1.15 * (100.0 - self.min_identity), ..*self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// It is odd, so that no k-mer is its own reverse complement.
    pub k: u32,
    /// One k-mer in this many is a seed, and at least one in each `window` of them.
    pub spacing: u64,
    pub window: usize,
    /// How far apart two seeds may be and still pair. Only a repeat's inner end needs to be seeded.
    pub reach: u64,
    /// The most and the least that a cluster's anchors may be apart, one from the next and in all.
    pub max_gap: u64,
    pub min_extent: u64,
}

impl Plan {
    pub fn new(demands: &Demands, length: u64) -> Self {
        let arm = demands.min_arm;
        let reach = demands.max_spacer.saturating_add(2 * (arm + MAX_INDEL)).min(length);
        let error = (1.0 - demands.min_identity / 100.0).max(MIN_ERROR_RATE);
        // An exact stretch starts after a difference.
        let stretches = |k: u32| (0..k).fold(arm as f64 * error, |count, _| count * (1.0 - error));
        // Chance must give a seed far less than one partner.
        let shortest = (reach.max(1).ilog2() / 2 + 3).clamp(MIN_K, MAX_K) | 1;
        let k = (shortest..=MAX_K)
            .rev()
            .step_by(2)
            .find(|&k| stretches(k) >= STRETCHES)
            .unwrap_or(shortest);
        // Each k-mer of a stretch is followed by another unless a difference comes.
        let unseeded = |spacing: u64| {
            let skipped = 1.0 - 1.0 / spacing as f64;
            error * skipped / (1.0 - (1.0 - error) * skipped)
        };
        let is_enough =
            |&spacing: &u64| stretches(k) * (1.0 - unseeded(spacing)) >= SEEDED_STRETCHES;
        let spacing = (2..=MAX_SPACING).rev().find(is_enough).unwrap_or(2);
        let window = (8 * spacing).min((arm / 4).saturating_sub(k.into())).max(1) as usize;
        Self { k, spacing, window, reach, max_gap: arm, min_extent: (2 * arm / 5).min(1000) }
    }
}
