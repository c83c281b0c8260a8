//! Numbers as people read and type them.

use palidx::Alphabet;

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// `1 sequence`, `2 sequences`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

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

/// A length, as `5000`, `5,000`, `5k` or `0.005M`.
pub fn parse_length(text: &str) -> Result<u64, &'static str> {
    palidx::parse_size(text).map_err(|_| "write a whole number, as 5000, 5,000 or 5k")
}

pub fn parse_positive(text: &str) -> Result<u64, &'static str> {
    let size = palidx::parse_size(text).ok().filter(|&size| size > 0);
    size.ok_or("write a whole number of 1 or more, as 5000, 5,000 or 5k")
}

/// The value of `-k`.
pub fn parse_limit(text: &str) -> Result<u64, String> {
    if text == "all" {
        Ok(u64::MAX)
    } else {
        parse_positive(text).map_err(|remedy| format!("{remedy}, or \"all\""))
    }
}
