//! `palidx.build`.

use std::path::PathBuf;

use palidx::{BuildOptions, Builder, Destination, InputFormat, engine};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::failure::{Failure, Result};
use crate::index::Handle;
use crate::{keywords, work};

#[derive(FromPyObject)]
pub enum Source {
    Named(String, PyBackedBytes),
    File(PathBuf),
}

#[pyfunction]
pub fn build(
    sources: Vec<Source>,
    output: Option<Bound<'_, PyAny>>,
    call: &Bound<'_, PyDict>,
) -> PyResult<Handle> {
    let (mut reading, mut threads, mut force) = (BuildOptions::new(), None, false);
    keywords::pass_on(call, |name, value| {
        threads = if name == "threads" { Some(work::threads(value)?) } else { threads };
        force |= name == "force" && value.switch()?;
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
        for source in &sources {
            builder = match (source, format) {
                (Source::File(path), _) => {
                    refuse_to_replace(path, output.as_ref())?;
                    let (name, reader) = context.open(path)?;
                    builder.add_reader(&name, reader)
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

fn refuse_to_replace(input: &std::path::Path, output: Option<&PathBuf>) -> Result<()> {
    match output.and_then(|output| output.canonicalize().ok()) {
        Some(output) if input.canonicalize().is_ok_and(|input| input == output) => {
            Err(Failure::Value(format!(
                "{}: the output is also an input; choose another path",
                input.display()
            )))
        }
        _ => Ok(()),
    }
}
