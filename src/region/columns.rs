//! The columns of a table of regions, and what a header row says of them.

use super::number::looks_numeric;

const SEQUENCE: &[&str] = &[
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
    "genoname",
    "contig",
    "scaffold",
    "ref",
    "reference",
];
const START: &[&str] = &[
    "start",
    "chromstart",
    "chrstart",
    "txstart",
    "genostart",
    "begin",
    "from",
    "startpos",
    "startposition",
    "genestartbp",
    "transcriptstartbp",
    "transcriptstart",
    "exonregionstartbp",
    "exonchromstart",
];
const END: &[&str] = &[
    "end",
    "chromend",
    "chrend",
    "txend",
    "genoend",
    "stop",
    "to",
    "endpos",
    "endposition",
    "geneendbp",
    "transcriptendbp",
    "transcriptend",
    "exonregionendbp",
    "exonchromend",
];
pub(super) const NAME: &[&str] = &["name", "id", "gene", "genename", "geneid", "label", "region"];
const SCORE: &[&str] = &["score", "value"];

/// Which field holds what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Columns {
    pub sequence: usize,
    pub start: usize,
    pub end: usize,
    pub name: Option<usize>,
    pub strand: Option<usize>,
    /// A feature's type.
    pub kind: Option<usize>,
}

impl Columns {
    pub const BED: Self = Self::new(0, 1, 2, Some(3), Some(5));

    pub const fn new(
        sequence: usize,
        start: usize,
        end: usize,
        name: Option<usize>,
        strand: Option<usize>,
    ) -> Self {
        Self { sequence, start, end, name, strand, kind: None }
    }

    /// The columns of a table whose rows start with a label that its header leaves out, as R's do.
    pub fn after_row_label(self) -> Self {
        let next = |column: usize| column + 1;
        let [sequence, start, end] = self.place().map(next);
        let [name, strand, kind] = [self.name, self.strand, self.kind].map(|at| at.map(next));
        Self { sequence, start, end, name, strand, kind }
    }

    pub fn place(self) -> [usize; 3] {
        [self.sequence, self.start, self.end]
    }

    /// Whether a row has them, with numbers where numbers belong.
    pub fn fit(self, fields: &[&str], ends_with_allele: bool) -> bool {
        let has = |at: usize, is_text: bool| {
            fields.get(at).is_some_and(|field| is_text || looks_numeric(field))
        };
        has(self.sequence, true) && has(self.start, false) && has(self.end, ends_with_allele)
    }
}

/// A row that names a sequence, a start and an end.
pub(super) struct Header {
    written: Vec<String>,
    /// In lower case, with nothing but letters and digits.
    titles: Vec<String>,
    pub columns: Columns,
    /// Whether the columns are BED's, in BED's order.
    pub is_bed: bool,
}

impl Header {
    pub fn of(fields: &[String]) -> Option<Self> {
        let essence = |field: &String| {
            field
                .chars()
                .filter(char::is_ascii_alphanumeric)
                .collect::<String>()
                .to_ascii_lowercase()
        };
        let titles: Vec<String> = fields.iter().map(essence).collect();
        let find = |known: &[&str]| first_of(&titles, known);
        // R calls unnamed columns V1, V2 and so on, and pandas numbers them from 0.
        let numbered = [["v1", "v2", "v3"], ["x1", "x2", "x3"], ["0", "1", "2"]]
            .iter()
            .find_map(|names| titles.windows(3).take(2).position(|three| three == names))
            .filter(|&first| first == 0 || titles[0].is_empty());
        let (start, end) =
            numbered.map(|first| (first + 1, first + 2)).or_else(|| find(START).zip(find(END)))?;
        let sequence = find(SEQUENCE)
            .filter(|&found| titles[found] != "sequence" || found < start)
            .or(start.checked_sub(1).filter(|&before| end == start + 1 && before <= 1))?;
        let follows_end = Some(end + 1).filter(|_| (start, end) == (sequence + 1, sequence + 2));
        let name = find(NAME).filter(|&name| name != sequence).or(follows_end);
        let strand = find(&["strand"]).or(numbered.map(|first| first + 5));

        let optional = [&[NAME, SCORE].concat()[..], SCORE, &["strand"]];
        let is_bed = numbered.is_some()
            || follows_end.is_some()
                // palidx writes this title, and counts from 1.
                && fields[sequence] != "#seq"
                && titles[..sequence].iter().all(String::is_empty)
                && titles[end + 1..]
                    .iter()
                    .zip(optional)
                    .all(|(title, known)| title.is_empty() || known.contains(&title.as_str()));
        let columns =
            Columns { sequence, start, end, name, strand, kind: find(&["feature", "type"]) };
        Some(Self { written: fields.to_vec(), titles, columns, is_bed })
    }

    pub fn len(&self) -> usize {
        self.titles.len()
    }

    /// A title with a capital or a mark must be written just so.
    pub fn has(&self, title: &str) -> bool {
        self.titles.iter().chain(&self.written).any(|own| own == title)
    }

    /// The column of the first of these titles that it has.
    pub fn find(&self, titles: &[&str]) -> Option<usize> {
        first_of(&self.titles, titles)
    }
}

fn first_of(titles: &[String], known: &[&str]) -> Option<usize> {
    known.iter().find_map(|name| titles.iter().position(|title| title == name))
}
