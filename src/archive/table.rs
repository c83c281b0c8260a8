//! The rkyv archive: a list of named sections, whose root is the section table.

use std::io;
use std::ops::Range;

use rkyv::rancor::{BoxedError, Fallible};
use rkyv::ser::writer::IoWriter;
use rkyv::ser::{Positional, Writer};
use rkyv::with::{ArchiveWith, SerializeWith};
use rkyv::{Archive, Archived, Place, RelPtr, Serialize};

use super::SECTION_ALIGNMENT;
use super::header::{HEADER_BYTES, unpadded};

const NAME_BYTES: usize = 24;
/// The flag of a section that a reader may skip if it does not know the name.
const OPTIONAL: u64 = 1;
/// Keeps opening O(1) whatever the header claims.
pub(super) const MAX_TABLE_BYTES: usize = 1 << 16;

#[derive(Archive, Serialize)]
struct Section<'a> {
    name: [u8; NAME_BYTES],
    flags: u64,
    #[rkyv(with = OnCacheLine)]
    bytes: &'a [u8],
}

/// Archives a slice on a cache line, behind a bare pointer. rkyv would validate a `Vec` item by
/// item, which is O(1) only if the optimiser removes the loop.
struct OnCacheLine;

impl ArchiveWith<&[u8]> for OnCacheLine {
    type Archived = RelPtr<[u8]>;
    type Resolver = usize;

    fn resolve_with(bytes: &&[u8], position: usize, out: Place<Self::Archived>) {
        RelPtr::emplace_unsized(position, (bytes.len() as u64).into(), out);
    }
}

impl<S: Fallible + Writer + ?Sized> SerializeWith<&[u8], S> for OnCacheLine {
    fn serialize_with(bytes: &&[u8], serializer: &mut S) -> Result<usize, S::Error> {
        let position = serializer.pos().next_multiple_of(SECTION_ALIGNMENT);
        serializer.write(&[0; SECTION_ALIGNMENT][..position - serializer.pos()])?;
        serializer.write(bytes)?;
        Ok(position)
    }
}

/// Where a section lies in the file.
#[derive(Debug)]
pub(crate) struct Entry {
    pub name: String,
    pub optional: bool,
    pub range: Range<usize>,
}

/// Streams the archive, which follows the header, and returns where its table lies in the file.
pub(super) fn serialize(
    sections: &[(&str, &[u8])],
    out: impl io::Write,
) -> io::Result<Range<usize>> {
    let list: Vec<Section<'_>> = sections
        .iter()
        .map(|&(name, bytes)| {
            let name = std::array::from_fn(|at| name.as_bytes().get(at).copied().unwrap_or(0));
            Section { name, flags: 0, bytes }
        })
        .collect();
    let writer = IoWriter::with_pos(out, HEADER_BYTES);
    let written = rkyv::api::high::to_bytes_in::<_, BoxedError>(&list, writer);
    let end = written.map_err(io::Error::other)?.pos();
    let root = size_of::<Archived<Vec<Section<'_>>>>();
    Ok(end - root - list.len() * size_of::<ArchivedSection<'_>>()..end)
}

/// Reads the table at `file[table]`, or says what is wrong with it.
pub(super) fn read(file: &[u8], table: Range<usize>) -> Result<Vec<Entry>, &'static str> {
    let list = rkyv::access::<Archived<Vec<Section<'_>>>, BoxedError>(&file[table.clone()])
        .map_err(|_| "it is not a list of sections")?;
    let mut entries: Vec<Entry> = Vec::with_capacity(list.len());
    let mut end = HEADER_BYTES;
    for section in list.iter() {
        let pointer_position = section.bytes.base().addr() - file.as_ptr().addr();
        let start = end.next_multiple_of(SECTION_ALIGNMENT);
        end = start.saturating_add(section.bytes.metadata().to_native() as usize);
        if pointer_position.checked_add_signed(section.bytes.offset()) != Some(start)
            || end > table.start
        {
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
    if end.next_multiple_of(8) != table.start || list.as_ptr().addr() != file[table].as_ptr().addr()
    {
        return Err("it does not follow the last section");
    }
    Ok(entries)
}
