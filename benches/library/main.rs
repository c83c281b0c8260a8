//! Times the library's queries on one thread beside their baselines, and prints one
//! `name<TAB>nanoseconds` line for each. `benches/run` calls it and makes the table.

mod baselines;

use std::cell::RefCell;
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

/// A name, a number of items, and one round of work on them.
type Contender<'a> = (String, usize, Box<dyn Fn() -> u64 + 'a>);

/// Prints each one's median time per item. They take turns, so that drift affects all alike.
fn race(contenders: &[Contender<'_>]) {
    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..ROUNDS {
        for ((_, items, round), times) in contenders.iter().zip(&mut times) {
            let started = Instant::now();
            black_box(round());
            times.push(started.elapsed().as_secs_f64() * 1e9 / *items as f64);
        }
    }
    for ((name, ..), mut times) in contenders.iter().zip(times) {
        times.sort_by(f64::total_cmp);
        println!("{name}\t{:.1}", times[ROUNDS / 2]);
    }
}

fn over<'a>(name: String, starts: &'a [usize], query: impl Fn(usize) -> u64 + 'a) -> Contender<'a> {
    (name, starts.len(), Box::new(move || starts.iter().map(|&start| query(start)).sum()))
}

fn random_starts(sequence: Sequence<'_>, width: usize, count: usize) -> Vec<usize> {
    let mut random = fastrand::Rng::with_seed(6);
    (0..count).map(|_| random.usize(..sequence.len() as usize - width)).collect()
}

fn longest(sequence: Sequence<'_>) -> Result<()> {
    let codes = baselines::encode(&sequence.letters(..)?);
    let table = baselines::SparseTable::new(&codes);
    let radii = RefCell::new(Vec::new());
    for width in [100, 10_000, 1_000_000] {
        let ours = |start: usize| {
            let region = sequence.region(start as u64..(start + width) as u64);
            let found = region.and_then(|region| region.longest()).expect("the index is whole");
            found.map_or(0, |palindrome| palindrome.length())
        };
        let usual = |start: usize| table.longest(start, start + width);
        let capped = |start: usize| table.longest_capped(start, start + width);
        let direct = |start: usize| {
            let radii = &mut radii.borrow_mut();
            baselines::manacher(&codes[start..start + width], radii);
            2 * u64::from(radii.iter().copied().max().unwrap_or(0))
        };
        let starts = random_starts(sequence, width, 500_000);
        let few = &starts[..starts.len().min(10_000_000 / width)];
        assert!(starts.iter().all(|&start| [usual(start), capped(start)] == [ours(start); 2]));
        assert!(few.iter().all(|&start| direct(start) == ours(start)));
        race(&[
            over(format!("longest {width}"), &starts, ours),
            over(format!("table {width}"), &starts, usual),
            over(format!("capped {width}"), &starts, capped),
            over(format!("manacher {width}"), few, direct),
        ]);
    }
    Ok(())
}

/// Each k is timed on random 20 Mb regions, and on the whole sequence again and again.
fn top_k(sequence: Sequence<'_>) -> Result<()> {
    const WIDTH: usize = 20_000_000;
    const RESULTS: usize = 2_000_000;
    let mut contenders: Vec<Contender<'_>> = Vec::new();
    for k in [10, 100, 1_000, 10_000, 100_000, 1_000_000] {
        let starts = random_starts(sequence, WIDTH, RESULTS / k);
        let parts =
            starts.iter().map(|&start| sequence.region(start as u64..(start + WIDTH) as u64));
        let wholes = vec![sequence.region(..)?; RESULTS / k];
        for (name, regions) in [("top", parts.collect::<Result<_>>()?), ("top-whole", wholes)] {
            let round = move || {
                let results = regions.iter().flat_map(|one| one.palindromes(Mode::Nested).take(k));
                results.map(|found| found.expect("the index is whole").start).sum()
            };
            contenders.push((format!("{name} {k}"), RESULTS, Box::new(round)));
        }
    }
    race(&contenders);
    Ok(())
}
