//! Opens the files that the command line names, where `-` is standard input or output.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read, Write};
use std::path::Path;

use anyhow::{Result, anyhow};
use palidx::Index;

use crate::console::Console;
use crate::failure;

const STDIN: &str = "stdin";

pub fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// Fails if more than one of `paths` is standard input.
pub fn check_one_stdin<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    if paths.into_iter().filter(|path| is_dash(path)).count() > 1 {
        return Err(failure::usage(
            "standard input can be read only once; give - for one input and files for the rest",
        ));
    }
    Ok(())
}

pub struct Input {
    pub name: String,
    /// The length, if it is a regular file and so can be opened again and mapped.
    pub length: Option<u64>,
    pub reader: Box<dyn Read + Send>,
}

impl Input {
    pub fn open(path: &Path) -> palidx::Result<Self> {
        if is_dash(path) {
            return Ok(Self {
                name: STDIN.to_owned(),
                length: None,
                reader: Box::new(io::stdin()),
            });
        }
        let name = path.display().to_string();
        let file = palidx::engine::open_file(path)?;
        let length = file.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
        Ok(Self { name, length, reader: Box::new(file) })
    }

    /// Whether it starts as an index does, or is empty like one that is cut to nothing. The bytes
    /// that this looks at are still there to be read.
    pub fn holds_index(&mut self) -> bool {
        let mut head = Vec::new();
        // Whoever reads next meets a failure again, and reports it.
        let _ = self.reader.by_ref().take(8).read_to_end(&mut head);
        let holds_index = head.is_empty() || Index::is_index(&head);
        self.reader = Box::new(
            Cursor::new(head).chain(std::mem::replace(&mut self.reader, Box::new(io::empty()))),
        );
        holds_index
    }
}

pub fn open_index(path: &Path, console: &Console) -> palidx::Result<Index> {
    let index = if is_dash(path) { Index::read(STDIN, io::stdin()) } else { Index::open(path) }?;
    index.warnings().iter().for_each(|warning| console.warn(warning));
    Ok(index)
}

/// Where results go. It has no buffer, so each write has succeeded or failed when it returns.
pub struct Output {
    name: String,
    writer: Box<dyn Write + Send>,
    pub is_terminal: bool,
}

impl Output {
    pub fn stdout() -> Self {
        Self {
            name: "standard output".to_owned(),
            is_terminal: io::stdout().is_terminal(),
            writer: Box::new(io::stdout()),
        }
    }

    /// Creates `path`, unless that would destroy an index or one of `inputs`.
    pub fn create(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_dash(path)) else { return Ok(Self::stdout()) };
        let name = path.display().to_string();
        if path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0) {
            let handle = |path: &Path| {
                if is_dash(path) {
                    same_file::Handle::stdin()
                } else {
                    same_file::Handle::from_path(path)
                }
            };
            // Opening a named pipe to compare it would take its writer's attention.
            let mut comparable = inputs.iter().filter(|input| is_dash(input) || input.is_file());
            let output = handle(path).ok();
            let is_input = output.is_some() && comparable.any(|input| handle(input).ok() == output);
            if is_input || Input::open(path).is_ok_and(|mut existing| existing.holds_index()) {
                return Err(anyhow!(
                    "{name}: this is an index or an input, and -o would destroy it; choose \
                     another path"
                ));
            }
        }
        let file = File::create(path).map_err(|cause| failure::write_failed(&name, cause))?;
        Ok(Self { name, is_terminal: false, writer: Box::new(file) })
    }

    /// The columns to draw in: on a terminal its own, or `COLUMNS`, and elsewhere 80.
    pub fn width(&self) -> usize {
        let chosen = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        let measured =
            || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
        chosen.or_else(measured).filter(|_| self.is_terminal).unwrap_or(80)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = self.writer.write_all(bytes).and_then(|()| self.writer.flush());
        written.map_err(|cause| failure::write_failed(&self.name, cause))
    }
}
