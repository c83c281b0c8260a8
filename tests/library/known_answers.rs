//! Published examples, and cases whose answers are plain.

use palidx::{Builder, Index, Mode, Palindromes};

use crate::texts::REVCOMP;

/// 1-based and inclusive, as the sources give them.
fn listed(palindromes: Palindromes<'_>, k: usize) -> String {
    let spans = palindromes
        .take(k)
        .map(Result::unwrap)
        .map(|found| format!("{}-{}", found.start + 1, found.end));
    spans.collect::<Vec<_>>().join(" ")
}

fn dna(bases: &str) -> Index {
    Builder::new().add_sequence("dna", bases).unwrap().build().unwrap()
}

#[test]
fn the_running_example_of_the_paper() {
    let index = Builder::new().add_text("paper", "abababaabbaba").unwrap().build().unwrap();
    let top = |mode| listed(index.region("3-10").unwrap().palindromes(mode), 5);
    assert_eq!(top(Mode::Nested), "3-7 6-9 3-5 4-6 5-7");
    assert_eq!(top(Mode::Maximal), "3-7 6-9 3-5 5-7 9-10");
    assert_eq!(top(Mode::Disjoint), "3-7 9-10 8-8");
    assert_eq!(top(Mode::Prefixes), "3-7 3-5 3-3");
    assert_eq!(top(Mode::Suffixes), "9-10 10-10");
}

#[test]
fn the_restriction_sites_of_rosalind_revp() {
    let index = dna("TCAATGCATGCGGGTCTATATGCAT");
    assert_eq!(
        listed(index.whole().palindromes(Mode::Nested).min_length(4), 99),
        "4-9 6-11 20-25 5-8 7-10 17-20 18-21 21-24"
    );
}

#[test]
fn a_microsatellite_is_many_maximal_palindromes_and_one_disjoint() {
    let index = dna(&"AT".repeat(50));
    assert_eq!(index.whole().palindromes(Mode::Maximal).min_length(10).count(), 91);
    assert_eq!(listed(index.whole().palindromes(Mode::Disjoint).min_length(10), 99), "1-100");
}

#[test]
fn a_sequence_and_its_reverse_complement_are_one_palindrome() {
    let half = REVCOMP.noise(&mut fastrand::Rng::with_seed(5), 100_000, 4);
    let index = REVCOMP.index(&[&[half.clone(), REVCOMP.reflected(&half)].concat()]);
    assert_eq!(index.whole().longest().unwrap().unwrap().range(), 0..200_000);
    assert_eq!(
        index.region("1001-").unwrap().longest_prefix().unwrap().unwrap().range(),
        1000..199_000
    );
}

#[test]
fn some_dna_has_no_palindrome() {
    let split = Builder::new()
        .add_sequence("a", "GAA")
        .unwrap()
        .add_sequence("b", "TTC")
        .unwrap()
        .build()
        .unwrap();
    for index in [dna("AAAA"), dna("NNNN"), split] {
        assert_eq!(index.whole().longest().unwrap(), None);
    }
}

#[test]
fn phage_lambda() {
    let index = Builder::new().add_file("examples/data/lambda.fa.gz").unwrap().build().unwrap();
    assert_eq!(index.symbol_count(), 48_502);
    assert_eq!(
        listed(index.whole().palindromes(Mode::Maximal).min_length(14), 99),
        "20526-20539 41269-41282"
    );
}
