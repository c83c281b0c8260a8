//! The segments of a GFA graph, version 1 or 2. Links and paths are passed over.

use memchr::memmem;

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::{Head, looks_like_sequence};
use crate::input::residue_lines::UNKNOWN;
use crate::sequence::is_residue;
use crate::stream::{Source, decode_line};
use crate::tabular::is_count;

const MAX_NAME: usize = 1 << 16;
const EMPTY_TAG: &str = "LN:i:0";

pub fn starts(head: &Head<'_>) -> bool {
    let is_sequence = |field: &str| field == "*" || looks_like_sequence(&field.replace('=', ""));
    let is_oriented = |field: &str| field.ends_with(['+', '-']);
    head.has_record(|at| match head.fields(at)[..] {
        ["H", tag, ..] => matches!(tag.as_bytes(), [_, _, b':', _, b':', ..]),
        ["S", _, length, sequence, ..] if is_count(length) => {
            sequence == "*"
                || is_sequence(sequence)
                    && length.parse::<usize>().is_ok_and(|length| length >= sequence.len())
        }
        ["S", _, "", EMPTY_TAG, ..] => true,
        ["S", _, sequence, ..] => is_sequence(sequence),
        ["L" | "C" | "J", _, "+" | "-", _, "+" | "-", ..] => true,
        ["E" | "G", _, from, to, ..] => is_oriented(from) && is_oriented(to),
        ["P", _, steps, ..] => is_oriented(steps.split(',').next().unwrap_or_default()),
        ["W", _, _, _, _, _, walk, ..] => walk.starts_with(['<', '>']),
        _ => false,
    })
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    let (mut has_segment, mut is_version_2) = (false, false);
    loop {
        skip_spaces(source)?;
        if source.peek(1)?.is_empty() {
            break;
        }
        match line_start(source)? {
            [b'S', b'\t', ..] => {
                source.advance(2);
                is_version_2 |= read_segment(source, collector)?;
                has_segment = true;
            }
            header @ [b'H', b'\t', ..] => is_version_2 |= memmem::find(header, b"VN:Z:2").is_some(),
            line if is_passed_over(line, is_version_2) => {}
            _ => {
                return Err(source.error(
                    "a line of GFA starts with its type and a tab; remove this line, or check \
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

/// The rest of the line, or enough of it to tell what it is.
fn line_start(source: &mut Source) -> Result<&[u8]> {
    let ahead = source.peek(MAX_NAME)?;
    let ahead = &ahead[..ahead.len().min(MAX_NAME)];
    Ok(&ahead[..memchr::memchr2(b'\n', b'\r', ahead).unwrap_or(ahead.len())])
}

/// Version 2 lets users add any lines of their own. A segment that has lost its tabs is not one,
/// nor is the rest of one that was wrapped.
fn is_passed_over(line: &[u8], is_version_2: bool) -> bool {
    let kind = line.split(|&byte| byte == b'\t').next().unwrap_or_default();
    match kind {
        [] | [b'#', ..] => true,
        [letter] => letter.is_ascii_alphabetic() || is_version_2,
        [b'S', b' ', ..] => false,
        _ if kind.iter().all(|base| b"ACGTNacgtn".contains(base)) => false,
        _ => is_version_2 || kind.len() < line.len() && !kind.contains(&b' '),
    }
}

/// Reads from the name to the end of the sequence. Returns whether the segment is of version 2.
fn read_segment(source: &mut Source, collector: &mut Collector<'_>) -> Result<bool> {
    let line = source.line();
    let name = take_field(source)?;
    // Version 2 has a length before the sequence.
    let has_length = source.peek(1)?.first().is_some_and(u8::is_ascii_digit);
    let is_empty = has_length && take_field(source)? == "0";
    if matches!(source.peek(1)?, [] | [b'*' | b'\t' | b'\n' | b'\r', ..]) {
        let mut tags = line_start(source)?.split(|&byte| byte == b'\t');
        if is_empty || tags.any(|tag| tag.trim_ascii() == EMPTY_TAG.as_bytes()) {
            collector.begin_residues(&name, Some(line))?;
            return collector.end_sequence().map(|()| has_length);
        }
        return Err(source.error(format!(
            "segment {name:?} has no sequence; index the assembler's FASTA, or the GFA that has \
             the sequences"
        )));
    }
    collector.begin_residues(&name, Some(line))?;
    loop {
        let ahead = source.peek(1)?;
        let count = ahead.iter().take_while(|&&byte| is_residue(byte)).count();
        match ahead {
            [b'=', ..] => collector.push_residues(&[UNKNOWN])?,
            _ if count == 0 => break,
            _ => collector.push_residues(&ahead[..count])?,
        }
        source.advance(count.max(1));
    }
    skip_spaces(source)?;
    match source.peek(1)?.first().copied() {
        None | Some(b'\t' | b'\n' | b'\r') => collector.end_sequence().map(|()| has_length),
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
