//! Rows, gathered into columns.

use std::hash::BuildHasher;
use std::ops::Range;

use numpy::PyArray1;
use palidx::engine::{Cell, Column, Row, Sink};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyString};
use rustc_hash::FxBuildHasher;

use crate::failure::{Failure, Result};

/// How many texts a block remembers, so that Python makes one string for many rows. A whole table
/// remembers more.
const REMEMBERED: usize = 1 << 11;
/// Fewer rows are not worth remembering for.
const FEW: usize = 16;

pub struct Table(pub Vec<&'static Column>);

/// One column's cells. It uses only the fields of its kind.
#[derive(Default)]
struct Cells {
    numbers: Vec<i64>,
    reals: Vec<f64>,
    /// Each row's text, as its number among those that end at `ends`.
    codes: Vec<u32>,
    texts: Vec<u8>,
    ends: Vec<usize>,
    /// The number of the last text of each hash, or of none.
    recent: Vec<u32>,
}

#[derive(Default)]
pub struct Rows {
    columns: Vec<Cells>,
    bytes: usize,
}

impl Cells {
    fn range(&self, code: usize) -> Range<usize> {
        code.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[code]
    }

    /// Makes a row of the bytes that have been appended to `texts`. Returns how many are kept.
    #[inline]
    fn end_text(&mut self) -> usize {
        let start = self.ends.last().copied().unwrap_or(0);
        let code = self.enter(self.codes.last().copied(), REMEMBERED);
        self.codes.push(code);
        self.texts.len() - start
    }

    /// The number of the text that has been appended. It is taken off again if it is the `likely` one,
    /// or among the last of so many `slots`.
    #[inline]
    fn enter(&mut self, likely: Option<u32>, slots: usize) -> u32 {
        let (start, next) = (self.ends.last().copied().unwrap_or(0), self.ends.len() as u32);
        let is_it = |code: &u32| {
            *code < next && self.texts[self.range(*code as usize)] == self.texts[start..]
        };
        let mut known = likely.filter(is_it);
        if known.is_none() && self.codes.len() >= FEW {
            let slot = FxBuildHasher.hash_one(&self.texts[start..]) as usize & (slots - 1);
            known = self.recent.get(slot).copied().filter(is_it);
            self.recent.resize(slots, 0);
            self.recent[slot] = known.unwrap_or(next);
        }
        match known {
            Some(_) => self.texts.truncate(start),
            None => self.ends.push(self.texts.len()),
        }
        known.unwrap_or(next)
    }

    /// Only letters are worth looking up again: a name is seldom in two blocks.
    fn append(&mut self, more: &Self, are_letters: bool) -> Result<()> {
        fn extend<T>(all: &mut Vec<T>, more: impl ExactSizeIterator<Item = T>) -> Result<()> {
            all.try_reserve(more.len())?;
            all.extend(more);
            Ok(())
        }
        u32::try_from(self.ends.len() + more.ends.len()).map_err(|_| Failure::Memory)?;
        self.texts.try_reserve(more.texts.len()).and(self.ends.try_reserve(more.ends.len()))?;
        let enter = |code: usize| {
            self.texts.extend_from_slice(&more.texts[more.range(code)]);
            if are_letters {
                return self.enter(None, 8 * REMEMBERED);
            }
            self.ends.push(self.texts.len());
            self.ends.len() as u32 - 1
        };
        let renumbered: Vec<u32> = (0..more.ends.len()).map(enter).collect();
        extend(&mut self.codes, more.codes.iter().map(|&code| renumbered[code as usize]))?;
        extend(&mut self.numbers, more.numbers.iter().copied())?;
        extend(&mut self.reals, more.reals.iter().copied())
    }

    /// `is_raw` makes each byte the character of its value.
    fn into_strings<'py>(
        self,
        py: Python<'py>,
        is_raw: bool,
        empty: &str,
    ) -> Result<Bound<'py, PyAny>> {
        let string = |code: usize| match &self.texts[self.range(code)] {
            [] => PyString::new(py, empty),
            raw if is_raw => {
                PyString::new(py, &String::from_iter(raw.iter().copied().map(char::from)))
            }
            text => PyString::new(py, &String::from_utf8_lossy(text)),
        };
        let mut strings = Vec::new();
        strings.try_reserve(self.ends.len())?;
        strings.extend((0..self.ends.len()).map(|code| string(code).into_any().unbind()));
        let strings = PyArray1::from_vec(py, strings).into_any();
        if self.codes.len() == self.ends.len() {
            return Ok(strings);
        }
        // numpy counts references without a call, and asks for huge pages.
        Ok(strings.get_item(PyArray1::from_vec(py, self.codes))?)
    }
}

impl Sink for Table {
    type Block = Rows;

    #[inline]
    fn push(&self, row: &Row<'_>, rows: &mut Rows) -> palidx::Result<()> {
        rows.columns.resize_with(self.0.len(), Cells::default);
        for (column, cells) in self.0.iter().zip(&mut rows.columns) {
            match column.cell {
                Cell::Start(start) => cells.numbers.push(start(row) as i64),
                Cell::Number(number) => cells.numbers.push(number(row)),
                Cell::Real(real, _) => cells.reals.push(real(row)),
                Cell::Name(_) if row.repeats_its_names() && !cells.codes.is_empty() => {
                    cells.codes.extend(cells.codes.last().copied());
                }
                Cell::Name(name) => {
                    name(row, &mut cells.texts);
                    rows.bytes += cells.end_text();
                }
                // A failure ends the call, and no row of it is used.
                Cell::Marks(text) | Cell::Letters(text) => {
                    text(row, &mut cells.texts)?;
                    rows.bytes += cells.end_text();
                }
            }
        }
        rows.bytes += 8 * self.0.len();
        Ok(())
    }

    fn bytes(rows: &Rows) -> usize {
        rows.bytes
    }

    fn clear(rows: &mut Rows) {
        for Cells { numbers, reals, codes, texts, ends, .. } in &mut rows.columns {
            numbers.clear();
            reals.clear();
            codes.clear();
            texts.clear();
            ends.clear();
        }
        rows.bytes = 0;
    }
}

impl Table {
    pub fn append(&self, all: &mut Rows, more: &mut Rows) -> Result<()> {
        if all.columns.is_empty() {
            std::mem::swap(all, more);
            return Ok(());
        }
        let mut columns = self.0.iter().zip(all.columns.iter_mut().zip(&more.columns));
        columns.try_for_each(|(column, (all, more))| {
            all.append(more, matches!(column.cell, Cell::Letters(_)))
        })
    }

    /// `has_bytes` says that the letters are raw.
    pub fn for_python<'py>(
        &self,
        py: Python<'py>,
        mut rows: Rows,
        has_bytes: bool,
    ) -> Result<Bound<'py, PyDict>> {
        let table = PyDict::new(py);
        rows.columns.resize_with(self.0.len(), Cells::default);
        for (column, cells) in self.0.iter().zip(rows.columns) {
            let array = match column.cell {
                Cell::Start(_) | Cell::Number(_) => {
                    PyArray1::from_vec(py, cells.numbers).into_any()
                }
                Cell::Real(..) => PyArray1::from_vec(py, cells.reals).into_any(),
                // With no string to go by, pandas and polars could not tell an array of objects for text.
                _ if cells.codes.is_empty() => {
                    static EMPTY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
                    EMPTY.import(py, "numpy", "empty")?.call1((0, "U1"))?
                }
                cell => {
                    let is_raw = has_bytes && matches!(cell, Cell::Letters(_));
                    let empty = if column.is_always_filled { "." } else { "" };
                    cells.into_strings(py, is_raw, empty)?
                }
            };
            table.set_item(column.name, array)?;
        }
        Ok(table)
    }
}
