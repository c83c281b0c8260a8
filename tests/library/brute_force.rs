//! Every answer, straight from its definition, one character at a time.

use std::cmp::Reverse;
use std::ops::Range;

use palidx::Mode;

pub type Pairs = fn(char, char) -> bool;

pub fn revcomp(left: char, right: char) -> bool {
    matches!((left, right), ('A', 'T') | ('T', 'A') | ('C', 'G') | ('G', 'C'))
}

pub fn wobble(left: char, right: char) -> bool {
    revcomp(left, right) || matches!((left, right), ('G', 'T') | ('T', 'G'))
}

pub fn mirror_dna(left: char, right: char) -> bool {
    left == right && "ACGT".contains(left)
}

pub fn mirror_protein(left: char, right: char) -> bool {
    left == right && left.is_ascii_uppercase() && left != 'X'
}

pub fn mirror_text(left: char, right: char) -> bool {
    left == right
}

/// For each centre that has one, the longest palindrome inside `region`.
fn maximal(text: &[char], region: Range<usize>, pairs: Pairs) -> Vec<Range<usize>> {
    let seeds = region.clone().flat_map(|at| [at..at, at..at + 1]);
    let seeds = seeds.filter(|seed| seed.is_empty() || pairs(text[seed.start], text[seed.start]));
    let grown = seeds.map(|mut span| {
        while span.start > region.start
            && span.end < region.end
            && pairs(text[span.start - 1], text[span.end])
        {
            span = span.start - 1..span.end + 1;
        }
        span
    });
    grown.filter(|span| !span.is_empty()).collect()
}

fn rank(span: &Range<usize>) -> (Reverse<usize>, usize) {
    (Reverse(span.len()), span.start)
}

fn disjoint(text: &[char], region: Range<usize>, pairs: Pairs, found: &mut Vec<Range<usize>>) {
    if let Some(best) = maximal(text, region.clone(), pairs).into_iter().min_by_key(rank) {
        disjoint(text, region.start..best.start, pairs, found);
        disjoint(text, best.end..region.end, pairs, found);
        found.push(best);
    }
}

pub fn ranked(text: &[char], region: Range<usize>, pairs: Pairs, mode: Mode) -> Vec<Range<usize>> {
    let mut spans = maximal(text, region.clone(), pairs);
    match mode {
        Mode::Nested => {
            let shrunk = |span: Range<usize>| {
                (0..span.len().div_ceil(2)).map(move |cut| span.start + cut..span.end - cut)
            };
            spans = spans.into_iter().flat_map(shrunk).collect();
        }
        Mode::Disjoint => {
            spans.clear();
            disjoint(text, region, pairs, &mut spans);
        }
        Mode::Prefixes => spans.retain(|span| span.start == region.start),
        Mode::Suffixes => spans.retain(|span| span.end == region.end),
        _ => assert_eq!(mode, Mode::Maximal),
    }
    spans.sort_by_key(rank);
    spans
}

/// The ranking of a circle, from every start and length.
pub fn circle_ranked(text: &[char], pairs: Pairs, mode: Mode) -> Vec<Range<usize>> {
    let lap = text.len();
    let pair = |left: usize, right: usize| pairs(text[left % lap], text[right % lap]);
    let mut spans: Vec<Range<usize>> =
        (0..lap).flat_map(|start| (1..=lap).map(move |length| start..start + length)).collect();
    spans
        .retain(|span| span.clone().zip(span.clone().rev()).all(|(left, right)| pair(left, right)));
    spans.sort_by_key(rank);
    let mut used = vec![false; lap];
    spans.retain(|span| match mode {
        Mode::Maximal => span.len() + 2 > lap || !pair(span.start + lap - 1, span.end),
        Mode::Disjoint if span.clone().any(|at| used[at % lap]) => false,
        Mode::Disjoint => span.clone().all(|at| !std::mem::replace(&mut used[at % lap], true)),
        Mode::Prefixes => span.start == 0,
        Mode::Suffixes => span.end == lap,
        _ => true,
    });
    spans
}

pub fn is_simple(arm: &[char]) -> bool {
    let places = arm.len().saturating_sub(2);
    let taken = places.min(128);
    let triplet = |number: usize| &arm[number * places / taken..][..3];
    let pairs = || (0..taken).flat_map(|one| (0..one).map(move |other| (one, other)));
    let equal = pairs().filter(|&(one, other)| triplet(one) == triplet(other)).count();
    equal >= 2 && 10 * equal >= pairs().count()
}

/// Whether some bases that two IUPAC codes stand for pair.
pub fn iupac(pairs: Pairs, left: char, right: char) -> bool {
    let bases = |code: char| {
        let meanings = "AA CC GG TT RAG YCT SCG WAT KGT MAC BCGT DAGT HACT VACG".split(' ');
        meanings.filter_map(move |meaning| meaning.strip_prefix(code)).flat_map(str::chars)
    };
    bases(left).any(|one| bases(right).any(|other| pairs(one, other)))
}

pub fn reverse_complement(text: &[char]) -> Vec<char> {
    let partner = |letter: char| {
        let mut partners = "ACGTRYKMBVDH".chars().zip("TGCAYRMKVBHD".chars());
        partners.find(|&(other, _)| other == letter).map_or(letter, |(_, partner)| partner)
    };
    text.iter().rev().map(|&letter| partner(letter)).collect()
}

/// Start, end, arm, spacer and mismatches.
pub type Stem = (usize, usize, usize, usize, usize);

/// The stems that lie in no other stem of their centre, within the bounds.
pub fn repeats(
    text: &[char],
    region: Range<usize>,
    pairs: impl Fn(char, char) -> bool,
    min_arm: usize,
    max_spacer: usize,
    max_mismatches: usize,
) -> Vec<Stem> {
    let room = |left: usize, right: usize| (left - region.start).min(region.end - right);
    stems(text, region.clone(), room, pairs, [min_arm, max_spacer, max_mismatches])
}

/// The same on a circle, whose arms never lap each other.
pub fn circle_repeats(
    text: &[char],
    pairs: impl Fn(char, char) -> bool,
    bounds: [usize; 3],
) -> Vec<Stem> {
    let lap = text.len();
    let mut found = stems(
        &text.repeat(3),
        lap..2 * lap,
        |left, right| (lap - (right - left)) / 2,
        pairs,
        bounds,
    );
    for (start, end, ..) in &mut found {
        (*start, *end) = (*start % lap, *start % lap + *end - *start);
    }
    found.sort_unstable();
    found
}

fn stems(
    text: &[char],
    centres: Range<usize>,
    room: impl Fn(usize, usize) -> usize,
    pairs: impl Fn(char, char) -> bool,
    [min_arm, max_spacer, max_mismatches]: [usize; 3],
) -> Vec<Stem> {
    // The rule is asked once of each two letters, since nearly all the time goes to it.
    let mut letters = text.to_vec();
    letters.sort_unstable();
    letters.dedup();
    let text: Vec<usize> =
        text.iter().map(|letter| letters.binary_search(letter).unwrap()).collect();
    let rule: Vec<bool> = letters
        .iter()
        .flat_map(|&one| letters.iter().map(move |&other| (one, other)))
        .map(|(one, other)| pairs(one, other))
        .collect();
    let pairs = |one: usize, other: usize| rule[one * letters.len() + other];
    let mut found = Vec::new();
    for (left, right) in centres.flat_map(|at| [(at, at), (at, at + 1)]) {
        let room = room(left, right);
        let matches = |depth: usize| pairs(text[left - 1 - depth], text[right + depth]);
        let mut widest = 0;
        for inner in (0..room)
            .take_while(|inner| right - left + 2 * inner <= max_spacer)
            .filter(|&inner| matches(inner))
        {
            let (mut outer, mut inside, mut seen) = (inner, 0, 0);
            for depth in inner..room {
                seen += usize::from(!matches(depth));
                if seen > max_mismatches {
                    break;
                }
                if matches(depth) {
                    (outer, inside) = (depth + 1, seen);
                }
            }
            if outer > widest && outer - inner >= min_arm {
                found.push((
                    left - outer,
                    right + outer,
                    outer - inner,
                    right - left + 2 * inner,
                    inside,
                ));
            }
            widest = widest.max(outer);
        }
    }
    found.sort_unstable();
    found
}

/// What a match adds, and what a mismatch and a gap take.
pub type Scores = [i64; 3];

/// Each hit's positions, score and steps, from the outside in. After each, every cell is scored anew.
pub fn alignments(
    text: &[char],
    pairs: Pairs,
    [matched, mismatch, gap]: Scores,
    (min_score, max_span): (i64, usize),
    is_circle: bool,
) -> Vec<(Range<usize>, i64, String)> {
    let lap = text.len();
    let (mut found, mut used) = (Vec::new(), vec![false; lap]);
    let pair = |start: usize, span: usize| pairs(text[start % lap], text[(start + span - 1) % lap]);
    let step = |start: usize, span: usize| if pair(start, span) { matched } else { -mismatch };
    loop {
        let mut table = vec![vec![0; lap]; max_span.min(lap) + 2];
        let mut best = (0, 0, 0);
        for span in 2..=max_span.min(lap) {
            for start in 0..if is_circle { lap } else { lap + 1 - span } {
                let next = (start + 1) % lap;
                if !used[start] && !used[(start + span - 1) % lap] {
                    let by_gap = table[span - 1][next].max(table[span - 1][start]) - gap;
                    table[span][start] =
                        by_gap.max(table[span - 2][next] + step(start, span)).max(0);
                }
                if table[span][start] > best.0 {
                    best = (table[span][start], start, span);
                }
            }
        }
        let (score, mut start, mut span) = best;
        if score < min_score {
            found.sort_by_key(|(range, ..): &(Range<usize>, _, _)| (range.start, range.end));
            return found;
        }
        let (range, mut steps) = (start..start + span, String::new());
        while let here @ 1.. = table[span][start % lap] {
            let (mark, left, right) =
                if here == table[span - 2][(start + 1) % lap] + step(start, span) {
                    (if pair(start, span) { '=' } else { 'X' }, 1, 1)
                } else if here == table[span - 1][(start + 1) % lap] - gap {
                    ('I', 1, 0)
                } else {
                    ('D', 0, 1)
                };
            used[start % lap] |= left == 1;
            used[(start + span - 1) % lap] |= right == 1;
            steps.push(mark);
            (start, span) = (start + left, span - left - right);
        }
        found.push((range, score, steps));
    }
}

/// The percentage of matches, where a gap of any length counts once.
pub fn identity(steps: &str) -> f64 {
    let runs = steps.as_bytes().chunk_by(|one, other| one == other && b"ID".contains(one));
    100.0 * steps.matches('=').count() as f64 / runs.count() as f64
}

/// A CIGAR with a letter for each step.
pub fn expanded(cigar: &str) -> String {
    let runs = cigar.split_inclusive(['=', 'X', 'I', 'D']).map(|run| run.split_at(run.len() - 1));
    runs.map(|(count, mark)| mark.repeat(count.parse().unwrap())).collect()
}
