//! The segments of a GFA graph, version 1 or 2. Links and paths are passed over.

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::{Head, looks_like_sequence};
use crate::sequence::is_residue;
use crate::stream::{Source, decode_line};
use crate::tabular::is_count;

const MAX_NAME: usize = 1 << 16;

pub fn starts(head: &Head<'_>) -> bool {
    let is_sequence = |field: &str| field == "*" || looks_like_sequence(field);
    let is_oriented = |field: &str| field.ends_with(['+', '-']);
    head.has_record(|at| match head.fields(at)[..] {
        ["H", tag, ..] => matches!(tag.as_bytes(), [_, _, b':', _, b':', ..]),
        ["S", _, length, sequence, ..] if is_count(length) => {
            sequence == "*"
                || is_sequence(sequence)
                    && length.parse::<usize>().is_ok_and(|length| length >= sequence.len())
        }
        ["S", _, sequence, ..] => is_sequence(sequence),
        ["L" | "C" | "J", _, "+" | "-", _, "+" | "-", ..] => true,
        ["E" | "G", _, from, to, ..] => is_oriented(from) && is_oriented(to),
        ["P", _, steps, ..] => is_oriented(steps.split(',').next().unwrap_or_default()),
        ["W", _, _, _, _, _, walk, ..] => walk.starts_with(['<', '>']),
        _ => false,
    })
}

pub fn read(source: &mut Source, collector: &mut Collector) -> Result<()> {
    let mut has_segment = false;
    loop {
        skip_spaces(source)?;
        match source.peek(2)? {
            [] => break,
            [b'S', b'\t', ..] => {
                source.advance(2);
                read_segment(source, collector)?;
                has_segment = true;
            }
            [b'#' | b'\t' | b'\n' | b'\r', ..]
            | [b'A'..=b'Z' | b'a'..=b'z', b'\t' | b'\n' | b'\r', ..]
            | [b'H'] => {}
            _ => {
                return Err(source.error(
                    "a line of GFA starts with one letter and a tab; remove this line, or check \
                     that the tabs have not become spaces",
                ));
            }
        }
        source.skip_line(|_| {})?;
    }
    if has_segment {
        return Ok(());
    }
    Err(source.file_error("this GFA has no segment (S line); check the step that made it"))
}

/// Reads from the name to the end of the sequence.
fn read_segment(source: &mut Source, collector: &mut Collector) -> Result<()> {
    let line = source.line();
    let name = take_field(source)?;
    // Version 2 has a length before the sequence.
    if source.peek(1)?.first().is_some_and(u8::is_ascii_digit) {
        take_field(source)?;
    }
    if matches!(source.peek(1)?, [] | [b'*' | b'\t' | b'\n' | b'\r', ..]) {
        return Err(source.error(format!(
            "segment {name:?} has no sequence; index the assembler's FASTA, or the GFA that has \
             the sequences"
        )));
    }
    collector.begin_residues(&name, Some(line))?;
    loop {
        let ahead = source.peek(1)?;
        let count = ahead.iter().take_while(|&&byte| is_residue(byte)).count();
        if count == 0 {
            break;
        }
        collector.push_residues(&ahead[..count])?;
        source.advance(count);
    }
    skip_spaces(source)?;
    match source.peek(1)?.first().copied() {
        None | Some(b'\t' | b'\n' | b'\r') => collector.end_sequence(),
        Some(stray) => Err(source.error(format!(
            "the sequence of segment {name:?} breaks off at '{}'; leave only residues in it",
            stray.escape_ascii()
        ))),
    }
}

fn skip_spaces(source: &mut Source) -> Result<()> {
    while source.peek(1)?.starts_with(b" ") {
        source.advance(1);
    }
    Ok(())
}

/// A short field, with the tab after it.
fn take_field(source: &mut Source) -> Result<String> {
    let ahead = source.peek(MAX_NAME)?;
    let length = memchr::memchr3(b'\t', b'\n', b'\r', ahead).unwrap_or(0);
    if ahead.get(length) != Some(&b'\t') {
        return Err(source.error("a segment needs a name and a sequence, with tabs between; check that the file is whole"));
    }
    let field = decode_line(&ahead[..length]).into_owned();
    source.advance(length + 1);
    Ok(field)
}
