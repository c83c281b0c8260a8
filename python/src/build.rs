//! `palidx.build`.

use std::path::{Path, PathBuf};

use palidx::engine::{self, Feed};
use palidx::{BuildOptions, Builder, Destination, InputFormat, SampleList};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::failure::{Failure, Result};
use crate::index::Handle;
use crate::work::Context;
use crate::{keywords, work};

#[derive(FromPyObject)]
pub enum Source {
    Named(String, PyBackedBytes),
    Files(Vec<PathBuf>),
    Samples(Vec<(String, PathBuf)>),
    /// The path of a list of samples.
    List(PathBuf),
}

#[pyfunction]
pub fn build(
    sources: Vec<Source>,
    output: Option<Bound<'_, PyAny>>,
    call: &Bound<'_, PyDict>,
) -> PyResult<Handle> {
    let (mut reading, mut threads) = (BuildOptions::new(), None);
    let (mut force, mut skip_empty) = (false, false);
    keywords::pass_on(call, |name, value| {
        threads = if name == "threads" { Some(work::threads(value)?) } else { threads };
        force |= name == "force" && value.switch()?;
        skip_empty |= name == "skip_empty" && value.switch()?;
        engine::set_reading(&mut reading, name, value)
    })?;
    let output = output.map(|path| keywords::path("output", &path)).transpose()?;
    let format = engine::plain_format(&reading);
    work::run(call.py(), threads, |context| {
        let claim =
            |path: &PathBuf| if force { Destination::forced(path) } else { Destination::new(path) };
        let destination = output.as_ref().map(claim).transpose()?;
        let listener = context.clone();
        let mut builder = Builder::with_options(reading)
            .on_warning(move |warning| listener.warn(warning.to_owned()));
        let add = |builder: Builder, list: SampleList| {
            add_files(builder, &list.skip_empty(skip_empty), output.as_deref(), context)
        };
        for source in &sources {
            builder = match (source, format) {
                (Source::Files(paths), _) => Ok(add(builder, engine::inputs(paths))?),
                (Source::Samples(samples), _) => {
                    Ok(add(builder, SampleList::new(samples.clone())?)?)
                }
                (Source::List(path), _) => {
                    let (name, reader) = context.open(path)?;
                    Ok(add(builder, SampleList::read(&name, reader)?)?)
                }
                (Source::Named(name, bytes), Some(InputFormat::Bytes)) => {
                    builder.add_bytes(name, bytes)
                }
                (Source::Named(name, text), Some(InputFormat::Text)) => {
                    let refuse = |_| {
                        Failure::Value(format!(
                            "{name:?} is not UTF-8; decode it, or pass input_format=\"bytes\""
                        ))
                    };
                    builder.add_text(name, str::from_utf8(text).map_err(refuse)?)
                }
                (Source::Named(name, residues), _) => builder.add_sequence(name, residues),
            }?;
            context.go_on()?;
        }
        Ok(Handle::new(match destination {
            Some(destination) => builder.save_to(&destination),
            None => builder.build(),
        }?))
    })
}

fn add_files(
    builder: Builder,
    list: &SampleList,
    output: Option<&Path>,
    context: &Context,
) -> Result<Builder> {
    if let Some(output) = output.and_then(|output| output.canonicalize().ok())
        && let Some(input) =
            list.paths().find(|path| path.canonicalize().is_ok_and(|path| path == output))
    {
        return Err(Failure::Value(format!(
            "{}: the output is also an input; choose another path",
            input.display()
        )));
    }
    Ok(Feed::Files(list, &|path| context.open(path), &|_| context.flow()).add_to(builder)?)
}
