//! Rankings on circles, on the minus strand and without simple repeats, against brute force.

use std::cmp::Reverse;
use std::ops::Range;

use fastrand::Rng;
use palidx::{Alphabet, Error, Mode, Palindromes, Strand};

use crate::brute_force::{self, circle_ranked, is_simple};
use crate::palindromes::MODES;
use crate::texts::{KINDS, MIRROR, PROTEIN, REVCOMP};
use crate::view::View;

fn spans(ranking: Palindromes<'_>) -> Vec<Range<usize>> {
    ranking.map(Result::unwrap).map(|found| found.start as usize..found.end as usize).collect()
}

#[test]
fn every_mode_of_every_view() {
    let mut random = Rng::with_seed(70);
    let (mut crossing, mut simple) = (0, 0);
    for kind in KINDS.into_iter().chain([REVCOMP, MIRROR]) {
        for round in 0..60 {
            let length = if round < 30 { 1 + round / 2 } else { random.usize(16..200) };
            let mut sequence = if round % 2 == 0 {
                kind.patterned(&mut random, length)
            } else {
                kind.mixed(&mut random, length)
            };
            sequence.rotate_left(random.usize(..length));
            let index = kind.index(&[&sequence[..random.usize(..length)], &sequence]);
            for _ in 0..5 {
                let view = View::random(&mut random, kind, length);
                let (region, text) = (view.region(&index), view.text(&sequence));
                let skip_simple = kind.alphabet == Alphabet::Dna && random.u8(..3) == 0;
                for mode in MODES {
                    let mut expected = match view.is_closed() {
                        true => circle_ranked(&text, kind.pairs, mode),
                        false => brute_force::ranked(&text, 0..text.len(), kind.pairs, mode),
                    };
                    let first = expected.first().map(|span| view.place(span.clone()).start as u64);
                    if mode == Mode::Nested {
                        assert_eq!(region.longest().unwrap().map(|found| found.start), first);
                    }
                    let (all, twice) = (expected.len(), text.repeat(2));
                    expected.retain(|span| {
                        !skip_simple || !is_simple(&twice[span.start..][..span.len().div_ceil(2)])
                    });
                    simple += all - expected.len();
                    let expected: Vec<_> =
                        expected.into_iter().map(|span| view.place(span)).collect();
                    let found = spans(region.palindromes(mode).skip_simple(skip_simple).unwrap());
                    assert!(
                        found == expected,
                        "{mode:?} {view:?} {:?}",
                        String::from_iter(&sequence)
                    );
                    crossing += found.iter().filter(|span| span.end > length).count();
                }
            }
        }
    }
    assert!(crossing > 10_000 && simple > 10_000, "{crossing} {simple}");
}

#[test]
fn rotating_a_circle_only_shifts_its_palindromes() {
    let mut random = Rng::with_seed(71);
    for kind in [REVCOMP, MIRROR] {
        for round in 0..12 {
            let length = random.usize(1000..6000);
            let mut text = if round % 2 == 0 {
                kind.patterned(&mut random, length)
            } else {
                kind.mixed(&mut random, length)
            };
            let mut turned = 0;
            let mut shifted_back = |turn: usize| {
                text.rotate_left(turn);
                turned += turn;
                let found =
                    spans(kind.index(&[&text]).whole().circular().palindromes(Mode::Maximal));
                let mut found: Vec<_> =
                    found.iter().map(|span| ((span.start + turned) % length, span.len())).collect();
                found.sort_unstable();
                found
            };
            let first = shifted_back(0);
            assert!(!first.is_empty());
            (0..3).for_each(|_| assert!(shifted_back(random.usize(..length)) == first));
        }
    }
}

#[test]
fn a_whole_index_of_circles_is_ranked_as_one() {
    let mut random = Rng::with_seed(72);
    let texts = [0, 9, 40, 1, 40, 130].map(|length| MIRROR.patterned(&mut random, length));
    let index = MIRROR.index(&texts.each_ref().map(Vec::as_slice));
    for mode in [Mode::Nested, Mode::Maximal, Mode::Disjoint] {
        let of_one = |(id, text): (usize, &Vec<char>)| {
            circle_ranked(text, MIRROR.pairs, mode).into_iter().map(move |span| (id, span))
        };
        let mut expected: Vec<_> =
            texts.iter().enumerate().flat_map(of_one).filter(|(_, span)| span.len() >= 3).collect();
        expected.sort_by_key(|(_, span)| Reverse(span.len()));
        let found = index.whole().circular().palindromes(mode).min_length(3).map(Result::unwrap);
        assert!(
            found
                .map(|found| (found.sequence, found.start as usize..found.end as usize))
                .eq(expected)
        );
    }
}

#[test]
fn a_long_arm_is_judged_by_evenly_spaced_triplets() {
    let mut random = Rng::with_seed(73);
    let mut verdicts = [0, 0];
    for _ in 0..200 {
        let length = random.usize(100..3000);
        let (plain, symbols) = (random.usize(..length), random.usize(2..5));
        let text = [
            REVCOMP.mixed(&mut random, length - plain),
            REVCOMP.noise(&mut random, plain, symbols),
        ]
        .concat();
        let view = View::random(&mut random, REVCOMP, length);
        let verdict = view.region(&REVCOMP.index(&[&text])).is_simple().unwrap();
        assert_eq!(verdict, is_simple(&view.text(&text)));
        verdicts[usize::from(verdict)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
    let protein = PROTEIN.index(&[&['M', 'K']]);
    assert!(matches!(
        protein.whole().palindromes(Mode::Nested).skip_simple(true),
        Err(Error::Options { .. })
    ));
}

#[test]
fn regions_cross_the_origin_and_flanks_grow_across_it() {
    let index = REVCOMP.index(&[&"TTCCGCAAAAAAAAGCGGAA".chars().collect::<Vec<_>>()]);
    let region = |notation: &str| index.circular_region(notation).unwrap();
    assert_eq!(region("s0").longest().unwrap().unwrap().range(), 14..26);
    for (notation, flank, expected) in [
        ("s0:18-3", 0, 17..23),
        ("s0:18-23", 0, 17..23),
        ("s0:22-23", 0, 1..3),
        ("s0:5-4", 0, 4..24),
        ("s0:5-99", 0, 4..24),
        ("s0:2-3", 4, 17..27),
        ("s0:19-20", 4, 14..24),
        ("s0:2-3", 9, 0..20),
        ("s0:2-3", u64::MAX, 0..20),
    ] {
        let region = if flank == 0 { region(notation) } else { region(notation).flanked(flank) };
        assert_eq!(region.range(), expected, "{notation}");
    }
    let mut letters = Vec::new();
    region("s0:17-2").on_strand(Strand::Reverse).unwrap().append_letters(&mut letters).unwrap();
    assert_eq!(letters, b"AATTCC");
    let rows =
        index.read_regions("regions", "s0\t17\t3\ns0\t17\t23\ns0:18-3\n".as_bytes()).unwrap();
    assert!(rows.circular(true).map(|row| row.unwrap().region.range()).eq(vec![17..23; 3]));
    assert!(index.region("s0:18-3").is_err());
}
