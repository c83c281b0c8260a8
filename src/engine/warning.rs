//! What a search went on in spite of.

use std::fmt;

use crate::index::Crowding;

pub enum Warning {
    /// What the reader of a file of regions has to say.
    File(String),
    NoRegions,
    Skipped(u64),
    Clipped(u64),
    /// With the option to which the strand matters.
    StrandIgnored(&'static str),
    NoStrands,
    Crowded(Crowding),
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(warning) => out.write_str(warning),
            Self::NoRegions => out.write_str("the file of regions has none"),
            Self::Skipped(count) => write!(
                out,
                "skipped {} on sequences that the index lacks",
                counted(*count, "region")
            ),
            Self::Clipped(count) => write!(
                out,
                "clipped {} that ran past the end of the sequence; check that the assembly is the same",
                counted(*count, "region")
            ),
            Self::StrandIgnored(option) => write!(
                out,
                "regions on the minus strand were searched on the plus strand, which matters to \
                 {option}; to follow their strands, pass `on_strand`"
            ),
            Self::NoStrands => {
                out.write_str("no region has a strand, so all were read on the plus strand")
            }
            Self::Crowded(crowding) => crowding.fmt(out),
        }
    }
}

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// `1 sequence`, `2 sequences`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}
