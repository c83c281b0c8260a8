//! UCSC 2bit, in either byte order, versions 0 and 1. It is read from front to back without
//! seeking, so that it too may be compressed or piped.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::input::collector::Collector;
use crate::input::head::Head;
use crate::memory::reserve;
use crate::stream::{self, Source, decode_line};

const SIGNATURE: u32 = 0x1a41_2743;
const BASES_PER_STEP: u64 = 1 << 14;

/// The four bases of each byte, highest bits first.
const BASES: [[u8; 4]; 256] = {
    let mut table = [[0; 4]; 256];
    let mut at = 0;
    while at < 1024 {
        table[at / 4][at % 4] = b"TCAG"[(at / 4) >> (6 - 2 * (at % 4)) & 3];
        at += 1;
    }
    table
};

pub fn starts(head: &Head<'_>) -> bool {
    has_signature(head.bytes)
}

fn has_signature(head: &[u8]) -> bool {
    head.starts_with(&SIGNATURE.to_le_bytes()) || head.starts_with(&SIGNATURE.to_be_bytes())
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    let head = source.peek(4)?;
    let (is_two_bit, big_endian) =
        (has_signature(head), head.starts_with(&SIGNATURE.to_be_bytes()));
    let mut file = TwoBit { source, big_endian, offset: 0 };
    if !is_two_bit {
        return Err(file.error(
            "this is not the signature of a 2bit file; check the format, or name it with \
             `input_format`",
        ));
    }
    for (offset, name) in file.directory()? {
        if offset < file.offset {
            return Err(file.error(&format!(
                "record {name:?} overlaps what precedes it, so the file is corrupt; copy it again"
            )));
        }
        while file.offset < offset {
            file.take((offset - file.offset).min(BASES_PER_STEP) as usize, |_| ())?;
        }
        collector.begin_residues(&name, None)?;
        file.sequence(collector)?;
        collector.end_sequence()?;
    }
    file.source.drain()
}

struct TwoBit<'a> {
    source: &'a mut Source,
    big_endian: bool,
    offset: u64,
}

impl TwoBit<'_> {
    /// The offset and name of each record, in file order. No count in the file sizes an allocation.
    fn directory(&mut self) -> Result<Vec<(u64, String)>> {
        let [_signature, version, count, _reserved] =
            [self.integer(4)?, self.integer(4)?, self.integer(4)?, self.integer(4)?];
        if version > 1 {
            return Err(self.error(&format!(
                "this is 2bit version {version}, and palidx reads 0 and 1; convert it to FASTA"
            )));
        }
        let mut records = Vec::new();
        for _ in 0..count {
            let length = self.integer(1)? as usize;
            let name = self.take(length, |name| decode_line(name).into_owned())?;
            reserve(&mut records, 1)?;
            records.push((self.integer(4 << version)?, name));
        }
        records.sort_by_key(|&(offset, _)| offset);
        Ok(records)
    }

    fn sequence(&mut self, collector: &mut Collector<'_>) -> Result<()> {
        let length = self.integer(4)?;
        let (mut unknown, mut masked) = (self.blocks(length)?, self.blocks(length)?);
        let _reserved = self.integer(4)?;
        let mut letters = Vec::new();
        for start in (0..length).step_by(BASES_PER_STEP as usize) {
            let count = (length - start).min(BASES_PER_STEP) as usize;
            letters.clear();
            self.take(count.div_ceil(4), |packed| {
                letters.extend(packed.iter().flat_map(|&byte| BASES[usize::from(byte)]))
            })?;
            letters.truncate(count);
            paint(&mut unknown, start, &mut letters, |block| block.fill(b'N'));
            paint(&mut masked, start, &mut letters, <[u8]>::make_ascii_lowercase);
            collector.push_residues(&letters)?;
        }
        Ok(())
    }

    /// A list of N or soft-mask blocks, the first one last.
    fn blocks(&mut self, length: u64) -> Result<Vec<Range<u64>>> {
        let mut blocks = Vec::new();
        for _ in 0..self.integer(4)? {
            reserve(&mut blocks, 1)?;
            blocks.push(self.integer(4)?..0);
        }
        for block in &mut blocks {
            block.end = block.start + self.integer(4)?;
            if block.end > length {
                return Err(self.error(
                    "a block of N or lower case runs past its sequence, so the file is corrupt; \
                     copy it again",
                ));
            }
        }
        blocks.sort_unstable_by_key(|block| std::cmp::Reverse(block.start));
        Ok(blocks)
    }

    fn integer(&mut self, width: usize) -> Result<u64> {
        let big_endian = self.big_endian;
        self.take(width, |bytes| stream::integer(bytes, big_endian))
    }

    fn take<T>(&mut self, count: usize, read: impl FnOnce(&[u8]) -> T) -> Result<T> {
        let Some(value) = self.source.peek(count)?.get(..count).map(read) else {
            return Err(
                self.error("the 2bit data stops short, so the file is truncated; copy it again")
            );
        };
        self.source.advance(count);
        self.offset += count as u64;
        Ok(value)
    }

    fn error(&self, problem: &str) -> Error {
        self.source.file_error(format!("at byte {}: {problem}", self.offset))
    }
}

/// Applies `change` where the blocks cover `letters`, which begin at `start`, and drops the blocks
/// that are done with.
fn paint(blocks: &mut Vec<Range<u64>>, start: u64, letters: &mut [u8], change: impl Fn(&mut [u8])) {
    let end = start + letters.len() as u64;
    while let Some(block) = blocks.last().filter(|block| block.start < end) {
        let offset = |position: u64| (position.clamp(start, end) - start) as usize;
        change(&mut letters[offset(block.start)..offset(block.end)]);
        if block.end > end {
            break;
        }
        blocks.pop();
    }
}
