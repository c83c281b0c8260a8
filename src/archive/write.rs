//! Streams sections out as an archive, with no second copy of them.

use std::io::{self, Write};

use crc32fast::Hasher;

use super::header::Header;
use super::{PAGE, Sections, table};

/// Small enough to be still in the cache when it goes from the checksum to the file.
const BYTES_PER_WRITE: usize = 1 << 18;

pub(crate) fn write(sections: &Sections, out: &mut dyn Write) -> io::Result<()> {
    // The header comes first but gives the table's place. A dry run finds it and copies nothing.
    let table = table::serialize(sections, io::sink())?;

    let mut pages =
        PageWriter { out, page: Hasher::new(), filled: 0, checksums: Vec::new(), failure: None };
    pages
        .write_all(bytemuck::bytes_of(&Header::new(table.start, table.end)))
        .and_then(|()| table::serialize(sections, &mut pages))
        .map_err(|wrapped| pages.failure.take().unwrap_or(wrapped))?;
    if pages.filled > 0 {
        pages.end_page();
    }
    pages.out.write_all(bytemuck::cast_slice(&pages.checksums))?;
    pages.out.flush()
}

/// Passes bytes on, and notes the checksum of each page.
struct PageWriter<'a> {
    out: &'a mut dyn Write,
    page: Hasher,
    filled: usize,
    checksums: Vec<u32>,
    /// rkyv hides an error's kind, on which the remedy depends.
    failure: Option<io::Error>,
}

impl PageWriter<'_> {
    fn end_page(&mut self) {
        self.checksums.push(std::mem::take(&mut self.page).finalize());
        self.filled = 0;
    }
}

impl Write for PageWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(BYTES_PER_WRITE)];
        let mut rest = bytes;
        while !rest.is_empty() {
            let part;
            (part, rest) = rest.split_at(rest.len().min(PAGE - self.filled));
            self.page.update(part);
            self.filled += part.len();
            if self.filled == PAGE {
                self.end_page();
            }
        }
        if let Err(failure) = self.out.write_all(bytes) {
            self.failure = Some(failure);
            return Err(io::ErrorKind::Other.into());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
