//! The public face: building, opening and querying an index.

mod align_options;
mod alignments;
mod builder;
mod crowding;
mod intake;
mod open;
mod palindromes;
mod region;
mod region_reader;
mod repeats;
mod samples;
mod sequence;
mod top;
mod views;
mod windows;

pub use align_options::{AlignOptions, LongAlignOptions};
pub use alignments::{Alignment, Alignments};
pub use builder::Builder;
pub use crowding::Crowding;
pub use intake::Opener;
pub(crate) use intake::{add_files, add_source, index_of, joined};
pub use open::{Index, Section};
pub use palindromes::{Palindrome, Palindromes};
pub use region::Region;
pub use region_reader::{NamedRegion, RegionReader, RepeatRow};
pub use repeats::{Repeat, RepeatOptions, Repeats};
pub(crate) use samples::Samples;
pub use sequence::{Bond, Sequence};
pub use windows::Windows;
