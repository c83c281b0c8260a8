//! What the rows of each dialect look like, and what an index can say of them.

use super::names::Names;
use super::number::{self, looks_numeric};
use crate::sequence::{Letters, Text};
use crate::span::Span;
use crate::tabular::{is_count, is_strand};

/// The sequences that a table's rows are meant for. A damaged index bears nothing out, and is
/// reported when the row is read.
#[derive(Clone, Copy)]
pub(crate) struct Genome<'a> {
    pub names: Names<'a>,
    pub text: &'a Text<'a>,
    pub letters: &'a Letters<'a>,
}

impl Genome<'_> {
    pub(super) fn has(&self, name: &str) -> bool {
        self.names.has(name).unwrap_or(false)
    }

    fn letters(&self, name: &str, start: u64, count: u64) -> Option<Vec<u8>> {
        let (whole, mut letters) = (self.names.find(name).ok()??.span, Vec::new());
        let end = start.checked_add(count).filter(|&end| end <= whole.len())?;
        let span = Span::new(whole.start + start, whole.start + end);
        self.letters.append(self.text, span, &mut letters).ok().map(|()| letters)
    }
}

/// Whether a VCF row's REF is the letters at its POS.
pub(super) fn has_reference_allele(fields: &[&str], genome: &Genome<'_>) -> bool {
    let [name, position, _, allele, ..] = fields else { return false };
    let start = count(position).and_then(|position| position.checked_sub(1));
    let as_dna = |letter: u8| if letter == b'U' { b'T' } else { letter };
    let letters = start.and_then(|start| genome.letters(name, start, allele.len() as u64));
    letters.is_some_and(|letters| {
        letters.into_iter().map(as_dna).eq(allele.bytes().map(|base| base.to_ascii_uppercase()))
    })
}

pub(super) fn is_saf(fields: &[&str]) -> bool {
    let firsts: Vec<&str> = fields.iter().filter_map(|field| field.split(';').next()).collect();
    matches!(firsts[..], [_, _, start, end, strand, ..]
        if is_count(start) && is_count(end) && is_strand(strand))
}

/// As MACS, GRanges and palidx write their rows: with a width that counts both ends, and then
/// something that is not BED's score and strand.
pub(super) fn has_inclusive_width(fields: &[&str]) -> bool {
    let [_, start, end, width, score, rest @ ..] = fields else { return false };
    let [Some(start), Some(end), Some(width)] = [start, end, width].map(|field| count(field))
    else {
        return false;
    };
    let is_bed =
        !matches!(*score, "+" | "-" | "*") && rest.first().is_none_or(|strand| is_strand(strand));
    start > 0 && end.checked_sub(start - 1) == Some(width) && !is_bed
}

/// A score and three percentages, a place, and the bases left after it in brackets.
pub(super) fn is_repeat_masker(fields: &[&str]) -> bool {
    matches!(fields.first_chunk::<10>(), Some([scores @ .., _, start, end, left, "+" | "C", _])
        if is_repeat(scores, start, end) && left.starts_with('('))
}

/// The same after a bin, with no brackets.
pub(super) fn is_rmsk(fields: &[&str]) -> bool {
    matches!(fields.first_chunk::<10>(), Some([_, scores @ .., _, start, end, _, "+" | "-"])
        if is_repeat(scores, start, end) && fields.len() == 17)
}

fn is_repeat(scores: &[&str; 4], start: &str, end: &str) -> bool {
    scores.iter().all(|score| looks_numeric(score)) && is_count(start) && is_count(end)
}

pub(super) fn is_paf(fields: &[&str]) -> bool {
    let is_part = |cells: &[&str]| match [0, 1, 2].map(|at| count(cells[at])) {
        [Some(length), Some(start), Some(end)] => start < end && end <= length,
        _ => false,
    };
    fields.len() >= 12
        && matches!(fields[4], "+" | "-")
        && is_part(&fields[1..])
        && is_part(&fields[6..])
}

/// Two names, a percentage, seven counts of which the first spans the query, and two scores.
pub(super) fn is_blast(fields: &[&str]) -> bool {
    let Some([_, _, identity, counts @ .., expected, bits]) = fields.first_chunk::<12>() else {
        return false;
    };
    let [Some(length), Some(_), Some(_), Some(first), Some(last), Some(1..), Some(1..)] =
        counts.map(count)
    else {
        return false;
    };
    identity.parse::<f64>().is_ok_and(|identity| (0.0..=100.0).contains(&identity))
        && first.abs_diff(last) / 3 < length
        && [expected, bits].iter().all(|score| score.parse::<f64>().is_ok())
}

fn count(field: &str) -> Option<u64> {
    number::plain(field.as_bytes())
}
