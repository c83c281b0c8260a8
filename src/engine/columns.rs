//! Every column of a search's table: its name, the searches that have it, and its value.

use std::ops::Range;

use self::Cell::{Letters, Name, Number, Share, Start};
use super::row::{Hit, Row};
use super::search::Kind::{self, Align, Find, Query};
use crate::error::{Error, Result, excerpt};
use crate::sequence::{SAMPLE_MARK, Strand};

pub struct Column {
    pub name: &'static str,
    kinds: &'static [Kind],
    pub cell: Cell,
    /// Whether it has a value in the row of a region that has no hit.
    pub is_always_filled: bool,
}

/// How to get a row's value. Text is appended.
#[derive(Clone, Copy)]
pub enum Cell {
    /// A position, from 0.
    Start(fn(&Row<'_>) -> u64),
    Number(fn(&Row<'_>) -> i64),
    /// A percentage.
    Share(fn(&Row<'_>) -> f64),
    /// Users' text, or else nothing, which a dot stands for.
    Name(fn(&Row<'_>, &mut Vec<u8>)),
    /// Text that palidx makes up, which needs no escapes.
    Marks(fn(&Row<'_>, &mut Vec<u8>) -> Result<()>),
    /// In an index of bytes, these are raw.
    Letters(fn(&Row<'_>, &mut Vec<u8>) -> Result<()>),
}

const ALL: &[Kind] = &[Query, Find, Align];
const REPEATS: &[Kind] = &[Find, Align];

const fn of_hit(name: &'static str, kinds: &'static [Kind], cell: Cell) -> Column {
    Column { name, kinds, cell, is_always_filled: false }
}

const fn always(name: &'static str, kinds: &'static [Kind], cell: Cell) -> Column {
    Column { name, kinds, cell, is_always_filled: true }
}

#[rustfmt::skip]
static COLUMNS: &[Column] = &[
    always("seq", ALL, Name(|row, out| out.extend(row.sequence.map_or("", |one| one.name()).as_bytes()))),
    of_hit("start", ALL, Start(|row| row.range.start)),
    of_hit("end", ALL, Number(|row| row.range.end as i64)),
    always("length", ALL, Number(|row| row.length() as i64)),
    of_hit("rank", &[Query], Number(|row| if matches!(row.hit, Hit::Nothing) { 0 } else { row.rank as i64 })),
    of_hit("arm", &[Find], Number(|row| arm(row, 0))),
    of_hit("left_arm", REPEATS, Number(|row| arm(row, 0))),
    of_hit("right_arm", REPEATS, Number(|row| arm(row, 1))),
    of_hit("spacer", REPEATS, Number(|row| row.length() as i64 - arm(row, 0) - arm(row, 1))),
    of_hit("mismatches", REPEATS, Number(|row| count(row, b'X'))),
    always("score", &[Align], Number(|row| if let Hit::Alignment(one) = row.hit { one.score } else { 0 })),
    of_hit("identity", REPEATS, Share(identity)),
    always("region", ALL, Name(|row, out| row.subject.push_label(out, |text, out| out.extend(text.as_bytes())))),
    of_hit("sequence", ALL, Letters(|row, out| row.push_letters(row.range.clone(), out))),
    of_hit("cigar", &[Align], Cell::Marks(cigar)),
    always("strand", ALL, Cell::Marks(strand)),
    always("sample", ALL, Name(|row, out| out.extend(sample(row).as_bytes()))),
    of_hit("left_start", REPEATS, Start(|row| placed(row, 0).start)),
    of_hit("left_end", REPEATS, Number(|row| placed(row, 0).end as i64)),
    of_hit("right_start", REPEATS, Start(|row| placed(row, 1).start)),
    of_hit("right_end", REPEATS, Number(|row| placed(row, 1).end as i64)),
    of_hit("matches", REPEATS, Number(|row| count(row, b'='))),
    of_hit("gaps", REPEATS, Number(gaps)),
    of_hit("gap_symbols", REPEATS, Number(|row| count(row, b'I') + count(row, b'D'))),
    of_hit("first_letters", REPEATS, Letters(|row, out| piece(row, 0, out))),
    of_hit("spacer_letters", REPEATS, Letters(|row, out| piece(row, 1, out))),
    of_hit("last_letters", REPEATS, Letters(|row, out| piece(row, 2, out))),
    of_hit("structure", REPEATS, Cell::Marks(|row, out| row.push_structure(out))),
];

pub(super) fn by_default(
    kind: Kind,
    with_sequence: bool,
    with_strand: bool,
) -> Vec<&'static Column> {
    let own: &[&str] = match kind {
        Query => &["length", "rank", "region", "sequence"],
        Find => &["length", "arm", "spacer", "mismatches", "region", "sequence"],
        Align => &["left_arm", "right_arm", "spacer", "score", "identity", "region", "cigar"],
        Kind::Fetch => &[],
    };
    let names = ["seq", "start", "end"].iter().chain(own).chain(with_strand.then_some(&"strand"));
    names
        .filter(|&&name| with_sequence || name != "sequence")
        .filter_map(|name| named(kind, name))
        .collect()
}

/// Those that `names` choose, or that they add to `defaults` if the first has a plus.
pub(super) fn chosen(
    kind: Kind,
    names: &str,
    defaults: Vec<&'static Column>,
) -> Result<Vec<&'static Column>> {
    let adds = names.trim_start().starts_with('+');
    let mut columns = if adds { defaults } else { Vec::new() };
    for name in
        names.split(',').map(|name| name.trim().trim_start_matches(if adds { '+' } else { '#' }))
    {
        let column = named(kind, name).ok_or_else(|| {
            let own = COLUMNS.iter().filter(|column| column.kinds.contains(&kind));
            let own = Vec::from_iter(own.map(|column| column.name)).join(", ");
            Error::options(format!(
                "`columns` has no {:?} in this search; choose from {own}",
                excerpt(name)
            ))
        })?;
        if columns.iter().all(|other| other.name != name) {
            columns.push(column);
        } else if !adds {
            return Err(Error::options(format!("`columns` names {name} twice; drop one")));
        }
    }
    Ok(columns)
}

fn named(kind: Kind, name: &str) -> Option<&'static Column> {
    COLUMNS.iter().find(|column| column.name == name && column.kinds.contains(&kind))
}

fn arm(row: &Row<'_>, side: usize) -> i64 {
    row.arms().map_or(0, |arms| (arms[side].end - arms[side].start) as i64)
}

/// On a circle, an arm starts inside its sequence.
fn placed(row: &Row<'_>, side: usize) -> Range<u64> {
    let (Some(arms), Some(sequence)) = (row.arms(), row.sequence) else { return row.range.clone() };
    let lap = if arms[side].start >= sequence.len() { sequence.len() } else { 0 };
    arms[side].start - lap..arms[side].end - lap
}

/// The letters of the first arm, the spacer or the last arm.
fn piece(row: &Row<'_>, along: usize, out: &mut Vec<u8>) -> Result<()> {
    let Some([left, right]) = row.arms() else { return Ok(()) };
    let pieces = [left.clone(), left.end..right.start, right];
    row.push_letters(
        pieces[if row.strand() == Strand::Forward { along } else { 2 - along }].clone(),
        out,
    )
}

fn sample<'a>(row: &Row<'a>) -> &'a str {
    row.sequence.and_then(|one| one.name().split_once(SAMPLE_MARK)).map_or("", |(sample, _)| sample)
}

fn gaps(row: &Row<'_>) -> i64 {
    let Hit::Alignment(one) = row.hit else { return 0 };
    one.runs().filter(|(step, _)| matches!(step, b'I' | b'D')).count() as i64
}

/// The symbols of one step of the CIGAR, which a repeat has too in all but name.
fn count(row: &Row<'_>, step: u8) -> i64 {
    (match (row.hit, step) {
        (Hit::Alignment(one), _) => one.count(step),
        (Hit::Repeat(one), b'=') => one.arm - one.mismatches,
        (Hit::Repeat(one), b'X') => one.mismatches,
        _ => 0,
    }) as i64
}

fn identity(row: &Row<'_>) -> f64 {
    match row.hit {
        Hit::Alignment(one) => one.identity,
        Hit::Repeat(one) if one.mismatches == 0 => 100.0,
        Hit::Repeat(one) => (100.0 * (one.arm - one.mismatches) as f64 / one.arm as f64).min(99.99),
        _ => f64::NAN,
    }
}

fn cigar(row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    if let Hit::Alignment(one) = row.hit {
        out.extend_from_slice(one.cigar.as_bytes());
    }
    Ok(())
}

fn strand(row: &Row<'_>, out: &mut Vec<u8>) -> Result<()> {
    out.extend(row.subject.strand.map(|_| row.subject.strand_mark()));
    Ok(())
}
