//! The start of a file, from which its format is told.

use crate::error::Result;
use crate::sequence::GAPS;
use crate::stream::{Source, decode_line, is_blank};

/// How much of a file is looked at. It grows to the second size while it is all comments.
const BYTES: usize = 1 << 16;
const MAX_BYTES: usize = 1 << 24;
/// More lines than this above the first record are a text that happens to quote a sequence.
const MAX_TITLE_LINES: usize = 10;
pub(super) const COMMENT_MARKS: [char; 3] = [';', '#', '!'];

pub(super) struct Head<'a> {
    pub bytes: &'a [u8],
    /// Whether the file ends here.
    pub is_whole: bool,
    /// The trimmed lines that are neither blank nor comments. The last may be cut short.
    pub lines: Vec<String>,
    /// The comments above the first of those.
    pub comments: Vec<String>,
}

impl<'a> Head<'a> {
    pub fn of(source: &'a mut Source) -> Result<Self> {
        let mut wanted = BYTES;
        while wanted < MAX_BYTES && is_mostly_comments(source.peek(wanted + 1)?, wanted) {
            wanted *= 4;
        }
        Ok(Self::new(source.peek(wanted + 1)?, wanted))
    }

    fn new(ahead: &'a [u8], wanted: usize) -> Self {
        let bytes = &ahead[..ahead.len().min(wanted)];
        let (mut lines, mut comments) = (Vec::new(), Vec::new());
        for line in raw_lines(bytes).map(decode_line) {
            match line.trim_matches(is_blank) {
                "" => {}
                line if !line.starts_with(COMMENT_MARKS) => lines.push(line.to_owned()),
                comment if lines.is_empty() => comments.push(comment.to_owned()),
                _ => {}
            }
        }
        Self { bytes, is_whole: ahead.len() <= wanted, lines, comments }
    }

    /// Line `at` of those that count, or an empty one.
    pub fn line(&self, at: usize) -> &str {
        self.lines.get(at).map_or("", String::as_str)
    }

    pub fn fields(&self, at: usize) -> Vec<&str> {
        self.line(at).split('\t').collect()
    }

    /// Whether the first line, or a comment above it, starts with `mark` in either case.
    pub fn is_marked(&self, mark: &str) -> bool {
        let mut lines = self.comments.iter().chain(self.lines.first());
        lines.any(|line| {
            line.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark))
        })
    }

    /// Whether a record starts on the first line, or under a title.
    pub fn has_record(&self, starts_at: impl Fn(usize) -> bool) -> bool {
        (0..=MAX_TITLE_LINES).any(starts_at)
    }

    /// Whether it is mostly residues, and so one sequence without a header.
    pub fn is_bare_sequence(&self) -> bool {
        let (residues, others): (Vec<&String>, Vec<&String>) =
            self.lines.iter().partition(|line| may_be_sequence(line));
        let bytes = |lines: Vec<&String>| lines.into_iter().map(String::len).sum::<usize>();
        bytes(residues) > bytes(others)
    }
}

fn raw_lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(|byte| matches!(byte, b'\n' | b'\r'))
}

/// Whether the file goes on, and the comments that open it fill half of the bytes that are wanted.
fn is_mostly_comments(ahead: &[u8], wanted: usize) -> bool {
    let is_comment =
        |line: &[u8]| line.first().is_none_or(|&first| COMMENT_MARKS.contains(&first.into()));
    ahead.len() > wanted && raw_lines(&ahead[..wanted / 2]).all(is_comment)
}

/// Tells a line of residues from a line of prose.
pub(super) fn looks_like_sequence(line: &str) -> bool {
    let longest_word = line.split(is_blank).map(str::len).max().unwrap_or(0);
    consists_of(line, |mark| "ACGTUNacgtun-".contains(mark))
        || consists_of(line, |mark| mark.is_ascii_uppercase() || is_gap(mark))
        || longest_word >= 20
            && consists_of(line, |mark| mark.is_ascii_alphabetic() || is_gap(mark))
}

/// Looser, for a line that something else says should be sequence: it allows lower case that is
/// written as one word or in blocks of ten, and a few stray marks among bases.
fn may_be_sequence(line: &str) -> bool {
    let mut words = line.split(is_blank).filter(|word| word.contains(char::is_alphabetic)).rev();
    let bases = line.chars().filter(|&mark| "ACGTUNacgtun".contains(mark)).count();
    10 * bases >= 9 * line.len()
        || consists_of(line, |mark| "ACGTUNRYSWKMBDHV-.".contains(mark.to_ascii_uppercase()))
        || words.next().is_some()
            && words.all(|block| block.len() >= 10)
            && (looks_like_sequence(line)
                || consists_of(line, |mark| mark.is_ascii_lowercase() || is_gap(mark)))
}

/// Whether a line has a letter and, but for spaces and position numbers, only what is `allowed`.
fn consists_of(line: &str, allowed: impl Fn(char) -> bool) -> bool {
    let mut marks =
        line.trim_matches('"').chars().filter(|&mark| !is_blank(mark) && !mark.is_ascii_digit());
    line.contains(|mark: char| mark.is_ascii_alphabetic()) && marks.all(allowed)
}

fn is_gap(mark: char) -> bool {
    u8::try_from(mark).is_ok_and(|mark| GAPS.contains(&mark))
}
