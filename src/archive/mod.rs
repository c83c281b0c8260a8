//! The file: a header, named sections and a checksum for every page. It knows nothing of
//! palindromes. `format-spec.md` gives the bytes.

mod array;
mod destination;
mod early_sync;
mod header;
mod pages;
mod sections;
mod storage;
mod table;
mod write;

pub(crate) use array::{Array, Checked, Damage};
pub use destination::Destination;
pub(crate) use header::{MAGIC, begins_like_index};
pub(crate) use pages::Archive;
pub(crate) use sections::{Sections, Shelf};
pub(crate) use storage::Storage;
pub(crate) use write::write;

/// The bytes that one checksum covers.
const PAGE: usize = 4096;
/// Sections start on a cache line, so an item whose size divides this lies in one page.
const SECTION_ALIGNMENT: usize = 64;
