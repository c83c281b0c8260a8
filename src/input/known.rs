//! Every format that palidx knows: how it starts, what its files are called, and what to do with it.

use self::Action::{Ask, Convert, Page, Read, Refuse};
use self::Signature::{Magic, Mark, Test};
use super::formats::{fasta, fastq, foreign, genbank, gfa, gff3, pir, snapgene, two_bit};
use super::head::Head;
use super::options::InputFormat;

pub(super) struct Known {
    pub name: &'static str,
    pub signature: Signature,
    pub extensions: &'static [&'static str],
    pub action: Action,
}

pub(super) enum Signature {
    /// The file starts with one of these.
    Magic(&'static [&'static [u8]]),
    /// Its first line, or a comment above that, starts with this.
    Mark(&'static str),
    Test(fn(&Head<'_>) -> bool),
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    Read(InputFormat),
    /// Refuse it, and give this command, in which `{}` is the file.
    Convert(&'static str),
    /// Refuse it, with this remedy.
    Refuse(&'static str),
    /// Refuse it until its format is named, as this says.
    Ask(&'static str),
    /// It is text under its own name. Under a sequence file's, it is a failed download.
    Page,
}

impl Known {
    pub fn starts(&self, head: &Head<'_>) -> bool {
        match self.signature {
            Magic(starts) => starts.iter().any(|start| head.bytes.starts_with(start)),
            Mark(mark) => head.is_marked(mark),
            Test(test) => test(head),
        }
    }
}

const fn known(
    name: &'static str,
    signature: Signature,
    extensions: &'static [&'static str],
    action: Action,
) -> Known {
    Known { name, signature, extensions, action }
}

const AS_REGIONS: Action = Refuse(
    "it has no sequence, so index the genome's FASTA, and give this file to `Index::read_regions`",
);
const ITS_FASTA: Action = Refuse("it has no sequence, so index the FASTA that it describes");
const NO_SEQUENCE: Action = Refuse("it has no sequence, so index the genome's FASTA");
const EXPORT: Action = Refuse("export its sequences as FASTA or FASTQ first");
const SAMTOOLS: Action = Convert("samtools fasta {}");
const FASTA_EXTENSIONS: &[&str] =
    &["fa", "fasta", "fna", "faa", "ffn", "frn", "fas", "fsa", "mfa", "afa", "pep", "dna"];

/// Whether an extension, in lower case, is that of a file that may be read.
pub(super) fn is_sequence_extension(extension: &str) -> bool {
    let mut read = KNOWN.iter().filter(|known| matches!(known.action, Read(_)));
    matches!(extension, "txt" | "seq") || read.any(|known| known.extensions.contains(&extension))
}

/// The first that matches wins, so exact signatures come before loose ones.
#[rustfmt::skip]
pub(super) const KNOWN: &[Known] = &[
    known("2bit", Test(two_bit::starts), &["2bit"], Read(InputFormat::TwoBit)),
    known("SnapGene", Test(snapgene::starts), &[], Read(InputFormat::SnapGene)),
    known("BAM", Magic(&[b"BAM\x01"]), &["bam"], SAMTOOLS),
    known("CRAM", Magic(&[b"CRAM\x02", b"CRAM\x03", b"CRAM\x04"]), &["cram"], SAMTOOLS),
    known("an ABI trace", Magic(&[b"ABIF\0"]), &["ab1"], Convert("seqret -auto -stdout abi::{}")),
    known("lz4", Magic(&[b"\x04\x22\x4d\x18", b"\x02\x21\x4c\x18"]), &["lz4"], Convert("lz4 -dc {}")),
    known("lzma", Magic(&[b"\x5d\0\0"]), &["lzma"], Convert("xz -dc --format=lzma {}")),
    known("lzip", Magic(&[b"LZIP\x01"]), &["lz"], Convert("lzip -dc {}")),
    known("Unix compress", Magic(&[b"\x1f\x9d"]), &[], Convert("gzip -dc {}")),
    known("a zip archive or an office document", Magic(&[b"PK\x03\x04"]), &["zip"], Refuse("unpack or export the sequences first")),
    known("a 7z or rar archive", Magic(&[b"7z\xbc\xaf", b"Rar!\x1a"]), &["7z", "rar"], Refuse("unpack the sequences first")),
    known("a tar archive", Test(foreign::is_tar), &["tar", "tgz"], Refuse("unpack the sequences first")),
    known("an SRA archive", Magic(&[b"NCBI.sra"]), &["sra"], EXPORT),
    known("raw signal from a sequencer", Magic(&[b"\x89HDF", b"\x8bPOD", b".sff\0"]), &["fast5", "pod5"], EXPORT),
    known("a rich-text, Word or PDF document", Magic(&[b"{\\rtf", b"\xd0\xcf\x11\xe0", b"%PDF-"]), &[], Refuse("save it as plain text first")),
    known("BCF", Magic(&[b"BCF\x02"]), &["bcf"], NO_SEQUENCE),
    known("bigWig or bigBed", Magic(&[b"\x26\xfc\x8f\x88", b"\xeb\xf2\x89\x87"]), &[], NO_SEQUENCE),
    known("like an index that is damaged, or was copied as text", Test(foreign::is_damaged_index), &[], Refuse("copy it again or rebuild it")),
    known("binary data", Test(|head| head.bytes.contains(&0)), &[], Ask("to index it as it is, pass `input_format(Bytes)`")),

    known("a Git LFS pointer", Mark("version https://git-lfs"), &[], Refuse("the download failed to bring the file itself, so fetch it with Git LFS")),
    known("a web page or XML", Test(foreign::is_markup), &["html", "htm", "xml"], Page),
    known("JSON", Test(foreign::is_json), &["json"], Page),
    known("a server's message", Test(foreign::is_status_message), &["txt"], Page),

    known("a sequence dictionary (.dict)", Test(foreign::is_dictionary), &[], ITS_FASTA),
    known("a Picard interval list", Test(foreign::is_interval_list), &["interval_list"], AS_REGIONS),
    known("SAM", Test(foreign::is_sam), &["sam"], SAMTOOLS),
    known("VCF", Test(foreign::is_vcf), &["vcf"], AS_REGIONS),
    known("a Stockholm alignment", Mark("# STOCKHOLM"), &["sto", "stk"], Convert("seqret -auto -stdout stockholm::{}")),
    known("a NEXUS alignment", Mark("#NEXUS"), &["nex", "nexus"], Convert("seqret -auto -stdout nexus::{}")),
    known("a MEGA alignment", Mark("#MEGA"), &["meg"], Convert("seqret -auto -stdout mega::{}")),
    known("a MAF alignment", Mark("##maf"), &[], EXPORT),

    known("PIR", Test(pir::starts), &["pir", "nbrf"], Read(InputFormat::Pir)),
    known("GFF3", Test(gff3::starts), &["gff", "gff3", "gtf"], Read(InputFormat::Gff3)),
    known("GenBank or EMBL", Test(genbank::starts), &["gb", "gbk", "gbff", "embl"], Read(InputFormat::Genbank)),
    known("FASTA", Test(fasta::starts), FASTA_EXTENSIONS, Read(InputFormat::Fasta)),
    known("FASTQ", Test(fastq::starts), &["fq", "fastq"], Read(InputFormat::Fastq)),
    known("GFA", Test(gfa::starts), &["gfa"], Read(InputFormat::Gfa)),

    known("a Clustal alignment", Test(foreign::is_clustal), &["aln"], Convert("seqret -auto -stdout clustal::{}")),
    known("a PHYLIP alignment", Test(foreign::is_phylip), &["phy"], Convert("seqret -auto -stdout {}")),
    known("an MSF alignment", Test(foreign::is_msf), &["msf"], Convert("seqret -auto -stdout msf::{}")),
    known("a GCG sequence", Test(foreign::is_gcg), &[], Convert("seqret -auto -stdout gcg::{}")),
    known("a FASTA index (.fai)", Test(foreign::is_fai), &["fai"], ITS_FASTA),
    known("BED, or a table like it", Test(foreign::is_bed), &["bed"], AS_REGIONS),
    known("a list of files", Test(foreign::is_list_of_files), &[], Ask("pass `SampleList` or, to index it as text, pass `input_format(Text)`")),
];
