//! An open archive, which checks each page the first time that anything reads it.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::header::{HEADER_BYTES, Header};
use super::table::{self, Entry, MAX_TABLE_BYTES};
use super::{PAGE, Storage};
use crate::error::{Error, Result};

/// A few queries should fetch only their own pages from a cold disk. Past this many pages the
/// reader is a scan or a batch, which read-ahead serves better.
const PAGES_BEFORE_READ_AHEAD: usize = 256;
const PAGES_PER_PROGRESS_REPORT: usize = 4096;

pub(crate) struct Archive {
    file: String,
    storage: Storage,
    header: Header,
    entries: Vec<Entry>,
    /// The bytes never change, so these flags publish nothing and need no ordering.
    pub(super) checked: Box<[AtomicBool]>,
    pages_read: AtomicUsize,
}

impl Archive {
    /// Checks the header and reads the section table, in O(1).
    pub fn open(file: String, storage: Storage) -> Result<Self> {
        let header = Header::read(&file, storage.bytes())?;
        // Zeroed memory comes from the system untouched, however many pages there are.
        let checked = bytemuck::zeroed_slice_box((header.archive_end as usize).div_ceil(PAGE));
        let mut archive = Self {
            file,
            storage,
            header,
            entries: Vec::new(),
            checked,
            pages_read: AtomicUsize::new(0),
        };
        let table = archive.table_range();
        if table.len() > MAX_TABLE_BYTES {
            return Err(archive.damaged("the section table", "it is too large"));
        }
        archive.check(table.clone())?;
        archive.entries = table::read(archive.storage.bytes(), table)
            .map_err(|cause| archive.damaged("the section table", cause))?;
        Ok(archive)
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The whole file, with no page checked.
    pub fn unchecked_bytes(&self) -> &[u8] {
        self.storage.bytes()
    }

    /// Checks every page, and that all padding is zero. Reports bytes done and bytes in all.
    pub fn check_all(&self, progress: &mut dyn FnMut(u64, u64)) -> Result<()> {
        let pages = self.checked.len();
        let total = self.storage.bytes().len();
        for first in (0..pages).step_by(PAGES_PER_PROGRESS_REPORT) {
            let end = pages.min(first + PAGES_PER_PROGRESS_REPORT);
            let bad = (first..end)
                .into_par_iter()
                .with_min_len(64)
                .find_first(|&page| !self.is_intact(page));
            if let Some(page) = bad {
                return Err(self.bad_page(page));
            }
            progress(if end == pages { total } else { end * PAGE } as u64, total as u64);
        }
        let next_starts = self.entries.iter().skip(1).map(|entry| entry.range.start);
        for (entry, next) in self.entries.iter().zip(next_starts.chain([self.table_range().start]))
        {
            if self.storage.bytes()[entry.range.end..next].iter().any(|&byte| byte != 0) {
                return Err(self.damaged_section(&entry.name, "the padding after it is not zero"));
            }
        }
        Ok(())
    }

    /// Checks the pages under `bytes` that have not passed yet.
    pub(super) fn check(&self, bytes: Range<usize>) -> Result<()> {
        let mut pages = bytes.start / PAGE..bytes.end.div_ceil(PAGE);
        match pages.find(|&page| !self.checked[page].load(Relaxed) && !self.is_intact(page)) {
            Some(page) => Err(self.bad_page(page)),
            None => Ok(()),
        }
    }

    pub(super) fn damaged_section(&self, name: &str, cause: impl Into<String>) -> Error {
        self.damaged(&format!("section {name}"), cause)
    }

    pub(super) fn damaged(&self, part: &str, cause: impl Into<String>) -> Error {
        Error::Damaged { file: self.file.clone(), section: part.to_owned(), cause: cause.into() }
    }

    fn is_intact(&self, page: usize) -> bool {
        if self.pages_read.fetch_add(1, Relaxed) == PAGES_BEFORE_READ_AHEAD {
            self.storage.read_ahead(true);
        }
        let bytes = self.storage.bytes();
        let stored = &bytes[self.table_range().end + page * size_of::<u32>()..][..size_of::<u32>()];
        let intact = crc32fast::hash(&bytes[self.page_range(page)]).to_le_bytes() == stored;
        self.checked[page].store(intact, Relaxed);
        intact
    }

    fn bad_page(&self, page: usize) -> Error {
        let bytes = self.page_range(page);
        let on_page =
            |range: &Range<usize>| range.start.max(bytes.start) < range.end.min(bytes.end);
        let sections = self.entries.iter().filter(|entry| on_page(&entry.range));
        let mut parts: Vec<String> =
            sections.map(|entry| format!("section {}", entry.name)).collect();
        if on_page(&self.table_range()) {
            parts.push("the section table or the sections just before it".to_owned());
        }
        if parts.is_empty() && on_page(&(0..HEADER_BYTES)) {
            parts.push("the header".to_owned());
        }
        let cause =
            format!("bytes {} to {} do not match their checksum", bytes.start, bytes.end - 1);
        self.damaged(&parts.join(" or "), cause)
    }

    fn page_range(&self, page: usize) -> Range<usize> {
        page * PAGE..self.table_range().end.min((page + 1) * PAGE)
    }

    fn table_range(&self) -> Range<usize> {
        self.header.table_start as usize..self.header.archive_end as usize
    }
}
