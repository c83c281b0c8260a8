//! A zero-copy index of the palindromes of a genome, or of any text.
//!
//! Build an [`Index`] once with a [`Builder`]. Then ask any [`Region`] of it for its longest
//! palindrome in O(1), its top k in O(k), or its inverted repeats. The algorithm is that of Mitani,
//! Mieno, Seto and Horiyama, *Finding Top-k Longest Palindromes in Substrings* (arXiv 2210.02000).
//!
//! ```
//! use palidx::{Builder, Mode};
//!
//! let index = Builder::new().add_sequence("chr1", "TCAATGCATGCGGGTCTATATGCAT")?.build()?;
//!
//! let longest = index.region("chr1:10-25")?.longest()?.unwrap();
//! assert_eq!(longest.range(), 19..25);
//! assert_eq!(index.letters(longest)?, b"ATGCAT");
//!
//! let sites = index.whole().palindromes(Mode::Maximal).min_length(4);
//! assert_eq!(sites.count(), 5);
//! # Ok::<(), palidx::Error>(())
//! ```
//!
//! - In DNA and RNA a palindrome equals its reverse complement, as `GAATTC` does. Elsewhere it
//!   equals its reverse. [`Pairing`] chooses.
//! - A *barrier* pairs with nothing, not even itself: N and the other ambiguity codes, gaps, and X
//!   in a protein.
//! - Positions are 0-based and ranges half-open. Only the samtools notation that [`Index::region`]
//!   reads is 1-based.
//!
//! Builds and searches run on the current [rayon](https://docs.rs/rayon) pool. A child of `fork` has
//! none of its parent's threads, and would wait for them for ever: make a new `ThreadPool` there, and
//! call palidx inside its `install`. Do the same to choose the number of threads.
//!
//! The default `cli` feature builds the command-line tool. A library needs only
//! `default-features = false`.

// Sections are read in place as native integers, and file offsets as `usize`.
#[cfg(not(all(target_endian = "little", target_pointer_width = "64")))]
compile_error!("palidx needs a 64-bit little-endian target, such as x86-64 or aarch64");

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

mod archive;
mod bits;
#[cfg(test)]
mod bounds;
mod circular;
#[doc(hidden)]
pub mod engine;
mod error;
mod index;
mod input;
mod memory;
mod pairs;
mod progress;
mod region;
mod repeats;
mod search;
mod sequence;
mod simd;
mod span;
mod sparse;
mod spelling;
mod steps;
mod stream;
mod tables;
mod tabular;

pub use archive::Destination;
pub use error::{Error, Place, Result};
pub use index::{
    Aliases, AlignOptions, Alignment, Alignments, Bond, Builder, Chance, Count, CountOptions,
    Counts, Index, LongAlignOptions, NamedRegion, Palindrome, Palindromes, Region, RegionReader,
    Repeat, RepeatOptions, RepeatRow, Repeats, Section, Sequence, Windows,
};
pub use input::{BuildOptions, InputFormat, SampleList};
pub use region::{Numbering, RegionsFormat, parse_size};
pub use search::Mode;
pub use sequence::{Alphabet, Alteration, Pairing, Strand};
pub use spelling::respell;
