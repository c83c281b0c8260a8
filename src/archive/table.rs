//! The rkyv archive: a list of named sections, whose root is the section table.
//!
//! rkyv's own integers and pointers change with its format features, which belong to the program
//! that uses this library. So every field here has its width and byte order spelled out.

use std::io;
use std::ops::Range;

use rkyv::rancor::{BoxedError, Fallible};
use rkyv::rend::{i64_le, u64_le};
use rkyv::ser::writer::IoWriter;
use rkyv::ser::{Positional, Writer};
use rkyv::with::{ArchiveWith, SerializeWith};
use rkyv::{Archive, Place, Serialize, SerializeUnsized};

use super::header::{HEADER_BYTES, unpadded};
use super::{SECTION_ALIGNMENT, Sections};

const NAME_BYTES: usize = 24;
/// The flag of a section that a reader may skip if it does not know the name.
const OPTIONAL: u64 = 1;
/// Keeps opening O(1) whatever the header claims.
pub(super) const MAX_TABLE_BYTES: usize = 1 << 16;

#[derive(Archive, Serialize)]
struct Root<'a> {
    #[rkyv(with = Pointer)]
    sections: &'a [Section<'a>],
    count: u64_le,
}

#[derive(Archive, Serialize)]
struct Section<'a> {
    name: [u8; NAME_BYTES],
    flags: u64_le,
    #[rkyv(with = Pointer)]
    bytes: &'a [u8],
    length: u64_le,
}

/// Archives a slice behind a bare relative pointer. rkyv would validate a `Vec` item by item, which
/// is O(1) only if the optimiser removes the loop.
struct Pointer;

impl<T> ArchiveWith<&[T]> for Pointer {
    type Archived = i64_le;
    type Resolver = usize;

    fn resolve_with(_: &&[T], position: usize, out: Place<i64_le>) {
        out.write((position as i64 - out.pos() as i64).into());
    }
}

impl<S: Fallible + Writer + ?Sized> SerializeWith<&[u8], S> for Pointer {
    fn serialize_with(bytes: &&[u8], serializer: &mut S) -> Result<usize, S::Error> {
        let position = serializer.pos().next_multiple_of(SECTION_ALIGNMENT);
        serializer.write(&[0; SECTION_ALIGNMENT][..position - serializer.pos()])?;
        serializer.write(bytes)?;
        Ok(position)
    }
}

impl<'a, S: Fallible + ?Sized> SerializeWith<&[Section<'a>], S> for Pointer
where
    [Section<'a>]: SerializeUnsized<S>,
{
    fn serialize_with(sections: &&[Section<'a>], serializer: &mut S) -> Result<usize, S::Error> {
        sections.serialize_unsized(serializer)
    }
}

const ROOT_BYTES: usize = size_of::<ArchivedRoot<'_>>();
const ENTRY_BYTES: usize = size_of::<ArchivedSection<'_>>();

/// Where a section lies in the file.
#[derive(Debug)]
pub(crate) struct Entry {
    pub name: String,
    pub optional: bool,
    pub range: Range<usize>,
}

/// Streams the archive, which follows the header, and returns where its table lies in the file.
pub(super) fn serialize(sections: &Sections, out: impl io::Write) -> io::Result<Range<usize>> {
    let list: Vec<Section<'_>> = sections
        .iter()
        .enumerate()
        .map(|(number, (name, bytes))| {
            let flags = if number < sections.required_count() { 0 } else { OPTIONAL };
            let name = std::array::from_fn(|at| name.as_bytes().get(at).copied().unwrap_or(0));
            Section { name, flags: flags.into(), bytes, length: (bytes.len() as u64).into() }
        })
        .collect();
    let root = Root { sections: &list, count: (list.len() as u64).into() };
    let writer = IoWriter::with_pos(out, HEADER_BYTES);
    let written = rkyv::api::high::to_bytes_in::<_, BoxedError>(&root, writer);
    let end = written.map_err(io::Error::other)?.pos();
    Ok(end - ROOT_BYTES - list.len() * ENTRY_BYTES..end)
}

/// Reads the table at `file[table]`, or says what is wrong with it.
pub(super) fn read(file: &[u8], table: Range<usize>) -> Result<Vec<Entry>, &'static str> {
    const NO_LIST: &str = "it is not a list of sections";
    let (list, root) = file[table.clone()].split_last_chunk::<ROOT_BYTES>().ok_or(NO_LIST)?;
    let root = rkyv::access::<ArchivedRoot<'_>, BoxedError>(root).map_err(|_| NO_LIST)?;
    let (list, rest) = list.as_chunks::<ENTRY_BYTES>();
    if root.count != list.len() as u64
        || root.sections != -(size_of_val(list) as i64)
        || !rest.is_empty()
    {
        return Err(NO_LIST);
    }
    let mut entries: Vec<Entry> = Vec::with_capacity(list.len());
    let mut end = HEADER_BYTES;
    for entry in list {
        let section =
            rkyv::access::<ArchivedSection<'_>, BoxedError>(entry).map_err(|_| NO_LIST)?;
        let pointer_position = (&raw const section.bytes).addr() - file.as_ptr().addr();
        let start = end.next_multiple_of(SECTION_ALIGNMENT);
        end = start.saturating_add(section.length.to_native() as usize);
        if section.bytes != start as i64 - pointer_position as i64 || end > table.start {
            return Err("a section does not lie where it must");
        }
        let name = unpadded(&section.name);
        let is_padded = section.name.iter().skip_while(|&&byte| byte != 0).all(|&byte| byte == 0);
        if !is_padded || section.flags > OPTIONAL || entries.iter().any(|entry| entry.name == name)
        {
            return Err("a section has unknown flags, a malformed name or another's name");
        }
        entries.push(Entry { name, optional: section.flags == OPTIONAL, range: start..end });
    }
    if end.next_multiple_of(8) != table.start {
        return Err("it does not follow the last section");
    }
    Ok(entries)
}
