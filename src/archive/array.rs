//! The one accessor through which every section is read.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bytemuck::Pod;

use super::{Archive, PAGE, SECTION_ALIGNMENT};
use crate::error::Error;
use crate::steps;

/// The result of reading an index, which may turn out to be damaged.
pub(crate) type Checked<T> = Result<T, Damage>;

/// An [`Error`] in one word, so that the results on the hot path stay in registers.
#[derive(Debug)]
pub(crate) struct Damage(Box<Error>);

impl From<Damage> for Error {
    fn from(damage: Damage) -> Self {
        *damage.0
    }
}

impl From<Error> for Damage {
    #[cold]
    fn from(error: Error) -> Self {
        Self(Box::new(error))
    }
}

/// A section as a typed array. It hands out no item before checking the item's page.
#[derive(Clone, Copy)]
pub(crate) struct Array<'a, T> {
    items: &'a [T],
    /// Where the items start in the file.
    offset: usize,
    /// Empty for an array that was just built, which has no pages to check.
    checked: &'a [AtomicBool],
    archive: Option<&'a Archive>,
    name: &'static str,
}

impl<'a, T: Pod> Array<'a, T> {
    pub(super) fn new(
        name: &'static str,
        items: &'a [T],
        offset: usize,
        archive: Option<&'a Archive>,
    ) -> Self {
        let checked = archive.map_or(&[][..], |archive| &archive.checked);
        Self { items, offset, checked, archive, name }
    }

    #[inline(always)]
    pub fn len(&self) -> u64 {
        self.items.len() as u64
    }

    #[inline(always)]
    pub fn get(&self, index: u64) -> Checked<T> {
        if !SECTION_ALIGNMENT.is_multiple_of(size_of::<T>()) {
            return Ok(self.slice(index, 1)?[0]);
        }
        steps::count(1);
        let Some(&item) = self.items.get(index as usize) else {
            return Err(self.out_of_range());
        };
        let byte = self.offset + index as usize * size_of::<T>();
        if !self.has_passed(byte) {
            self.check(byte, byte + 1)?;
        }
        Ok(item)
    }

    #[inline(always)]
    pub fn slice(&self, start: u64, count: u64) -> Checked<&'a [T]> {
        steps::count(count as usize);
        let items = self.items.get(start as usize..).and_then(|rest| rest.get(..count as usize));
        let Some(items) = items else {
            return Err(self.out_of_range());
        };
        let first = self.offset + start as usize * size_of::<T>();
        let end = first + size_of_val(items);
        if size_of_val(items) > PAGE
            || !(self.has_passed(first) & self.has_passed(end.saturating_sub(1)))
        {
            self.check(first, end)?;
        }
        Ok(items)
    }

    /// An item whose page has not been checked, to draw it into the cache. It must decide nothing.
    #[inline(always)]
    pub fn touch(&self, index: u64) -> T {
        self.items.get(index as usize).copied().unwrap_or_else(T::zeroed)
    }

    pub fn all(&self) -> Checked<&'a [T]> {
        self.slice(0, self.len())
    }

    /// The first index in `start..end` whose item fails `is_before`, by binary search.
    pub fn partition_point(
        &self,
        mut start: u64,
        mut end: u64,
        is_before: impl Fn(T) -> bool,
    ) -> Checked<u64> {
        while start < end {
            let middle = start + (end - start) / 2;
            if is_before(self.get(middle)?) {
                start = middle + 1;
            } else {
                end = middle;
            }
        }
        Ok(start)
    }

    /// Fails unless `sensible` holds. It guards against content that passes its checksum but that
    /// no writer would produce.
    #[inline(always)]
    pub fn ensure(&self, sensible: bool, cause: &'static str) -> Checked<()> {
        if sensible { Ok(()) } else { Err(self.senseless(cause)) }
    }

    #[cold]
    pub fn senseless(&self, cause: &'static str) -> Damage {
        damaged(self.archive, self.name, cause).into()
    }

    #[cold]
    fn out_of_range(&self) -> Damage {
        self.senseless("an offset points outside it")
    }

    #[inline(always)]
    fn has_passed(&self, byte: usize) -> bool {
        self.checked.get(byte / PAGE).is_none_or(|page| page.load(Relaxed))
    }

    #[cold]
    fn check(&self, start: usize, end: usize) -> Checked<()> {
        Ok(self.archive.map_or(Ok(()), |archive| archive.check(start..end))?)
    }
}

pub(super) fn damaged(archive: Option<&Archive>, section: &str, cause: &str) -> Error {
    match archive {
        Some(archive) => archive.damaged_section(section, cause),
        None => Error::Damaged {
            file: "the index being built".to_owned(),
            section: format!("section {section}"),
            cause: cause.to_owned(),
        },
    }
}
