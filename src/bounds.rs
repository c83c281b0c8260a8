//! Tests the paper's bounds by counting steps: array items read, and rounds of a loop.

use crate::{
    AlignOptions, Alphabet, BuildOptions, Builder, Index, LongAlignOptions, Mode, Pairing, Region,
    RepeatOptions, steps,
};

/// The words with the most palindromes, and the deepest series trees, that a length allows.
fn hard_texts(length: usize) -> Vec<(&'static str, Index)> {
    let (mut fibonacci, mut shorter) = ("ab".to_owned(), "a".to_owned());
    while fibonacci.len() < length {
        (fibonacci, shorter) = (format!("{fibonacci}{shorter}"), fibonacci);
    }
    let zimin: String =
        (1..=length).map(|at| char::from(b'a' + at.trailing_zeros() as u8)).collect();
    let mut random = fastrand::Rng::with_seed(3);
    let dna: Vec<u8> = (0..length).map(|_| b"ACGT"[random.usize(..4)]).collect();

    let text =
        |text: &str| Builder::new().add_text("text", &text[..length]).unwrap().build().unwrap();
    let bases = |bases: &[u8]| {
        let options = BuildOptions::new().pairing(Pairing::Revcomp);
        Builder::with_options(options).add_sequence("dna", bases).unwrap().build().unwrap()
    };
    vec![
        ("aaaa", text(&"a".repeat(length))),
        ("abab", text(&"ab".repeat(length))),
        ("Fibonacci", text(&fibonacci)),
        ("Zimin", text(&zimin)),
        ("ATAT", bases(&b"AT".repeat(length / 2))),
        ("random DNA", bases(&dna)),
    ]
}

fn random_regions(index: &Index, width: u64, count: usize) -> impl Iterator<Item = Region<'_>> {
    let sequence = index.sequence_at(0).unwrap();
    let mut random = fastrand::Rng::with_seed(width);
    (0..count)
        .map(move |_| random.u64(..=sequence.len() - width))
        .map(move |start| sequence.region(start..start + width).unwrap())
}

#[test]
fn longest_takes_no_more_steps_in_a_longer_text_or_a_wider_region() {
    // Two range maxima, each of which may scan MP in two partial blocks of 512 centres.
    const CEILING: u64 = 2400;
    let mut worst_by_length = Vec::new();
    for length in [1 << 13, 1 << 16, 1 << 19] {
        let mut worst = 0;
        for (name, index) in hard_texts(length) {
            for width in [10, 100, 1_000, 8_000, 60_000, 500_000]
                .into_iter()
                .filter(|&width| width < length as u64)
            {
                for region in random_regions(&index, width, 300) {
                    let longest = steps::taken_by(|| region.longest().unwrap());
                    let edges = steps::taken_by(|| {
                        (region.longest_prefix().unwrap(), region.longest_suffix().unwrap())
                    });
                    assert!(
                        (1..CEILING).contains(&longest),
                        "{name}, {length}, {region:?}: {longest} steps"
                    );
                    assert!(
                        (1..200).contains(&edges),
                        "{name}, {length}, {region:?}: {edges} steps"
                    );
                    worst = worst.max(longest);
                }
            }
        }
        worst_by_length.push(worst);
    }
    assert!(4 * worst_by_length[2] <= 5 * worst_by_length[0], "{worst_by_length:?}");
}

#[test]
fn top_k_takes_steps_in_proportion_to_k() {
    for (name, index) in hard_texts(1 << 19) {
        for region in random_regions(&index, 400_000, 2) {
            let steps_per_result = |k: usize| {
                let steps = steps::taken_by(|| {
                    assert_eq!(region.palindromes(Mode::Nested).take(k).count(), k)
                });
                steps / k as u64
            };
            let costs = [10, 100, 1_000, 10_000, 100_000].map(steps_per_result);
            // Random DNA reads the sequence for most results, which takes about 100 steps.
            assert!(costs.iter().all(|&cost| cost <= costs[0].max(100)), "{name}: {costs:?}");
        }
    }
}

#[test]
fn rare_perfect_repeats_take_steps_in_proportion_to_their_number() {
    let (_, index) = hard_texts(1 << 19).pop().unwrap();
    let mut hits = 0;
    let steps = steps::taken_by(|| {
        hits = index.whole().repeats(&RepeatOptions::new().min_arm(8)).unwrap().count()
    });
    assert!(
        hits > 0 && (1..200 * (hits as u64 + 1)).contains(&steps),
        "{steps} steps for {hits} hits"
    );
}

/// The steps of `work` on a tandem repeat with a G a third of the way, at two lengths.
fn growth_on_tandem_repeat(
    unit: &str,
    pairing: Pairing,
    length: usize,
    work: impl Fn(&Index) -> usize + Sync,
) -> f64 {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let [short, long] = [length, 10 * length].map(|length| {
        let mut bases: Vec<u8> =
            unit.bytes().cycle().take(length / unit.len() * unit.len()).collect();
        bases[length / 3] = if bases[length / 3] == b'G' { b'C' } else { b'G' };
        let builder =
            Builder::with_options(BuildOptions::new().pairing(pairing).alphabet(Alphabet::Dna));
        let index = builder.add_sequence("s", bases).unwrap().build().unwrap();
        one_thread.install(|| steps::taken_by(|| assert!(work(&index) > 0)))
    });
    long as f64 / short as f64
}

#[test]
fn tandem_repeats_take_steps_in_proportion_to_their_length() {
    let long_unit = "ACGGTCATTGACCA".repeat(4) + &"TGGTCAATGACCGT".repeat(4);
    let options = RepeatOptions::new().max_spacer(2);
    for (unit, pairing, options) in [
        ("AT", Pairing::Revcomp, options.max_mismatches(1)),
        ("GT", Pairing::Revcomp, options.wobble(true)),
        ("GGGTCT", Pairing::Revcomp, options.wobble(true).max_mismatches(3)),
        ("GAATTC", Pairing::Revcomp, options.max_mismatches(32)),
        (&long_unit, Pairing::Revcomp, options.max_mismatches(2)),
        ("RY", Pairing::Revcomp, options.iupac(true)),
        ("A", Pairing::Mirror, options.max_mismatches(1)),
        ("CAGGAC", Pairing::Mirror, options.max_mismatches(2)),
    ] {
        for is_circular in [false, true] {
            let growth = growth_on_tandem_repeat(unit, pairing, 8_000, |index| {
                let region = if is_circular { index.whole().circular() } else { index.whole() };
                region.repeats(&options).unwrap().count()
            });
            assert!(growth <= 15.0, "{unit}, circular {is_circular}: {growth}");
        }
    }
    let longest = |index: &Index| index.whole().circular().longest().unwrap().iter().count();
    assert!(growth_on_tandem_repeat("AT", Pairing::Revcomp, 8_000, longest) <= 15.0);
}

#[test]
fn aligning_a_tandem_repeat_takes_steps_in_proportion_to_its_length() {
    let options = AlignOptions::new().max_span(200);
    let growth = growth_on_tandem_repeat("AT", Pairing::Revcomp, 8_000, |index| {
        index.whole().alignments(&options).unwrap().count()
    });
    assert!(growth <= 15.0, "{growth}");
}

#[test]
fn seeding_an_array_takes_steps_in_proportion_to_its_length() {
    let options = LongAlignOptions::new().max_spacer(2000);
    for unit in ["AT", "GATTACAGGCTTCAGCCGTAATGAAGCCTGTAATC"] {
        let growth = growth_on_tandem_repeat(unit, Pairing::Revcomp, 40_000, |index| {
            index.whole().long_alignments(&options).unwrap().count() + 1
        });
        assert!(growth <= 15.0, "{unit}: {growth}");
    }
}

#[test]
fn judging_an_arm_takes_no_more_steps_for_a_longer_one() {
    let (_, index) = hard_texts(1 << 19).pop().unwrap();
    for width in [10, 1_000, 1_100, 500_000] {
        let region = random_regions(&index, width, 1).next().unwrap();
        // Each of 128 triplets reads two words of each plane, and their barriers.
        assert!((1..=128 * 8).contains(&steps::taken_by(|| region.is_simple().unwrap())));
    }
}

#[test]
fn opening_takes_no_more_steps_with_more_sequences() {
    let steps_to_open = |sequences: usize| {
        let builder = (0..sequences).fold(Builder::new(), |builder, number| {
            builder.add_sequence(&format!("s{number}"), "GAATTC").unwrap()
        });
        let bytes = builder.build().unwrap().as_bytes().unwrap().to_vec();
        steps::taken_by(|| Index::from_bytes(bytes).unwrap())
    };
    assert_eq!(steps_to_open(1), steps_to_open(50_000));
}

#[test]
fn a_sample_takes_no_more_steps_for_having_more_sequences() {
    let steps = |sequences: usize| {
        let add = |builder: Builder, at: usize| {
            builder.add_sequence(&format!("{}#{at}", at / sequences), "GGATCCTTAG").unwrap()
        };
        let index = (0..4 * sequences).fold(Builder::new(), add).build().unwrap();
        steps::taken_by(|| index.samples().for_each(|one| drop(one.unwrap().region.longest())))
    };
    let (few, many) = (steps(200), steps(20_000));
    assert!(many < 2 * few, "{few} and {many}");
}
