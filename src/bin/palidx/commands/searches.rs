//! The flags and the examples of `query`, `find`, `align` and `fetch`.

use palidx::engine::Kind;

use crate::flags::{Flag, FlagTable, flag};

pub struct Query;
pub struct Find;
pub struct Align;
pub struct Fetch;

pub const QUERY_EXAMPLES: &str = "\
With no region, the whole index is ranked as one. --help lists every option.

Examples:
  palidx query genome.palidx chrX:1,000,000-2,000,000 -k 10 --maximal --skip-simple
  palidx query genome.palidx -R genes.bed --keep-empty
  palidx query --list genomes.txt --per-sample
  palidx query genome.palidx --window 10k -f bedgraph -o track.bedgraph";

pub const FIND_EXAMPLES: &str = "\
With no region, each sequence is searched. --help lists every option.

Examples:
  palidx find genome.palidx --max-spacer 100 -f gff3 -o hairpins.gff3
  palidx find genome.palidx -R genes.bed --downstream 60 --max-spacer 10 --count --shuffles 100
  palidx find rna.fa --min-arm 6 --min-spacer 3 --max-spacer 8 --wobble";

pub const ALIGN_EXAMPLES: &str = "\
With no region, each sequence is searched. --help lists every option.

Examples:
  palidx align genome.palidx -f gff3 -o repeats.gff3     # as EMBOSS einverted, but exact
  palidx align rna.fa --max-span 150 --min-score 40 --wobble
  palidx align --long genome.palidx --min-arm 8k --min-identity 95 --max-spacer 1M";

pub const FETCH_EXAMPLES: &str = "\
It prints FASTA as samtools faidx does, in upper case. With no region, it prints every sequence.

Examples:
  palidx fetch genome.palidx chr1:1,000-2,000
  palidx fetch genome.palidx -R genes.gff3 --feature gene -s --flank 500 -o genes.fa";

#[rustfmt::skip]
const REGIONS: (&str, &[Flag]) = ("Regions", &[
    flag("regions_format", "FORMAT", "What that file is [default: told by its header, its name or its rows]"),
    flag("feature", "TYPE", "Take only the GFF3 or GTF rows of this type, such as gene"),
    flag("one_based", "", "The table counts from 1, and includes its ends"),
    flag("zero_based", "", "The table counts from 0, as BED does"),
    flag("upstream", "N", "Take the N symbols before each region, along its strand; it implies -s"),
    flag("downstream", "N", "Take those after it"),
    flag("flank", "N", "Widen each region by this much on both sides"),
    flag("stranded", "", "Read a region on the minus strand as its reverse complement").short('s'),
    flag("circular", "", "Take each sequence for a circle; a region may cross its origin, as p:2600-100"),
    flag("skip_missing", "", "Pass over regions on sequences that the index lacks"),
]);

const ROWS: (&str, &[Flag]) = (
    "Output",
    &[
        flag("columns", "NAMES", "The columns of tsv and jsonl, as seq,start; or more, as +strand")
            .common(),
        flag("keep_empty", "", "Write a row for a region that has no result too"),
        flag("no_sequence", "", "Leave out the letters"),
    ],
);
const SAMPLES: (&str, &[Flag]) = (
    "Regions",
    &[flag("per_sample", "", "Make each sample one region: the sequences named SAMPLE#...")],
);
#[rustfmt::skip]
const COUNTS: (&str, &[Flag]) = ("Output", &[
    flag("count", "", "Write a row for each region, sequence or sample, with its count").common(),
    flag("window", "W", "Count in windows this wide; a hit belongs to those that hold its middle"),
    STEP,
    flag("shuffles", "N", "Compare each count with those of N copies that keep the dinucleotides"),
    flag("seed", "S", "What the copies are drawn from [default: 1]"),
]);
const STEP: Flag = flag("step", "S", "The distance between windows' starts [default: W]");
const SKIP_SIMPLE: Flag =
    flag("skip_simple", "", "Leave out simple repeats, such as ATATAT").common();
const WOBBLE: Flag = flag("wobble", "", "Let G pair with T or U");
const MIN_SPACER: Flag = flag("min_spacer", "G", "Leave out repeats with a shorter spacer");

#[rustfmt::skip]
impl FlagTable for Query {
    const FLAGS: &[(&str, &[Flag])] = &[REGIONS, ROWS, SAMPLES, ("Regions", &[
        flag("per_sequence", "", "Make each sequence a region"),
        flag("window", "W", "Cut each region, or each sequence, into windows this wide").common(),
        STEP,
    ]), ("Ranking", &[
        flag("k", "K", "Palindromes for each region, nested ones too, or \"all\" [default: 1]").short('k'),
        flag("maximal", "", "Count only the longest palindrome around each centre").common(),
        flag("disjoint", "", "Count only palindromes that overlap no higher-ranked one").common(),
        flag("prefix", "", "Count only palindromes that start where the region starts"),
        flag("suffix", "", "Count only palindromes that end where the region ends"),
        flag("min_length", "L", "Leave out palindromes shorter than this"),
        SKIP_SIMPLE,
    ])];
}

#[rustfmt::skip]
impl FlagTable for Find {
    const KIND: Kind = Kind::Find;
    const FLAGS: &[(&str, &[Flag])] = &[REGIONS, ROWS, SAMPLES, COUNTS, ("Repeats", &[
        flag("min_arm", "N", "The least length of each arm [default: 10]").common(),
        flag("max_spacer", "G", "The most symbols between the arms [default: 0, or 1 for mirror]").common(),
        MIN_SPACER,
        flag("max_mismatches", "M", "The most pairs of the arms that may fail to match [default: 0]").common(),
        WOBBLE,
        flag("iupac", "", "Let ambiguity codes pair, if some bases that they stand for do"),
        SKIP_SIMPLE,
        flag("k", "K", "Give only each region's K longest arms, or \"all\" in that order").short('k'),
    ])];
}

#[rustfmt::skip]
impl FlagTable for Align {
    const KIND: Kind = Kind::Align;
    const FLAGS: &[(&str, &[Flag])] = &[REGIONS, ROWS, SAMPLES, COUNTS, ("Repeats", &[
        flag("long", "", "Search from seeds for arms of any length; it may miss some").common(),
        flag("max_span", "N", "The most symbols in both arms and the spacer [default: 2000]").common(),
        flag("min_score", "S", "The least score of a hit [default: 50]").common(),
        flag("match", "S", "What a pair adds to the score [default: 3]"),
        flag("mismatch", "S", "What a mismatch takes from it [default: 4]"),
        flag("gap", "S", "What each unpaired symbol takes from it [default: 12]"),
        WOBBLE,
        flag("min_arm", "N", "Leave out hits with a shorter arm [default with --long: 1000]").common(),
        flag("min_identity", "P", "Leave out hits under this percentage [default with --long: 90]").common(),
        MIN_SPACER,
        flag("max_spacer", "G", "Leave out hits with a longer spacer, or \"any\" [default with --long: 500k]"),
        SKIP_SIMPLE,
        flag("k", "K", "Give only each region's K best, or \"all\" in that order").short('k'),
    ])];
}

impl FlagTable for Fetch {
    const KIND: Kind = Kind::Fetch;
    const FLAGS: &[(&str, &[Flag])] = &[REGIONS];
}
