//! Decompresses a small file in one piece, which another thread can do ahead of its reader.

use std::io::{Cursor, Read};
use std::sync::mpsc::{Receiver, RecvError};

use libdeflater::Decompressor;

use super::compression::{Compression, Threads, decompressed};
use super::source::Source;
use crate::memory::zeros;

/// A bacterium fits, even as GenBank.
const MAX_PACKED: u64 = 8 << 20;
const MAX_CONTENT: usize = 24 << 20;

/// What a compressed file of this length holds. A large or damaged one gives nothing, and is left to
/// be streamed, which names any fault. `source` stays at its start.
pub(crate) fn content_of(source: &mut Source, length: u64) -> Option<Vec<u8>> {
    if length > MAX_PACKED {
        return None;
    }
    let packed = source.peek(length as usize + 1).ok()?;
    let compression = Compression::of(packed).filter(|_| packed.len() as u64 == length)?;
    if let (Compression::Gzip, Some(content)) = (compression, of_one_member(packed)) {
        return Some(content);
    }
    let stream = decompressed(Source::new("", Cursor::new(packed.to_vec())), Threads::One).ok()?;
    let mut content = Vec::new();
    stream.take(MAX_CONTENT as u64 + 1).read_to_end(&mut content).ok()?;
    (content.len() <= MAX_CONTENT).then_some(content)
}

/// libdeflate passes over whatever follows the first member, so that member's trailer must end the file.
fn of_one_member(packed: &[u8]) -> Option<Vec<u8>> {
    let (before, trailer) = packed.split_last_chunk::<8>()?;
    let [checksum, length]: [u32; 2] = bytemuck::cast(*trailer);
    if length as usize > MAX_CONTENT || memchr::memmem::find(packed, trailer) != Some(before.len())
    {
        return None;
    }
    let mut content = zeros(length as usize).ok()?;
    let filled = Decompressor::new().gzip_decompress(packed, &mut content).ok()?;
    (filled == content.len() && crc32fast::hash(&content) == checksum).then_some(content)
}

/// The result of a task on the pool. A thread of the pool works while it waits, so that all are busy
/// and none is added.
pub(crate) fn awaited<T>(result: &Receiver<T>) -> Result<T, RecvError> {
    loop {
        match result.try_recv() {
            Ok(result) => return Ok(result),
            Err(_) if rayon::yield_now() == Some(rayon::Yield::Executed) => {}
            Err(_) => return result.recv(),
        }
    }
}
