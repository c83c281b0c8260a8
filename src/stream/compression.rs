//! Recognises compressed data by its first bytes, and decompresses it.

use std::io::{self, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::bgzf::{self, Bgzf};
use super::members::Members;
use super::read_ahead::ReadAhead;
use super::source::Source;
use crate::error::Result;

/// A download is sometimes compressed twice. The bound stops a file that contains itself.
const MAX_LAYERS: usize = 3;

/// Whether decompression may use other threads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Threads {
    One,
    Several,
}

#[derive(Clone, Copy)]
pub(crate) enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

impl Compression {
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // pzstd starts with a skippable frame.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // The next byte starts the mark of a block or of the end, and rules out text.
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }

    /// Each decoder reads on through joined files.
    fn decoder(self, source: Source) -> io::Result<Box<dyn Read + Send>> {
        Ok(match self {
            Self::Gzip => Box::new(Members::<GzDecoder<Source>>::new(source)?),
            Self::Zstd => Box::new(Members::<zstd::Decoder<'static, Source>>::new(source)?),
            Self::Bzip2 => Box::new(Members::<BzDecoder<Source>>::new(source)?),
            Self::Xz => Box::new(lzma_rust2::XzReader::new(source, true)),
        })
    }
}

pub(crate) fn decompressed(mut source: Source, threads: Threads) -> Result<Source> {
    for _ in 0..MAX_LAYERS {
        let Some(compression) = Compression::of(source.peek(8)?) else { break };
        let is_bgzip = bgzf::block_length(source.peek(bgzf::HEADER_BYTES)?).is_some();
        source =
            source.through(compression.name(), |source| -> io::Result<Box<dyn Read + Send>> {
                if is_bgzip && threads == Threads::Several {
                    return Ok(Box::new(Bgzf::new(source)));
                }
                let decoder = compression.decoder(source)?;
                Ok(if threads == Threads::Several { ReadAhead::around(decoder) } else { decoder })
            })?;
    }
    Ok(source)
}
