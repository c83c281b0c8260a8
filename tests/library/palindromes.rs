//! Every mode against brute force.

use std::ops::Range;

use fastrand::Rng;
use palidx::{BuildOptions, Builder, Index, Mode, Palindrome, Result};

use crate::brute_force;
use crate::texts::{KINDS, Kind, MIRROR, REVCOMP, random_range, wide};

pub const MODES: [Mode; 5] =
    [Mode::Nested, Mode::Maximal, Mode::Disjoint, Mode::Prefixes, Mode::Suffixes];

fn check(kind: Kind, index: &Index, text: &[char], range: Range<usize>, modes: &[Mode]) {
    let region = index.sequence_at(0).unwrap().region(wide(&range)).unwrap();
    region.prefetch();
    let span = |found: Palindrome| found.start as usize..found.end as usize;
    for &mode in modes {
        let expected = brute_force::ranked(text, range.clone(), kind.pairs, mode);
        let found: Vec<_> = region.palindromes(mode).map(|found| span(found.unwrap())).collect();
        let first = match mode {
            Mode::Prefixes => region.longest_prefix(),
            Mode::Suffixes => region.longest_suffix(),
            _ => region.longest(),
        };
        let context = || format!("{mode:?} in {range:?} of {:?}", String::from_iter(text));
        assert!(found == expected, "{}", context());
        assert_eq!(first.unwrap().map(span).as_ref(), expected.first(), "{}", context());
    }
}

fn check_every_range(kind: Kind, text: &[char], modes: &[Mode]) {
    let index = kind.index(&[text]);
    for start in 0..=text.len() {
        (start..=text.len()).for_each(|end| check(kind, &index, text, start..end, modes));
    }
}

#[test]
fn every_range_of_short_texts() {
    let mut random = Rng::with_seed(10);
    for kind in KINDS {
        for length in [0, 1, 2, 3, 9, 20, 33] {
            check_every_range(kind, &kind.noise(&mut random, length, 2), &MODES);
            check_every_range(kind, &kind.mixed(&mut random, length), &MODES);
        }
    }
}

#[test]
fn every_range_of_texts_with_long_palindromes() {
    let mut random = Rng::with_seed(11);
    for kind in [REVCOMP, MIRROR] {
        check_every_range(kind, &kind.patterned(&mut random, 100), &MODES);
        for _ in 0..2 {
            check_every_range(
                kind,
                &kind.patterned(&mut random, 160),
                &[Mode::Maximal, Mode::Prefixes, Mode::Suffixes],
            );
        }
    }
}

#[test]
fn random_ranges_of_periodic_fibonacci_zimin_and_nested_texts() {
    let mut random = Rng::with_seed(12);
    for kind in KINDS {
        for round in 0..30 {
            let length = random.usize(60..2500);
            let text = if round % 2 == 0 {
                kind.patterned(&mut random, length)
            } else {
                kind.mixed(&mut random, length)
            };
            let index = kind.index(&[&text]);
            index.verify().unwrap();
            for _ in 0..25 {
                let range = random_range(&mut random, length);
                // A periodic text has quadratically many nested palindromes.
                let modes = if range.len() < 400 { &MODES[..] } else { &MODES[1..] };
                check(kind, &index, &text, range, modes);
            }
        }
    }
}

#[test]
fn edges_in_a_fibonacci_word_whose_series_tree_outgrows_its_micro_trees() {
    let (mut text, mut shorter) = (vec!['A', 'C'], vec!['A']);
    while text.len() < 25_000 {
        (text, shorter) = ([text.clone(), shorter].concat(), text);
    }
    let index = MIRROR.index(&[&text]);
    let mut random = Rng::with_seed(17);
    for _ in 0..150 {
        check(
            MIRROR,
            &index,
            &text,
            random_range(&mut random, text.len()),
            &[Mode::Prefixes, Mode::Suffixes],
        );
    }
}

#[test]
fn ranges_that_reach_every_level_of_the_heap() {
    let mut random = Rng::with_seed(13);
    for kind in [REVCOMP, MIRROR] {
        let mut text = Vec::new();
        while text.len() < 300_000 {
            let (quiet, busy) = (random.usize(..30_000), random.usize(..600));
            text.extend(
                [kind.noise(&mut random, quiet, 4), kind.mixed(&mut random, busy)].concat(),
            );
        }
        let index = kind.index(&[&text]);
        check(kind, &index, &text, 0..text.len(), &[Mode::Nested]);
        for _ in 0..100 {
            check(kind, &index, &text, random_range(&mut random, text.len()), &[Mode::Maximal]);
        }
    }
}

#[test]
fn the_whole_index_ranks_all_sequences_and_joins_none() {
    let mut random = Rng::with_seed(14);
    for kind in KINDS {
        let mut texts: Vec<Vec<char>> = [0, 63, 0, 64, 200, 1, 127, 130]
            .map(|length| kind.patterned(&mut random, length))
            .into();
        texts.push(kind.reflected(&texts[7]));
        let index = kind.index(&texts.iter().map(Vec::as_slice).collect::<Vec<_>>());
        for mode in [Mode::Nested, Mode::Maximal, Mode::Disjoint] {
            let of_one = |(id, text): (usize, &Vec<char>)| {
                brute_force::ranked(text, 0..text.len(), kind.pairs, mode)
                    .into_iter()
                    .map(move |span| (id, wide(&span)))
            };
            let mut expected: Vec<_> = texts
                .iter()
                .enumerate()
                .flat_map(of_one)
                .filter(|(_, span)| span.end - span.start >= 3)
                .collect();
            expected.sort_by_key(|(_, span)| std::cmp::Reverse(span.end - span.start));
            let found = index
                .whole()
                .palindromes(mode)
                .min_length(3)
                .map(|found| found.map(|found| (found.sequence, found.range())));
            assert!(found.collect::<Result<Vec<_>>>().unwrap() == expected, "{kind:?} {mode:?}");
        }
    }
}

#[test]
fn a_result_finds_its_sequence_among_many() {
    let add = |builder: Builder, number: usize| {
        builder
            .add_sequence(&format!("s{number}"), if number % 1000 == 999 { "GAATTC" } else { "" })
            .unwrap()
    };
    let index = (0..140_000).fold(Builder::new(), add).build().unwrap();
    let found: Vec<usize> =
        index.whole().palindromes(Mode::Maximal).map(|found| found.unwrap().sequence).collect();
    assert_eq!(found, (999..140_000).step_by(1000).collect::<Vec<_>>());
    assert_eq!(index.sequence("s139999").unwrap().id(), 139_999);
}

#[test]
fn letters_come_back_as_they_went_in() {
    let mut random = Rng::with_seed(15);
    for kind in KINDS {
        let text = kind.mixed(&mut random, 5000);
        let index = kind.index(&[&text[..77], &text]);
        for _ in 0..200 {
            let range = random_range(&mut random, text.len());
            let expected = match kind.alphabet {
                palidx::Alphabet::Bytes => {
                    text[range.clone()].iter().map(|&byte| byte as u8).collect()
                }
                _ => String::from_iter(&text[range.clone()]).into_bytes(),
            };
            assert_eq!(index.sequence_at(1).unwrap().letters(wide(&range)).unwrap(), expected);
        }
    }
}

#[test]
fn an_alphabet_of_thousands_of_characters() {
    let arm: String = ('\u{4e00}'..).take(5000).collect();
    let text = format!("x{arm}{}", arm.chars().rev().collect::<String>());
    let index = Builder::new().add_text("wide", &text).unwrap().build().unwrap();
    assert_eq!(index.whole().longest().unwrap().unwrap().range(), 1..10_001);
    assert_eq!(index.sequence_at(0).unwrap().letters(..).unwrap(), text.as_bytes());
}

#[test]
fn soft_masked_bases_are_barriers_on_request() {
    let mut random = Rng::with_seed(16);
    let mut text = REVCOMP.mixed(&mut random, 3000);
    for _ in 0..12 {
        let range = random_range(&mut random, 300);
        let shift = random.usize(..2700);
        text[shift..][range].iter_mut().for_each(char::make_ascii_lowercase);
    }
    let builder = Builder::with_options(BuildOptions::new().skip_lowercase(true));
    let index = builder.add_sequence("masked", String::from_iter(&text)).unwrap().build().unwrap();
    check(REVCOMP, &index, &text, 0..text.len(), &MODES);
    assert_eq!(
        index.sequence_at(0).unwrap().letters(..).unwrap(),
        String::from_iter(&text).to_uppercase().as_bytes()
    );
}

#[test]
fn short_palindromes_rank_alike_on_both_sides_of_the_narrow_limit() {
    let mut random = Rng::with_seed(18);
    for kind in KINDS {
        let text = kind.noise(&mut random, 2400, 2);
        let index = kind.index(&[&text]);
        for range in [0..2048, 0..2049, 63..2048, 64..2112, 65..2113, 511..1025, 0..2400] {
            check(kind, &index, &text, range, &[Mode::Nested, Mode::Maximal]);
        }
    }
}
