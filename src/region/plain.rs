//! Clean rows in BED's columns, which are nearly all the rows that there are.

use super::names::Names;
use super::request::{Request, Row};
use super::{cells, number};
use crate::sequence::Record;

/// The least that BED12's last nine cells take, with their tabs and two blocks.
const MIN_BLOCKS_BYTES: usize = 15;

/// It changes nothing about its table, so any thread may have a copy.
#[derive(Clone, Copy)]
pub(crate) struct PlainRows<'a> {
    pub(super) names: Names<'a>,
    pub(super) first_position: u64,
    /// How many cells lie between the name and the strand.
    pub(super) strand_after_name: Option<usize>,
    pub(super) is_stranded: bool,
    pub(super) minds_blocks: bool,
    /// Sorted files name one sequence many times running.
    pub(super) last: Option<Record<'a>>,
}

impl<'a> PlainRows<'a> {
    /// `None` for anything that needs a guess, a warning or an error.
    #[inline(always)]
    pub fn read(&mut self, line: &[u8]) -> Option<Row<'a>> {
        let (sequence, rest) = line.split_at(line.iter().position(|&byte| byte == b'\t')?);
        let (start, rest) = number::leading(rest.strip_prefix(b"\t")?)?;
        let (end, rest) = number::leading(rest.strip_prefix(b"\t")?)?;
        let start = start.checked_sub(self.first_position).filter(|&start| start <= end)?;
        if self.last.is_none_or(|last| last.name.as_bytes() != sequence) {
            self.last = self.names.find(str::from_utf8(sequence).ok()?).ok()?;
        }
        let request = Request::Part { record: self.last?, start, end: Some(end) };
        if rest.is_empty() {
            return Some(Row::bare(request));
        }
        let rest = rest.strip_prefix(b"\t")?;
        let mut fields = rest.split(|&byte| byte == b'\t');
        if self.minds_blocks
            && rest.len() >= MIN_BLOCKS_BYTES
            && memchr::memchr(b',', rest).is_some()
            && cells::has_blocks(fields.clone())
        {
            return None;
        }
        let is_clean = |byte: &u8| byte.is_ascii_graphic() && !matches!(byte, b'"' | b'\'');
        let name = match fields.next() {
            None | Some(b"" | b".") => None,
            Some(name) if name.iter().all(is_clean) => Some(str::from_utf8(name).ok()?.to_owned()),
            Some(_) => return None,
        };
        let strand =
            self.strand_after_name.and_then(|at| fields.nth(at)).map_or(Some(None), cells::strand);
        Some(Row {
            request,
            name,
            strand: if self.is_stranded { strand? } else { strand.flatten() },
        })
    }
}
