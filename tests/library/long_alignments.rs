//! The seeded search: every row is replayed on the letters, and planted repeats must be found.

use std::ops::ControlFlow;

use fastrand::Rng;
use palidx::{Alignment, Error, LongAlignOptions, Region};

use crate::brute_force::{expanded, identity};
use crate::texts::{Kind, MIRROR, PROTEIN, REVCOMP};
use crate::view::View;

pub fn noise(random: &mut Rng, length: usize) -> Vec<char> {
    REVCOMP.noise(random, length, 4)
}

pub fn arms(row: &Alignment) -> [[u64; 2]; 2] {
    [[row.start, row.start + row.left_arm], [row.end - row.right_arm, row.end]]
}

/// The rows of a region of `text`, each checked against the letters.
fn replayed(
    kind: Kind,
    text: &[char],
    region: Region<'_>,
    options: LongAlignOptions,
) -> Vec<Alignment> {
    let rows: Vec<Alignment> =
        region.long_alignments(&options).unwrap().map(Result::unwrap).collect();
    for row in &rows {
        let steps = expanded(&row.cigar);
        let (mut left, mut right, mut score) = (row.start as usize, row.end as usize, 0);
        for step in steps.chars() {
            let pairs = (kind.pairs)(text[left % text.len()], text[(right - 1) % text.len()]);
            assert!(pairs == (step == '=') || "ID".contains(step), "{row:?}");
            score += [3, -4, -12, -12]["=XID".find(step).unwrap()];
            left += usize::from(step != 'D');
            right -= usize::from(step != 'I');
        }
        assert_eq!([left as u64, right as u64], [arms(row)[0][1], arms(row)[1][0]]);
        assert_eq!(
            (row.score, row.identity, row.spacer),
            (
                score,
                if row.cigar.contains(['X', 'I', 'D']) {
                    identity(&steps).min(99.99)
                } else {
                    100.0
                },
                (right - left) as u64
            )
        );
        assert!(
            steps.starts_with('=')
                && steps.ends_with('=')
                && row.end - row.start <= text.len() as u64
        );
    }
    for (number, row) in rows.iter().enumerate() {
        for other in &rows[..number] {
            let is_shared = |side: usize| {
                let ([start, end], [from, to]) = (arms(row)[side], arms(other)[side]);
                2 * end.min(to).saturating_sub(start.max(from)) > (end - start).min(to - from)
            };
            assert!(!(is_shared(0) && is_shared(1)), "{:?} repeats {:?}", arms(row), arms(other));
        }
    }
    rows
}

pub fn search(text: &[char], options: LongAlignOptions) -> Vec<Alignment> {
    replayed(REVCOMP, text, REVCOMP.index(&[text]).whole(), options)
}

/// Chance may add a few pairs to an arm.
fn is_near(row: &Alignment, expected: [usize; 4]) -> bool {
    arms(row)
        .as_flattened()
        .iter()
        .zip(expected)
        .all(|(found, edge)| found.abs_diff(edge as u64) <= 25)
}

#[test]
fn noisy_fold_backs_are_one_row_each() {
    let (mut random, mut whole) = (Rng::with_seed(130), 0);
    for _ in 0..200 {
        let length = random.usize(1200..=6000);
        let (arm, rate) = (noise(&mut random, length), 0.01 + 0.09 * random.f64());
        let other = REVCOMP.mutated(&mut random, &REVCOMP.reflected(&arm), rate);
        let rows = search(&[&arm[..], &other].concat(), LongAlignOptions::new().min_identity(80.0));
        let covers = |found: u64, arm: &[char]| found as usize * 100 >= arm.len() * 95;
        whole += usize::from(
            matches!(&rows[..], [row] if covers(row.left_arm, &arm) && covers(row.right_arm, &other)),
        );
    }
    assert!(whole >= 198, "{whole}");
}

#[test]
fn perfect_arms_of_the_least_length_are_always_found() {
    let mut random = Rng::with_seed(131);
    for round in 0..120 {
        let (kind, length) = ([REVCOMP, MIRROR][round % 2], [100, 130, 1000, 2500][round / 2 % 4]);
        let [before, spacer] = [(); 2].map(|()| random.usize(..3000));
        let arm = noise(&mut random, length);
        let text =
            [noise(&mut random, before), arm.clone(), vec!['N'; spacer], kind.reflected(&arm)]
                .concat();
        let options = LongAlignOptions::new().min_arm(length as u64).max_spacer(spacer as u64);
        let options = options.min_identity([75.0, 90.0, 100.0][round % 3]);
        let rows = replayed(kind, &text, kind.index(&[&text]).whole(), options);
        assert_eq!(
            Vec::from_iter(rows.iter().map(|row| &row.cigar)),
            [&format!("{length}=")],
            "{round}"
        );
    }
}

#[test]
fn an_indel_is_bridged_up_to_the_limit_and_a_short_spacer_is_kept() {
    let mut random = Rng::with_seed(132);
    for (indel, spacer, count) in
        [(1, 0, 1), (30, 7, 1), (300, 20, 1), (1100, 60, 1), (2000, 240, 1), (2500, 500, 2)]
    {
        for is_left in [true, false] {
            let arm = noise(&mut random, 5000);
            let longer = [&arm[..2000], &noise(&mut random, indel), &arm[2000..]].concat();
            let (left, right) = if is_left { (&longer, &arm) } else { (&arm, &longer) };
            let text = [left.clone(), vec!['A'; spacer], REVCOMP.reflected(right)].concat();
            let rows = search(&text, LongAlignOptions::new());
            assert_eq!(rows.len(), count, "{indel}");
            assert_eq!(rows[count - 1].spacer, spacer as u64);
            assert!(
                count == 2
                    || rows[0]
                        .cigar
                        .contains(&format!("={indel}{}", if is_left { 'I' } else { 'D' })),
                "{rows:?}"
            );
        }
    }
    for spacer in [30, 100, 239] {
        let arm = noise(&mut random, 3000);
        let text = [arm.clone(), noise(&mut random, spacer), REVCOMP.reflected(&arm)].concat();
        let rows = search(&text, LongAlignOptions::new());
        assert!(rows.len() == 1 && rows[0].spacer + 12 >= spacer as u64, "{rows:?}");
    }
}

#[test]
fn a_core_is_reported_without_its_poorer_flanks() {
    let mut random = Rng::with_seed(133);
    let arm = noise(&mut random, 10_000);
    let copy = [(0..4000, 0.15), (4000..6000, 0.0), (6000..10_000, 0.15)]
        .map(|(part, rate)| REVCOMP.mutated(&mut random, &arm[part], rate));
    let text = [arm, REVCOMP.reflected(&copy.concat())].concat();
    let cores = search(&text, LongAlignOptions::new().min_identity(98.0));
    let [start, end] = arms(&cores[0])[0];
    assert!(
        cores.len() == 1
            && cores[0].identity >= 98.0
            && (3700..=4000).contains(&start)
            && (6000..6300).contains(&end)
    );
    assert!(search(&text, LongAlignOptions::new().min_identity(80.0))[0].left_arm > 9900);
}

#[test]
fn the_spacer_is_limited_and_an_arm_may_be_shared() {
    let mut random = Rng::with_seed(134);
    let arm = noise(&mut random, 1500);
    let other = REVCOMP.reflected(&arm);
    let text = [arm, vec!['N'; 3000], other.clone(), vec!['N'; 600_000], other].concat();
    for (spacer, count) in [(2999, 0), (3000, 1), (604_499, 1), (604_500, 2), (u64::MAX, 2)] {
        assert_eq!(
            search(&text, LongAlignOptions::new().max_spacer(spacer)).len(),
            count,
            "{spacer}"
        );
    }
}

#[test]
fn a_circle_gives_one_row_wherever_it_is_cut() {
    let mut random = Rng::with_seed(135);
    let arm = noise(&mut random, 3000);
    let circle =
        [arm.clone(), noise(&mut random, 1000), REVCOMP.reflected(&arm), noise(&mut random, 5000)]
            .concat();
    for cut in (0..circle.len()).step_by(487) {
        let text = [&circle[cut..], &circle[..cut]].concat();
        let index = REVCOMP.index(&[&text]);
        let rows = replayed(REVCOMP, &text, index.whole().circular(), LongAlignOptions::new());
        let lap = if rows[0].start + 100 < (circle.len() - cut) as u64 { 0 } else { circle.len() };
        let start = lap.saturating_sub(cut);
        assert!(
            rows.len() == 1 && is_near(&rows[0], [start, start + 3000, start + 4000, start + 7000]),
            "{cut}: {rows:?}"
        );
    }
}

/// Copies of a few elements in both directions, among patterns and barriers.
fn families(kind: Kind, random: &mut Rng, length: usize) -> Vec<char> {
    let elements = [300, 900, 2000].map(|length| noise(random, length));
    let mut text = Vec::new();
    while text.len() < length {
        let (element, rate, gap) =
            (&elements[random.usize(..3)], 0.08 * random.f64(), random.usize(1..1500));
        let copy = kind.mutated(random, element, rate);
        text.extend(if random.bool() { kind.reflected(&copy) } else { copy });
        text.extend(kind.mixed(random, gap));
    }
    text
}

#[test]
fn every_row_of_any_view_is_true_and_meets_the_demands() {
    let (mut random, mut total) = (Rng::with_seed(136), 0);
    for round in 0..80 {
        let kind = [REVCOMP, MIRROR][round % 2];
        let length = random.usize(200..20_000);
        let text = if round % 8 < 2 {
            kind.patterned(&mut random, length)
        } else {
            families(kind, &mut random, length)
        };
        let (view, index) =
            (View::random(&mut random, kind, text.len()), kind.index(&[&text[..50], &text]));
        let (arm, least, spacer) =
            (random.u64(100..700), f64::from(random.u8(75..97)), 1 << random.u8(..16));
        let options = LongAlignOptions::new().min_arm(arm).min_identity(least).max_spacer(spacer);
        let rows = replayed(kind, &text, view.region(&index), options);
        for row in &rows {
            assert!(
                row.left_arm.min(row.right_arm) >= arm
                    && row.identity >= least
                    && row.spacer <= spacer
            );
            let offset = (row.start as usize + view.lap - view.range.start) % view.lap;
            assert!(
                view.is_closed() || offset + (row.end - row.start) as usize <= view.range.len()
            );
        }
        let best = view.region(&index).long_alignments(&options).unwrap().top(1).unwrap();
        let matches = |row: &Alignment| expanded(&row.cigar).matches('=').count();
        assert_eq!(best.first().map(matches), rows.iter().map(matches).max());
        total += rows.len();
    }
    assert!(total > 100, "{total}");
}

#[test]
fn the_rows_do_not_depend_on_the_threads() {
    let text = families(REVCOMP, &mut Rng::with_seed(137), 700_000);
    let index = REVCOMP.index(&[&text]);
    let options = LongAlignOptions::new().min_arm(250).min_identity(85.0).max_spacer(6000);
    let [one, many] = [1, 7].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| replayed(REVCOMP, &text, index.whole(), options))
    });
    assert!(one.len() > 100 && one == many && one.is_sorted_by_key(|row| row.start));
}

#[test]
fn arrays_give_few_rows_and_one_warning() {
    let unit = noise(&mut Rng::with_seed(138), 171);
    let facing = [unit.repeat(600), REVCOMP.reflected(&unit).repeat(600)].concat();
    let alternating = [unit.clone(), vec!['A'; 9], REVCOMP.reflected(&unit)].concat().repeat(600);
    for text in [facing, alternating] {
        let index = REVCOMP.index(&[&text, &text]);
        let mut rows = index.whole().long_alignments(&LongAlignOptions::new()).unwrap();
        assert!((2..40).contains(&rows.by_ref().count()));
        assert!(
            matches!(&rows.warnings()[..], [one] if one.contains(" places, the widest being s1:")),
            "{:?}",
            rows.warnings()
        );
    }
}

#[test]
fn progress_counts_every_base_and_can_stop_the_search() {
    let index = REVCOMP.index(&[&noise(&mut Rng::with_seed(139), 9000), &['A'; 10]]);
    let done = std::sync::atomic::AtomicU64::new(0);
    let count = |more: u64| {
        done.fetch_add(more, std::sync::atomic::Ordering::Relaxed);
        ControlFlow::Continue(())
    };
    let rows = || index.whole().long_alignments(&LongAlignOptions::new()).unwrap();
    assert_eq!(rows().on_progress(&count).count(), 0);
    assert_eq!(done.into_inner(), 9010);
    assert!(matches!(
        rows().on_progress(&|_| ControlFlow::Break(())).next(),
        Some(Err(Error::Stopped))
    ));
}

#[test]
fn senseless_options_and_alphabets_are_refused() {
    let options = LongAlignOptions::new();
    for (kind, options, said) in [
        (REVCOMP, options.min_arm(99), "100"),
        (REVCOMP, options.min_identity(69.0), "70 to 100"),
        (REVCOMP, options.min_identity(f64::NAN), "70 to 100"),
        (PROTEIN, options, "DNA or RNA"),
    ] {
        let error = kind.index(&[&['A', 'C']]).whole().long_alignments(&options).unwrap_err();
        assert!(
            matches!(error, Error::Options { .. }) && error.to_string().contains(said),
            "{error}"
        );
    }
    assert!(search(&['A', 'T'].repeat(2000), options.min_arm(u64::MAX)).is_empty());
}
