//! What may stand above a file's first record: comments, and a title.

use super::collector::Collector;
use super::head::COMMENT_MARKS;
use super::roster::Warning;
use crate::error::{Error, Result};
use crate::stream::{Source, decode_line, is_blank};

pub(super) fn is_ignorable(line: &str) -> bool {
    line.trim_start_matches(is_blank)
        .chars()
        .next()
        .is_none_or(|first| COMMENT_MARKS.contains(&first))
}

pub(super) fn no_record(source: &Source) -> Error {
    source.file_error("the file has no record; check its format, or name it with `input_format`")
}

/// Skips comments and titles, and returns the first header with its line number.
pub(super) fn first_header(
    source: &mut Source,
    collector: &mut Collector<'_>,
    is_header: fn(&str) -> bool,
) -> Result<(u64, Vec<u8>)> {
    loop {
        let number = source.line();
        let Some(bytes) = source.read_line()? else {
            return Err(no_record(source));
        };
        let decoded = decode_line(bytes);
        let line = decoded.trim_matches(is_blank);
        if is_header(line) {
            return Ok((number, bytes.to_vec()));
        }
        if is_ignorable(line) {
            continue;
        }
        let is_protein = line.len() >= 40 && line.bytes().all(|byte| byte.is_ascii_alphabetic());
        if is_protein || line.bytes().all(|byte| b"ACGTUNacgtun".contains(&byte)) {
            return Err(source.error_at(
                number,
                "this sequence comes before the first header; give it a header, or remove it",
            ));
        }
        collector
            .roster
            .warn(Warning::Title, number, || "skipping the text above the first record".to_owned());
    }
}
