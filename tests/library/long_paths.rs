//! The paths of the seeded search, in arms that repeat themselves and in raw reads.

use fastrand::Rng;
use palidx::{AlignOptions, Alignment, LongAlignOptions};

use crate::brute_force::expanded;
use crate::long_alignments::{arms, noise, search};
use crate::texts::REVCOMP;

fn settings() -> [LongAlignOptions; 4] {
    let defaults = LongAlignOptions::new();
    [
        defaults,
        defaults.min_arm(200),
        defaults.min_identity(80.0),
        defaults.min_arm(100).min_identity(70.0),
    ]
}

fn fold(left: &[char], right: &[char]) -> Vec<char> {
    [left.to_vec(), vec!['A'; 100], REVCOMP.reflected(right)].concat()
}

fn cigars(text: &[char], options: LongAlignOptions) -> Vec<String> {
    search(text, options).into_iter().map(|row| row.cigar).collect()
}

/// Unique stretches, tandem repeats, homopolymers and copies of what came before.
fn repetitive(random: &mut Rng, length: usize) -> Vec<char> {
    let mut arm = Vec::new();
    while arm.len() < length {
        let (width, unit) = (random.usize(20..500), random.usize(2..60));
        match random.u8(..5) {
            0 => arm.extend(noise(random, unit).into_iter().cycle().take(width)),
            1 => arm.extend(noise(random, 1).repeat(unit)),
            2 if arm.len() > width => {
                let start = random.usize(..arm.len() - width);
                arm.extend_from_within(start..start + width);
            }
            _ => arm.extend(noise(random, width)),
        }
    }
    arm
}

/// Some inserted stretches of about 25, as raw reads have.
fn with_bursts(random: &mut Rng, mut arm: Vec<char>, count: usize) -> Vec<char> {
    for _ in 0..count {
        let (at, length) = (random.usize(100..arm.len() - 100), random.usize(10..40));
        arm.splice(at..at, noise(random, length));
    }
    arm
}

const MISMATCH: u32 = 4;
const OPEN: u32 = 6;
const EXTEND: u32 = 1;

/// Gotoh's recurrence over every cell, with other costs than the search's own.
fn least_cost(left: &[char], right: &[char]) -> u32 {
    let gap = |length: usize| if length == 0 { 0 } else { OPEN + EXTEND * length as u32 };
    let mut best: Vec<u32> = (0..=right.len()).map(gap).collect();
    let mut down = vec![u32::MAX / 2; right.len() + 1];
    for (row, one) in left.iter().enumerate() {
        let (mut corner, mut across) =
            (std::mem::replace(&mut best[0], gap(row + 1)), u32::MAX / 2);
        for (column, other) in (1..).zip(right) {
            down[column] = down[column].min(best[column] + OPEN) + EXTEND;
            across = across.min(best[column - 1] + OPEN) + EXTEND;
            let paired = corner + if one == other { 0 } else { MISMATCH };
            corner = std::mem::replace(&mut best[column], paired.min(down[column]).min(across));
        }
    }
    best[right.len()]
}

fn cost(row: &Alignment) -> u32 {
    let of_run = |run: &[u8]| match run[0] {
        b'=' => 0,
        b'X' => MISMATCH * run.len() as u32,
        _ => OPEN + EXTEND * run.len() as u32,
    };
    expanded(&row.cigar).as_bytes().chunk_by(|one, next| one == next).map(of_run).sum()
}

#[test]
fn equal_arms_are_one_run_whatever_they_hold() {
    let mut random = Rng::with_seed(200);
    for round in 0..160 {
        let mut r = |length: usize| noise(&mut random, length);
        let arm = match round % 4 {
            0 => [r(1500), r(35).repeat(30), r(1500)].concat(),
            1 => [r(3000), r(17).repeat(30), r(5)].concat(),
            2 => r(7 + round).into_iter().cycle().take(4000).collect(),
            _ => repetitive(&mut random, 3000),
        };
        let found = cigars(&fold(&arm, &arm), settings()[round / 4 % 4]);
        assert!(found.contains(&format!("{}=", arm.len())), "{round}: {found:?}");
    }
}

/// Where both ends are tandem repeats, a cluster's first and last anchors pair the wrong copies.
#[test]
fn equal_arms_are_found_between_tandem_repeats_in_sequence_rich_in_at() {
    let mut random = Rng::with_seed(207);
    for round in 0..300 {
        let mut r = |length: usize| -> Vec<char> {
            (0..length).map(|_| b"AAAAATTTTTCG"[random.usize(..12)].into()).collect()
        };
        let arm = [r(27).repeat(3), r(1100), r(12).repeat(7), r(round % 40)].concat();
        let found = cigars(&fold(&arm, &arm), LongAlignOptions::new().min_identity(80.0));
        assert!(found.contains(&format!("{}=", arm.len())), "{round}: {found:?}");
    }
}

#[test]
fn arms_that_differ_in_copies_have_just_that_gap() {
    let mut random = Rng::with_seed(201);
    for unit in 5..=120 {
        let [before, repeated, after] = [1500, unit, 1500].map(|length| noise(&mut random, length));
        let mut both =
            [30, 28].map(|copies| [&before[..], &repeated.repeat(copies), &after].concat());
        both.rotate_left(unit % 2);
        let found = cigars(&fold(&both[0], &both[1]), settings()[unit / 2 % 4]);
        let steps = expanded(&found[0]);
        assert!(
            found[0].contains(&format!("={}{}", 2 * unit, ['I', 'D'][unit % 2]))
                && (steps.matches('=').count(), steps.len())
                    == (3000 + 28 * unit, 3000 + 30 * unit),
            "{unit}: {found:?}"
        );
    }
}

#[test]
fn no_path_is_clearly_worse_than_the_best_for_its_arms() {
    let (mut random, mut whole) = (Rng::with_seed(202), 0);
    for round in 0..150 {
        let arm = repetitive(&mut random, 2000);
        let copy = REVCOMP.mutated(&mut random, &arm, [0.002, 0.01, 0.04, 0.1][round % 4]);
        let copy = with_bursts(&mut random, copy, round % 5);
        let text = fold(&arm, &copy);
        let rows = search(&text, LongAlignOptions::new().min_identity([80.0, 85.0][round / 4 % 2]));
        whole += usize::from(rows.iter().any(|row| 10 * row.left_arm as usize >= 9 * arm.len()));
        for row in &rows {
            let [left, right] = arms(row).map(|[start, end]| &text[start as usize..end as usize]);
            let (found, least) = (cost(row), least_cost(left, &REVCOMP.reflected(right)));
            assert!(
                found <= least + least / 7 + OPEN,
                "{round}: {found} for {least}: {}",
                row.cigar
            );
        }
    }
    assert!(whole >= 148, "{whole}");
}

#[test]
fn a_long_array_with_substitutions_skips_no_copy() {
    let mut random = Rng::with_seed(208);
    let array = noise(&mut random, 171).repeat(3000);
    let [left, right] = [(); 2].map(|()| {
        let changed =
            |&base: &char| if random.u8(..50) == 0 { noise(&mut random, 1)[0] } else { base };
        Vec::from_iter(array.iter().map(changed))
    });
    let rows = search(&fold(&left, &right), LongAlignOptions::new());
    let steps = expanded(&rows[0].cigar);
    let gaps = steps.matches("IIIIIIII").count() + steps.matches("DDDDDDDD").count();
    assert!(
        gaps == 0 && rows[0].left_arm as usize + 50 > array.len(),
        "{gaps} gaps in {}",
        rows[0].left_arm
    );
}

#[test]
fn a_raw_read_is_followed_through_its_bursts() {
    let (mut random, mut whole) = (Rng::with_seed(203), 0);
    for _ in 0..100 {
        let insert = noise(&mut random, 3000);
        let [left, right] = [(); 2].map(|()| {
            let read = REVCOMP.mutated(&mut random, &insert, 0.1);
            with_bursts(&mut random, read, 4)
        });
        let rows = search(&fold(&left, &right), LongAlignOptions::new().min_identity(75.0));
        whole += usize::from(matches!(&rows[..], [row] if row.left_arm.min(row.right_arm) > 2800));
    }
    assert!(whole >= 97, "{whole}");
}

#[test]
fn lower_demands_neither_lose_nor_shorten_a_clear_repeat() {
    let mut random = Rng::with_seed(204);
    for round in 0..40 {
        let [before, arm, spacer, after] =
            [2000, 2500, 3000, 1000].map(|length| repetitive(&mut random, length));
        let copy = REVCOMP.mutated(&mut random, &arm, 0.01 * (round % 4) as f64);
        let copy = REVCOMP.reflected(&with_bursts(&mut random, copy, round % 3));
        let text = [before, arm, spacer, copy, after].concat();
        let [strict, lenient @ ..] = settings().map(|options| search(&text, options));
        let clear = arms(strict.iter().max_by_key(|row| row.left_arm).unwrap());
        for rows in lenient {
            let holds = |row: &Alignment| {
                arms(row)
                    .iter()
                    .zip(clear)
                    .all(|(arm, [start, end])| arm[0] <= start + 25 && end <= arm[1] + 25)
            };
            assert!(rows.iter().any(holds), "{round}: {clear:?} in {rows:?}");
        }
    }
}

#[test]
fn an_unlike_patch_is_two_gaps_up_to_its_limit() {
    let mut random = Rng::with_seed(205);
    for (patch, count) in [(100, 1), (200, 1), (300, 1), (450, 2), (900, 2)] {
        let [before, one, other, after] =
            [2000, patch, patch, 2000].map(|length| noise(&mut random, length));
        let text = fold(&[&before[..], &one, &after].concat(), &[before, other, after].concat());
        let rows = search(&text, LongAlignOptions::new());
        assert!(rows.len() == count && rows.iter().all(|row| row.identity > 99.0), "{rows:?}");
    }
}

#[test]
fn long_arms_rank_by_matches_and_only_equal_ones_reach_100() {
    let mut random = Rng::with_seed(206);
    let [arm, indel, short, long] =
        [6000, 1500, 1100, 25_000].map(|length| noise(&mut random, length));
    let text =
        [fold(&[&arm[..3000], &indel, &arm[3000..]].concat(), &arm), fold(&short, &short)].concat();
    let index = REVCOMP.index(&[&text]);
    let best = index.whole().long_alignments(&LongAlignOptions::new()).unwrap().top(1).unwrap();
    assert_eq!((best[0].right_arm, best[0].score), (6000, 0));

    let mut other = long.clone();
    other[9000] = if long[9000] == 'A' { 'C' } else { 'A' };
    let identities = [&other, &long]
        .map(|other| search(&fold(&long, other), LongAlignOptions::new())[0].identity);
    assert_eq!(identities, [99.99, 100.0]);
}

#[test]
fn both_kinds_leave_out_rows_by_their_spacer() {
    let mut random = Rng::with_seed(207);
    let hairpin = |spacer: usize| {
        let arm = noise(&mut random, 200);
        [arm.clone(), vec!['N'; spacer], REVCOMP.reflected(&arm), vec!['N'; 3000]].concat()
    };
    let index = REVCOMP.index(&[&[10, 50, 400].map(hairpin).concat()]);
    for (least, most, expected) in [(0, 400, &[10, 50, 400][..]), (11, 399, &[50]), (50, 50, &[50])]
    {
        let exact = AlignOptions::new().min_score(200).min_spacer(least).max_spacer(most);
        let long = LongAlignOptions::new().min_arm(150).min_spacer(least).max_spacer(most);
        for rows in [index.whole().alignments(&exact), index.whole().long_alignments(&long)] {
            assert_eq!(Vec::from_iter(rows.unwrap().map(|row| row.unwrap().spacer)), expected);
        }
    }
    assert!(LongAlignOptions::new().min_spacer(9).max_spacer(8).check().is_err());
}
