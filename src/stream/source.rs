//! A buffered stream that can look ahead, counts lines, and names its place in errors.

use std::io::{self, BufRead, Read};
use std::ops::Range;

use crate::error::{Error, Place, Result};
use crate::memory::reserve;

/// The longest header, BED or region line. Sequence lines are streamed and have no limit.
const MAX_LINE: usize = 1 << 20;
/// Small enough to stay in the cache between the read and the parse.
pub(super) const CHUNK: usize = 1 << 18;

/// A file's name, and a reader of it.
pub type Stream = (String, Box<dyn Read + Send>);

pub(crate) const COMPRESSED: [&str; 5] = ["gz", "bgz", "zst", "xz", "bz2"];

pub(crate) struct Source {
    name: String,
    reader: Box<dyn Read + Send>,
    /// The compression or encoding that `reader` undoes, on which its failures are blamed.
    layer: Option<&'static str>,
    buffer: Vec<u8>,
    unread: Range<usize>,
    ended: bool,
    /// A failure that was met while looking ahead, and waits for the bytes before it to be read.
    failure: Option<io::Error>,
    /// The line that the next byte is on.
    line: u64,
}

impl Source {
    pub fn new(name: &str, reader: impl Read + Send + 'static) -> Self {
        let reader = Box::new(reader);
        Self { reader, unread: 0..0, ended: false, ..Self::holding(name, vec![0; CHUNK]) }
    }

    /// A stream of bytes that are all in memory.
    pub fn holding(name: &str, bytes: Vec<u8>) -> Self {
        Self {
            name: name.to_owned(),
            reader: Box::new(io::empty()),
            layer: None,
            unread: 0..bytes.len(),
            buffer: bytes,
            ended: true,
            failure: None,
            line: 1,
        }
    }

    /// This stream as seen through a decoder.
    pub(super) fn through<R: Read + Send + 'static>(
        self,
        layer: &'static str,
        decoder: impl FnOnce(Self) -> io::Result<R>,
    ) -> Result<Self> {
        let name = self.name.clone();
        let reader = decoder(self).map_err(|cause| Error::io(&name, "read", cause))?;
        Ok(Self { layer: Some(layer), ..Self::new(&name, reader) })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file's name without its folder or a compression suffix, split at its extension.
    pub fn stem_and_extension(&self) -> (&str, &str) {
        let split = |name| -> (&str, &str) {
            str::rsplit_once(name, '.').filter(|(stem, _)| !stem.is_empty()).unwrap_or((name, ""))
        };
        let name = self.name.rsplit(std::path::is_separator).next().unwrap_or_default();
        match split(name) {
            (stem, suffix) if COMPRESSED.contains(&suffix) => split(stem),
            parts => parts,
        }
    }

    pub fn is_named_as_compressed(&self) -> bool {
        self.name.rsplit_once('.').is_some_and(|(_, suffix)| COMPRESSED.contains(&suffix))
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn count_lines(&mut self, lines: u64) {
        self.line += lines;
    }

    pub fn error_at(&self, line: u64, problem: impl Into<String>) -> Error {
        Error::input(Place::line(&self.name, line), problem)
    }

    pub fn error(&self, problem: impl Into<String>) -> Error {
        self.error_at(self.line, problem)
    }

    pub fn file_error(&self, problem: impl Into<String>) -> Error {
        Error::input(Place::file(&self.name), problem)
    }

    /// The bytes ahead: at least `wanted` of them, unless the stream ends first.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> Result<&[u8]> {
        if self.unread.len() < wanted && !self.ended {
            self.fill(wanted).map_err(|cause| self.read_failure(cause))?;
        }
        Ok(&self.buffer[self.unread.clone()])
    }

    /// The lines ahead that end with a line feed, in about `wanted` bytes.
    pub fn lines_ahead(&mut self, wanted: usize) -> &[u8] {
        if self.unread.len() < wanted {
            self.failure = self.fill(wanted).err();
        }
        let ahead = &self.buffer[self.unread.clone()];
        &ahead[..memchr::memrchr(b'\n', ahead).map_or(0, |last| last + 1)]
    }

    /// As [`Self::peek`], for a decoder.
    pub(super) fn look_ahead(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.unread.len() < wanted {
            self.fill(wanted)?;
        }
        Ok(&self.buffer[self.unread.clone()])
    }

    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        self.unread.start += bytes;
    }

    /// The next line without its end, which may be LF, CRLF or CR.
    #[inline]
    pub fn read_line(&mut self) -> Result<Option<&[u8]>> {
        self.read_long_line(|_| false)
    }

    /// The same. A line that is past the limit is read too, if its start `is_wanted`.
    #[inline]
    pub fn read_long_line(&mut self, is_wanted: impl Fn(&[u8]) -> bool) -> Result<Option<&[u8]>> {
        let mut searched = 0;
        let length = loop {
            let ahead = self.peek(searched + 1)?;
            let found = memchr::memchr2(b'\n', b'\r', &ahead[searched..]);
            let length = found.map_or(ahead.len(), |found| searched + found);
            if length > MAX_LINE && searched <= MAX_LINE && !is_wanted(&ahead[..MAX_LINE]) {
                return Err(self.error(
                    "this line is longer than the limit of 1 MiB; check the file's format and line \
                     ends",
                ));
            }
            match found {
                None if ahead.is_empty() => return Ok(None),
                None if length > searched => searched = length,
                _ => break length,
            }
        };
        let line_end = line_end_length(&self.peek(length + 2)?[length..]);
        let start = self.unread.start;
        self.advance(length + line_end);
        self.line += 1;
        Ok(Some(&self.buffer[start..start + length]))
    }

    /// Passes over a line of any length, and keeps its first MiB. Returns false at the end.
    pub fn read_line_start(&mut self, start: &mut Vec<u8>) -> Result<bool> {
        start.clear();
        let has_line = !self.peek(1)?.is_empty();
        self.skip_line(|piece| {
            start.extend_from_slice(&piece[..piece.len().min(MAX_LINE - start.len())])
        })?;
        Ok(has_line)
    }

    /// Passes over the rest of the stream, since a compressed one has its checksum at the very end.
    pub fn drain(&mut self) -> Result<()> {
        while let bytes @ 1.. = self.peek(1)?.len() {
            self.advance(bytes);
        }
        Ok(())
    }

    /// Passes over the rest of a line of any length, and shows it to `visit` piece by piece.
    pub fn skip_line(&mut self, mut visit: impl FnMut(&[u8])) -> Result<()> {
        loop {
            let ahead = self.peek(1)?;
            let length = memchr::memchr2(b'\n', b'\r', ahead).unwrap_or(ahead.len());
            if length == 0 {
                let line_end = line_end_length(self.peek(2)?);
                self.advance(line_end);
                self.line += u64::from(line_end > 0);
                return Ok(());
            }
            visit(&ahead[..length]);
            self.advance(length);
        }
    }

    fn fill(&mut self, wanted: usize) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)?;
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
            self.unread = 0..self.unread.len();
        }
        if wanted > self.buffer.len() {
            let more = wanted + CHUNK - self.buffer.len();
            reserve(&mut self.buffer, more).map_err(|_| io::ErrorKind::OutOfMemory)?;
            self.buffer.resize(wanted + CHUNK, 0);
        }
        while self.unread.len() < wanted && !self.ended {
            match self.reader.read(&mut self.buffer[self.unread.end..]) {
                Ok(0) => self.ended = true,
                Ok(bytes) => self.unread.end += bytes,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause),
            }
        }
        Ok(())
    }

    #[cold]
    fn read_failure(&self, cause: io::Error) -> Error {
        let is_systems =
            cause.raw_os_error().is_some() || cause.kind() == io::ErrorKind::OutOfMemory;
        match self.layer.filter(|_| !is_systems) {
            Some(layer) => {
                let line = self.line
                    + memchr::memchr_iter(b'\n', &self.buffer[self.unread.clone()]).count() as u64;
                self.error_at(
                    line,
                    format!(
                        "the {layer} data is truncated or corrupt near here ({cause}); copy or \
                         download the file again"
                    ),
                )
            }
            None => Error::io(&self.name, "read", cause),
        }
    }
}

/// The first line and the rest, if it ends with LF or CRLF and is within the limit.
#[inline(always)]
pub(crate) fn split_line(lines: &[u8]) -> Option<(&[u8], &[u8])> {
    match lines.split_at(memchr::memchr2(b'\n', b'\r', lines).filter(|&end| end <= MAX_LINE)?) {
        (line, [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..]) => Some((line, rest)),
        _ => None,
    }
}

/// The length of the line end that `ahead` starts with, or 0.
#[inline(always)]
pub(crate) fn line_end_length(ahead: &[u8]) -> usize {
    match ahead {
        [b'\r', b'\n', ..] => 2,
        [b'\n' | b'\r', ..] => 1,
        _ => 0,
    }
}

impl Read for Source {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let bytes = self.fill_buf()?.read(out)?;
        self.advance(bytes);
        Ok(bytes)
    }
}

impl BufRead for Source {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread.is_empty() {
            self.fill(1)?;
        }
        Ok(&self.buffer[self.unread.clone()])
    }

    fn consume(&mut self, bytes: usize) {
        self.advance(bytes);
    }
}
