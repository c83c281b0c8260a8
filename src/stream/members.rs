//! Reads on through joined compressed files, and the zeros with which tapes and disks pad them.

use std::io::{self, BufRead, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::source::Source;

/// A decoder that stops at the end of one compressed file.
pub(super) trait Member: Read + Sized {
    fn begin(source: Source) -> io::Result<Self>;

    fn end(self) -> Source;

    /// Why the stream must not end after this member, unless it was empty.
    fn objection_to_ending(&self) -> Option<&'static str> {
        None
    }
}

pub(super) struct Members<M> {
    /// `None` once the stream has ended.
    current: Option<M>,
    has_content: bool,
}

impl<M: Member> Members<M> {
    pub fn new(source: Source) -> io::Result<Self> {
        Ok(Self { current: Some(M::begin(source)?), has_content: false })
    }
}

impl<M: Member> Read for Members<M> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.current.as_mut().filter(|_| !out.is_empty()) {
            if let bytes @ 1.. = member.read(out)? {
                self.has_content = true;
                return Ok(bytes);
            }
            let had_content = std::mem::take(&mut self.has_content);
            let objection = member.objection_to_ending().filter(|_| had_content);
            let Some(mut source) = self.current.take().map(M::end) else { break };
            while let zeros @ 1.. = source.fill_buf()?.iter().take_while(|&&byte| byte == 0).count()
            {
                source.consume(zeros);
            }
            if !source.fill_buf()?.is_empty() {
                self.current = Some(M::begin(source)?);
            } else if let Some(objection) = objection {
                return Err(io::Error::new(io::ErrorKind::UnexpectedEof, objection));
            }
        }
        Ok(0)
    }
}

impl Member for GzDecoder<Source> {
    fn begin(source: Source) -> io::Result<Self> {
        Ok(Self::new(source))
    }

    fn end(self) -> Source {
        self.into_inner()
    }

    /// A bgzip file that is cut between two blocks is still valid gzip. Only the lack of its
    /// closing empty block shows that records are missing.
    fn objection_to_ending(&self) -> Option<&'static str> {
        let mut subfields = self.header()?.extra()?;
        while let Some((&[first, second, low, high], rest)) = subfields.split_first_chunk() {
            if [first, second, low, high] == *b"BC\x02\0" {
                return Some("bgzip's end-of-file block is missing");
            }
            subfields = rest.get(u16::from_le_bytes([low, high]).into()..)?;
        }
        None
    }
}

impl Member for zstd::Decoder<'static, Source> {
    fn begin(source: Source) -> io::Result<Self> {
        let mut decoder = Self::with_buffer(source)?.single_frame();
        // Genomes are often compressed with `--long=31`.
        decoder.window_log_max(31)?;
        Ok(decoder)
    }

    fn end(self) -> Source {
        self.finish()
    }
}

impl Member for BzDecoder<Source> {
    fn begin(source: Source) -> io::Result<Self> {
        Ok(Self::new(source))
    }

    fn end(self) -> Source {
        self.into_inner()
    }
}
