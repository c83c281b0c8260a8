//! Rows, gathered into columns.

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use rustc_hash::FxHashMap;

use crate::failure::Result;

/// A column of text, with each distinct value once. Python then makes few strings.
#[derive(Default)]
struct Words {
    codes: Vec<u32>,
    distinct: FxHashMap<Vec<u8>, u32>,
}

impl Words {
    #[inline]
    fn push(&mut self, word: &[u8]) -> Result<()> {
        let code = match self.distinct.get(word) {
            Some(&code) => code,
            None => self.enter(word)?,
        };
        self.codes.try_reserve(1)?;
        self.codes.push(code);
        Ok(())
    }

    fn enter(&mut self, word: &[u8]) -> Result<u32> {
        let (code, mut copy) = (self.distinct.len() as u32, Vec::new());
        copy.try_reserve(word.len())?;
        copy.extend_from_slice(word);
        self.distinct.try_reserve(1)?;
        self.distinct.insert(copy, code);
        Ok(code)
    }
}

/// Some of a table's rows. Every row has the same numbers of cells of each kind.
#[derive(Default)]
pub struct Rows {
    count: usize,
    numbers: Vec<i64>,
    shares: Vec<f64>,
    texts: [Words; 4],
}

impl Rows {
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn push(&mut self, numbers: &[i64], share: Option<f64>, texts: &[&[u8]]) -> Result<()> {
        self.numbers.try_reserve(numbers.len())?;
        self.numbers.extend_from_slice(numbers);
        if let Some(share) = share {
            self.shares.try_reserve(1)?;
            self.shares.push(share);
        }
        self.count += 1;
        self.texts.iter_mut().zip(texts).try_for_each(|(column, text)| column.push(text))
    }

    /// The numbers row by row, the shares, and each text column's codes and values. Column
    /// `raw_column` holds bytes, each of which becomes the character of its value.
    pub fn into_python(
        self,
        py: Python<'_>,
        raw_column: Option<usize>,
    ) -> PyResult<Bound<'_, PyAny>> {
        let texts = PyList::empty(py);
        for (number, words) in self.texts.into_iter().enumerate() {
            let mut distinct: Vec<(Vec<u8>, u32)> = words.distinct.into_iter().collect();
            distinct.sort_unstable_by_key(|&(_, code)| code);
            let values = distinct.into_iter().map(|(word, _)| {
                if raw_column == Some(number) {
                    PyString::new(py, &String::from_iter(word.into_iter().map(char::from)))
                } else {
                    PyString::new(py, &String::from_utf8_lossy(&word))
                }
            });
            texts.append((PyArray1::from_vec(py, words.codes), PyList::new(py, values)?))?;
        }
        let columns =
            (PyArray1::from_vec(py, self.numbers), PyArray1::from_vec(py, self.shares), texts);
        Ok(columns.into_pyobject(py)?.into_any())
    }
}
