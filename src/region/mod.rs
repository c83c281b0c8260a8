//! Reads regions: samtools notation, and files of that notation or of tables.
//!
//! This and the writers are the only places that know of 1-based positions.

mod alias_table;
mod arms;
mod cells;
mod columns;
mod dialects;
mod evidence;
mod file;
mod names;
mod notation;
mod number;
mod oddity;
mod plain;
mod request;
mod rows;
mod shapes;
mod table;
mod unescape;

pub(crate) use alias_table::AliasTable;
pub(crate) use arms::Arms;
pub use cells::strand;
pub use dialects::{Numbering, RegionsFormat};
pub use evidence::frame_columns;
pub(crate) use file::RegionFile;
pub(crate) use names::{Names, unknown_sequence};
pub(crate) use notation::parse;
pub use number::parse_size;
pub(crate) use plain::PlainRows;
pub(crate) use request::{Refusal, Request, Row};
pub(crate) use shapes::Genome;
