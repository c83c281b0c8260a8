//! Lets the disk take the start of a large file while the rest is still being written.

use std::fs::File;
use std::io::{self, Write};
use std::thread::{self, JoinHandle};

const BYTES_PER_SYNC: usize = 32 << 20;

/// Some file systems have no sync, and their files are whole all the same.
pub(super) fn if_offered(synced: io::Result<()>) -> io::Result<()> {
    match synced.as_ref().map_err(io::Error::kind) {
        Err(io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        _ => synced,
    }
}

pub(super) struct EarlySync<'a> {
    file: &'a File,
    unsynced: usize,
    running: Option<JoinHandle<io::Result<()>>>,
}

impl<'a> EarlySync<'a> {
    pub fn new(file: &'a File) -> Self {
        Self { file, unsynced: 0, running: None }
    }
}

impl Write for EarlySync<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.unsynced >= BYTES_PER_SYNC
            && self.running.as_ref().is_none_or(JoinHandle::is_finished)
        {
            self.flush()?;
            // Without a thread, all is left to the last sync.
            let start = |file: File| {
                thread::Builder::new()
                    .stack_size(1 << 16)
                    .spawn(move || if_offered(file.sync_data()))
            };
            (self.running, self.unsynced) = (self.file.try_clone().and_then(start).ok(), 0);
        }
        self.file.write(bytes).inspect(|written| self.unsynced += written)
    }

    /// Waits for the sync that is running. The system reports a failure only once, so it counts here.
    fn flush(&mut self) -> io::Result<()> {
        let ended = self.running.take().map_or(Ok(Ok(())), JoinHandle::join);
        ended.unwrap_or_else(|_| Err(io::ErrorKind::Other.into()))
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Seek};

    use super::*;

    #[test]
    fn every_byte_arrives_across_a_sync() {
        let content: Vec<u8> = (0..BYTES_PER_SYNC + 9_000_000).map(|at| (at % 251) as u8).collect();
        let (mut file, mut read) = (tempfile::tempfile().unwrap(), Vec::new());
        let mut out = EarlySync::new(&file);
        content.chunks(1_000_003).for_each(|chunk| out.write_all(chunk).unwrap());
        assert!(out.running.is_some());
        out.flush().unwrap();
        file.rewind().and_then(|()| file.read_to_end(&mut read)).unwrap();
        assert!(read == content);
    }

    #[test]
    fn an_early_sync_that_fails_fails_the_write() {
        let file = tempfile::tempfile().unwrap();
        let running = Some(thread::spawn(|| Err(io::ErrorKind::StorageFull.into())));
        let failure = EarlySync { running, ..EarlySync::new(&file) }.flush().unwrap_err();
        assert_eq!(failure.kind(), io::ErrorKind::StorageFull);
    }
}
