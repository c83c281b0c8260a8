//! Every column of a search's table: its name, the searches that have it, and its value.

use std::ops::Range;

use self::Cell::{Letters, Name, Number, Real, Start};
use self::Table::{Align, Chances, Counts, Find, Query};
use super::decimal::push_marked;
use super::row::{Hit, Row};
use super::search::{Kind, Search};
use crate::error::{Error, Result, excerpt};
use crate::index::{Chance, Count};
use crate::sequence::{SAMPLE_MARK, Strand};

pub struct Column {
    pub name: &'static str,
    tables: &'static [Table],
    pub cell: Cell,
    /// Whether it has a value in the row of a region that has no hit, or in a sample's count.
    pub is_always_filled: bool,
}

/// How to get a row's value. Text is appended.
#[derive(Clone, Copy)]
pub enum Cell {
    /// A position, from 0.
    Start(fn(&Row<'_>) -> u64),
    Number(fn(&Row<'_>) -> i64),
    /// With the decimals to print, or else six significant digits. NaN is no value.
    Real(fn(&Row<'_>) -> f64, Option<usize>),
    /// Users' text, or else nothing, which a dot stands for.
    Name(fn(&Row<'_>, &mut Vec<u8>)),
    /// Text that palidx makes up, which needs no escapes.
    Marks(fn(&Row<'_>, &mut Vec<u8>) -> Result<()>),
    /// In an index of bytes, these are raw.
    Letters(fn(&Row<'_>, &mut Vec<u8>) -> Result<()>),
}

/// What a search's rows are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Table {
    Query,
    Find,
    Align,
    Counts,
    Chances,
}

impl Table {
    pub fn of(search: &Search) -> Self {
        match search.kind {
            _ if search.shuffles > 0 => Chances,
            _ if search.is_counting => Counts,
            Kind::Query | Kind::Fetch => Query,
            Kind::Find => Find,
            Kind::Align => Align,
        }
    }
}

const ALL: &[Table] = &[Query, Find, Align, Counts, Chances];
const HITS: &[Table] = &[Query, Find, Align];
const REPEATS: &[Table] = &[Find, Align];
const COUNTS: &[Table] = &[Counts, Chances];

const fn of_hit(name: &'static str, tables: &'static [Table], cell: Cell) -> Column {
    Column { name, tables, cell, is_always_filled: false }
}

const fn always(name: &'static str, tables: &'static [Table], cell: Cell) -> Column {
    Column { name, tables, cell, is_always_filled: true }
}

#[rustfmt::skip]
static COLUMNS: &[Column] = &[
    always("seq", ALL, Name(|row, out| out.extend(row.sequence.map_or("", |one| one.name()).as_bytes()))),
    of_hit("start", ALL, Start(|row| row.range.start)),
    of_hit("end", ALL, Number(|row| row.range.end as i64)),
    always("length", HITS, Number(|row| row.length() as i64)),
    of_hit("rank", &[Query], Number(|row| if matches!(row.hit, Hit::Nothing) { 0 } else { row.rank as i64 })),
    of_hit("arm", &[Find], Number(|row| arm(row, 0))),
    of_hit("left_arm", REPEATS, Number(|row| arm(row, 0))),
    of_hit("right_arm", REPEATS, Number(|row| arm(row, 1))),
    of_hit("spacer", REPEATS, Number(|row| row.length() as i64 - arm(row, 0) - arm(row, 1))),
    of_hit("mismatches", REPEATS, Number(|row| count(row, b'X'))),
    always("score", &[Align], Number(|row| if let Hit::Alignment(one) = row.hit { one.score } else { 0 })),
    of_hit("identity", REPEATS, Real(identity, Some(2))),
    always("region", ALL, Name(label)),
    of_hit("sequence", HITS, Letters(|row, out| row.push_letters(row.range.clone(), out))),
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
    always("bases", COUNTS, Number(|row| counted(row).map_or(0, |one| one.bases as i64))),
    always("count", COUNTS, Number(|row| counted(row).map_or(0, |one| one.count as i64))),
    always("per_kb", COUNTS, Real(|row| counted(row).and_then(Count::per_kb).unwrap_or(f64::NAN), Some(4))),
    always("expected", &[Chances], Real(|row| by_chance(row, |one| one.expected), Some(4))),
    always("sd", &[Chances], Real(|row| by_chance(row, |one| one.sd), Some(4))),
    always("p_high", &[Chances], Real(|row| by_chance(row, |one| one.p_high), None)),
    always("p_low", &[Chances], Real(|row| by_chance(row, |one| one.p_low), None)),
];

pub(super) fn by_default(
    table: Table,
    with_sequence: bool,
    with_strand: bool,
) -> Vec<&'static Column> {
    let own: &[&str] = match table {
        Query => &["length", "rank", "region", "sequence"],
        Find => &["length", "arm", "spacer", "mismatches", "region", "sequence"],
        Align => &["left_arm", "right_arm", "spacer", "score", "identity", "region", "cigar"],
        Counts => &["region", "bases", "count", "per_kb"],
        Chances => &["region", "bases", "count", "per_kb", "expected", "sd", "p_high", "p_low"],
    };
    let names = ["seq", "start", "end"].iter().chain(own).chain(with_strand.then_some(&"strand"));
    names
        .filter(|&&name| with_sequence || name != "sequence")
        .filter_map(|name| named(table, name))
        .collect()
}

/// Those that `names` choose, or that they add to `defaults` if the first has a plus.
pub(super) fn chosen(
    table: Table,
    names: &str,
    defaults: Vec<&'static Column>,
) -> Result<Vec<&'static Column>> {
    let adds = names.trim_start().starts_with('+');
    let mut columns = if adds { defaults } else { Vec::new() };
    for name in
        names.split(',').map(|name| name.trim().trim_start_matches(if adds { '+' } else { '#' }))
    {
        let column = named(table, name).ok_or_else(|| {
            let own = COLUMNS.iter().filter(|column| column.tables.contains(&table));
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

fn named(table: Table, name: &str) -> Option<&'static Column> {
    COLUMNS.iter().find(|column| column.name == name && column.tables.contains(&table))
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

/// A window with no name is known by its own place.
fn label(row: &Row<'_>, out: &mut Vec<u8>) {
    match (row.hit, row.sequence) {
        (Hit::Count(_), Some(sequence)) if row.subject.name.is_none() && row.length() > 0 => {
            out.extend(sequence.name().as_bytes());
            push_marked(out, *b":-", [row.range.start + 1, row.range.end]);
        }
        _ => row.subject.push_label(out, |text, out| out.extend(text.as_bytes())),
    }
}

fn sample<'a>(row: &Row<'a>) -> &'a str {
    match row.sequence {
        Some(sequence) => sequence.name().split_once(SAMPLE_MARK).map_or("", |(sample, _)| sample),
        None => row.subject.name.as_deref().unwrap_or_default(),
    }
}

fn counted<'a>(row: &Row<'a>) -> Option<&'a Count> {
    if let Hit::Count(count) = row.hit { Some(count) } else { None }
}

fn by_chance(row: &Row<'_>, value: fn(Chance) -> f64) -> f64 {
    counted(row).and_then(|one| one.chance).map_or(f64::NAN, value)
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
