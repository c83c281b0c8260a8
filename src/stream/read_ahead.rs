//! Runs a reader on its own thread, so that decompressing overlaps with parsing.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, SendError, Sender, channel, sync_channel};

use super::source::CHUNK;

const CHUNKS_AHEAD: usize = 4;

pub(super) struct ReadAhead {
    /// An empty chunk marks the end, so that a thread that dies cannot pass for one.
    filled: Receiver<io::Result<Vec<u8>>>,
    spent: Sender<Vec<u8>>,
    current: Cursor<Vec<u8>>,
}

impl ReadAhead {
    /// The thread is never joined: it may be waiting on a pipe when an error ends the parse. It
    /// stops by itself at its next chunk. With no thread to be had, the result is `reader` itself.
    pub fn around(reader: Box<dyn Read + Send>) -> Box<dyn Read + Send> {
        let (fill, filled) = sync_channel(CHUNKS_AHEAD);
        let (spent, reuse) = channel::<Vec<u8>>();
        let (hand_over, handed) = channel();
        let _ = std::thread::Builder::new().spawn(move || {
            let Ok(mut reader) = handed.recv() else { return };
            loop {
                let mut chunk = reuse.try_recv().unwrap_or_default();
                chunk.resize(CHUNK, 0);
                let outcome = fill_chunk(&mut reader, &mut chunk);
                let is_last = outcome.is_err() || chunk.is_empty();
                if fill.send(outcome.map(|()| chunk)).is_err() || is_last {
                    break;
                }
            }
        });
        match hand_over.send(reader) {
            Ok(()) => Box::new(Self { filled, spent, current: Cursor::default() }),
            Err(SendError(reader)) => reader,
        }
    }
}

fn fill_chunk(reader: &mut impl Read, chunk: &mut Vec<u8>) -> io::Result<()> {
    let mut length = 0;
    while length < CHUNK / 2 {
        match reader.read(&mut chunk[length..])? {
            0 => break,
            bytes => length += bytes,
        }
    }
    chunk.truncate(length);
    Ok(())
}

impl Read for ReadAhead {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            let next = self.filled.recv().map_err(io::Error::other)??;
            // The thread has no use for buffers once it has finished.
            let _ = self
                .spent
                .send(std::mem::replace(&mut self.current, Cursor::new(next)).into_inner());
        }
        self.current.read(out)
    }
}
