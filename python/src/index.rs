//! An open index, and the calls on it.

use std::path::PathBuf;

use palidx::engine::{Given, Job, Kind, Listed, Regions, Request, Threads};
use palidx::{Alphabet, Index, Strand};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};

use crate::failure::{self, Failure, Result};
use crate::keywords;
use crate::regions::{Columns, Item, Items};
use crate::table::{Rows, Table};
use crate::work::{self, Context};

#[pyclass(frozen, module = "palidx._native")]
pub struct Handle(Index);

#[pymethods]
impl Handle {
    #[staticmethod]
    fn open(py: Python<'_>, path: &Bound<'_, PyAny>) -> Result<Self> {
        let path = keywords::path("path", path)?;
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
        let given = Given::Range { sequence: name, start, end, strand: None, name: None };
        let region = given.region(&self.0, is_circular)?;
        let region =
            region.on_strand(if is_reverse { Strand::Reverse } else { Strand::Forward })?;
        let mut letters = Vec::new();
        py.detach(|| region.append_letters(&mut letters))?;
        if self.0.alphabet() == Alphabet::Bytes {
            return Ok(letters.into_iter().map(char::from).collect());
        }
        String::from_utf8(letters).map_err(|cause| Failure::Value(cause.to_string()))
    }

    /// `regions` is `None`, a string, a list of items, or columns.
    fn search<'py>(
        &self,
        name: &str,
        regions: &Bound<'py, PyAny>,
        call: &Bound<'py, PyDict>,
    ) -> Result<Bound<'py, PyDict>> {
        let py = call.py();
        let kinds = [("find", Kind::Find), ("align", Kind::Align)];
        let kind = kinds
            .into_iter()
            .find(|&(known, _)| known == name)
            .map_or(Kind::Query, |(_, kind)| kind);
        let (mut request, mut threads, mut given) = (Request::new(kind), None, String::new());
        keywords::pass_on(call, |name, value| {
            given.extend([name, " "]);
            threads = if name == "threads" { Some(work::threads(value)?) } else { threads };
            request.set(name, value)
        })?;
        request.check(&Vec::from_iter(given.split(' ')))?;
        let path = |name: &Bound<'py, PyString>| -> Result<Option<PathBuf>> {
            let given = call.get_item(name)?.filter(|given| !given.is_none());
            given.map(|given| keywords::path(name.to_str()?, &given)).transpose()
        };
        let files = [path(intern!(py, "regions_file"))?, path(intern!(py, "aliases"))?];

        let (items, columns, frame);
        let (listed, count): (Option<&dyn Listed>, usize) = if regions.is_none() {
            (None, 1)
        } else if regions.is_instance_of::<PyString>() {
            items = Items::new(vec![Item::Notation(regions.extract()?)])?;
            (Some(&items), 1)
        } else if regions.is_instance_of::<PyList>() {
            items = Items::new(regions.extract()?)?;
            (Some(&items), items.len())
        } else {
            columns = regions.extract::<Columns<'_>>()?;
            frame = columns.frame(request.is_stranded())?;
            (Some(&frame), usize::MAX)
        };
        let table = Table(request.columns()?);
        let answer = |threads: Threads, context: &Context| {
            self.answer(&request, listed, &files, &table, threads, context)
        };
        let rows = if files == [None, None] && Job::is_quick(&request, count as u64) {
            work::run_here(py, |context| answer(Threads::Alone, context))
        } else {
            work::run(py, threads, |context| answer(Threads::Pool(threads), context))
        }?;
        table.for_python(py, rows, self.0.alphabet() == Alphabet::Bytes)
    }
}

impl Handle {
    pub fn new(index: Index) -> Self {
        Self(index)
    }

    fn answer(
        &self,
        request: &Request,
        listed: Option<&dyn Listed>,
        files: &[Option<PathBuf>; 2],
        table: &Table,
        threads: Threads,
        context: &Context,
    ) -> Result<Rows> {
        let [file, aliases] =
            files.each_ref().map(|path| path.as_ref().map(|path| context.open(path)));
        let aliases = aliases.transpose()?.map(|(name, reader)| self.0.read_aliases(&name, reader));
        let aliases = aliases.transpose()?;
        let regions = Regions { listed, file: file.transpose()?, aliases: aliases.as_ref() };
        let (mut job, mut all) = (Job::new(&self.0, request, regions)?, Rows::default());
        job.run(table, threads, &|_| context.flow(), |rows| {
            context.go_on()?;
            table.append(&mut all, rows)
        })?;
        job.finish().warnings.iter().for_each(|warning| context.warn(warning.to_string()));
        Ok(all)
    }
}
