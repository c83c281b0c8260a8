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

/// Start, end, arm, spacer and mismatches.
pub type Stem = (usize, usize, usize, usize, usize);

/// The stems that lie in no other stem of their centre, within the bounds.
pub fn repeats(
    text: &[char],
    region: Range<usize>,
    pairs: Pairs,
    min_arm: usize,
    max_spacer: usize,
    max_mismatches: usize,
) -> Vec<Stem> {
    let mut found = Vec::new();
    for (left, right) in region.clone().flat_map(|at| [(at, at), (at, at + 1)]) {
        let room = (left - region.start).min(region.end - right);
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
