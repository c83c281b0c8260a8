//! The exact search for alignments, against brute force.

use std::cmp::Reverse;

use fastrand::Rng;
use palidx::{AlignOptions, Alphabet, Builder, Error, Pairing, Strand};

use crate::brute_force::{self, Scores, expanded, identity, is_simple};
use crate::texts::{KINDS, Kind, MIRROR, REVCOMP};
use crate::view::View;

#[derive(Clone, Copy, Debug)]
struct Search {
    scores: Scores,
    min_score: i64,
    max_span: usize,
    wobble: bool,
    /// With these, the arms, the identity and simple repeats are filtered.
    has_filters: bool,
}

const DEFAULT: Search =
    Search { scores: [3, 4, 12], min_score: 50, max_span: 2000, wobble: false, has_filters: false };

/// Checks every field of every hit, and the top three. Returns the scores.
fn check(kind: Kind, sequence: &[char], view: &View, search: Search) -> Vec<i64> {
    let Search { scores: [matched, mismatch, gap], min_score, max_span, wobble, has_filters } =
        search;
    let mut options =
        AlignOptions::new().match_score(matched as u64).mismatch(mismatch as u64).gap(gap as u64);
    options = options.min_score(min_score as u64).max_span(max_span as u64).wobble(wobble);
    if has_filters {
        options = options.min_arm(12).min_identity(85.0).skip_simple(true);
    }
    let (text, pairs) =
        (view.text(sequence), if wobble { brute_force::wobble } else { kind.pairs });
    let mut expected = Vec::new();
    for (range, score, mut steps) in brute_force::alignments(
        &text,
        pairs,
        search.scores,
        (min_score, max_span),
        view.is_closed(),
    ) {
        let mut arms = ['D', 'I'].map(|other| steps.len() - steps.matches(other).count());
        let is_poor = arms[0].min(arms[1]) < 12 || identity(&steps) < 85.0;
        if has_filters && (is_poor || is_simple(&text.repeat(2)[range.start..][..arms[0]])) {
            continue;
        }
        if view.strand == Strand::Reverse {
            arms.reverse();
            steps = steps.replace('I', "d").replace('D', "I").replace('d', "D");
        }
        let range = view.place(range);
        expected.push((
            [range.start, range.end, arms[0], arms[1], range.len() - arms[0] - arms[1]],
            score,
            steps,
        ));
    }
    let index = kind.index(&[&sequence[..sequence.len() / 3], sequence]);
    let alignments = || view.region(&index).alignments(&options).unwrap();
    let row = |one: palidx::Alignment| {
        assert_eq!(one.identity, identity(&expanded(&one.cigar)));
        (
            [one.start, one.end, one.left_arm, one.right_arm, one.spacer]
                .map(|number| number as usize),
            one.score,
            expanded(&one.cigar),
        )
    };
    expected.sort_by_key(|&(_, score, _)| Reverse(score));
    let best: Vec<_> = alignments().top(3).unwrap().into_iter().map(row).collect();
    let all: Vec<_> = alignments().map(Result::unwrap).map(row).collect();
    assert_eq!(best, expected[..expected.len().min(3)], "{search:?} {view:?} {kind:?}");
    expected.sort_by_key(|&(numbers, ..)| (numbers[0] < view.range.start, numbers));
    assert_eq!(all, expected, "{search:?} {view:?} {kind:?}");
    expected.into_iter().map(|(_, score, _)| score).collect()
}

/// Copies of a few elements in both directions, with changes, among patterns, noise and barriers.
/// Each copy could pair with several others, so one hit knocks out the next.
fn rivals(kind: Kind, random: &mut Rng, length: usize) -> Vec<char> {
    let elements = [25, 60, 170].map(|size| kind.noise(random, size, 4));
    let mut text = Vec::new();
    while text.len() < length {
        let (element, size, rate) =
            (&elements[random.usize(..3)], random.usize(1..90), random.f64() / 5.0);
        text.extend(match random.u8(..7) {
            0 | 1 => kind.mutated(random, element, rate),
            2 | 3 => kind.mutated(random, &kind.reflected(element), rate),
            4 => kind.mixed(random, size),
            _ => kind.noise(random, size, 4),
        });
    }
    text.truncate(length);
    text
}

#[test]
fn any_scores_on_any_view() {
    let mut random = Rng::with_seed(100);
    let mut scores = Vec::new();
    for kind in KINDS.into_iter().chain([REVCOMP, REVCOMP, MIRROR]) {
        for round in 0..36 {
            // The sieve takes texts from 1,000 symbols.
            let length = random.usize([1..40, 40..400, 1100..1700][round % 3].clone());
            let text = rivals(kind, &mut random, length);
            let choices = [
                [3, 4, 12],
                [3, 4, 12],
                [1, 1, 2],
                [2, 9, 3],
                [5, 4, 4],
                [45, 70, 130],
                [1000, 999, 1000],
            ];
            let points = choices[random.usize(..choices.len())];
            let max_span = [24, 64, 65, 66, 129, 300][random.usize(..6)];
            let search = Search {
                scores: points,
                min_score: points[0]
                    * [if length < 400 { 2 } else { 7 }, 8, 12, 30][random.usize(..4)]
                        .min(max_span as i64 / 2),
                max_span,
                wobble: kind.pairing == Pairing::Revcomp && random.u8(..3) == 0,
                has_filters: kind.alphabet == Alphabet::Dna && random.u8(..4) == 0,
            };
            scores.extend(check(kind, &text, &View::random(&mut random, kind, length), search));
        }
    }
    assert!(scores.len() > 500 && scores.iter().any(|&score| score > 65_535), "{}", scores.len());
}

#[test]
fn the_defaults_with_scores_far_past_a_byte() {
    let mut random = Rng::with_seed(101);
    for (kind, min_score) in [(REVCOMP, 50), (MIRROR, 50), (REVCOMP, 300), (REVCOMP, 254)] {
        let arm = kind.noise(&mut random, 400, 4);
        let other = kind.mutated(&mut random, &kind.reflected(&arm), 0.1);
        let text =
            [rivals(kind, &mut random, 500), arm, rivals(kind, &mut random, 700), other].concat();
        let scores = check(
            kind,
            &text,
            &View::whole(text.len(), min_score == 254),
            Search { min_score, ..DEFAULT },
        );
        assert!(scores.iter().any(|&score| score > 400));
    }
}

/// It stays between zero and the threshold over many tiles, where no cell of it stands out.
#[test]
fn an_alignment_that_hovers_below_the_threshold_is_traced_to_its_start() {
    let mut random = Rng::with_seed(102);
    let inner = REVCOMP.noise(&mut random, 9, 4);
    let middle = REVCOMP.noise(&mut random, 700, 4);
    let outer = REVCOMP.noise(&mut random, 9, 4);
    let spoilt: Vec<char> = middle
        .iter()
        .enumerate()
        .map(|(at, &base)| if [1, 3, 5].contains(&(at % 7)) { 'N' } else { base })
        .collect();
    let right = REVCOMP.reflected(&[outer.clone(), middle, inner.clone()].concat());
    let text = [outer, spoilt, inner, vec!['N'; 5], right].concat();
    assert_eq!(check(REVCOMP, &text, &View::whole(text.len(), false), DEFAULT), [54]);
}

#[test]
fn a_long_text_gives_the_same_hits_on_any_number_of_threads() {
    let mut random = Rng::with_seed(103);
    let text = [
        rivals(REVCOMP, &mut random, 150_000),
        "AT".repeat(140_000).chars().collect(),
        rivals(REVCOMP, &mut random, 90_000),
    ]
    .concat();
    let index = REVCOMP.index(&[&text]);
    let [one, many] = [1, 7].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            index
                .whole()
                .alignments(&AlignOptions::new().max_span(300))
                .unwrap()
                .map(Result::unwrap)
                .collect::<Vec<_>>()
        })
    });
    assert!(one.len() > 1000 && one == many && one.is_sorted_by_key(|hit| hit.start));
}

#[test]
fn an_alphabet_too_large_for_a_narrow_lane() {
    let symbols: Vec<char> = ('\u{10000}'..).take(70_000).collect();
    // These differ only in the high bits of their codes.
    let false_arm = symbols[65_536..65_566].iter().rev();
    let text: String = symbols
        .iter()
        .chain(&symbols[..30])
        .chain(false_arm)
        .chain(symbols[69_980..].iter().rev())
        .collect();
    let index = Builder::new().add_text("wide", &text).unwrap().build().unwrap();
    let found: Vec<_> = index
        .whole()
        .alignments(&AlignOptions::new())
        .unwrap()
        .map(|hit| hit.unwrap().range())
        .collect();
    assert!(found.len() == 1 && found[0] == (69_980..70_080), "{found:?}");
}

#[test]
fn senseless_options_are_refused_by_name() {
    let (index, options) = (MIRROR.index(&[&['A', 'C']]), AlignOptions::new());
    for (options, said) in [
        (options.max_span(20_001), "long"),
        (options.max_span(1), "out of reach"),
        (options.min_score(0), "1 or more"),
        (options.min_score(3001), "at most 3000"),
        (options.match_score(0), "match"),
        (options.mismatch(1001), "1,000"),
        (options.gap(0), "gap"),
        (options.min_arm(1001), "do not fit"),
        (options.min_identity(f64::NAN), "percentage"),
        (options.wobble(true), "revcomp"),
    ] {
        let error = index.whole().alignments(&options).unwrap_err();
        assert!(
            matches!(error, Error::Options { .. }) && error.to_string().contains(said),
            "{error}"
        );
    }
}
