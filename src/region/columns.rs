//! The columns of a table of regions: splitting a row, and reading a header row.

use crate::stream::is_blank;

/// The separators to try, in order. A space stands for any run of white space.
pub(super) const SEPARATORS: [char; 5] = ['\t', ' ', ',', ';', '|'];

const SEQUENCE: [&str; 15] = [
    "chrom",
    "chr",
    "chromosome",
    "chromosomename",
    "chromosomescaffoldname",
    "chrname",
    "seq",
    "seqid",
    "seqname",
    "seqnames",
    "sequence",
    "contig",
    "scaffold",
    "ref",
    "reference",
];
const START: [&str; 9] = [
    "start",
    "chromstart",
    "chrstart",
    "txstart",
    "begin",
    "from",
    "startpos",
    "startposition",
    "genestartbp",
];
const END: [&str; 9] =
    ["end", "chromend", "chrend", "txend", "stop", "to", "endpos", "endposition", "geneendbp"];
const NAME: [&str; 7] = ["name", "id", "gene", "genename", "geneid", "label", "region"];

/// Splits a row, and removes the quotes and white space around its fields.
pub(super) fn split(row: &str, separator: char) -> Vec<String> {
    let separates = |mark: char| if separator == ' ' { is_blank(mark) } else { mark == separator };
    let mut fields = Vec::new();
    let mut rest = Some(row);
    while let Some(text) = rest {
        let text = text
            .trim_start_matches(|mark| is_blank(mark) && (separator == ' ' || mark != separator));
        let (quoted, text) = unquote(text).unwrap_or((String::new(), text));
        let (bare, after) =
            text.split_once(separates).map_or((text, None), |(bare, after)| (bare, Some(after)));
        fields.push(quoted + bare.trim_matches(is_blank));
        rest = after;
    }
    fields
}

/// The content of the quotes that `text` starts with, and what follows them.
fn unquote(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let mut content = String::new();
    let mut rest = &text[1..];
    loop {
        let (part, after) = rest.split_once(quote)?;
        content.push_str(part);
        let Some(doubled) = after.strip_prefix(quote) else { return Some((content, after)) };
        content.push(quote);
        rest = doubled;
    }
}

/// Which field holds what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Columns {
    pub sequence: usize,
    pub start: usize,
    pub end: usize,
    pub name: Option<usize>,
}

impl Columns {
    pub const BED: Self = Self { sequence: 0, start: 1, end: 2, name: Some(3) };

    /// The columns of a table whose rows start with a label that its header leaves out, as R's do.
    pub fn after_row_label(self) -> Self {
        Self {
            sequence: self.sequence + 1,
            start: self.start + 1,
            end: self.end + 1,
            name: self.name.map(|name| name + 1),
        }
    }
}

pub(super) struct Header {
    pub columns: Columns,
    pub fields: usize,
    /// The columns are those of a table known to count from 1.
    pub one_based: bool,
}

impl Header {
    /// Reads a row as a header, if it names a sequence, a start and an end.
    pub fn of(fields: &[String]) -> Option<Self> {
        let titles: Vec<String> = fields
            .iter()
            .map(|field| {
                field
                    .chars()
                    .filter(char::is_ascii_alphanumeric)
                    .collect::<String>()
                    .to_ascii_lowercase()
            })
            .collect();
        let find = |known: &[&str]| {
            known.iter().find_map(|name| titles.iter().position(|title| title == name))
        };
        // R calls unnamed columns V1, V2 and so on, and pandas numbers them from 0.
        let numbered = [["v1", "v2", "v3"], ["x1", "x2", "x3"], ["0", "1", "2"]]
            .iter()
            .find_map(|names| titles.windows(3).take(2).position(|three| three == names))
            .filter(|&first| first == 0 || titles[0].is_empty());
        let (start, end) = numbered
            .map(|first| (first + 1, first + 2))
            .or_else(|| find(&START).zip(find(&END)))?;
        let sequence = find(&SEQUENCE)
            .filter(|&found| titles[found] != "sequence" || found < start)
            .or(start.checked_sub(1).filter(|&before| end == start + 1 && before <= 1))?;
        let follows_end = Some(end + 1).filter(|_| (start, end) == (sequence + 1, sequence + 2));
        let name = find(&NAME).filter(|&name| name != sequence).or(follows_end);
        // Those of GRanges, of BioMart, and of palidx's own TSV.
        let has = |title: &str| find(&[title]).is_some();
        let one_based = has("seqnames") && has("width")
            || has("genestartbp")
            || has("seq") && has("length") && has("region");
        Some(Self {
            columns: Columns { sequence, start, end, name },
            fields: fields.len(),
            one_based,
        })
    }
}
