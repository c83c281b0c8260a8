//! What the command and the Python package share. It is no part of the library's promise.

mod files;
mod threads;

pub use crate::index::Crowding;
pub use files::open_file;
pub use threads::{Allowance, memory_limit, start_pool};
