//! An open index.

use std::fmt;
use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use self_cell::self_cell;

use super::views::Views;
use super::{Palindrome, Region, RegionReader, Sequence};
use crate::archive::{self, Archive, Destination, Storage};
use crate::error::{Error, Result};
use crate::input;
use crate::sequence::{Alphabet, Alteration, Pairing};
use crate::stream::Source;

self_cell!(
    struct Opened {
        owner: Archive,
        #[covariant]
        dependent: Views,
    }
);

/// An index, mapped from a file or held in memory. It is `Send` and `Sync`.
///
/// Opening takes O(1). Each page is checked against its checksum when a query first reads it,
/// which is why every query returns a [`Result`].
///
/// ```
/// let index = palidx::Builder::new().add_sequence("chr1", "TTGAATTCGG")?.build()?;
///
/// let site = index.region("chr1:2-9")?.longest()?.unwrap();
/// assert_eq!((site.range(), index.letters(site)?), (2..8, b"GAATTC".to_vec()));
/// # Ok::<(), palidx::Error>(())
/// ```
pub struct Index {
    opened: Opened,
    /// The file, if it should have been mapped and could only be read.
    unmapped: Option<String>,
}

/// The name and size of one section of an index file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section<'a> {
    /// Its name in the format specification.
    pub name: &'a str,
    /// Its length, without padding.
    pub bytes: u64,
}

impl Index {
    /// Maps an index file or, where its file system refuses that, reads it into memory.
    ///
    /// The file must not be changed in place or truncated while it is open: pages that have passed
    /// their check are trusted, and a page that vanishes ends the process. Deleting the file is
    /// safe, and so is replacing it by a rename, as palidx does.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = File::open(path).map_err(|cause| Error::io(path.display(), "open", cause))?;
        if !file.metadata().is_ok_and(|found| found.is_file()) {
            return Self::read(&path.display().to_string(), file);
        }
        match Self::map(path, &file) {
            Err(Error::NotAnIndex { file: name, .. }) => {
                (&file).rewind().map_err(|cause| Error::io(&name, "read", cause))?;
                Err(not_an_index(Source::new(&name, file)))
            }
            opened => opened,
        }
    }

    /// Opens an index that is in memory. The bytes are copied only if their address is not a
    /// multiple of 8.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self> {
        Self::new("the index in memory".to_owned(), Storage::hold(bytes))
    }

    /// Reads a whole index into memory from a stream that cannot be mapped, such as a pipe. Errors
    /// call the stream `name`.
    pub fn read(name: &str, reader: impl Read + Send + 'static) -> Result<Self> {
        let mut source = Source::new(name, reader);
        if !Self::is_index(source.peek(archive::MAGIC.len())?) {
            return Err(not_an_index(source));
        }
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes).map_err(|cause| Error::io(name, "read", cause))?;
        Self::new(name.to_owned(), Storage::hold(bytes))
    }

    /// Whether a file whose first eight bytes (or all of them, if fewer) are `head` is an index,
    /// whole or not.
    pub fn is_index(head: &[u8]) -> bool {
        !head.is_empty() && archive::begins_like_index(head)
    }

    /// Checks every page, then writes a copy, as [`Builder::save`](super::Builder::save) writes.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let bytes = self.as_bytes()?;
        Destination::new(path)?.write(|out| out.write_all(bytes)).map(drop)
    }

    /// Checks every page, then lends the whole file.
    pub fn as_bytes(&self) -> Result<&[u8]> {
        self.archive().check_all(&mut |_, _| {})?;
        Ok(self.archive().unchecked_bytes())
    }

    /// Checks every byte, and that every table is just what the sequences imply.
    pub fn verify(&self) -> Result<()> {
        self.verify_with_progress(|_, _| {})
    }

    /// Like [`Index::verify`]. Calls `progress` now and then with the work done and the work in
    /// all.
    pub fn verify_with_progress(&self, mut progress: impl FnMut(u64, u64)) -> Result<()> {
        // The checksums count as the first half, and the tables as the second.
        self.archive().check_all(&mut |done, total| progress(done, 2 * total))?;
        self.views().verify(self.archive())?;
        progress(2 * self.file_size(), 2 * self.file_size());
        Ok(())
    }

    /// A sentence about each oddity that the index was opened in spite of.
    pub fn warnings(&self) -> Vec<String> {
        Vec::from_iter(self.unmapped.iter().map(|file| {
            format!(
                "{file}: its file system cannot map files, so the whole index is read into memory; \
                 a copy on a local disk opens faster"
            )
        }))
    }

    /// The version of the file format.
    pub fn format_version(&self) -> u32 {
        self.archive().header().version
    }

    /// The release of palidx that wrote the index.
    pub fn writer_version(&self) -> String {
        self.archive().header().writer()
    }

    /// The length of the index file in bytes.
    pub fn file_size(&self) -> u64 {
        self.archive().unchecked_bytes().len() as u64
    }

    /// The sections, in file order.
    pub fn sections(&self) -> impl Iterator<Item = Section<'_>> {
        self.archive()
            .entries()
            .iter()
            .map(|entry| Section { name: &entry.name, bytes: entry.range.len() as u64 })
    }

    /// The kind of symbols.
    #[inline]
    pub fn alphabet(&self) -> Alphabet {
        self.views().text().meta().alphabet
    }

    /// Which symbols pair.
    pub fn pairing(&self) -> Pairing {
        self.views().text().pairing()
    }

    /// The build options that changed what was indexed. Release 0.1.0 recorded none.
    pub fn alterations(&self) -> Result<Vec<Alteration>> {
        Ok(self.views().alterations.list()?)
    }

    /// The total length of the sequences.
    pub fn symbol_count(&self) -> u64 {
        self.views().text().meta().symbols
    }

    /// The number of sequences, which is at least 1.
    pub fn sequence_count(&self) -> usize {
        self.views().catalog.len() as usize
    }

    /// The sequences, in the order that they were added.
    pub fn sequences(&self) -> impl ExactSizeIterator<Item = Result<Sequence<'_>>> + Send {
        (0..self.sequence_count()).map(|id| self.sequence_at(id))
    }

    /// The sequence of this name.
    pub fn sequence(&self, name: &str) -> Result<Sequence<'_>> {
        self.finder().sequence(name)
    }

    /// The sequence of this number, counted from 0, as results give it.
    pub fn sequence_at(&self, id: usize) -> Result<Sequence<'_>> {
        if id >= self.sequence_count() {
            return Err(Error::UnknownSequence {
                place: None,
                name: format!("#{id}"),
                nearest: Vec::new(),
                example: None,
                is_file: false,
            });
        }
        Ok(Sequence::new(self.views(), self.views().catalog.get(id as u64)?))
    }

    /// All the sequences as one region. No palindrome crosses from one into the next.
    pub fn whole(&self) -> Region<'_> {
        Region::whole(self.views())
    }

    /// The region that `notation` gives as samtools reads it, **1-based and inclusive**: `chr`,
    /// `chr:100-200`, `chr:100-`, `chr:-200`, `chr:1,000-2.5k` or `{a:b}:1-9`. `*` is the whole
    /// index, and a bare `3-10` will do if there is one sequence.
    pub fn region(&self, notation: &str) -> Result<Region<'_>> {
        self.finder().region(notation, false)
    }

    /// Like [`Index::region`] and then [`Region::circular`]. It also reads a range that is reversed,
    /// such as `plasmid:2600-100`, as one that crosses the origin.
    pub fn circular_region(&self, notation: &str) -> Result<Region<'_>> {
        self.finder().region(notation, true)
    }

    /// Streams the regions of BED, GFF3, GTF, VCF or a table with a header, each counted as its
    /// format counts, or of a file with one [`Index::region`] on each line. It may be compressed.
    /// Errors call it `name`.
    pub fn read_regions(
        &self,
        name: &str,
        reader: impl Read + Send + 'static,
    ) -> Result<RegionReader<'_>> {
        RegionReader::open(self.finder(), Source::new(name, reader))
    }

    /// A palindrome's letters, as [`Sequence::letters`] gives them, and on across an origin.
    pub fn letters(&self, palindrome: Palindrome) -> Result<Vec<u8>> {
        let mut letters = Vec::new();
        let region = self.sequence_at(palindrome.sequence)?.region(palindrome.range())?;
        region.circular().append_letters(&mut letters)?;
        Ok(letters)
    }

    pub(super) fn map(path: &Path, file: &File) -> Result<Self> {
        let name = path.display().to_string();
        let storage = Storage::of(file).map_err(|cause| Error::io(&name, "map", cause))?;
        let unmapped = (!matches!(storage, Storage::Mapped(_))).then(|| name.clone());
        Ok(Self { unmapped, ..Self::new(name, storage)? })
    }

    fn new(name: String, storage: Storage) -> Result<Self> {
        let opened =
            Opened::try_new(Archive::open(name, storage)?, |archive| Views::open(archive))?;
        Ok(Self { opened, unmapped: None })
    }

    fn archive(&self) -> &Archive {
        self.opened.borrow_owner()
    }

    #[inline]
    pub(super) fn views(&self) -> &Views<'_> {
        self.opened.borrow_dependent()
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Index").field(self.views().text().meta()).finish()
    }
}

fn not_an_index(source: Source) -> Error {
    let file = source.name().to_owned();
    input::describe_non_index(source)
        .map_or_else(|failure| failure, |problem| Error::NotAnIndex { file, problem })
}
