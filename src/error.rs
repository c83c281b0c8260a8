//! The one error type, and the places that errors point to.

use std::fmt;
use std::io;
use std::path::Path;

/// A result whose error is palidx's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

const A_FILE: &str = "that is a file, where a region belongs; to search several sequence files, give a \
                      list of them to `SampleList`, and give a file of regions to `Index::read_regions`";

/// Why a call failed. Each message gives the place, the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused to read or write a file.
    #[error("{file}: cannot {action}: {cause}; {}", io_remedy(.file, .cause))]
    #[non_exhaustive]
    Io {
        /// The file.
        file: String,
        /// What was being done to it.
        action: &'static str,
        /// What the operating system said.
        cause: io::Error,
    },

    /// A sequence file or a file of regions is malformed, or does not suit the options.
    #[error("{place}: {problem}")]
    #[non_exhaustive]
    Input {
        /// Where the problem is.
        place: Place,
        /// The cause and the remedy.
        problem: String,
    },

    /// A file of a [`SampleList`](crate::SampleList) has failed.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    Listed {
        /// The line of the list that names it.
        place: Place,
        /// The file's own failure.
        cause: Box<Error>,
    },

    /// A region is malformed, reversed or ambiguous.
    #[error("region {region:?}: {problem}")]
    #[non_exhaustive]
    Region {
        /// The region as it was given.
        region: String,
        /// The cause and the remedy.
        problem: String,
    },

    /// The index has no sequence of this name.
    #[error("{}no sequence is named {name:?}; {}", prefix(.place), if *.is_file { A_FILE.to_owned() } else { name_remedy(.nearest, .example, .place) })]
    #[non_exhaustive]
    UnknownSequence {
        /// The line that asked for it, if the name came from a file.
        place: Option<Place>,
        /// The name that was asked for.
        name: String,
        /// The most similar names that the index does have.
        nearest: Vec<String>,
        /// One of the index's names, to show what they are like.
        example: Option<String>,
        /// Whether the name is that of a file, which was perhaps meant as an input.
        is_file: bool,
    },

    /// The options contradict each other or the index.
    #[error("{problem}")]
    #[non_exhaustive]
    Options {
        /// The cause and the remedy.
        problem: String,
    },

    /// The input is larger than the format or the machine allows.
    #[error("{problem}")]
    #[non_exhaustive]
    Limit {
        /// The limit and the remedy.
        problem: String,
    },

    /// The file is something other than an index.
    #[error("{file}: not a palidx index: {problem}")]
    #[non_exhaustive]
    NotAnIndex {
        /// The file.
        file: String,
        /// What it is instead, and the remedy.
        problem: String,
    },

    /// The index is shorter than it should be.
    #[error("{file}: {}", truncation(.file, *.expected, *.found))]
    #[non_exhaustive]
    Truncated {
        /// The file.
        file: String,
        /// The length that the header gives or, if that is cut too, the header's own.
        expected: u64,
        /// The file's length.
        found: u64,
    },

    /// The index was written in a format that this release does not know.
    #[error(
        "{file}: the index has format version {found} (written by palidx {writer}), but this \
         release reads up to version {supported}; upgrade palidx, or rebuild the index with this \
         one"
    )]
    #[non_exhaustive]
    NewerFormat {
        /// The file.
        file: String,
        /// The file's format version.
        found: u32,
        /// The newest version that this release reads.
        supported: u32,
        /// The release that wrote the file.
        writer: String,
    },

    /// The index fails a checksum, or holds something that no index can hold.
    #[error("{file}: the index is damaged in {section}: {cause}; copy it again or rebuild it")]
    #[non_exhaustive]
    Damaged {
        /// The file.
        file: String,
        /// The damaged section. A page that several sections share names them all.
        section: String,
        /// What is wrong there.
        cause: String,
    },

    /// Saving would destroy something that is not an index.
    #[error("{file}: {problem}")]
    #[non_exhaustive]
    WouldOverwrite {
        /// The path that is taken.
        file: String,
        /// What it holds, and the remedy.
        problem: &'static str,
    },

    /// A search's progress callback asked it to stop.
    #[error("the search was stopped")]
    Stopped,
}

impl Error {
    pub(crate) fn io(file: impl fmt::Display, action: &'static str, cause: io::Error) -> Self {
        Self::Io { file: file.to_string(), action, cause }
    }

    pub(crate) fn input(place: Place, problem: impl Into<String>) -> Self {
        Self::Input { place, problem: problem.into() }
    }

    pub(crate) fn options(problem: impl Into<String>) -> Self {
        Self::Options { problem: problem.into() }
    }

    pub(crate) fn limit(problem: impl Into<String>) -> Self {
        Self::Limit { problem: problem.into() }
    }
}

/// A file and, where it is known, a line of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file, or the name given to input in memory.
    pub file: String,
    /// The line, counted from 1.
    pub line: Option<u64>,
}

impl Place {
    pub(crate) fn file(file: &str) -> Self {
        Self { file: file.to_owned(), line: None }
    }

    pub(crate) fn line(file: &str, line: u64) -> Self {
        Self { file: file.to_owned(), line: Some(line) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}, line {line}", self.file),
            None => formatter.write_str(&self.file),
        }
    }
}

/// The start of a user's text, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

/// A path as a shell must be given it.
pub(crate) fn for_shell(path: &str) -> String {
    let is_plain = |mark: char| mark.is_alphanumeric() || "_-+./".contains(mark);
    if path.chars().all(is_plain) {
        path.to_owned()
    } else {
        format!("'{}'", path.replace('\'', "'\\''"))
    }
}

fn prefix(place: &Option<Place>) -> String {
    place.as_ref().map_or_else(String::new, |place| format!("{place}: "))
}

fn truncation(file: &str, expected: u64, found: u64) -> String {
    if found == 0 && Path::new(file).extension().is_some_and(|extension| extension != "palidx") {
        return "the file is empty; check the step that made it".to_owned();
    }
    let cause = if found == 0 { "the file is empty, or the index" } else { "the index" };
    format!(
        "{cause} is truncated: expected {expected} bytes or more, found {found}; copy it again or \
         rebuild it"
    )
}

fn name_remedy(nearest: &[String], example: &Option<String>, place: &Option<Place>) -> String {
    let quoted: Vec<String> = nearest.iter().map(|name| format!("{name:?}")).collect();
    let guess = match example {
        _ if !quoted.is_empty() => format!("did you mean {}? ", quoted.join(" or ")),
        Some(example) => format!("the index's names are like {example:?}; "),
        None => String::new(),
    };
    let skipping = if place.is_some() { ", and `skip_missing` skips unknown ones" } else { "" };
    format!("{guess}`Index::sequences` lists the names{skipping}")
}

fn io_remedy(file: &str, cause: &io::Error) -> &'static str {
    use io::ErrorKind as Kind;
    match cause.kind() {
        Kind::NotFound if file.contains("://") => {
            "only local files are read, so fetch it first, with curl or wget"
        }
        Kind::NotFound | Kind::NotADirectory => "check the path",
        Kind::IsADirectory => {
            "name the files, not their folder, or give a list of them to `SampleList`"
        }
        Kind::PermissionDenied | Kind::ReadOnlyFilesystem => {
            "check the permissions, or choose another place"
        }
        Kind::StorageFull | Kind::QuotaExceeded | Kind::FileTooLarge => {
            "free some space, or choose another place"
        }
        Kind::OutOfMemory => "allow more memory",
        _ => "check the file and its device, then try again",
    }
}
