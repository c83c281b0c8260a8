//! An open index, and the calls on it.

use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use palidx::{Alphabet, Index, Sequence, Strand};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyDict;
use rayon::prelude::*;

use crate::failure::{self, Failure, Result};
use crate::regions::{Regions, Subject, note_clipped};
use crate::searches::{Align, Find, Hit, Query, Search, holder};
use crate::table::Rows;
use crate::work::{self, Context};

/// The parts that a list of regions is cut into for each thread, to even out their work.
const PARTS_PER_THREAD: usize = 4;
/// The regions whose waits for memory overlap.
const GROUP: usize = 128;

#[pyclass(frozen, module = "palidx._native")]
pub struct Handle(Index);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Printing {
    keep_empty: bool,
    no_sequence: bool,
    threads: Option<usize>,
}

type Parts<'py> = PyResult<Vec<Bound<'py, PyAny>>>;

#[pymethods]
impl Handle {
    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf) -> Result<Self> {
        let index = py.detach(|| Index::open(path))?;
        failure::warn(py, index.warnings())?;
        Ok(Self(index))
    }

    fn facts<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyDict>> {
        let (index, facts) = (&self.0, PyDict::new(py));
        facts.set_item("format_version", index.format_version())?;
        facts.set_item("writer_version", index.writer_version())?;
        facts.set_item("pairing", index.pairing().to_string())?;
        facts.set_item("alphabet", index.alphabet().to_string())?;
        facts.set_item("sequences", index.sequence_count())?;
        facts.set_item("symbols", index.symbol_count())?;
        facts.set_item("bytes", index.file_size())?;
        facts.set_item(
            "altered_by",
            Vec::from_iter(index.alterations()?.iter().map(ToString::to_string)),
        )?;
        Ok(facts)
    }

    fn sequences<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyDict>> {
        let lengths = PyDict::new(py);
        for sequence in self.0.sequences() {
            let sequence = sequence?;
            lengths.set_item(sequence.name(), sequence.len())?;
        }
        Ok(lengths)
    }

    fn verify(&self, py: Python<'_>) -> PyResult<()> {
        work::run(py, None, |_| Ok(self.0.verify()?))
    }

    fn fetch(
        &self,
        py: Python<'_>,
        name: &str,
        start: u64,
        end: Option<u64>,
        is_reverse: bool,
        is_circular: bool,
    ) -> Result<String> {
        let sequence = self.0.sequence(name)?;
        let region =
            end.map_or_else(|| sequence.region(start..), |end| sequence.region(start..end))?;
        let region = if is_circular { region.circular() } else { region };
        let region =
            region.on_strand(if is_reverse { Strand::Reverse } else { Strand::Forward })?;
        let mut letters = Vec::new();
        py.detach(|| region.append_letters(&mut letters))?;
        if self.0.alphabet() == Alphabet::Bytes {
            return Ok(letters.into_iter().map(char::from).collect());
        }
        String::from_utf8(letters).map_err(|cause| Failure::Value(cause.to_string()))
    }

    fn query<'py>(&self, call: &Bound<'py, PyAny>) -> Parts<'py> {
        self.answer(call, &call.extract::<Query>()?)
    }

    fn find<'py>(&self, call: &Bound<'py, PyAny>) -> Parts<'py> {
        self.answer(call, &call.extract::<Find>()?)
    }

    fn align<'py>(&self, call: &Bound<'py, PyAny>) -> Parts<'py> {
        self.answer(call, &call.extract::<Align>()?)
    }

    /// Each name holds from its place in `firsts` up to the next one's.
    fn longest<'py>(
        &self,
        names: Vec<PyBackedStr>,
        firsts: PyReadonlyArray1<'py, u64>,
        starts: PyReadonlyArray1<'py, u64>,
        ends: PyReadonlyArray1<'py, u64>,
        threads: Option<usize>,
    ) -> Parts<'py> {
        let py = starts.py();
        let (firsts, starts, ends) = (firsts.as_slice()?, starts.as_slice()?, ends.as_slice()?);
        let parts = work::run(py, threads, |context| {
            let size = part_size(starts.len()).max(GROUP);
            let part = |(number, (starts, ends)): (usize, (&[u64], &[u64]))| {
                let first = (number * size) as u64;
                let mut run = firsts.partition_point(|&other| other <= first) - 1;
                let mut sequence = self.0.sequence(&names[run])?;
                let regions = (first..).zip(starts.iter().zip(ends)).map(|(at, (&start, &end))| {
                    if firsts.get(run + 1) == Some(&at) {
                        run += 1;
                        sequence = self.0.sequence(&names[run])?;
                    }
                    Ok((sequence, sequence.region(start..end)?))
                });
                longest_of(regions, context)
            };
            let parts = starts.par_chunks(size).zip(ends.par_chunks(size)).enumerate().map(part);
            let (parts, clipped): (Vec<Rows>, Vec<usize>) = parts.collect::<Result<_>>()?;
            note_clipped(clipped.into_iter().sum(), context);
            Ok(parts)
        })?;
        self.for_python(py, parts, 1)
    }
}

fn part_size(count: usize) -> usize {
    count.div_ceil(PARTS_PER_THREAD * rayon::current_num_threads()).max(1)
}

/// A row for each region, and how many were clipped.
fn longest_of<'a>(
    mut regions: impl Iterator<Item = palidx::Result<(Sequence<'a>, palidx::Region<'a>)>>,
    context: &Context,
) -> Result<(Rows, usize)> {
    let (mut rows, mut clipped, mut group, mut letters) =
        (Rows::default(), 0, Vec::new(), Vec::new());
    loop {
        context.go_on()?;
        regions
            .by_ref()
            .take(GROUP)
            .try_for_each(|region| region.map(|region| group.push(region)))?;
        if group.is_empty() {
            return Ok((rows, clipped));
        }
        group.iter().for_each(|(_, region)| region.prefetch());
        for (sequence, region) in group.drain(..) {
            clipped += usize::from(region.range() != region.requested_range());
            let start = region.range().start;
            let range = region.longest()?.map_or(start..start, |found| found.range());
            letters.clear();
            sequence.region(range.clone())?.append_letters(&mut letters)?;
            let numbers =
                [range.start, range.end, range.end - range.start].map(|number| number as i64);
            rows.push(&numbers, None, &[sequence.name().as_bytes(), &letters])?;
        }
    }
}

impl Handle {
    pub fn new(index: Index) -> Self {
        Self(index)
    }

    fn answer<'py, S: Search>(&self, call: &Bound<'py, PyAny>, search: &S) -> Parts<'py> {
        let (regions, printing): (Regions, Printing) = (call.extract()?, call.extract()?);
        let parts = work::run(call.py(), printing.threads, |context| {
            let subjects = regions.resolve(&self.0, search.needs_strand(), context)?;
            let part = |subjects: &[Subject<'_>]| {
                let mut rows = Rows::default();
                subjects.iter().try_for_each(|subject| {
                    self.add_rows(subject, search, &printing, context, &mut rows)
                })?;
                Ok(rows)
            };
            subjects.par_chunks(part_size(subjects.len())).map(part).collect()
        })?;
        self.for_python(call.py(), parts, 2)
    }

    fn add_rows<S: Search>(
        &self,
        subject: &Subject<'_>,
        search: &S,
        printing: &Printing,
        context: &Context,
        rows: &mut Rows,
    ) -> Result<()> {
        let (region, label, before) = (subject.region, subject.label(), rows.len());
        let strand = subject.strand.map_or(".".to_owned(), |strand| strand.to_string());
        let (mut numbers, mut letters) = (Vec::new(), Vec::new());
        let mut push = |rows: &mut Rows, hit: Hit<'_>| {
            context.go_on()?;
            let sequence = holder(&self.0, &region, hit.sequence)?;
            letters.clear();
            if hit.cigar.is_none() && !printing.no_sequence {
                sequence
                    .region(hit.range.clone())?
                    .circular()
                    .on_strand(region.strand())?
                    .append_letters(&mut letters)?;
            }
            numbers.clear();
            numbers
                .extend([hit.range.start as i64, hit.range.end as i64].iter().chain(hit.numbers));
            let text = hit.cigar.map_or(&letters[..], str::as_bytes);
            rows.push(
                &numbers,
                hit.identity,
                &[sequence.name().as_bytes(), label.as_bytes(), text, strand.as_bytes()],
            )
        };
        context.go_on()?;
        search.search(region, context, &mut |hit| push(rows, hit))?;
        if printing.keep_empty && rows.len() == before {
            push(rows, Hit { range: region.range().start..region.range().start, ..S::NOTHING })?;
        }
        Ok(())
    }

    fn for_python<'py>(
        &self,
        py: Python<'py>,
        parts: Vec<Rows>,
        letters_column: usize,
    ) -> Parts<'py> {
        let raw_column = (self.0.alphabet() == Alphabet::Bytes).then_some(letters_column);
        parts.into_iter().map(|rows| rows.into_python(py, raw_column)).collect()
    }
}
