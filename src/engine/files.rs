//! Opens the files that a user names.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::error::{Error, Result};

/// Unlike the system, it refuses a folder at once.
pub fn open_file(path: &Path) -> Result<File> {
    let file =
        if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    file.map_err(|cause| Error::io(path.display(), "open", cause))
}
