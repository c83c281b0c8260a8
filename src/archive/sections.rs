//! Sections by name. A structure puts its arrays into [`Sections`] and takes them from a
//! [`Shelf`], so the same code reads a file and a build in progress.

use bytemuck::Pod;

use super::array::damaged;
use super::{Archive, Array, PAGE};
use crate::error::Result;

trait Items: Send + Sync {
    fn bytes(&self) -> &[u8];
}

impl<T: Pod + Send + Sync> Items for Vec<T> {
    fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(self)
    }
}

/// Arrays that have been built and not yet written, in file order.
#[derive(Default)]
pub(crate) struct Sections {
    list: Vec<(&'static str, Box<dyn Items>)>,
    /// Those that a reader may skip. They come last.
    optional: Vec<(&'static str, Box<dyn Items>)>,
}

impl Sections {
    pub fn put<T: Pod + Send + Sync>(&mut self, name: &'static str, items: Vec<T>) {
        self.list.push((name, Box::new(items)));
    }

    pub fn put_optional<T: Pod + Send + Sync>(&mut self, name: &'static str, items: Vec<T>) {
        self.optional.push((name, Box::new(items)));
    }

    pub fn append(&mut self, mut more: Self) {
        self.list.append(&mut more.list);
        self.optional.append(&mut more.optional);
    }

    pub fn shelf(&self) -> Shelf<'_> {
        let unread =
            self.iter().map(|(name, bytes)| Shelved { name, bytes, offset: 0, optional: false });
        Shelf { unread: unread.collect(), archive: None }
    }

    /// A little more than the length of the file that these sections make.
    pub fn file_length_bound(&self) -> usize {
        let bytes: usize = self.iter().map(|(_, bytes)| bytes.len()).sum();
        bytes + bytes / 1000 + PAGE
    }

    /// Fails at the first of these sections that `archive` holds differently.
    pub fn compare_with(&self, archive: &Archive) -> Result<()> {
        let mut shelf = Shelf::of(archive);
        for (name, bytes) in self.iter() {
            let stored = shelf.take::<u8>(name)?;
            stored.ensure(stored.all()? == bytes, "it is not what the sequences imply")?;
        }
        Ok(())
    }

    pub(super) fn required_count(&self) -> usize {
        self.list.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&'static str, &[u8])> {
        self.list.iter().chain(&self.optional).map(|(name, items)| (*name, items.bytes()))
    }
}

struct Shelved<'a> {
    name: &'a str,
    bytes: &'a [u8],
    offset: usize,
    optional: bool,
}

/// The sections that no reader has taken yet.
pub(crate) struct Shelf<'a> {
    unread: Vec<Shelved<'a>>,
    archive: Option<&'a Archive>,
}

impl<'a> Shelf<'a> {
    pub fn of(archive: &'a Archive) -> Self {
        let unread = archive.entries().iter().map(|entry| Shelved {
            name: &entry.name,
            bytes: &archive.unchecked_bytes()[entry.range.clone()],
            offset: entry.range.start,
            optional: entry.optional,
        });
        Self { unread: unread.collect(), archive: Some(archive) }
    }

    pub fn has(&self, name: &str) -> bool {
        self.unread.iter().any(|section| section.name == name)
    }

    pub fn take<T: Pod>(&mut self, name: &'static str) -> Result<Array<'a, T>> {
        let at = self.unread.iter().position(|section| section.name == name);
        let section =
            self.unread.remove(at.ok_or_else(|| damaged(self.archive, name, "it is missing"))?);
        let items = bytemuck::try_cast_slice(section.bytes).map_err(|_| {
            damaged(self.archive, name, "its length is not a whole number of items")
        })?;
        Ok(Array::new(name, items, section.offset, self.archive))
    }

    /// Fails if a section is left that must be understood.
    pub fn finish(self) -> Result<()> {
        match self.unread.iter().find(|section| !section.optional) {
            Some(section) => Err(damaged(
                self.archive,
                section.name,
                "it is required, but unknown to this release",
            )),
            None => Ok(()),
        }
    }
}
