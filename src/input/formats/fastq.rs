//! FASTQ, wrapped or not. Quality lines are told by their length, since they may start with `@`.

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::{Head, looks_like_sequence};
use crate::input::preamble::first_header;
use crate::input::residue_lines::{Dialect, ResidueLines};
use crate::stream::{Source, decode_line, is_blank};

fn is_header(line: &str) -> bool {
    line.starts_with('@')
}

pub fn starts(head: &Head<'_>) -> bool {
    is_header(head.line(0)) && (head.line(1).starts_with('+') || head.line(2).starts_with('+'))
        || head.has_record(|at| is_header(head.line(at)) && looks_like_sequence(head.line(at + 1)))
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    let mut residues = ResidueLines::new(Dialect::Fastq);
    let (mut line, header) = first_header(source, collector, is_header)?;
    collector.begin_record(&header, line)?;
    loop {
        let length = residues.read(source, collector)?;
        if source.read_line()?.is_none() {
            return Err(source.error_at(
                line,
                "the file ends before this record's '+' line, so it is truncated; copy it again",
            ));
        }
        skip_qualities(source, length, line)?;
        collector.end_sequence()?;
        loop {
            line = source.line();
            let Some(header) = source.read_line()? else { return Ok(()) };
            if header.starts_with(b"@") {
                break collector.begin_record(header, line)?;
            }
            match decode_line(header).trim_start_matches(is_blank).chars().next() {
                Some('@') => break collector.begin_record(header, line)?,
                None | Some('#') => {}
                Some(_) => {
                    return Err(source.error_at(
                        line,
                        "a record must start with '@' here; check the quality lines above",
                    ));
                }
            }
        }
    }
}

fn skip_qualities(source: &mut Source, length: u64, record_line: u64) -> Result<()> {
    let ahead = source.peek(length.min(1 << 16) as usize + 1)?;
    if let Some((line, [b'\n', ..])) = ahead.split_at_checked(length as usize)
        && line.iter().fold(length > 0, |is_clean, byte| is_clean & byte.is_ascii_graphic())
    {
        source.advance(length as usize + 1);
        source.count_lines(1);
        return Ok(());
    }
    let mut qualities = 0;
    while qualities < length && !source.peek(1)?.is_empty() {
        source.skip_line(|piece| {
            qualities += piece.iter().filter(|byte| byte.is_ascii_graphic()).count() as u64
        })?;
    }
    if qualities != length {
        let problem = format!(
            "this record has {length} bases but {qualities} quality values, so it is truncated or \
             corrupt; copy the file again"
        );
        return Err(source.error_at(record_line, problem));
    }
    Ok(())
}
