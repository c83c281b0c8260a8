//! The first 64 bytes of an index.

use bytemuck::{Pod, Zeroable};

use super::PAGE;
use crate::error::{Error, Result};

/// The high first byte and the line feed expose a transfer in text mode.
pub(crate) const MAGIC: [u8; 8] = *b"\x89PALIDX\n";
const FORMAT_VERSION: u32 = 1;
pub(super) const HEADER_BYTES: usize = size_of::<Header>();

/// Every format version keeps `magic`, `version`, `writer` and `checksum` where they are, so that
/// any release can say what it cannot read.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    magic: [u8; 8],
    pub version: u32,
    writer: [u8; 20],
    file_length: u64,
    pub(super) table_start: u64,
    pub(super) archive_end: u64,
    reserved: u32,
    checksum: u32,
}

/// Whether a file that starts with `head` is an index, or what is left of a truncated one.
pub(crate) fn begins_like_index(head: &[u8]) -> bool {
    head.iter().zip(MAGIC).all(|(&found, expected)| found == expected)
}

impl Header {
    pub(super) fn new(table_start: usize, archive_end: usize) -> Self {
        let mut header = Self {
            magic: MAGIC,
            version: FORMAT_VERSION,
            file_length: file_length(archive_end as u64),
            table_start: table_start as u64,
            archive_end: archive_end as u64,
            ..Self::zeroed()
        };
        for (slot, byte) in header.writer.iter_mut().zip(env!("CARGO_PKG_VERSION").bytes()) {
            *slot = byte;
        }
        header.checksum = header.computed_checksum();
        header
    }

    /// Checks the header against itself and against the length of `bytes`, the whole file.
    pub(super) fn read(file: &str, bytes: &[u8]) -> Result<Self> {
        let found = bytes.len() as u64;
        let truncated = |expected| Error::Truncated { file: file.to_owned(), expected, found };
        let damaged = |cause| Error::Damaged {
            file: file.to_owned(),
            section: "the header".to_owned(),
            cause,
        };
        if !begins_like_index(bytes) {
            let problem = "it does not start as one; make one with `Builder`".to_owned();
            return Err(Error::NotAnIndex { file: file.to_owned(), problem });
        }
        let head = bytes.get(..HEADER_BYTES).ok_or_else(|| truncated(HEADER_BYTES as u64))?;
        let header: Self = bytemuck::pod_read_unaligned(head);

        if header.checksum != header.computed_checksum() {
            return Err(damaged(match header.version {
                FORMAT_VERSION => "it fails its checksum".to_owned(),
                other => format!(
                    "it fails its checksum and claims format version {other}, where this release \
                     reads version {FORMAT_VERSION} (if that is true, upgrade palidx)"
                ),
            }));
        }
        if header.version > FORMAT_VERSION {
            return Err(Error::NewerFormat {
                file: file.to_owned(),
                found: header.version,
                supported: FORMAT_VERSION,
                writer: header.writer(),
            });
        }
        if found < header.file_length {
            return Err(truncated(header.file_length));
        }
        if found > header.file_length {
            let expected = header.file_length;
            return Err(damaged(format!("it gives {expected} bytes, but the file has {found}")));
        }
        if !header.is_consistent() {
            return Err(damaged("its fields contradict each other".to_owned()));
        }
        Ok(header)
    }

    /// The release that wrote the file.
    pub fn writer(&self) -> String {
        unpadded(&self.writer)
    }

    fn is_consistent(&self) -> bool {
        self.version == FORMAT_VERSION
            && self.reserved == 0
            && (HEADER_BYTES as u64..self.archive_end).contains(&self.table_start)
            && self.archive_end.is_multiple_of(8)
            && self.archive_end < self.file_length
            && self.file_length == file_length(self.archive_end)
    }

    fn computed_checksum(&self) -> u32 {
        crc32fast::hash(&bytemuck::bytes_of(self)[..HEADER_BYTES - size_of::<u32>()])
    }
}

/// A zero-padded ASCII field as text that is safe to print.
pub(super) fn unpadded(field: &[u8]) -> String {
    field[..memchr::memchr(0, field).unwrap_or(field.len())].escape_ascii().to_string()
}

fn file_length(archive_end: u64) -> u64 {
    archive_end + archive_end.div_ceil(PAGE as u64) * size_of::<u32>() as u64
}
