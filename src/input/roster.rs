//! The sequences so far: gives each a name of its own, and knows where it came from, so that
//! errors and warnings can point there.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::error::{Error, Place, Result, excerpt};
use crate::memory::{out_of_memory, reserve};
use crate::sequence::{CatalogBuilder, SAMPLE_MARK};

const UNNAMED: &str = "unnamed";

/// The kinds of warning. Each is given once for a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Warning {
    Alphabet,
    Circle,
    Encoding,
    Gaps,
    Length,
    Numbering,
    Proteins,
    Renamed,
    Stray,
    Title,
    Unclosed,
    Unnamed,
}

pub(crate) struct Roster {
    pub catalog: CatalogBuilder,
    rename_duplicates: bool,
    /// What the names start with: a sample's name and its mark, or nothing.
    prefix: String,
    /// How many sequences precede the input that is being read.
    pub before_input: usize,
    /// The number in the last name that was given to a record with none.
    unnamed: u64,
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
            prefix: String::new(),
            before_input: 0,
            unnamed: 0,
            files: Vec::new(),
            lines: Vec::new(),
            warned: Vec::new(),
            on_warning: Box::new(|_| {}),
        }
    }

    pub fn count(&self) -> usize {
        self.lines.len()
    }

    /// Starts one of several inputs, before anything is known of it.
    pub fn begin_input(&mut self, sample: Option<&str>) {
        self.prefix = sample.map_or_else(String::new, |sample| format!("{sample}{SAMPLE_MARK}"));
        self.before_input = self.count();
        // A sample's names do not depend on the samples before it.
        self.unnamed = if sample.is_some() { 0 } else { self.unnamed };
    }

    pub fn is_in_sample(&self) -> bool {
        !self.prefix.is_empty()
    }

    pub fn begin_file(&mut self, name: &str) {
        if self.files.last().is_none_or(|(_, last)| last != name) {
            self.files.push((self.lines.len(), name.to_owned()));
            // Every genome of a list may be a circle, and the advice is the same for all.
            let is_listed = self.is_in_sample();
            self.warned.retain(|&kind| is_listed && kind == Warning::Circle);
        }
    }

    pub fn warn(&mut self, kind: Warning, line: u64, message: impl FnOnce() -> String) {
        if !self.warned.contains(&kind) {
            self.warn_at(kind, &self.place(self.lines.len(), line), &message());
        }
    }

    /// What a record of this name, on `line` of the current file, is called in the index.
    pub fn full_name<'n>(&mut self, name: &'n str, line: u64) -> Result<Cow<'n, str>> {
        if name.is_empty() && (self.is_in_sample() || !self.rename_duplicates) {
            self.check_names()?;
            let (stem, catalog) = (self.prefix.clone() + UNNAMED, &self.catalog);
            let given = free_name(&stem, &mut self.unnamed, |name| catalog.find(name).is_some());
            self.warn(Warning::Unnamed, line, || {
                format!("a record has no name, and is called {given}")
            });
            return Ok(given.into());
        }
        Ok(if self.is_in_sample() { (self.prefix.clone() + name).into() } else { name.into() })
    }

    /// Adds a sequence that starts on `line` of the current file.
    pub fn enter(&mut self, full_name: &str, line: u64) -> Result<()> {
        self.catalog.begin(full_name)?;
        reserve(&mut self.lines, 1)?;
        self.lines.push(line);
        Ok(())
    }

    /// Ends a sequence, whose name is then final.
    pub fn leave(&mut self) -> Result<()> {
        // A file's names are checked in bulk: at its end, and often enough that a clash shows early.
        // Each check fills a larger table anew, so they come at the powers of eight.
        let count = self.lines.len();
        let is_due = self.lines.last() == Some(&0)
            || count.is_power_of_two() && count.ilog2().is_multiple_of(3);
        if is_due { self.check_names() } else { Ok(()) }
    }

    /// Fails if two sequences so far have one name, unless they are to be renamed.
    pub fn check_names(&mut self) -> Result<()> {
        if self.rename_duplicates {
            return Ok(());
        }
        let Some([first, second]) = self.catalog.settle()? else { return Ok(()) };
        let problem = format!(
            "the name {:?} is already used at {}; rename one, or pass `rename_duplicates`",
            excerpt(&String::from_utf8_lossy(self.catalog.name(first))),
            self.place_of(first)
        );
        Err(Error::input(self.place_of(second), problem))
    }

    /// Gives every sequence a name of its own. That waits for the end, so that no new name is one
    /// that a later sequence has by right.
    pub fn settle_names(&mut self) -> Result<()> {
        if self.catalog.settle()?.is_none() && self.catalog.find("").is_none() {
            return Ok(());
        }
        let old = std::mem::take(&mut self.catalog);
        let count = old.len() as usize;
        let (mut all, mut seen, mut suffixes) = (HashSet::new(), HashSet::new(), HashMap::new());
        all.try_reserve(count)
            .and(seen.try_reserve(count))
            .map_err(|_| out_of_memory(32 * count))?;
        all.extend((0..count).map(|id| old.name(id)));
        let (mut renamed, mut first) = (0, None);
        for id in 0..count {
            let mut name = String::from_utf8_lossy(old.name(id));
            if name.is_empty() || !seen.insert(old.name(id)) {
                let stem = if name.is_empty() { UNNAMED } else { &name };
                let suffix = suffixes.entry(stem.to_owned()).or_insert(u64::from(!name.is_empty()));
                let given = free_name(stem, suffix, |name| all.contains(name.as_bytes()));
                first.get_or_insert_with(|| (id, excerpt(&name), excerpt(&given)));
                (name, renamed) = (given.into(), renamed + 1);
            }
            self.catalog.begin(&name)?;
            self.catalog.lengthen(old.length(id))?;
        }
        if let Some((id, name, given)) = first {
            let message = format!(
                "{name:?} is renamed {given:?}; sequences renamed for want of a name of their own: \
                 {renamed}"
            );
            self.warn_at(Warning::Renamed, &self.place_of(id), &message);
        }
        self.catalog.settle().map(drop)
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

/// The stem with the first suffix after `last` that is not taken.
fn free_name(stem: &str, last: &mut u64, is_taken: impl Fn(&str) -> bool) -> String {
    loop {
        *last += 1;
        let name = format!("{stem}_{last}");
        if !is_taken(&name) {
            return name;
        }
    }
}
