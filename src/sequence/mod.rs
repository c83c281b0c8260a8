//! The sequences themselves: their symbols as bit planes, their names, and the kernel that reads
//! short palindromes straight from the planes.
//!
//! All sequences share one run of positions. Each is followed by a separator, which is a barrier.

mod alphabet;
mod alterations;
mod arms;
mod barriers;
mod catalog;
pub(crate) mod kernel;
mod letters;
mod meta;
mod name_table;
mod planes;
mod residue_packer;
mod shuffle;
mod strand;
mod symbol_packer;
mod text;
mod word;

pub use alphabet::{Alphabet, Pairing};
pub(crate) use alphabet::{GAPS, Rule, bases_of, is_alignment_gap, is_residue};
pub use alterations::Alteration;
pub(crate) use alterations::Alterations;
pub(crate) use arms::{Arms, Tile};
pub(crate) use catalog::{Catalog, CatalogBuilder, Record, SAMPLE_MARK, sample_of};
pub(crate) use letters::Letters;
pub(crate) use meta::{MAX_SYMBOLS, Meta};
pub(crate) use residue_packer::{Census, ResiduePacker};
pub(crate) use shuffle::{Makeup, Random};
pub use strand::Strand;
pub(crate) use strand::reverse_complement;
pub(crate) use symbol_packer::SymbolPacker;
pub(crate) use text::{NARROW, SETS, Text, WIDE};
