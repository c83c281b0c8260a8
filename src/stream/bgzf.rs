//! Inflates bgzip's independent blocks on the thread pool.

use std::collections::VecDeque;
use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, channel};

use flate2::bufread::GzDecoder;
use libdeflater::Decompressor;

use super::members::Members;
use super::source::Source;
use super::whole::awaited;

pub(super) const HEADER_BYTES: usize = 18;
const MAX_BLOCK: usize = 1 << 16;
const BLOCKS_PER_TASK: usize = 4;

/// The length of the block that `ahead` starts with.
pub(super) fn block_length(ahead: &[u8]) -> Option<usize> {
    let &[0x1f, 0x8b, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high, ..] = ahead else {
        return None;
    };
    Some(usize::from(u16::from_le_bytes([low, high])) + 1)
}

/// It takes only the blocks that another follows. The last one, and anything unusual, is left to the
/// plain decoder, which knows how a stream may end.
pub(super) struct Bgzf {
    source: Option<Source>,
    rest: Option<Members<GzDecoder<Source>>>,
    inflating: VecDeque<Receiver<io::Result<Vec<u8>>>>,
    current: Cursor<Vec<u8>>,
}

impl Bgzf {
    pub fn new(source: Source) -> Self {
        Self {
            source: Some(source),
            rest: None,
            inflating: VecDeque::new(),
            current: Cursor::default(),
        }
    }

    fn start_task(&mut self, mut source: Source, out: Vec<u8>) -> io::Result<()> {
        let mut blocks = Vec::with_capacity(BLOCKS_PER_TASK);
        while blocks.len() < BLOCKS_PER_TASK {
            let ahead = source.look_ahead(MAX_BLOCK + HEADER_BYTES)?;
            let is_followed =
                |&length: &usize| ahead.get(length..).and_then(block_length).is_some();
            let Some(length) = block_length(ahead).filter(is_followed) else { break };
            blocks.push(ahead[..length].to_vec());
            source.advance(length);
        }
        if blocks.len() == BLOCKS_PER_TASK {
            self.source = Some(source);
        } else {
            self.rest = Some(Members::new(source)?);
        }
        let (sender, receiver) = channel();
        rayon::spawn_fifo(move || drop(sender.send(inflate(&blocks, out))));
        self.inflating.push_back(receiver);
        Ok(())
    }
}

fn inflate(blocks: &[Vec<u8>], mut out: Vec<u8>) -> io::Result<Vec<u8>> {
    let (mut decompressor, mut length) = (Decompressor::new(), 0);
    out.resize(blocks.len() * MAX_BLOCK, 0);
    for block in blocks {
        let parts = block.get(HEADER_BYTES..).and_then(<[u8]>::split_last_chunk::<8>);
        let (packed, trailer) = parts.ok_or(io::ErrorKind::InvalidData)?;
        let size = decompressor
            .deflate_decompress(packed, &mut out[length..])
            .map_err(io::Error::other)?;
        let checksum = crc32fast::hash(&out[length..length + size]);
        if u64::from_le_bytes(*trailer) != (size as u64) << 32 | u64::from(checksum) {
            return Err(io::Error::other("a block fails its checksum"));
        }
        length += size;
    }
    out.truncate(length);
    Ok(out)
}

impl Read for Bgzf {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.current.position() == self.current.get_ref().len() as u64 {
            let mut spent = std::mem::take(&mut self.current).into_inner();
            while self.inflating.len() < 2 * rayon::current_num_threads().min(8) + 2
                && let Some(source) = self.source.take()
            {
                self.start_task(source, std::mem::take(&mut spent))?;
            }
            let Some(next) = self.inflating.pop_front() else {
                return self.rest.as_mut().map_or(Ok(0), |rest| rest.read(out));
            };
            self.current = Cursor::new(awaited(&next).map_err(io::Error::other)??);
        }
        self.current.read(out)
    }
}
