//! Every kind of table that palidx knows: what tells it, its columns, and how it counts.

use self::Numbering::{OneBased, ZeroBased};
use super::columns::{Columns, NAME};
use super::shapes::{self, Genome};
use crate::tabular;

/// How a table of regions counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numbering {
    /// From 0, without the end, as BED does.
    ZeroBased,
    /// From 1, with the end, as GFF3 does.
    OneBased,
}

/// What a file of regions can be declared to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RegionsFormat {
    /// BED, with any further columns.
    Bed,
    /// GFF of any version, or GTF.
    Gff,
    /// VCF.
    Vcf,
}

impl RegionsFormat {
    pub(super) fn dialect(self) -> &'static Dialect {
        match self {
            Self::Bed => &BED,
            Self::Gff => &GFF,
            Self::Vcf => &VCF,
        }
    }
}

/// What is special about a dialect's cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cells {
    Plain,
    /// The name is among the attributes, and FASTA may follow the rows.
    Gff,
    /// The end's column holds an allele, whose length gives the end.
    Vcf,
    /// A gene lists its exons, with semicolons between.
    Lists,
    /// Text has backslash escapes, and a row of dots is no region.
    Palidx,
    /// The fourth is the width, which is all that shows how the table counts.
    Widths,
    /// Each row has two regions, and nothing says which is meant. This awk program takes one.
    Pairs(&'static str),
}

pub(super) struct Dialect {
    pub name: &'static str,
    /// The starts of the lines that announce it. A space stands for any number of them.
    pub marks: &'static [&'static str],
    /// A header is its own if it has every title of one of these lists.
    pub titles: &'static [&'static [&'static str]],
    pub extensions: &'static [&'static str],
    /// Whether a row looks like one of its own.
    pub shape: fn(&[&str]) -> bool,
    /// Whether the index bears such a row out, where it could be BED too.
    pub witness: fn(&[&str], &Genome<'_>) -> bool,
    /// How a user says that such rows are its own.
    pub claim: &'static str,
    /// Its columns, where no header gives them.
    pub columns: Columns,
    /// The titles of the columns that may name a row, best first.
    pub names: &'static [&'static str],
    pub numbering: Numbering,
    /// Whether a specification fixes its columns and numbering, whatever a header or the user says.
    pub is_fixed: bool,
    pub cells: Cells,
}

/// What a table is read as when nothing says otherwise.
pub(super) const BED: Dialect = Dialect {
    name: "BED",
    marks: &[],
    titles: &[],
    extensions: &["bed", "bedgraph", "bg", "bedpe", "narrowpeak", "broadpeak", "gappedpeak"],
    shape: |_| false,
    witness: |_, _| true,
    claim: "give it its header",
    columns: Columns::BED,
    names: NAME,
    numbering: ZeroBased,
    is_fixed: false,
    cells: Cells::Plain,
};
const LIKE_BED: Dialect = Dialect { extensions: &[], ..BED };
const TABLE: Dialect = Dialect { numbering: OneBased, ..LIKE_BED };
const FORMAT: Dialect = Dialect { is_fixed: true, ..TABLE };

const FEATURE_NAMES: &[&str] = &["name", "genename", "symbol", "id", "geneid", "txname"];

const GFF: Dialect = Dialect {
    name: "GFF",
    marks: &["##gff-version"],
    extensions: &["gff", "gff2", "gff3", "gtf"],
    shape: tabular::is_gff,
    columns: Columns { kind: Some(2), ..Columns::new(0, 3, 4, Some(8), Some(6)) },
    cells: Cells::Gff,
    ..FORMAT
};

const VCF: Dialect = Dialect {
    name: "VCF",
    marks: &["##fileformat=VCF", "#CHROM\tPOS\tID\tREF"],
    extensions: &["vcf", "gvcf"],
    shape: tabular::is_vcf,
    witness: shapes::has_reference_allele,
    claim: "pass `regions_format(Vcf)`",
    columns: Columns::new(0, 1, 3, Some(2), None),
    cells: Cells::Vcf,
    ..FORMAT
};

pub(super) const PALIDX: Dialect = Dialect {
    name: "palidx's TSV",
    titles: &[
        &["seq", "length", "region"],
        &["seq", "leftarm", "region"],
        // Those of `--columns`.
        &["#seq", "region"],
        &["#seq", "rank"],
        &["#seq", "spacer"],
        &["#seq", "leftarm"],
        &["#seq", "leftstart"],
        &["#seq", "gapsymbols"],
        &["#seq", "spacerletters"],
        &["#seq", "structure"],
        &["#seq", "cigar"],
    ],
    names: &["region"],
    cells: Cells::Palidx,
    ..TABLE
};

pub(super) const DIALECTS: &[Dialect] = &[
    BED,
    GFF,
    VCF,
    Dialect {
        name: "a Picard interval list",
        marks: &["@HD\t", "@SQ\t", "@RG\t", "@PG\t", "@CO\t"],
        extensions: &["interval_list"],
        columns: Columns::new(0, 1, 2, Some(4), Some(3)),
        ..FORMAT
    },
    Dialect {
        name: "RepeatMasker's table",
        marks: &["SW perc perc", "bit perc perc", "score div. del.", "There were no repetitive"],
        shape: shapes::is_repeat_masker,
        columns: Columns::new(4, 5, 6, Some(9), Some(8)),
        ..FORMAT
    },
    Dialect {
        name: "PAF",
        shape: shapes::is_paf,
        columns: Columns::new(5, 7, 8, None, None),
        cells: Cells::Pairs("{ print $6, $8, $9, $1, 0, $5 }"),
        ..FORMAT
    },
    Dialect {
        name: "BLAST's tabular output",
        shape: shapes::is_blast,
        witness: |fields, genome| genome.has(fields[1]),
        claim: "convert it to BED",
        columns: Columns::new(1, 8, 9, None, None),
        cells: Cells::Pairs(
            "!/^#/ { if ($9 <= $10) print $2, $9 - 1, $10, $1, 0, \"+\"; \
             else print $2, $10 - 1, $9, $1, 0, \"-\" }",
        ),
        ..FORMAT
    },
    Dialect {
        name: "SAF or featureCounts",
        titles: &[&["geneid", "chr", "start", "end", "strand"]],
        extensions: &["saf"],
        shape: shapes::is_saf,
        witness: |fields, genome| !genome.has(fields[0]),
        columns: Columns::new(1, 2, 3, Some(0), Some(4)),
        names: &["geneid"],
        cells: Cells::Lists,
        ..TABLE
    },
    Dialect {
        name: "MACS",
        marks: &["# This file is generated by MACS"],
        titles: &[&["length", "abssummit"], &["length", "pileup"], &["length", "summit", "tags"]],
        columns: Columns::new(0, 1, 2, Some(9), None),
        ..TABLE
    },
    Dialect { name: "GRanges", titles: &[&["seqnames"]], names: FEATURE_NAMES, ..TABLE },
    // PyRanges has GFF's columns too, and counts from 0. It splits the attributes up.
    Dialect {
        name: "a table of GFF's columns",
        titles: &[
            &["source", "phase", "seqid"],
            &["source", "frame", "seqname"],
            &["source", "phase", "attributes"],
            &["source", "frame", "attributes"],
            &["source", "frame", "attribute"],
        ],
        names: FEATURE_NAMES,
        ..TABLE
    },
    Dialect {
        name: "PyRanges",
        titles: &[&["Chromosome", "Feature", "Start", "End", "Frame"]],
        names: FEATURE_NAMES,
        ..LIKE_BED
    },
    Dialect {
        name: "BioMart",
        titles: &[&["chromosomename"], &["chromosomescaffoldname"], &["genestartbp"]],
        names: &[
            "genename",
            "externalgenename",
            "hgncsymbol",
            "genestableid",
            "ensemblgeneid",
            "name",
        ],
        ..TABLE
    },
    PALIDX,
    Dialect { name: "a UCSC table", titles: &[&["chromstart"], &["txstart"]], ..LIKE_BED },
    Dialect {
        name: "UCSC's rmsk",
        titles: &[&["genostart"]],
        names: &["repname"],
        shape: shapes::is_rmsk,
        columns: Columns::new(5, 6, 7, Some(10), Some(9)),
        ..LIKE_BED
    },
    Dialect {
        name: "a table whose fourth column is a width",
        shape: shapes::has_inclusive_width,
        claim: "pass `numbering(OneBased)`",
        columns: Columns::new(0, 1, 2, None, Some(4)),
        cells: Cells::Widths,
        ..TABLE
    },
];

impl Dialect {
    pub fn is_bed(&self) -> bool {
        self.name == BED.name
    }

    /// Whether a row has numbers, and an allele, where they belong.
    pub fn fits(&self, fields: &[&str]) -> bool {
        let is_vcf = self.cells == Cells::Vcf;
        self.columns.fit(fields, is_vcf)
            && (!is_vcf || tabular::is_allele(fields[self.columns.end]))
    }
}
