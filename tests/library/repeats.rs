//! The repeat search against brute force.

use std::ops::Range;

use fastrand::Rng;
use palidx::{Error, Index, Pairing, Region, RepeatOptions};

use crate::brute_force::{self, Stem};
use crate::texts::{KINDS, Kind, MIRROR, REVCOMP, TEXT, random_range, wide};

#[derive(Clone, Copy, Debug, Default)]
struct Search {
    arm: usize,
    min_spacer: usize,
    spacer: usize,
    mismatches: usize,
    wobble: bool,
}

fn search(arm: usize, spacer: usize, mismatches: usize) -> Search {
    Search { arm, spacer, mismatches, ..Search::default() }
}

fn found(region: Region<'_>, search: Search) -> Vec<Stem> {
    let options = RepeatOptions::new()
        .min_arm(search.arm as u64)
        .min_spacer(search.min_spacer as u64)
        .max_spacer(search.spacer as u64)
        .max_mismatches(search.mismatches as u64)
        .wobble(search.wobble);
    let repeats = region.repeats(&options).unwrap().map(Result::unwrap);
    repeats
        .map(|one| {
            [one.start, one.end, one.arm, one.spacer, one.mismatches]
                .map(|number| number as usize)
                .into()
        })
        .collect()
}

/// Returns the number of repeats, so that a test can show that it met some.
fn check(kind: Kind, index: &Index, text: &[char], range: Range<usize>, search: Search) -> usize {
    let pairs = if search.wobble { brute_force::wobble } else { kind.pairs };
    let mut expected = brute_force::repeats(
        text,
        range.clone(),
        pairs,
        search.arm,
        search.spacer,
        search.mismatches,
    );
    expected.retain(|&(.., spacer, _)| spacer >= search.min_spacer);
    let sequence = index.sequence_at(index.sequence_count() - 1).unwrap();
    assert!(
        found(sequence.region(wide(&range)).unwrap(), search) == expected,
        "{search:?} in {range:?} of {kind:?}"
    );
    expected.len()
}

/// Writes a hairpin with a few mismatches over the text around `centre`.
fn plant(
    kind: Kind,
    random: &mut Rng,
    text: &mut [char],
    centre: usize,
    arm: usize,
    spacer: usize,
) {
    let (left, right) = (centre - spacer / 2, centre + spacer.div_ceil(2));
    let reflected = kind.reflected(&text[left - arm..left]);
    text[right..right + arm].copy_from_slice(&reflected);
    for _ in 0..random.usize(..4) {
        text[right + random.usize(..arm)] = kind.noise(random, 1, 4)[0];
    }
}

#[test]
fn random_searches_of_patterned_texts() {
    let mut random = Rng::with_seed(20);
    let mut total = 0;
    for kind in KINDS {
        for _ in 0..25 {
            let length = random.usize(2..800);
            let text = kind.mixed(&mut random, length);
            let index = kind.index(&[&text[..random.usize(..length)], &text]);
            for round in 0..10 {
                let spacer = [0, 1, 2, 7, 20, 127, 130, 300][random.usize(..8)];
                let search = Search {
                    arm: [1, 2, 4, 8, 12, 17, 33, 64, 70][random.usize(..9)],
                    min_spacer: if random.u8(..4) == 0 { random.usize(..=spacer) } else { 0 },
                    spacer,
                    mismatches: [0, 0, 0, 1, 2, 3, 4, 5, 15, 32][random.usize(..10)],
                    wobble: kind.pairing == Pairing::Revcomp && random.u8(..3) == 0,
                };
                let range = if round == 0 { 0..length } else { random_range(&mut random, length) };
                total += check(kind, &index, &text, range, search);
            }
        }
    }
    assert!(total > 10_000);
}

#[test]
fn hairpins_that_cross_word_and_tile_edges() {
    const TILE: usize = 65_536;
    let mut random = Rng::with_seed(21);
    for kind in [REVCOMP, MIRROR] {
        let mut text = kind.noise(&mut random, 2 * TILE + 3000, 4);
        for centre in (900..text.len() - 900).step_by(1531).chain([TILE - 1, 2 * TILE + 1]) {
            let (arm, spacer) = (random.usize(12..200), random.usize(..140));
            plant(kind, &mut random, &mut text, centre, arm, spacer);
        }
        let index = kind.index(&[&text]);
        for search in [search(12, 140, 0), search(30, 70, 5)] {
            assert!(check(kind, &index, &text, 7..text.len() - 5, search) > 20);
        }
    }
}

#[test]
fn a_spacer_of_thousands() {
    let mut random = Rng::with_seed(22);
    let mut text = REVCOMP.noise(&mut random, 6000, 4);
    text[1500..4400].fill('N');
    plant(REVCOMP, &mut random, &mut text, 3000, 90, 4001);
    assert!(check(REVCOMP, &REVCOMP.index(&[&text]), &text, 0..6000, search(20, 100_000, 1)) > 0);
}

#[test]
fn perfect_repeats_from_the_index_include_those_around_a_barrier() {
    let text: Vec<char> = "TTGACTGCATNTACGTCAGCC".chars().collect();
    let index = MIRROR.index(&[&text]);
    assert_eq!(found(index.whole(), search(8, 1, 0)), [(2, 19, 8, 1, 0)]);
}

#[test]
fn long_arms_have_no_cap() {
    let text: Vec<char> = "AT".repeat(50_000).chars().collect();
    let repeats = found(REVCOMP.index(&[&text]).whole(), search(10, 20, 0));
    assert_eq!(repeats.len(), 100_000 - 19);
    assert!(repeats.contains(&(0, 100_000, 50_000, 0, 0)));
}

#[test]
fn the_faults_of_other_tools() {
    let cases: [(&str, Search, &[Stem]); 9] = [
        ("GACTGCAAAAAGCAGTC", search(5, 5, 1), &[(0, 17, 6, 5, 0)]),
        ("GTCTGCACAAAAAGTGCAGGC", search(6, 5, 1), &[(0, 21, 8, 5, 1)]),
        ("GACAACGTCAAAAGACGAAGTC", search(7, 4, 2), &[(0, 22, 9, 4, 2)]),
        ("GACCAAAAAAAAAAGGTC", search(4, 10, 0), &[(0, 18, 4, 10, 0)]),
        ("GACCAAAAAAAAAAGGTC", search(4, 9, 0), &[]),
        ("GGGCAAAAGTCC", search(4, 4, 0), &[]),
        ("GGGCAAAAGTCC", Search { wobble: true, ..search(4, 4, 0) }, &[(0, 12, 4, 4, 0)]),
        ("GACTGCANNNTGCAGTC", search(6, 3, 0), &[(0, 17, 7, 3, 0)]),
        (&"N".repeat(10_000), search(1, 100, 5), &[]),
    ];
    for (dna, search, expected) in cases {
        assert_eq!(
            found(REVCOMP.index(&[&dna.chars().collect::<Vec<_>>()]).whole(), search),
            expected,
            "{dna}"
        );
    }
}

#[test]
fn senseless_options_are_refused_by_name() {
    let index = TEXT.index(&[&['a', 'a']]);
    let options = RepeatOptions::new();
    for (options, named) in [
        (options.wobble(true), "`wobble"),
        (options.min_arm(0), "`min_arm"),
        (options.min_spacer(5).max_spacer(4), "`min_spacer"),
        (options.max_spacer(100_001), "100,000"),
        (options.max_mismatches(33), "32"),
    ] {
        let error = index.whole().repeats(&options).unwrap_err();
        assert!(
            matches!(error, Error::Options { .. }) && error.to_string().contains(named),
            "{error}"
        );
    }
    assert_eq!(index.whole().repeats(&options.min_arm(u64::MAX)).unwrap().count(), 0);
}
