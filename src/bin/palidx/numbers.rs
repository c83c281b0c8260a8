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

/// A size of 1 or more, as `5000`, `5,000`, `5k` or `0.005M`.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let digits = text.trim_end_matches(['k', 'K', 'm', 'M', 'g', 'G']);
    let zeros = match text[digits.len()..].to_ascii_lowercase().as_str() {
        "" => 0,
        "k" => 3,
        "m" => 6,
        "g" => 9,
        _ => return Err("it has more than one suffix".to_owned()),
    };
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let well_grouped = whole.split(',').skip(1).all(|group| group.len() == 3);
    let size = format!("{}{fraction:0<zeros$}", whole.replace(',', "")).parse().ok();
    size.filter(|&size| size > 0 && well_grouped && fraction.len() <= zeros)
        .ok_or_else(|| "write a whole number of 1 or more, as 5000, 5,000 or 5k".to_owned())
}
