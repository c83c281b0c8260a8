//! The sequences so far: gives each a name of its own, and knows where it came from, so that
//! errors and warnings can point there.

use std::collections::HashMap;

use crate::error::{Error, Place, Result, excerpt, reserve};
use crate::sequence::CatalogBuilder;

/// The kinds of warning. Each is given once for a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Warning {
    Alphabet,
    Circle,
    Encoding,
    Gaps,
    Length,
    Numbering,
    Renamed,
    Stray,
    Title,
    Unclosed,
    Unnamed,
}

pub(crate) struct Roster {
    pub catalog: CatalogBuilder,
    rename_duplicates: bool,
    /// The last suffix given to each name that needed one.
    suffixes: HashMap<String, u64>,
    /// Each file, behind the number of its first sequence.
    files: Vec<(usize, String)>,
    /// The line on which each sequence starts, or 0 if its format has no lines.
    lines: Vec<u64>,
    warned: Vec<Warning>,
    pub on_warning: Box<dyn FnMut(&str) + Send>,
}

impl Roster {
    pub fn new(rename_duplicates: bool) -> Self {
        Self {
            catalog: CatalogBuilder::default(),
            rename_duplicates,
            suffixes: HashMap::new(),
            files: Vec::new(),
            lines: Vec::new(),
            warned: Vec::new(),
            on_warning: Box::new(|_| {}),
        }
    }

    pub fn begin_file(&mut self, name: &str) {
        if self.files.last().is_none_or(|(_, last)| last != name) {
            self.files.push((self.lines.len(), name.to_owned()));
            self.warned.clear();
        }
    }

    pub fn warn(&mut self, kind: Warning, line: u64, message: impl FnOnce() -> String) {
        if !self.warned.contains(&kind) {
            self.warn_at(kind, &self.place(self.lines.len(), line), &message());
        }
    }

    /// Notes that the file calls a sequence a circle, which an index does not record.
    pub fn note_circle(&mut self, line: u64) {
        self.warn(Warning::Circle, line, || {
            "this sequence is a circle; to search across its origin, pass `circular` when you search it"
                .to_owned()
        });
    }

    /// Adds a sequence that starts on `line` of the current file.
    pub fn enter(&mut self, name: &str, line: u64) -> Result<()> {
        if name.is_empty() || self.rename_duplicates {
            self.check_names()?;
        }
        if name.is_empty() {
            let given = self.free_name("unnamed", 1);
            self.warn(Warning::Unnamed, line, || {
                format!("a record has no name, and is called {given}")
            });
            self.catalog.begin(&given)?;
        } else if self.rename_duplicates && self.catalog.find(name).is_some() {
            let given = self.free_name(name, 2);
            self.warn(Warning::Renamed, line, || {
                format!("a second {:?} is renamed {:?}", excerpt(name), excerpt(&given))
            });
            self.catalog.begin(&given)?;
        } else {
            self.catalog.begin(name)?;
        }
        reserve(&mut self.lines, 1)?;
        self.lines.push(line);
        // A file's names are checked in bulk: at its end, and often enough that a clash shows early.
        // Each check fills a larger table anew, so they come at the powers of eight.
        let count = self.lines.len();
        let is_due = line == 0 || count.is_power_of_two() && count.ilog2().is_multiple_of(3);
        if is_due { self.check_names() } else { Ok(()) }
    }

    /// Fails if two sequences so far have one name.
    pub fn check_names(&mut self) -> Result<()> {
        let Some([first, second]) = self.catalog.settle()? else { return Ok(()) };
        let problem = format!(
            "the name {:?} is already used at {}; rename one, or pass `rename_duplicates`",
            excerpt(&String::from_utf8_lossy(self.catalog.name(first))),
            self.place_of(first)
        );
        Err(Error::input(self.place_of(second), problem))
    }

    fn free_name(&mut self, stem: &str, first_suffix: u64) -> String {
        let suffix = self.suffixes.entry(stem.to_owned()).or_insert(first_suffix - 1);
        loop {
            *suffix += 1;
            let name = format!("{stem}_{suffix}");
            if self.catalog.find(&name).is_none() {
                return name;
            }
        }
    }

    pub fn warn_at(&mut self, kind: Warning, place: &Place, message: &str) {
        if !self.warned.contains(&kind) {
            self.warned.push(kind);
            (self.on_warning)(&format!("{place}: {message}"));
        }
    }

    pub fn error(&self, line: u64, problem: String) -> Error {
        Error::input(self.place(self.lines.len(), line), problem)
    }

    pub fn place_of(&self, id: usize) -> Place {
        self.place(id, self.lines[id])
    }

    /// A line of the file that holds sequence `id`.
    fn place(&self, id: usize, line: u64) -> Place {
        let file = self.files.iter().rfind(|(first, _)| *first <= id).map_or("", |(_, file)| file);
        if line == 0 { Place::file(file) } else { Place::line(file, line) }
    }
}
