//! SnapGene's files: packets, each a byte for its type, a 32-bit big-endian length and its data.

use crate::error::{Error, Result};
use crate::input::collector::Collector;
use crate::input::head::Head;
use crate::sequence::Alphabet;
use crate::sequence::is_residue;
use crate::stream::{Source, integer};

/// The first packet, up to its version numbers.
const COOKIE: &[u8] = b"\x09\0\0\0\x0eSnapGene";
/// The packets of DNA, protein and RNA. Each is a byte of flags and then letters.
const SEQUENCE_PACKETS: [u8; 3] = [0, PROTEIN_PACKET, 32];
const PROTEIN_PACKET: u8 = 21;
const CIRCULAR: u8 = 1;

pub fn starts(head: &Head<'_>) -> bool {
    head.bytes.starts_with(COOKIE)
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    if !source.peek(COOKIE.len())?.starts_with(COOKIE) {
        return Err(source.file_error(
            "this does not start as a SnapGene file; check the format, or name it with `input_format`",
        ));
    }
    let mut has_sequence = false;
    while let ahead @ [_, ..] = source.peek(6)? {
        let Some(&[kind, ref length @ ..]) = ahead.first_chunk::<5>() else {
            return Err(truncated(source));
        };
        let (length, flags) = (integer(length, true), ahead.get(5).copied());
        source.advance(5);
        if has_sequence || length == 0 || !SEQUENCE_PACKETS.contains(&kind) {
            take(source, length, |_| Ok(()))?;
            continue;
        }
        take(source, 1, |_| Ok(()))?;
        collector.begin_residues(source.stem_and_extension().0, None)?;
        if kind == PROTEIN_PACKET {
            collector.declare(Alphabet::Protein)?;
        }
        if flags.is_some_and(|flags| flags & CIRCULAR != 0) {
            collector.note_circle(0);
        }
        take(source, length - 1, |letters| {
            if letters.iter().all(|&letter| is_residue(letter)) {
                return collector.push_residues(letters);
            }
            let problem = "the sequence holds something other than letters, so the file is corrupt; copy it again";
            Err(collector.roster.error(0, problem.to_owned()))
        })?;
        collector.end_sequence()?;
        has_sequence = true;
    }
    if has_sequence {
        return Ok(());
    }
    Err(source
        .file_error("this SnapGene file has no plain sequence; export it as FASTA or GenBank"))
}

/// Shows the next `count` bytes to `visit`, piece by piece.
fn take(
    source: &mut Source,
    mut count: u64,
    mut visit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    while count > 0 {
        let ahead = source.peek(1)?;
        let bytes = ahead.len().min(count as usize);
        if bytes == 0 {
            return Err(truncated(source));
        }
        visit(&ahead[..bytes])?;
        source.advance(bytes);
        count -= bytes as u64;
    }
    Ok(())
}

fn truncated(source: &Source) -> Error {
    source.file_error("the SnapGene data stops short, so the file is truncated; copy it again")
}
