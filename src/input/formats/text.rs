//! Text: one sequence of characters, with no markup.

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::{Head, looks_like_sequence};
use crate::input::roster::Warning;
use crate::sequence::Alphabet;
use crate::stream::Source;

/// Whether a text is so plainly residues that it can stand for a sequence file.
pub fn is_residues(head: &Head<'_>) -> bool {
    head.is_bare_sequence() && (looks_like_sequence(head.line(0)) || looks_like_dna(head.bytes))
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    collector.begin_symbols(source.stem_and_extension().0, Alphabet::Text)?;
    if looks_like_dna(source.peek(1)?) {
        collector.roster.warn(Warning::Alphabet, 1, || {
            "this looks like DNA, but has no header and is read as text; for reverse-complement \
             palindromes, pass `input_format(Fasta)`"
                .to_owned()
        });
    }
    // A line end waits for something to follow it, since the last one is dropped.
    let (mut line_end_waits, mut after_return) = (false, false);
    let mut characters = Vec::new();
    // Four bytes hold any character, so no progress on them means that they are not UTF-8.
    while let Some(chunk) = source.peek(4)?.utf8_chunks().next() {
        let valid = chunk.valid();
        if valid.is_empty() {
            let problem = "this is not UTF-8; convert the file (with iconv, say) or, to index it \
                           as it is, pass `input_format(Bytes)`";
            return Err(source.error(problem));
        }
        let mut lines = 0;
        for character in valid.chars() {
            if std::mem::replace(&mut after_return, character == '\r') && character == '\n' {
                continue;
            }
            characters.extend(line_end_waits.then_some('\n'));
            line_end_waits = matches!(character, '\n' | '\r');
            characters.extend((!line_end_waits).then_some(character));
            lines += u64::from(line_end_waits);
        }
        let bytes = valid.len();
        collector.push_symbols(characters.drain(..))?;
        source.advance(bytes);
        source.count_lines(lines);
    }
    collector.end_sequence()
}

fn looks_like_dna(head: &[u8]) -> bool {
    let letters = || {
        head.iter()
            .take(4096)
            .filter(|byte| !byte.is_ascii_whitespace())
            .map(u8::to_ascii_uppercase)
    };
    let kinds = b"ACGTU".iter().filter(|&&base| letters().any(|letter| letter == base)).count();
    kinds >= 2
        && 10 * letters().filter(|letter| b"ACGTUN".contains(letter)).count()
            > 9 * letters().count()
}
