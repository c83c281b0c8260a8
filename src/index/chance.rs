//! Counts the repeats of shuffled copies of a region, each of which is indexed in memory and searched as
//! the region was.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::bins::Bins;
use super::intake::{append_masked, index_of};
use super::{CountOptions, Index, Region};
use crate::error::Result;
use crate::input::{BuildOptions, Collector};
use crate::memory::reserve;
use crate::progress::Progress;
use crate::sequence::{Alphabet, Makeup, Random};
use crate::span::Span;

/// Copies of a short region share an index of about this many symbols.
const BATCH_SYMBOLS: u64 = 1 << 17;
/// A sequence takes about the time of this many symbols, beside its own.
const SEQUENCE_WEIGHT: u64 = 256;
const CHUNK: u64 = 1 << 14;

/// How a count compares with those of shuffled copies. The p-values are not corrected for many tests.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chance {
    /// The mean of the copies' counts.
    pub expected: f64,
    /// Their standard deviation, with N - 1 as its divisor. It is 0 for one copy.
    pub sd: f64,
    /// (1 + the copies with at least the count) / (1 + N).
    pub p_high: f64,
    /// (1 + the copies with at most the count) / (1 + N).
    pub p_low: f64,
}

/// Whole numbers, so that the order of the copies makes no difference.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// Of the copies' counts less the region's, which keeps the squares small.
    excess: i128,
    squares: u128,
    at_least: u64,
    at_most: u64,
}

/// One for each of `counts`, or none with no shuffles.
pub(super) fn chances(
    region: Region<'_>,
    options: &CountOptions,
    bins: Bins,
    counts: &[u64],
    progress: Progress<'_>,
) -> Result<Vec<Chance>> {
    if options.shuffles == 0 {
        return Ok(Vec::new());
    }
    let sequences = region.sequence_ids().map(|id| original(region, id, bins, options.seed));
    let copier = Copier { region, sequences: sequences.collect::<Result<_>>()?, progress };
    let weight = region.span.len() + SEQUENCE_WEIGHT * copier.sequences.len() as u64;
    let per_batch = (BATCH_SYMBOLS / weight).max(1);
    let (batches, next_batch) = (options.shuffles.div_ceil(per_batch), AtomicU64::new(0));
    let mut sums = Vec::new();
    reserve(&mut sums, counts.len())?;
    sums.resize(counts.len(), Sums::default());
    let sums = Mutex::new(sums);

    let search_batch = |batch: u64| -> Result<()> {
        let copies = batch * per_batch..options.shuffles.min((batch + 1).saturating_mul(per_batch));
        let index = copier.index(copies.clone())?;
        let mut sequences = index.sequences();
        for _ in copies {
            let mut tally = bins.tally()?;
            for (original, sequence) in copier.sequences.iter().zip(&mut sequences) {
                let copy = sequence?.region(..)?.on_strand(region.strand)?;
                let copy = if original.is_closed { copy.circular() } else { copy };
                options.for_each_hit(copy, progress, tally.taker(&copy))?;
            }
            let mut sums = sums.lock().unwrap_or_else(PoisonError::into_inner);
            for ((sums, &own), count) in sums.iter_mut().zip(counts).zip(tally.into_counts()) {
                sums.add(i128::from(count) - i128::from(own));
            }
        }
        Ok(())
    };
    // A task for each thread, and not for each batch, bounds the copies that are held at once.
    let work = |_: usize| {
        let own = std::iter::repeat_with(|| next_batch.fetch_add(1, Relaxed));
        let outcome = own.take_while(|&batch| batch < batches).try_for_each(search_batch);
        outcome.inspect_err(|_| next_batch.store(batches, Relaxed))
    };
    let tasks = rayon::current_num_threads().min(batches as usize);
    (0..tasks).into_par_iter().with_max_len(1).try_for_each(work)?;

    let (sums, mut chances) =
        (sums.into_inner().unwrap_or_else(PoisonError::into_inner), Vec::new());
    reserve(&mut chances, counts.len())?;
    chances.extend(sums.iter().zip(counts).map(|(sums, &own)| sums.chance(own, options.shuffles)));
    Ok(chances)
}

impl Sums {
    fn add(&mut self, excess: i128) {
        self.excess += excess;
        self.squares += excess.unsigned_abs().pow(2);
        self.at_least += u64::from(excess >= 0);
        self.at_most += u64::from(excess <= 0);
    }

    fn chance(&self, own: u64, copies: u64) -> Chance {
        let (count, excess) = (copies as f64, self.excess as f64);
        let spread = (self.squares as f64 - excess * excess / count).max(0.0);
        Chance {
            expected: (self.excess + i128::from(own) * i128::from(copies)) as f64 / count,
            sd: (spread / (count - 1.0).max(1.0)).sqrt(),
            p_high: (1.0 + self.at_least as f64) / (1.0 + count),
            p_low: (1.0 + self.at_most as f64) / (1.0 + count),
        }
    }
}

/// The region's part of one sequence.
struct Original {
    makeup: Makeup,
    is_closed: bool,
    /// It follows from the place alone, so neither other regions nor other samples change a result.
    random: Random,
}

fn original(region: Region<'_>, id: u64, bins: Bins, seed: u64) -> Result<Original> {
    let (sequence, field) = region.field(id, Progress::default())?;
    let (mut makeup, mut letters) = (Makeup::default(), Vec::new());
    let cut = |span: Span, width: u64| {
        let starts = (span.start..span.end).step_by(width as usize);
        starts.map(move |start| Span::new(start, span.end.min(start + width)))
    };
    for window in cut(field.span, bins.width) {
        for chunk in field.tape.pieces(window).flat_map(|piece| cut(piece, CHUNK)) {
            letters.clear();
            append_masked(region.views, chunk, &mut letters)?;
            makeup.add(&letters)?;
        }
        makeup.cut();
    }
    let Range { start, end } = sequence.range_of(field.span);
    let keys = sequence.name().bytes().map(u64::from).chain([start, end]);
    Ok(Original {
        makeup,
        is_closed: field.is_closed,
        random: keys.fold(Random(seed), Random::keyed),
    })
}

struct Copier<'a> {
    region: Region<'a>,
    sequences: Vec<Original>,
    progress: Progress<'a>,
}

impl Copier<'_> {
    /// The index of the copies of these numbers, one after another.
    fn index(&self, copies: Range<u64>) -> Result<Index> {
        let options = BuildOptions::new().alphabet(Alphabet::Dna);
        let mut collector = Collector::new(options.pairing(self.region.views.text().pairing()));
        for copy in copies {
            for Original { makeup, random, .. } in &self.sequences {
                let number = collector.roster.count() as u64 + 1;
                collector.begin_residues(&number.to_string(), Some(number))?;
                makeup.shuffle(random.keyed(copy), &mut |letters| {
                    self.progress.advance(0).and_then(|()| collector.push_residues(letters))
                })?;
                collector.end_sequence()?;
            }
        }
        index_of(collector.finish()?)
    }
}
