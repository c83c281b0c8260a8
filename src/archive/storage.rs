//! Where an open index's bytes live: in a memory map, or in memory.

use std::fs::File;
use std::io::{self, Read, Seek};

use memmap2::Mmap;

pub(crate) enum Storage {
    Mapped(Mmap),
    Given(Box<dyn AsRef<[u8]> + Send + Sync>),
    /// A copy of given bytes that did not start on a word.
    Realigned {
        words: Vec<u64>,
        length: usize,
    },
}

impl Storage {
    /// Maps a file or, where its file system refuses that, reads it.
    pub fn of(mut file: &File) -> io::Result<Self> {
        match Self::map(file) {
            Err(refusal) if refusal.kind() != io::ErrorKind::OutOfMemory => {
                let mut bytes = Vec::new();
                file.rewind().and_then(|()| file.read_to_end(&mut bytes))?;
                Ok(Self::hold(bytes))
            }
            mapped => mapped,
        }
    }

    #[allow(unsafe_code)]
    fn map(file: &File) -> io::Result<Self> {
        // SAFETY: the map is read-only, and is sound while nothing changes the file in place.
        // palidx never does: it replaces an index by renaming. `Index::open` tells users the same.
        let storage = Self::Mapped(unsafe { Mmap::map(file) }?);
        storage.read_ahead(false);
        Ok(storage)
    }

    pub fn hold(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let given: Box<dyn AsRef<[u8]> + Send + Sync> = Box::new(bytes);
        let bytes = (*given).as_ref();
        if bytes.as_ptr().cast::<u64>().is_aligned() {
            return Self::Given(given);
        }
        let mut words = vec![0; bytes.len().div_ceil(8)];
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        Self::Realigned { words, length: bytes.len() }
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Given(given) => (**given).as_ref(),
            Self::Realigned { words, length } => &bytemuck::cast_slice(words)[..*length],
        }
    }

    /// Tells the kernel whether to read beyond a page that is missing from its cache.
    pub fn read_ahead(&self, _wanted: bool) {
        #[cfg(unix)]
        if let Self::Mapped(map) = self {
            // It is only advice: a refusal changes no answer.
            let _ =
                map.advise(if _wanted { memmap2::Advice::Normal } else { memmap2::Advice::Random });
        }
    }
}
