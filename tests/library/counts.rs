//! Counts against the rows, and shuffles against what chance should give.

use std::ops::Range;

use fastrand::Rng;
use palidx::{
    AlignOptions, BuildOptions, Builder, Chance, Count, CountOptions, Index, LongAlignOptions,
    Pairing, Region, RepeatOptions, Strand,
};

fn index_of(letters: &str) -> Index {
    let options = BuildOptions::new().skip_lowercase(true);
    Builder::with_options(options).add_sequence("s", letters).unwrap().build().unwrap()
}

fn counts(region: Region<'_>, options: CountOptions) -> Vec<Count> {
    region.counts(&options).unwrap().map(Result::unwrap).collect()
}

fn folded(arm: &str, spacer: &str) -> String {
    let complement = |base: char| ['T', 'G', 'C', 'A']["ACGT".find(base).unwrap()];
    format!("{arm}{spacer}{}", String::from_iter(arm.chars().rev().map(complement)))
}

/// Each base follows the last by these odds, which favour `AT` and `TA` and so short palindromes.
fn markov(random: &mut Rng, length: usize) -> String {
    let mut last = 0;
    let next = |_| {
        let odds = [b"AACGTTTT", b"AACCGTTT", b"ACCCGGTT", b"AAAACGTT"][last];
        let base = char::from(odds[random.usize(..8)]);
        last = "ACGT".find(base).unwrap();
        base
    };
    (0..length).map(next).collect()
}

#[test]
fn counts_are_the_rows_binned_by_their_middles() {
    let mut random = Rng::with_seed(230);
    for round in 0..600 {
        let mut text = String::new();
        while text.len() < round % 7 * 150 {
            let length = random.usize(..140);
            let arm = markov(&mut random, length);
            text += &folded(&arm, ["", "N", "NNRY-", "acgt", "ATATATATAT"][random.usize(..5)]);
            text += &"N".repeat(random.usize(..2) * random.usize(..140));
        }
        let turn = random.usize(..=text.len());
        let text = [&text[turn..], &text[..turn]].concat();
        let (index, lap, is_circular) = (index_of(&text), text.len() as u64, round % 2 == 1);
        let start = random.u64(..=lap);
        let range = if round % 3 == 0 { 0..lap } else { start..start + random.u64(..=lap) };
        let region = index.sequence("s").unwrap().region(range).unwrap();
        let region = if is_circular { region.circular() } else { region };
        let region =
            region.on_strand([Strand::Forward, Strand::Reverse][random.usize(..2)]).unwrap();

        let (rows, options): (Vec<Range<u64>>, _) = match round % 5 {
            0 => {
                let options = AlignOptions::new().min_score(18).max_span(90).min_spacer(1);
                let rows = region.alignments(&options).unwrap().map(|one| one.unwrap().range());
                (rows.collect(), CountOptions::alignments(options))
            }
            1 => {
                let options = LongAlignOptions::new().min_arm(100);
                let rows =
                    region.long_alignments(&options).unwrap().map(|one| one.unwrap().range());
                (rows.collect(), CountOptions::long_alignments(options))
            }
            kind => {
                let options = RepeatOptions::new().min_arm(3).max_spacer(6).wobble(kind == 2);
                let options = options.skip_simple(kind == 3).iupac(kind == 4);
                let rows = region.repeats(&options).unwrap().map(|one| one.unwrap().range());
                (rows.collect(), CountOptions::repeats(options))
            }
        };
        let by_hand = |window: Region<'_>| {
            let positions: Vec<u64> = window.range().map(|at| at % lap).collect();
            let is_base = |at: &&u64| b"ACGT".contains(&text.as_bytes()[**at as usize]);
            let is_inside =
                |row: &&Range<u64>| positions.contains(&((row.start + row.end) / 2 % lap));
            (
                window.range(),
                positions.iter().filter(is_base).count(),
                rows.iter().filter(is_inside).count(),
            )
        };
        let found = |options: CountOptions| -> Vec<_> {
            let all = counts(region, options).into_iter();
            all.map(|one| (one.start..one.end, one.bases as usize, one.count as usize)).collect()
        };
        assert_eq!(found(options), [by_hand(region)], "{round}");
        assert_eq!(counts(region, options)[0].count, rows.len() as u64);
        for (width, step) in [(64, 64), (90, 7), (5, 30), (5000, 200), (u64::MAX, u64::MAX)] {
            let windows: Vec<_> = region.windows(width, step).unwrap().map(by_hand).collect();
            assert_eq!(found(options.windows(width, step)), windows, "{round} {width} {step}");
        }
    }
}

fn hairpins() -> CountOptions {
    CountOptions::repeats(RepeatOptions::new().min_arm(4).max_spacer(8))
}

#[test]
fn p_values_are_calibrated_on_markov_text() {
    let index = index_of(&markov(&mut Rng::with_seed(231), 1_200_000));
    let windows = counts(index.region("s").unwrap(), hairpins().windows(3000, 3000).shuffles(39));
    let tails: [fn(Chance) -> f64; 2] = [|one| one.p_high, |one| one.p_low];
    for (tail, level) in
        tails.into_iter().flat_map(|tail| [0.05, 0.25, 0.5].map(|level| (tail, level)))
    {
        let below = windows.iter().filter(|one| tail(one.chance.unwrap()) <= level).count();
        let (share, error) = (below as f64 / 400.0, (level * (1.0 - level) / 400.0).sqrt());
        assert!((share - level).abs() < 3.0 * error + 0.01, "{share} at {level}");
    }
    let score =
        |one: &Count| one.chance.map(|chance| (one.count as f64 - chance.expected) / chance.sd);
    let squares: f64 = windows.iter().map(|one| score(one).unwrap().powi(2)).sum();
    assert!((0.85..1.3).contains(&(squares / 400.0)), "{squares}");
}

#[test]
fn planted_hairpins_beat_every_copy_at_any_number_of_threads() {
    let mut random = Rng::with_seed(232);
    let mut hairpin = |_| folded(&markov(&mut random, 14), "TTCG") + &markov(&mut random, 168);
    let planted: String = (0..20).map(&mut hairpin).collect();
    let index = index_of(&(planted + &"N".repeat(4000) + &markov(&mut random, 200_000)));
    let options = CountOptions::repeats(RepeatOptions::new().min_arm(12).max_spacer(4));
    let options = options.windows(4000, 4000).shuffles(19);
    let with = |threads: usize, options: CountOptions| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| counts(index.region("s").unwrap(), options))
    };
    let windows = with(1, options);
    let [first, gap] = [0, 1].map(|at| windows[at].chance.unwrap());
    assert!(windows[0].count >= 20 && first.expected < 1.0);
    assert_eq!((first.p_high, first.p_low), (0.05, 1.0));
    assert_eq!(
        (windows[1].per_kb(), gap.expected, gap.sd, gap.p_high, gap.p_low),
        (None, 0.0, 0.0, 1.0, 1.0)
    );
    assert_eq!(with(5, options.seed(1)), windows);
    assert_ne!(with(2, options.seed(2)), windows);
}

/// These have no other order, so a copy must be searched just as the region is.
#[test]
fn a_copy_keeps_the_pairing_the_strand_the_circle_and_the_codes() {
    let find = RepeatOptions::new().min_arm(3).max_spacer(2).max_mismatches(1);
    for pairing in [Pairing::Revcomp, Pairing::Mirror] {
        let builder = Builder::with_options(BuildOptions::new().pairing(pairing));
        let builder = builder.add_sequence("A#1", "TTTTNGGGGGTTTTRCCCCRRGGGGNAAAA").unwrap();
        let index = builder.add_sequence("A#2", "CCCCGGGG").unwrap().build().unwrap();
        let sample = index.samples().next().unwrap().unwrap().region;
        let circle = index.circular_region("A#1").unwrap();
        let minus = circle.on_strand(Strand::Reverse).unwrap();
        for region in
            [sample, sample.circular(), circle, minus, index.circular_region("A#1:20-9").unwrap()]
        {
            for find in [find, find.iupac(true), find.wobble(pairing == Pairing::Revcomp)] {
                let whole = CountOptions::repeats(find).shuffles(3);
                for one in [counts(region, whole), counts(region, whole.windows(7, 7))].concat() {
                    let chance = one.chance.unwrap();
                    assert_eq!((chance.expected, chance.sd), (one.count as f64, 0.0), "{region:?}");
                }
            }
        }
    }
}

#[test]
fn shuffles_need_nucleotides_and_windows_that_tile() {
    let text = Builder::new().add_text("t", "racecar").unwrap().build().unwrap();
    assert_eq!(
        counts(text.whole(), CountOptions::repeats(RepeatOptions::new().min_arm(3)))[0].count,
        1
    );
    let refusal = |index: &Index, options: CountOptions| {
        index.whole().counts(&options).unwrap_err().to_string()
    };
    assert!(refusal(&text, hairpins().shuffles(9)).contains("`shuffles` needs DNA or RNA"));
    assert!(refusal(&index_of("AC"), hairpins().shuffles(9).windows(4, 2)).contains("`step`"));
    assert!(refusal(&index_of("AC"), hairpins().windows(4, 0)).contains("is 0"));
}
