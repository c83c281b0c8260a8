//! Times the library's queries on one thread beside their baselines, and prints one
//! `name<TAB>nanoseconds` line for each. `benches/run` calls it and makes the table.

mod baselines;

use std::hint::black_box;
use std::time::Instant;

use palidx::{Index, Mode, Result, Sequence};

const ROUNDS: usize = 7;

fn main() -> Result<()> {
    let paths: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let [bacterium, chromosome] = &paths[..] else {
        eprintln!("this benchmark needs two indexes; run benches/run, which makes them");
        return Ok(());
    };
    longest(Index::open(bacterium)?.sequence_at(0)?)?;
    top_k(Index::open(chromosome)?.sequence_at(0)?)
}

/// Prints the median time per item of several rounds.
fn report(name: &str, items: usize, mut round: impl FnMut() -> u64) {
    let mut times = [0.0; ROUNDS].map(|_| {
        let started = Instant::now();
        black_box(round());
        started.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    println!("{name}\t{:.1}", times[ROUNDS / 2] * 1e9 / items as f64);
}

fn random_starts(sequence: Sequence<'_>, width: usize, count: usize) -> Vec<usize> {
    let mut random = fastrand::Rng::with_seed(6);
    (0..count).map(|_| random.usize(..sequence.len() as usize - width)).collect()
}

fn longest(sequence: Sequence<'_>) -> Result<()> {
    let codes = baselines::encode(&sequence.letters(..)?);
    let table = baselines::SparseTable::new(&codes);
    for width in [100, 1_000, 10_000, 1_000_000] {
        let starts = random_starts(sequence, width, 500_000);
        let ours = |start: usize| {
            let found = sequence
                .region(start as u64..(start + width) as u64)
                .and_then(|region| region.longest());
            found.expect("the index is whole").map_or(0, |palindrome| palindrome.length())
        };
        for &start in &starts {
            assert_eq!(
                [table.longest(start, start + width), table.longest_capped(start, start + width)],
                [ours(start); 2]
            );
        }
        report(&format!("longest {width}"), starts.len(), || {
            starts.iter().map(|&start| ours(start)).sum()
        });
        report(&format!("table {width}"), starts.len(), || {
            starts.iter().map(|&start| table.longest(start, start + width)).sum()
        });
        report(&format!("capped {width}"), starts.len(), || {
            starts.iter().map(|&start| table.longest_capped(start, start + width)).sum()
        });
        if width == 10_000 {
            let mut radii = Vec::new();
            let mut direct = |start: usize| {
                baselines::manacher(&codes[start..start + width], &mut radii);
                2 * u64::from(radii.iter().copied().max().unwrap_or(0))
            };
            let few = &starts[..2_000];
            assert!(few.iter().all(|&start| direct(start) == ours(start)));
            report(&format!("manacher {width}"), few.len(), || {
                few.iter().map(|&start| direct(start)).sum()
            });
        }
    }
    Ok(())
}

/// Each k is timed on random 20 Mb regions, and on the whole sequence again and again.
fn top_k(sequence: Sequence<'_>) -> Result<()> {
    const WIDTH: usize = 20_000_000;
    const RESULTS: usize = 4_000_000;
    for k in [10, 100, 1_000, 10_000, 100_000, 1_000_000] {
        let starts = random_starts(sequence, WIDTH, RESULTS / k);
        let regions =
            starts.iter().map(|&start| sequence.region(start as u64..(start + WIDTH) as u64));
        for (name, regions) in [
            ("top", regions.collect::<Result<Vec<_>>>()?),
            ("top-whole", vec![sequence.region(..)?; RESULTS / k]),
        ] {
            report(&format!("{name} {k}"), RESULTS, || {
                let results =
                    regions.iter().flat_map(|region| region.palindromes(Mode::Nested).take(k));
                results.map(|found| found.expect("the index is whole").start).sum()
            });
        }
    }
    Ok(())
}
