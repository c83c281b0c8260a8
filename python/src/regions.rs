//! The regions that a call lists, as `_regions.py` hands them over.

use numpy::PyReadonlyArray1;
use palidx::Strand;
use palidx::engine::{self, Given, Listed};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::failure::{Failure, Result};

/// A string, or a sequence, a start, an end, a strand and a name.
#[derive(FromPyObject)]
pub enum Item {
    Notation(PyBackedStr),
    Range(PyBackedStr, u64, u64, Option<PyBackedStr>, Option<PyBackedStr>),
}

/// Each item with its strand.
pub struct Items(Vec<(Item, Option<Strand>)>);

impl Items {
    pub fn new(items: Vec<Item>) -> Result<Self> {
        let with_strand = |item: Item| match &item {
            Item::Range(_, _, _, Some(mark), _) => strand(mark).map(|strand| (item, strand)),
            _ => Ok((item, None)),
        };
        items.into_iter().map(with_strand).collect::<Result<_>>().map(Self)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl Listed for Items {
    fn get(&self, at: usize) -> Option<Given<'_>> {
        Some(match self.0.get(at)? {
            (Item::Notation(text), _) => Given::Notation(text),
            &(Item::Range(ref sequence, start, end, _, ref name), strand) => {
                Given::Range { sequence, start, end: Some(end), strand, name: name.as_deref() }
            }
        })
    }
}

/// A column of text: each row's number, and the texts of those numbers.
type Coded<'py> = (PyReadonlyArray1<'py, u32>, Vec<Option<PyBackedStr>>);

#[derive(FromPyObject)]
pub struct Columns<'py> {
    sequences: Coded<'py>,
    starts: PyReadonlyArray1<'py, u64>,
    ends: PyReadonlyArray1<'py, u64>,
    strands: Coded<'py>,
    names: Coded<'py>,
}

/// The same, which other threads may read. A column that the frame lacks has no rows.
pub struct Frame<'c> {
    sequences: (&'c [u32], &'c [Option<PyBackedStr>]),
    starts: &'c [u64],
    ends: &'c [u64],
    strands: (&'c [u32], Vec<Option<Strand>>),
    names: (&'c [u32], &'c [Option<PyBackedStr>]),
}

impl Columns<'_> {
    /// A strand that is not understood is an error only if the search `is_stranded`.
    pub fn frame(&self, is_stranded: bool) -> PyResult<Frame<'_>> {
        let understood = |mark: &Option<PyBackedStr>| match mark.as_deref().map_or(Ok(None), strand)
        {
            Err(_) if !is_stranded => Ok(None),
            strand => strand,
        };
        Ok(Frame {
            sequences: (self.sequences.0.as_slice()?, &self.sequences.1),
            starts: self.starts.as_slice()?,
            ends: self.ends.as_slice()?,
            strands: (
                self.strands.0.as_slice()?,
                self.strands.1.iter().map(understood).collect::<Result<_>>()?,
            ),
            names: (self.names.0.as_slice()?, &self.names.1),
        })
    }
}

impl Listed for Frame<'_> {
    #[inline]
    fn get(&self, at: usize) -> Option<Given<'_>> {
        fn cell<'c, T>(codes: &[u32], values: &'c [Option<T>], at: usize) -> Option<&'c T> {
            values.get(*codes.get(at)? as usize)?.as_ref()
        }
        Some(Given::Range {
            start: *self.starts.get(at)?,
            end: Some(*self.ends.get(at)?),
            sequence: cell(self.sequences.0, self.sequences.1, at).map_or("", |name| name),
            strand: cell(self.strands.0, &self.strands.1, at).copied(),
            name: cell(self.names.0, self.names.1, at).map(|name| &**name),
        })
    }
}

fn strand(mark: &str) -> Result<Option<Strand>> {
    engine::strand(mark.as_bytes())
        .ok_or_else(|| Failure::Value(format!("{mark:?} is no strand; write +, - or a dot")))
}

/// Which of a frame's titles are its sequence, its start, its end, its strand and its name.
#[pyfunction]
pub fn find_columns(titles: Vec<String>) -> Option<[Option<usize>; 5]> {
    engine::frame_columns(&titles)
}
