//! Numbers as people read and type them.

use palidx::Alphabet;
pub use palidx::engine::{counted, grouped};

/// The short name of a length's unit.
pub fn unit(alphabet: Alphabet) -> &'static str {
    match alphabet {
        Alphabet::Dna => "bp",
        Alphabet::Rna => "nt",
        Alphabet::Protein => "aa",
        Alphabet::Bytes => "bytes",
        _ => "chars",
    }
}
