//! Makes an index from files, or from sequences in memory.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::Index;
use super::intake::{IN_MEMORY, add_files, add_index, add_source, index_of, with_tables};
use crate::archive::{self, Destination};
use crate::error::{Error, Place, Result};
use crate::input::{BuildOptions, Collector, SampleList};
use crate::progress::Progress;
use crate::sequence::{Alphabet, is_residue};
use crate::stream::{Source, Stream};

/// Collects sequences, and then builds their index.
///
/// Each step takes the builder by value, so half-read input can never end up in an index. The work
/// runs on the current [rayon](https://docs.rs/rayon) thread pool.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let (fasta, saved) = (folder.path().join("sites.fa"), folder.path().join("sites.palidx"));
/// # std::fs::write(&fasta, ">EcoRI\nGAATTC\n").unwrap();
/// use palidx::{Builder, Index};
///
/// Builder::new().add_file(&fasta)?.add_sequence("NotI", "GCGGCCGC")?.save(&saved)?;
///
/// assert_eq!(Index::open(&saved)?.sequence_count(), 2);
/// # Ok::<(), palidx::Error>(())
/// ```
#[must_use]
pub struct Builder {
    pub(crate) collector: Collector<'static>,
}

impl Builder {
    /// A builder that detects everything from the input.
    pub fn new() -> Self {
        Self::with_options(BuildOptions::new())
    }

    /// A builder that reads its input as `options` say.
    pub fn with_options(options: BuildOptions) -> Self {
        Self { collector: Collector::new(options) }
    }

    /// Calls `report` with a sentence about each oddity that the input is read in spite of.
    pub fn on_warning(mut self, report: impl FnMut(&str) + Send + 'static) -> Self {
        self.collector.roster.on_warning = Box::new(report);
        self
    }

    /// Adds the sequences of a file in any [`InputFormat`](crate::InputFormat), or of an index.
    pub fn add_file(mut self, path: impl AsRef<Path>) -> Result<Self> {
        let (name, reader) = open(path.as_ref())?;
        add_source(&mut self.collector, Source::new(&name, reader), Some(path.as_ref()), None)?;
        Ok(self)
    }

    /// Adds the sequences of a stream, as if it were a file called `name`.
    pub fn add_reader(mut self, name: &str, reader: impl Read + Send + 'static) -> Result<Self> {
        add_source(&mut self.collector, Source::new(name, reader), None, None)?;
        Ok(self)
    }

    /// Adds each sample of a list. Small files are decompressed on all cores.
    pub fn add_list(mut self, list: &SampleList) -> Result<Self> {
        add_files(&mut self.collector, list, &open, Progress::default())?;
        Ok(self)
    }

    /// Adds the sequences of an index, with their barriers. Its pairing stays, unless the options
    /// choose one.
    pub fn add_index(mut self, index: &Index) -> Result<Self> {
        add_index(&mut self.collector, IN_MEMORY, index, 0..index.sequence_count())?;
        Ok(self)
    }

    /// Adds DNA, RNA or protein: ASCII letters in either case, and the gap marks `-.*?~`.
    pub fn add_sequence(mut self, name: &str, residues: impl AsRef<[u8]>) -> Result<Self> {
        let residues = residues.as_ref();
        if let Some(at) = residues.iter().position(|&byte| !is_residue(byte)) {
            let found = residues[at].escape_ascii();
            let problem = format!(
                "'{found}' at offset {at} of {name:?} is not a residue; remove it, or use `add_text`"
            );
            return Err(Error::input(Place::file(IN_MEMORY), problem));
        }
        self.collector.roster.begin_file(IN_MEMORY);
        self.collector.begin_residues(name, None)?;
        self.collector.push_residues(residues)?;
        self.collector.end_sequence()?;
        Ok(self)
    }

    /// Adds a text exactly as it is. Its positions count characters.
    pub fn add_text(self, name: &str, text: &str) -> Result<Self> {
        self.add_symbols(name, Alphabet::Text, text.chars())
    }

    /// Adds raw bytes.
    pub fn add_bytes(self, name: &str, bytes: &[u8]) -> Result<Self> {
        self.add_symbols(name, Alphabet::Bytes, bytes.iter().map(|&byte| char::from(byte)))
    }

    /// Builds the index in memory. That briefly takes twice its size, which [`Builder::save`]
    /// avoids.
    pub fn build(self) -> Result<Index> {
        index_of(self.collector.finish()?)
    }

    /// Builds the index into a file, and opens it. An index at `path` is replaced atomically, and
    /// any other file there is an error.
    pub fn save(self, path: impl AsRef<Path>) -> Result<Index> {
        self.save_to(&Destination::new(path)?)
    }

    /// Like [`Builder::save`], to a destination that was checked earlier.
    pub fn save_to(self, destination: &Destination) -> Result<Index> {
        let sections = with_tables(self.collector.finish()?)?;
        let file = destination.write(|out| archive::write(&sections, out))?;
        drop(sections);
        Index::map(destination.path(), &file)
    }

    fn add_symbols(
        mut self,
        name: &str,
        alphabet: Alphabet,
        symbols: impl Iterator<Item = char>,
    ) -> Result<Self> {
        self.collector.roster.begin_file(IN_MEMORY);
        self.collector.begin_symbols(name, alphabet)?;
        self.collector.push_symbols(symbols)?;
        self.collector.end_sequence()?;
        Ok(self)
    }
}

fn open(path: &Path) -> Result<Stream> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|cause| Error::io(&name, "open", cause))?;
    Ok((name, Box::new(file)))
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Builder")
            .field("options", self.collector.options())
            .finish_non_exhaustive()
    }
}
