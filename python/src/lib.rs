//! The native part of the Python package. `source/palidx` documents the calls and names their
//! options; this passes them to the library, and turns the results into arrays.

mod build;
mod failure;
mod index;
mod keywords;
mod regions;
mod table;
mod work;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<index::Handle>()?;
    module.add_function(wrap_pyfunction!(regions::find_columns, module)?)?;
    module.add_function(wrap_pyfunction!(build::build, module)?)
}
