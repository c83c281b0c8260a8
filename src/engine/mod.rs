//! What the command and the Python package share. It is no part of the library's promise.

mod files;

pub use files::open_file;
