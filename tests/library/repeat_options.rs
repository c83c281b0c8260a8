//! The repeat search with its options combined, and on the texts that stretch its streaming.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fastrand::Rng;
use palidx::{Alphabet, Error, Index, Pairing, Repeat, RepeatOptions};

use crate::brute_force::{self, Stem, is_simple};
use crate::texts::{KINDS, Kind, MIRROR, REVCOMP};
use crate::view::View;

#[derive(Clone, Copy, Debug, Default)]
struct Search {
    /// The arm, the spacer and the mismatches.
    bounds: [usize; 3],
    wobble: bool,
    iupac: bool,
    skip_simple: bool,
}

impl Search {
    fn options(self) -> RepeatOptions {
        let [arm, spacer, mismatches] = self.bounds.map(|bound| bound as u64);
        let options =
            RepeatOptions::new().min_arm(arm).max_spacer(spacer).max_mismatches(mismatches);
        options.wobble(self.wobble).iupac(self.iupac).skip_simple(self.skip_simple)
    }
}

fn stem(one: Repeat) -> Stem {
    [one.start, one.end, one.arm, one.spacer, one.mismatches].map(|number| number as usize).into()
}

/// Checks the listing and its top five, and returns its length.
fn check(kind: Kind, index: &Index, sequence: &[char], view: &View, search: Search) -> usize {
    let bases = if search.wobble { brute_force::wobble } else { kind.pairs };
    let pairs =
        |left, right| bases(left, right) || search.iupac && brute_force::iupac(bases, left, right);
    let (text, [arm, spacer, mismatches]) = (view.text(sequence), search.bounds);
    let mut expected = match view.is_closed() {
        true => brute_force::circle_repeats(&text, pairs, search.bounds),
        false => brute_force::repeats(&text, 0..text.len(), pairs, arm, spacer, mismatches),
    };
    let twice = text.repeat(2);
    expected.retain(|&(start, _, arm, ..)| {
        !search.skip_simple || !is_simple(&twice[start..start + arm])
    });
    for (start, end, ..) in &mut expected {
        let placed = view.place(*start..*end);
        (*start, *end) = (placed.start, placed.end);
    }
    let repeats = || view.region(index).repeats(&search.options()).unwrap();
    let context = format!("{search:?} {view:?} {kind:?}");

    expected.sort_by_key(|&(_, _, arm, ..)| Reverse(arm));
    assert!(
        repeats().top(5).unwrap().into_iter().map(stem).eq(expected.iter().copied().take(5)),
        "{context}"
    );
    expected.sort_by_key(|&found| (found.0 < view.range.start, found));
    assert!(repeats().map(Result::unwrap).map(stem).eq(expected.iter().copied()), "{context}");
    expected.len()
}

fn sprinkle_codes(random: &mut Rng, text: &mut [char], count: usize) {
    for _ in 0..count {
        text[random.usize(..text.len())] =
            random.choice("RYSWKMBDHVN".chars().collect::<Vec<_>>()).unwrap();
    }
}

#[test]
fn options_alone_and_combined() {
    let mut random = Rng::with_seed(80);
    let mut total = 0;
    for kind in KINDS.into_iter().chain([REVCOMP, REVCOMP, MIRROR]) {
        let is_dna = kind.alphabet == Alphabet::Dna;
        for round in 0..16 {
            let length = if round < 5 { random.usize(1..20) } else { random.usize(20..500) };
            let mut text = kind.mixed(&mut random, length);
            text.rotate_left(random.usize(..length));
            sprinkle_codes(
                &mut random,
                &mut text,
                if is_dna { round % 3 * length / 20 } else { 0 },
            );
            let index = kind.index(&[&text[..random.usize(..length)], &text]);
            for _ in 0..8 {
                let mut pick = |choices: &[usize]| choices[random.usize(..choices.len())];
                let search = Search {
                    bounds: [
                        pick(&[1, 3, 8, 8, 20, 65]),
                        pick(&[0, 0, 1, 1, 7, 130]),
                        pick(&[0, 0, 0, 1, 4]),
                    ],
                    wobble: kind.pairing == Pairing::Revcomp && pick(&[0, 0, 1]) == 1,
                    iupac: is_dna && random.bool(),
                    skip_simple: is_dna && random.u8(..4) == 0,
                };
                total +=
                    check(kind, &index, &text, &View::random(&mut random, kind, length), search);
            }
        }
    }
    assert!(total > 10_000);
}

#[test]
fn tandem_repeats_of_any_short_unit_with_defects() {
    let mut random = Rng::with_seed(81);
    for round in 0..40 {
        let kind = [REVCOMP, MIRROR][round % 2];
        let mut text = Vec::new();
        for _ in 0..random.usize(1..3) {
            let size = [1, 1, 2, 3, 9, 40, 128][random.usize(..7)];
            let half = kind.noise(&mut random, size, 4);
            let unit = match random.u8(..5) {
                0 => "GT".chars().collect(),
                1 => "RYT".chars().collect(),
                _ => [kind.reflected(&half), half].concat(),
            };
            text.extend(unit.iter().cycle().take(random.usize(1200..2000)));
        }
        let (length, defects) = (text.len(), random.usize(..3));
        sprinkle_codes(&mut random, &mut text, defects);
        let search = Search {
            bounds: [10, random.usize(..4), random.usize(..3)],
            wobble: kind.pairing == Pairing::Revcomp && random.bool(),
            iupac: round % 8 < 2,
            skip_simple: false,
        };
        check(kind, &kind.index(&[&text]), &text, &View::random(&mut random, kind, length), search);
    }
}

/// Wide spacers make small tiles, so these have many, with arms that reach back across several.
#[test]
fn long_arms_from_far_tiles_come_in_their_place() {
    let mut random = Rng::with_seed(82);
    for (kind, is_circular) in [(REVCOMP, false), (MIRROR, true)] {
        let arm = kind.noise(&mut random, 9000, 4);
        let mut text = [kind.noise(&mut random, 2000, 4), kind.reflected(&arm), arm].concat();
        text[1500] = 'R';
        text.rotate_left(if is_circular { 5000 } else { 0 });
        let search = Search { bounds: [9, 8200, 1], iupac: false, ..Search::default() };
        assert!(
            check(
                kind,
                &kind.index(&[&text]),
                &text,
                &View::whole(text.len(), is_circular),
                search
            ) > 1000
        );
    }
}

#[test]
fn perfect_repeats_come_from_the_index_only_where_it_has_them() {
    let mut random = Rng::with_seed(83);
    for kind in [REVCOMP, MIRROR] {
        let mut text = Vec::new();
        while text.len() < 280_000 {
            let (arm, quiet) = (kind.noise(&mut random, 30, 4), random.usize(..3000));
            text.extend([kind.reflected(&arm), arm, kind.noise(&mut random, quiet, 4)].concat());
        }
        text[10] = 'B';
        text.rotate_left(17);
        let (index, spacer) =
            (kind.index(&[&text[..99], &text]), usize::from(kind.pairing == Pairing::Mirror));
        for (is_circular, iupac) in [(true, true), (true, false), (false, true)] {
            let search = Search { bounds: [12, spacer, 0], iupac, ..Search::default() };
            assert!(
                check(kind, &index, &text, &View::whole(text.len(), is_circular), search) > 100
            );
        }
    }
}

/// More hits than are ever held, nearly all of them far from their centres.
#[test]
fn a_long_tandem_repeat_streams_in_order() {
    const LENGTH: u64 = 1_500_000;
    let text: Vec<char> = "GT".chars().cycle().take(LENGTH as usize).collect();
    let index = REVCOMP.index(&[&text]);
    let options = RepeatOptions::new().wobble(true);
    let found = |region: palidx::Region<'_>| {
        region.repeats(&options).unwrap().map(|one| one.unwrap().range()).collect::<Vec<_>>()
    };
    let from_start = (10..=LENGTH / 2).map(|arm| 0..2 * arm);
    let to_end = (1..=LENGTH / 2 - 10).map(|cut| 2 * cut..LENGTH);
    assert!(found(index.whole()).into_iter().eq(from_start.chain(to_end)));
    assert!(
        found(index.whole().circular())
            .into_iter()
            .eq((0..LENGTH).map(|start| start..start + LENGTH))
    );
}

#[test]
fn progress_counts_each_symbol_once_and_can_stop_the_search() {
    let text = REVCOMP.noise(&mut Rng::with_seed(84), 3_000_000, 4);
    let index = REVCOMP.index(&[&text[..500], &text]);
    let repeats =
        || index.whole().repeats(&RepeatOptions::new().min_arm(3).max_spacer(30)).unwrap();
    let searched = AtomicU64::new(0);
    let listener = |symbols: u64| {
        searched.fetch_add(symbols, Relaxed);
        ControlFlow::Continue(())
    };
    // On a machine of many cores, one wave would cover it all.
    rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(|| {
        let mut followed = repeats().on_progress(&listener);
        assert!(
            followed.any(|found| found.unwrap().sequence == 1)
                && searched.load(Relaxed) < 1_500_000
        );
        assert!(followed.count() > 100_000 && searched.load(Relaxed) == 3_000_500);
    });
    let stopped: Vec<_> = repeats().on_progress(&|_| ControlFlow::Break(())).collect();
    assert!(matches!(stopped[..], [Err(Error::Stopped)]));
}
