//! How to tell the formats that palidx knows and does not read.

use std::path::Path;

use crate::archive::MAGIC;
use crate::input::head::{Head, looks_like_sequence};
use crate::tabular::{self, is_count};

/// The rows that a table is judged by.
const ROWS: usize = 20;
/// What servers and download tools leave in place of a file.
const STATUS_PHRASES: [&str; 12] = [
    "not found",
    "forbidden",
    "unauthorized",
    "access denied",
    "bad request",
    "bad gateway",
    "gateway time",
    "too many requests",
    "internal server error",
    "service unavailable",
    "moved permanently",
    "error",
];

pub fn is_damaged_index(head: &Head<'_>) -> bool {
    let differences = head.bytes.iter().zip(MAGIC).filter(|&(&found, expected)| found != expected);
    head.bytes.len() > MAGIC.len()
        && head.bytes[0] != b'>'
        && differences.count() <= 2
        && head.bytes.contains(&0)
}

/// The zero that ends the mark sets it apart from a text that has the word there.
pub fn is_tar(head: &Head<'_>) -> bool {
    head.bytes
        .get(257..)
        .is_some_and(|rest| rest.starts_with(b"ustar\0") || rest.starts_with(b"ustar  \0"))
}

pub fn is_dictionary(head: &Head<'_>) -> bool {
    head.is_whole
        && !head.lines.is_empty()
        && head.lines.iter().all(|line| tabular::is_sam_header(line))
}

pub fn is_interval_list(head: &Head<'_>) -> bool {
    let rows_start = head.lines.iter().take_while(|line| tabular::is_sam_header(line)).count();
    let fields = head.fields(rows_start);
    rows_start > 0 && fields.len() == 5 && tabular::is_bed(&fields)
}

pub fn is_sam(head: &Head<'_>) -> bool {
    tabular::is_sam_header(head.line(0)) || tabular::is_sam(&head.fields(0))
}

pub fn is_vcf(head: &Head<'_>) -> bool {
    head.is_marked("##fileformat=VCF")
        || head.is_marked("#CHROM\tPOS")
        || tabular::is_vcf(&head.fields(0))
}

pub fn is_fai(head: &Head<'_>) -> bool {
    is_table(head, |fields| match fields {
        [_, numbers @ ..]
            if matches!(numbers.len(), 4 | 5) && numbers.iter().all(|field| is_count(field)) =>
        {
            // The width of a line, without and with its end.
            let [bases, bytes] = [2, 3].map(|at| numbers[at].parse::<u64>().unwrap_or(0));
            bytes.checked_sub(bases).is_some_and(|line_end| line_end <= 2)
        }
        _ => false,
    })
}

pub fn is_bed(head: &Head<'_>) -> bool {
    is_table(head, tabular::is_bed)
}

/// Whether the first rows all have one shape, below a browser's settings and perhaps a header.
fn is_table(head: &Head<'_>, is_row: fn(&[&str]) -> bool) -> bool {
    let is_setting = |line: &&String| line.starts_with("track") || line.starts_with("browser ");
    let mut first = head.lines.iter().take_while(is_setting).count();
    first += usize::from(!is_row(&head.fields(first)) && head.fields(first).len() >= 3);
    let end = head.lines.len().saturating_sub(usize::from(!head.is_whole)).min(first + ROWS);
    first < end && (first..end).all(|at| is_row(&head.fields(at)))
}

/// Lines of `PATH` or `NAME<TAB>PATH`, each of which names a file that exists.
pub fn is_list_of_files(head: &Head<'_>) -> bool {
    let whole_lines = &head.lines[..head.lines.len().saturating_sub(usize::from(!head.is_whole))];
    let is_file =
        |line: &String| line.rsplit('\t').next().is_some_and(|path| Path::new(path).is_file());
    !whole_lines.is_empty() && whole_lines.iter().all(is_file)
}

/// MUSCLE and others write the format under their own names.
pub fn is_clustal(head: &Head<'_>) -> bool {
    let first = head.line(0);
    let names_program =
        first.split(' ').next().is_some_and(|word| !word.contains(char::is_lowercase));
    first.starts_with("CLUSTAL")
        || names_program
            && first.ends_with("multiple sequence alignment")
            && !first.starts_with('>')
}

/// The numbers of sequences and of columns, and then a name with its residues.
pub fn is_phylip(head: &Head<'_>) -> bool {
    let words: Vec<&str> = head.line(0).split_whitespace().collect();
    let is_residues = |line: &str| {
        let last = line.split_whitespace().next_back().unwrap_or_default();
        looks_like_sequence(last.get(10..).filter(|rest| !rest.is_empty()).unwrap_or(last))
            || last.starts_with('-')
    };
    matches!(words[..], [sequences, columns] | [sequences, columns, "I" | "S" | "i" | "s"] if is_count(sequences) && is_count(columns))
        && (is_residues(head.line(1)) || is_residues(head.line(2)))
}

pub fn is_msf(head: &Head<'_>) -> bool {
    head.is_marked("!!NA_MULTIPLE")
        || head.is_marked("!!AA_MULTIPLE")
        || has_gcg_divider(head, "MSF:")
}

pub fn is_gcg(head: &Head<'_>) -> bool {
    has_gcg_divider(head, "Length:")
}

fn has_gcg_divider(head: &Head<'_>, key: &str) -> bool {
    head.has_record(|at| {
        let line = head.line(at);
        line.ends_with("..") && line.contains(key) && line.contains("Check:")
    })
}

pub fn is_markup(head: &Head<'_>) -> bool {
    ["<!doctype", "<!--", "<?xml", "<html", "<head", "<body", "<title", "<h1", "<error"]
        .iter()
        .any(|tag| head.is_marked(tag))
}

pub fn is_json(head: &Head<'_>) -> bool {
    let mut marks = head.bytes.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'"' | b']'))
    )
}

pub fn is_status_message(head: &Head<'_>) -> bool {
    let first = head.line(0).to_ascii_lowercase();
    let phrase = first
        .trim_start_matches(|mark: char| !mark.is_ascii_alphabetic() && !matches!(mark, '>' | '@'));
    head.is_whole
        && head.lines.len() <= 2
        && STATUS_PHRASES.iter().any(|known| phrase.starts_with(known))
}
