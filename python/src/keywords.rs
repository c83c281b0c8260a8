//! Passes a call's keywords to the engine.

use std::path::PathBuf;

use palidx::engine::{Unfit, Value};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyString};

use crate::failure::{Failure, Result};

/// Shows `set` each keyword that is neither `None` nor `False`.
pub fn pass_on<'py>(
    call: &Bound<'py, PyDict>,
    mut set: impl FnMut(&str, Value<'_>) -> std::result::Result<(), Unfit>,
) -> Result<()> {
    let no = PyBool::new(call.py(), false);
    for (name, given) in call.iter().filter(|(_, given)| !given.is_none() && !given.is(no)) {
        let name = name.cast::<PyString>().map_err(PyErr::from)?.to_str()?;
        let value = if let Ok(text) = given.cast::<PyString>() {
            Value::Text(text.to_str()?)
        } else if given.is_instance_of::<PyBool>() {
            Value::On
        } else if given.is_instance_of::<PyInt>() {
            given.extract().map_or(Value::Other, Value::Whole)
        } else if ["self", "regions", "regions_file", "aliases", "source", "samples", "output"]
            .contains(&name)
        {
            Value::Other
        } else {
            // These may be numpy's.
            match (given.extract::<bool>(), given.extract::<u64>(), given.extract::<f64>()) {
                (Ok(false), ..) => continue,
                (Ok(true), ..) => Value::On,
                (_, Ok(whole), _) if !given.is_instance_of::<PyFloat>() => Value::Whole(whole),
                (.., real) => real.map_or(Value::Other, Value::Real),
            }
        };
        if let Err(unfit) = set(name, value) {
            return Err(Failure::Value(format!("{name}={} does not fit; {unfit}", given.repr()?)));
        }
    }
    Ok(())
}

pub fn path(name: &str, given: &Bound<'_, PyAny>) -> Result<PathBuf> {
    match given.extract() {
        Ok(path) => Ok(path),
        Err(_) => Err(Failure::Value(format!(
            "{name}={} is no path; give a string or a Path",
            given.repr()?
        ))),
    }
}
