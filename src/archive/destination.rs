//! Replaces a file atomically and durably.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, TempPath};

use super::MAGIC;
use super::early_sync::{EarlySync, if_offered};
use crate::error::{Error, Result};

/// A path that has been found fit to receive an index.
///
/// Making one before a long build turns a mistyped path into an immediate error. The index goes to
/// a temporary file beside the path, which is synced and then renamed: the path always holds either
/// what it held before or the whole new index.
#[derive(Clone, Debug)]
pub struct Destination {
    path: PathBuf,
    force: bool,
    state: Arc<Mutex<State>>,
}

#[derive(Debug, Default)]
struct State {
    abandoned: bool,
    /// Dropping one of these deletes its file.
    unfinished: Vec<TempPath>,
}

impl Destination {
    /// Accepts a path that is free or that holds an index, in a folder that can be written.
    pub fn new(path: impl AsRef<Path>) -> Result<Self> {
        Self::checked(path.as_ref(), false)
    }

    /// Like [`Destination::new`], but also agrees to replace a file that is not an index.
    pub fn forced(path: impl AsRef<Path>) -> Result<Self> {
        Self::checked(path.as_ref(), true)
    }

    /// Deletes the temporary file of a save in progress, and makes that save and later ones fail.
    /// Call it on a clone, from the thread that handles Ctrl-C, before exiting.
    pub fn abandon(&self) {
        *self.state() = State { abandoned: true, unfinished: Vec::new() };
    }

    /// Fills the file with what `content` writes, and returns it, open for reading.
    pub(crate) fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<File> {
        let (file, temporary) = self.begin()?;
        let mut buffered = BufWriter::new(EarlySync::new(&file));
        let written = content(&mut buffered)
            .and_then(|()| buffered.flush())
            .and_then(|()| if_offered(file.sync_all()));
        drop(buffered);

        let mut state = self.state();
        let at = state.unfinished.iter().position(|path| **path == temporary);
        let temporary = state.unfinished.swap_remove(at.ok_or_else(|| self.interrupted())?);
        written.map_err(|cause| self.failed(cause))?;
        // Something else may have taken the path during the build.
        self.check_replaceable()?;
        temporary.persist(&self.path).map_err(|failure| self.failed(failure.error))?;
        // Not every system can sync a folder, and the index is whole either way.
        let _ = File::open(self.folder()).and_then(|folder| folder.sync_all());
        Ok(file)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    fn checked(path: &Path, force: bool) -> Result<Self> {
        let destination = Self { path: link_target(path), force, state: Arc::default() };
        destination.check_replaceable()?;
        // A nameless file proves the folder writable, and cannot be left behind.
        tempfile::tempfile_in(destination.folder()).map_err(|cause| destination.failed(cause))?;
        Ok(destination)
    }

    fn check_replaceable(&self) -> Result<()> {
        let refuse =
            |problem| Err(Error::WouldOverwrite { file: self.path.display().to_string(), problem });
        match fs::metadata(&self.path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(()),
            Err(cause) => Err(self.failed(cause)),
            Ok(found) if !found.is_file() => {
                refuse("this is a folder or a device; name a file for the index")
            }
            Ok(_) if self.force || self.holds_index() => Ok(()),
            Ok(_) => refuse(
                "this file exists and is not an index; choose another path, or pass `Destination::forced` to \
                 replace it",
            ),
        }
    }

    fn holds_index(&self) -> bool {
        let mut head = [0; MAGIC.len()];
        File::open(&self.path).and_then(|mut file| file.read_exact(&mut head)).is_ok()
            && head == MAGIC
    }

    fn begin(&self) -> Result<(File, PathBuf)> {
        let mut state = self.state();
        if state.abandoned {
            return Err(self.interrupted());
        }
        let (file, path) = self.temporary_file().map_err(|cause| self.failed(cause))?.into_parts();
        let name = path.to_path_buf();
        state.unfinished.push(path);
        Ok((file, name))
    }

    fn temporary_file(&self) -> io::Result<NamedTempFile> {
        let mut builder = tempfile::Builder::new();
        let old = fs::metadata(&self.path).ok().map(|old| old.permissions());
        // The default would be private to the owner. The umask narrows this as for any new file.
        #[cfg(unix)]
        builder.permissions(
            old.clone().unwrap_or(std::os::unix::fs::PermissionsExt::from_mode(0o666)),
        );
        let file = builder.prefix(".palidx-").suffix(".tmp").tempfile_in(self.folder())?;
        // Some file systems have no permissions to set.
        let _ = old.map(|permissions| file.as_file().set_permissions(permissions));
        Ok(file)
    }

    fn folder(&self) -> &Path {
        self.path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn failed(&self, cause: io::Error) -> Error {
        Error::io(self.path.display(), "write", cause)
    }

    fn interrupted(&self) -> Error {
        self.failed(io::ErrorKind::Interrupted.into())
    }
}

/// Through a symbolic link, the file to write is the link's target, which need not exist yet.
fn link_target(path: &Path) -> PathBuf {
    /// As many as Linux follows. A loop is left for it to report.
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::archive::{self, Sections};

    /// Takes a few bytes at a time, and fails the write after `writes_left` of them.
    struct FullDisk<'a> {
        disk: &'a mut dyn Write,
        writes_left: usize,
    }

    impl Write for FullDisk<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.writes_left = self.writes_left.checked_sub(1).ok_or(io::ErrorKind::StorageFull)?;
            self.disk.write(&bytes[..bytes.len().min(100)])
        }

        fn flush(&mut self) -> io::Result<()> {
            self.disk.flush()
        }
    }

    fn names_in(folder: &Path) -> Vec<std::ffi::OsString> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name()).collect()
    }

    #[test]
    fn whichever_write_fails_the_old_file_stays_and_nothing_is_left() {
        // The golden index has something in every section.
        let golden = include_bytes!("../../tests/golden/revcomp.palidx");
        let opened =
            archive::Archive::open("golden".to_owned(), archive::Storage::hold(golden)).unwrap();
        let mut sections = Sections::default();
        for entry in opened.entries() {
            sections.put(entry.name.clone().leak(), golden[entry.range.clone()].to_vec());
        }
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("index");
        fs::write(&path, "the old file").unwrap();

        let destination = Destination::forced(&path).unwrap();
        let mut failures = 0;
        while let Err(error) = destination
            .write(|disk| archive::write(&sections, &mut FullDisk { disk, writes_left: failures }))
        {
            assert!(error.to_string().contains("free some space"), "{error}");
            assert_eq!(fs::read(&path).unwrap(), b"the old file");
            assert_eq!(names_in(folder.path()), ["index"]);
            failures += 1;
        }
        assert!(failures > golden.len() / 100);
        assert_eq!(fs::read(&path).unwrap().len(), golden.len());
    }

    #[test]
    fn abandoning_in_the_middle_of_a_write_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let destination = Destination::new(folder.path().join("index")).unwrap();
        let outcome = destination.write(|out| {
            assert_eq!(names_in(folder.path()).len(), 1);
            destination.clone().abandon();
            assert!(names_in(folder.path()).is_empty());
            out.write_all(b"too late")
        });
        assert!(outcome.is_err() && destination.write(|_| Ok(())).is_err());
        assert!(names_in(folder.path()).is_empty());
    }
}
