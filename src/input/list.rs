//! A list of samples: which files, under which names.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::known::is_sequence_extension;
use crate::error::{Error, Place, Result, excerpt};
use crate::sequence::SAMPLE_MARK;
use crate::stream::fields::{self, Separator};
use crate::stream::{COMPRESSED, Source, is_blank};

const HOW_TO_NAME: &str = "in a list, as NAME, a tab and PATH";
/// A header's titles hold one of these.
const OF_NAMES: &[&str] =
    &["sample", "name", "id", "strain", "isolate", "accession", "label", "genome", "assembly"];
const OF_PATHS: &[&str] = &[
    "path", "file", "fasta", "fastq", "fna", "assembl", "genome", "contigs", "reads", "sequence",
    "index", "input", "location",
];

/// Sequence files or indexes, each of which is a sample, for
/// [`Builder::add_list`](crate::Builder::add_list). A sample's sequences are named `SAMPLE#NAME`.
///
/// Making one checks that every file can be opened, and that no two samples have one name.
///
/// ```
/// use palidx::{Builder, SampleList};
///
/// let list = SampleList::read("list.txt", "phage\texamples/data/lambda.fa.gz\n".as_bytes())?;
/// let index = Builder::new().add_list(&list)?.build()?;
/// assert!(index.sequence_at(0)?.name().starts_with("phage#"));
/// # Ok::<(), palidx::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SampleList {
    pub(crate) files: Vec<ListedFile>,
    pub(crate) skip_empty: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct ListedFile {
    pub path: PathBuf,
    /// A file that is given by itself is no sample, and its sequences keep their names.
    pub sample: Option<String>,
    place: Option<Place>,
}

impl SampleList {
    /// Reads lines of `PATH` or `NAME<TAB>PATH`, or a two-column CSV with a header. Errors call the
    /// list `name`. A relative path starts from the current folder.
    pub fn read(name: &str, reader: impl Read + Send + 'static) -> Result<Self> {
        const EXPECTED: &str = "a list of files; to read the file itself, drop `SampleList`";
        let mut source = Source::new(name, reader).into_text(EXPECTED)?;
        if source.peek(1)?.starts_with(b">") {
            return Err(source.file_error(format!("this is FASTA, not {EXPECTED}")));
        }
        let (mut files, mut layout) = (Vec::new(), None);
        loop {
            let place = Place::line(name, source.line());
            let Some(line) = source.read_line()? else { break };
            let (text, is_utf8) = match str::from_utf8(line) {
                Ok(text) => (text.to_owned(), true),
                Err(_) => (line.iter().copied().map(char::from).collect(), false),
            };
            let trimmed = text.trim_matches(is_blank);
            if layout.is_none()
                && let Some(of_header) = Layout::of_header(trimmed)
            {
                layout = Some(of_header);
            } else if !(trimmed.starts_with('#') || trimmed.starts_with("sep="))
                || Path::new(trimmed).exists()
            {
                let cells = layout.unwrap_or(Layout::PLAIN).split(&text);
                let cells = cells.map_err(|problem| Error::input(place.clone(), problem))?;
                let Some([sample, path]) = cells else { continue };
                if !is_utf8 && !sample.is_ascii() {
                    return Err(Error::input(
                        place,
                        "this name is not UTF-8; save the list as UTF-8",
                    ));
                }
                layout.get_or_insert(Layout::PLAIN);
                files.push(ListedFile::new(sample, path_of(path, is_utf8), Some(place)));
            }
        }
        if files.is_empty() {
            return Err(source.file_error("the list names no file; check the step that made it"));
        }
        Self::checked(files)
    }

    /// The list of these names and paths. An empty name stands for the file's, less the extensions of
    /// its compression and its format.
    pub fn new(samples: impl IntoIterator<Item = (String, PathBuf)>) -> Result<Self> {
        let files = samples.into_iter().map(|(name, path)| ListedFile::new(name, path, None));
        Self::checked(files.collect())
    }

    /// Passes over the files that hold no sequence, with one warning, where they would be errors.
    pub fn skip_empty(self, skip_empty: bool) -> Self {
        Self { skip_empty, ..self }
    }

    /// The files, in order.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.files.iter().map(|file| file.path.as_path())
    }

    /// Files that are no samples.
    pub(crate) fn of_inputs(paths: &[PathBuf]) -> Self {
        let file = |path: &PathBuf| ListedFile { path: path.clone(), sample: None, place: None };
        Self { files: paths.iter().map(file).collect(), skip_empty: false }
    }

    fn checked(files: Vec<ListedFile>) -> Result<Self> {
        let mut seen: HashMap<&str, &ListedFile> = HashMap::new();
        for file in &files {
            file.check_path().map_err(|cause| file.blame(cause))?;
            let sample = file.sample.as_deref().unwrap_or_default();
            let problem = if sample.contains(SAMPLE_MARK) {
                format!("has a {SAMPLE_MARK}, which would end it; give it another {HOW_TO_NAME}")
            } else if let Some(first) = seen.insert(sample, file) {
                let line = first.place.as_ref().and_then(|place| place.line);
                let line = line.map_or_else(String::new, |line| format!(" on line {line}"));
                let path = first.path.display();
                format!("is that of {path}{line} too; give each its own {HOW_TO_NAME}")
            } else {
                continue;
            };
            let problem = format!("the sample's name, {:?}, {problem}", excerpt(sample));
            return Err(file.blame(file.error(problem)));
        }
        Ok(Self { files, skip_empty: false })
    }
}

impl ListedFile {
    fn new(sample: String, path: PathBuf, place: Option<Place>) -> Self {
        Self { sample: Some(if sample.is_empty() { stem(&path) } else { sample }), path, place }
    }

    /// Adds the line of the list to a failure of this file.
    pub fn blame(&self, cause: Error) -> Error {
        match &self.place {
            Some(place) if !matches!(cause, Error::Stopped) => {
                Error::Listed { place: place.clone(), cause: Box::new(cause) }
            }
            _ => cause,
        }
    }

    pub fn error(&self, problem: impl Into<String>) -> Error {
        Error::input(Place::file(&self.path.display().to_string()), problem)
    }

    fn check_path(&self) -> Result<()> {
        let list = self.place.as_ref().map(|place| Path::new(&place.file));
        let cause = match self.path.metadata() {
            Ok(found) if found.is_dir() => io::ErrorKind::IsADirectory.into(),
            // Opening a pipe would take its writer's attention.
            Ok(found) if !found.is_file() => return Ok(()),
            Ok(_) => match std::fs::File::open(&self.path) {
                Ok(_) => return Ok(()),
                Err(cause) => cause,
            },
            Err(_)
                if list.is_some_and(|list| list.with_file_name("").join(&self.path).exists()) =>
            {
                return Err(self.error(
                    "this is beside the list, but paths start from the current folder; run it from \
                     the list's folder, or write whole paths",
                ));
            }
            Err(cause) => cause,
        };
        Err(Error::io(excerpt_of_path(&self.path), "open", cause))
    }
}

/// A line that is no path may be a megabyte of anything.
fn excerpt_of_path(path: &Path) -> String {
    let path = path.display().to_string();
    if path.len() > 4096 { excerpt(&path) } else { path }
}

#[derive(Clone, Copy)]
struct Layout {
    separator: char,
    is_path_first: bool,
    has_header: bool,
}

impl Layout {
    const PLAIN: Self = Self { separator: '\t', is_path_first: false, has_header: false };

    /// A missing file must not pass for a title, which has no dot or slash, and alone no digit.
    fn of_header(line: &str) -> Option<Self> {
        let is_title = |cell: &str, words: &[&str]| {
            let lower = cell.to_lowercase();
            words.iter().any(|word| lower.contains(word))
                && !cell.contains(['.', '/', '\\'])
                && !Path::new(cell).exists()
        };
        let separator = ['\t', ',', ';'].into_iter().find(|&mark| line.contains(mark));
        let layout = Self { separator: separator.unwrap_or('\t'), has_header: true, ..Self::PLAIN };
        // A comment in words is no header, whatever they are.
        if line.starts_with('#') && line.split_whitespace().count() > 2 {
            return None;
        }
        let cells = fields::split(line.trim_start_matches('#'), Separator::new(layout.separator));
        let has_digit = |cell: &str| cell.contains(|mark: char| mark.is_ascii_digit());
        match &cells[..] {
            [_] if line.starts_with('#') => None,
            [only] => (is_title(only, OF_PATHS) && !has_digit(only)).then_some(layout),
            [one, two, ..]
                if is_title(one, OF_NAMES) && !has_digit(one) && is_title(two, OF_PATHS) =>
            {
                Some(layout)
            }
            [one, two, ..]
                if is_title(one, OF_PATHS) && is_title(two, OF_NAMES) && !has_digit(two) =>
            {
                Some(Self { is_path_first: true, ..layout })
            }
            _ => None,
        }
    }

    /// A line's name, which may be empty, and its path. A blank line has neither.
    fn split(self, line: &str) -> Result<Option<[String; 2]>, String> {
        let mut cells = fields::split(line, Separator::new(self.separator));
        let has_columns = cells.len() > 1;
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        // Further columns may describe a sample, but a second file must not be lost.
        let is_path =
            |cell: &String| Path::new(cell).is_file() || !cell.ends_with(&stem(cell.as_ref()));
        if self.has_header && !cells.iter().skip(2).any(is_path) {
            cells.truncate(2);
        }
        let lacks_path =
            |only: &str| has_columns && !self.is_path_first && !Path::new(only).exists();
        match &cells[..] {
            [] => Ok(None),
            [only] if lacks_path(only) => {
                Err(format!("{:?} has no path; add it, or remove the line", excerpt(only)))
            }
            [only] if only.contains(',') && !Path::new(only).exists() => Err(format!(
                "there is no file {:?}; check the path or, if the list is CSV, give it the header \
                 sample,path",
                excerpt(only)
            )),
            [path] => Ok(Some([String::new(), path.clone()])),
            [path, name] if self.is_path_first => Ok(Some([name.clone(), path.clone()])),
            [name, path] => Ok(Some([name.clone(), path.clone()])),
            more => Err(format!(
                "this line has {} columns; keep just a name and a path, with a line for each file",
                more.len()
            )),
        }
    }
}

/// A line that is not UTF-8 has been read as Latin-1. Its path may be those very bytes.
fn path_of(text: String, _is_utf8: bool) -> PathBuf {
    #[cfg(unix)]
    if !_is_utf8 && !Path::new(&text).exists() {
        use std::os::unix::ffi::OsStringExt;
        return std::ffi::OsString::from_vec(text.chars().map(|mark| mark as u8).collect()).into();
    }
    text.into()
}

/// `a.fna.gz`, and its index `a.fna.gz.palidx`, are `a`. The version of `GCF_1.2` stays.
fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    let is_outer = |extension: &str| extension == "palidx" || COMPRESSED.contains(&extension);
    let mut name = &*name;
    while let Some((stem, extension)) = name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty()) {
        let extension = extension.to_ascii_lowercase();
        if !is_outer(&extension) {
            return if is_sequence_extension(&extension) { stem } else { name }.to_owned();
        }
        name = stem;
    }
    name.to_owned()
}
