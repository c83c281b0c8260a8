//! The letters of hits and regions.

use std::ops::Range;

use palidx::{Alphabet, Index, Region, Result, Sequence, Strand};

use super::escape;

/// A part of a hit, which ends past its sequence if it crosses the origin.
pub fn stretch(sequence: Sequence<'_>, range: Range<u64>, strand: Strand) -> Result<Region<'_>> {
    let crosses = range.end > sequence.len();
    let region = sequence.region(range)?.on_strand(strand)?;
    Ok(if crosses { region.circular() } else { region })
}

/// The letters of `range`, with each raw byte as the character of its value.
pub fn letters(
    index: &Index,
    sequence: Sequence<'_>,
    range: Range<u64>,
    strand: Strand,
) -> Result<String> {
    as_text(index, stretch(sequence, range, strand)?)
}

fn as_text(index: &Index, region: Region<'_>) -> Result<String> {
    let as_characters = |bytes: &[u8]| bytes.iter().map(|&byte| char::from(byte)).collect();
    let mut letters = Vec::new();
    region.append_letters(&mut letters)?;
    if index.alphabet() == Alphabet::Bytes {
        return Ok(as_characters(&letters));
    }
    Ok(String::from_utf8(letters).unwrap_or_else(|refusal| as_characters(refusal.as_bytes())))
}

/// Appends letters on one line: residues as they are, and anything else through `escape`.
pub fn push_letters(
    index: &Index,
    region: Region<'_>,
    escape: fn(&str, &mut Vec<u8>),
    out: &mut Vec<u8>,
) -> Result<()> {
    match index.alphabet() {
        Alphabet::Text => escape(&as_text(index, region)?, out),
        Alphabet::Bytes => escape::bytes(&as_text(index, region)?, escape, out),
        _ => region.append_letters(out)?,
    }
    Ok(())
}

/// The same for a hit. Most need no more than their sequence says.
#[inline(always)]
pub fn push_hit_letters(
    index: &Index,
    sequence: Sequence<'_>,
    range: Range<u64>,
    strand: Strand,
    out: &mut Vec<u8>,
) -> Result<()> {
    let is_residues = !matches!(index.alphabet(), Alphabet::Text | Alphabet::Bytes);
    if is_residues && strand == Strand::Forward && range.end <= sequence.len() {
        return sequence.region(range)?.append_letters(out);
    }
    push_letters(index, stretch(sequence, range, strand)?, escape::tsv, out)
}
