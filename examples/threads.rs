//! Builds an index once, opens it, and queries it from several threads, with no lock.
//!
//!     cargo run --example threads

use palidx::{Builder, Index, Palindrome, Result};

const GENOME: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/lambda.fa.gz");
const THREADS: u64 = 4;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("lambda.palidx");
    Builder::new().add_file(GENOME)?.save(&path)?;

    let index = Index::open(&path)?;
    std::thread::scope(|scope| {
        let index = &index;
        let workers: Vec<_> =
            (0..THREADS).map(|part| scope.spawn(move || longest_in(index, part))).collect();
        for (part, worker) in (1..).zip(workers) {
            if let Some(longest) = worker.join().expect("a query never panics")? {
                println!("quarter {part}: {} bp at {}", longest.length(), longest.start + 1);
            }
        }
        Ok(())
    })
}

fn longest_in(index: &Index, part: u64) -> Result<Option<Palindrome>> {
    let genome = index.sequence_at(0)?;
    let width = genome.len().div_ceil(THREADS);
    genome.region(part * width..(part + 1) * width)?.longest()
}
