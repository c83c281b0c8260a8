//! The library's errors and warnings, in Python's terms.

use std::collections::TryReserveError;

use palidx::Error;
use pyo3::prelude::*;

pub type Result<T> = std::result::Result<T, Failure>;

pub enum Failure {
    Library(Error),
    Value(String),
    Memory,
    Python(PyErr),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<TryReserveError> for Failure {
    fn from(_: TryReserveError) -> Self {
        Self::Memory
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let (kind, number, message) = match failure {
            Failure::Python(error) => return error,
            Failure::Library(error) => {
                let own = if let Error::Listed { cause, .. } = &error { cause } else { &error };
                let (kind, number) = match own {
                    Error::Io { cause, .. } => ("file", cause.raw_os_error()),
                    Error::WouldOverwrite { .. } => ("exists", None),
                    Error::UnknownSequence { .. } => ("name", None),
                    Error::Limit { .. } | Error::Stopped => ("other", None),
                    _ => ("value", None),
                };
                (kind, number, error.to_string())
            }
            Failure::Value(message) => ("value", None, message),
            Failure::Memory => (
                "other",
                None,
                "out of memory for the results; ask for fewer, or for fewer regions at once"
                    .to_owned(),
            ),
        };
        Python::attach(|py| {
            let made = py.import("palidx._errors").and_then(|errors| {
                errors.call_method1("make", (kind, number, respelled(&message)))
            });
            made.map_or_else(|failed| failed, Self::from_value)
        })
    }
}

pub fn warn(py: Python<'_>, warnings: impl IntoIterator<Item = String>) -> PyResult<()> {
    warnings.into_iter().try_for_each(|warning| {
        py.import("palidx._errors")?.call_method1("warn", (respelled(&warning),)).map(drop)
    })
}

/// A message in which the library's options are keywords.
fn respelled(message: &str) -> String {
    palidx::respell(message, |name, value| {
        let renamed = match (name, value) {
            ("Builder", _) => "palidx.build",
            ("Destination::forced", _) => "force=True",
            ("Index::read_regions", _) => "a search as regions_file",
            ("Index::sequences", _) => "index.sequences",
            ("SampleList", _) => "samples=",
            ("add_text", _) => "input_format=\"text\"",
            ("long_alignments", _) => "long=True",
            ("match_score", _) => "match",
            ("numbering", Some("ZeroBased")) => "zero_based=True",
            ("numbering", _) => "one_based=True",
            ("on_strand", _) => "stranded=True",
            (
                "circular" | "drop_gaps" | "iupac" | "rename_duplicates" | "skip_empty"
                | "skip_lowercase" | "skip_missing" | "skip_simple" | "wobble",
                _,
            ) => {
                return format!("{name}=True");
            }
            (_, Some(number)) if number.parse::<f64>().is_ok() => {
                return format!("{name}={number}");
            }
            (_, Some(choice)) => return format!("{name}={:?}", choice.to_lowercase()),
            (_, None) => name,
        };
        renamed.to_owned()
    })
}
