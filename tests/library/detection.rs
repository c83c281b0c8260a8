//! Files that are not what a build wants, and texts that only look so.

use palidx::{Alphabet, BuildOptions, InputFormat};

use crate::sequence_files::{gzip, read, read_with, records, refused};

const SAM_ROW: &str = "r1\t0\tchr1\t5\t60\t6M\t*\t0\t0\tGAATTC\tIIIIII\n";
const VCF_ROW: &str = "chr1\t5\t12345\tGAATTC\tG\t.\t.\t.\n";

#[test]
fn other_formats_of_the_field_are_refused_by_name() {
    let sequences = "@SQ\tSN:chr1\tLN:14\n";
    let comments = "##contig=<ID=chr1>\n".repeat(9000);
    for (text, said) in [
        (format!("@HD\tVN:1.6\n{sequences}{SAM_ROW}"), &["SAM", "`samtools fasta "][..]),
        (sequences.repeat(9000) + SAM_ROW, &["SAM", "`samtools fasta "]),
        (SAM_ROW.into(), &["SAM", "`samtools fasta "]),
        (
            "CLUSTAL W (1.83) multiple sequence alignment\n\na  GAATTC\nb  GA-TTC\n".into(),
            &["Clustal", "seqret"],
        ),
        ("MUSCLE (3.8) multiple sequence alignment\n\na  GAATTC\n".into(), &["Clustal", "seqret"]),
        ("# STOCKHOLM 1.0\na GAATTC\n//\n".into(), &["Stockholm", "seqret"]),
        (" 2 6\nfirst     GAATTC\nsecond    GA-TTC\n".into(), &["PHYLIP", "seqret"]),
        ("2 6\nfirst_nameGAATTC\nsecondnameGA-TTC\n".into(), &["PHYLIP", "seqret"]),
        ("#nexus\nbegin data;\n".into(), &["NEXUS", "seqret"]),
        ("chr1\t4\t10\n".into(), &["BED", "read_regions"]),
        ("track name=x\nchrom\tstart\tend\nchr1\t4\t10\tsite\n".into(), &["BED", "read_regions"]),
        (format!("##fileformat=VCFv4.2\n{VCF_ROW}"), &["VCF", "read_regions"]),
        (comments + VCF_ROW, &["VCF", "read_regions"]),
        ("chr1\t14\t6\t60\t61\n".into(), &[".fai", "FASTA"]),
        (format!("@HD\tVN:1.0\n{sequences}"), &[".dict", "FASTA"]),
        (format!("{sequences}chr1\t5\t10\t+\tsite\n"), &["Picard", "read_regions"]),
    ] {
        refused(&text, said);
        refused(text.replace('\n', "\r\n"), said);
        refused(gzip(text.as_bytes()), said);
        let (forced, _) =
            read_with(BuildOptions::new().input_format(InputFormat::Text), "input", &text).unwrap();
        assert_eq!(forced.symbol_count(), text.len() as u64 - 1);
    }
    refused(gzip(b"BAM\x01\0\0\0\0"), &["BAM", "`samtools fasta input >"]);
    refused(b"CRAM\x03\0", &["CRAM", "samtools"]);
    refused(b"\x04\x22\x4d\x18\x64\x40", &["lz4", "`lz4 -dc input >"]);
    refused(b"\x5d\0\0\x80\0\xff", &["lzma", "xz -dc"]);
    refused([&[b'a'; 257][..], b"ustar\0"].concat(), &["tar"]);
}

#[test]
fn a_failed_download_is_no_genome() {
    let html = "<!DOCTYPE html>\n<html><body>\nNot here\n</body></html>\n";
    let json = "{\n  \"error\": \"API rate limit exceeded\"\n}\n";
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n";
    for content in [
        "Not Found",
        "404: Not Found",
        "NOT FOUND\n",
        "ERROR\n",
        "Resource temporarily unavailable\n",
        html,
        json,
        pointer,
    ] {
        for name in [
            "g.fa.gz", "g.fasta", "g.fq.gz", "g.gbk", "g.2bit", "g.gff3", "g.gfa", "g.dna", "g.bam",
        ] {
            for bytes in
                [content.into(), content.replace('\n', "\r\n").into(), gzip(content.as_bytes())]
            {
                let error = read_with(BuildOptions::new(), name, bytes).unwrap_err().to_string();
                assert!(error.contains("the download failed"), "{name}: {error}");
            }
        }
    }
    assert!(read_with(BuildOptions::new(), "genome.gz", html).is_err());
    for (name, content) in [
        ("page.html", html),
        ("page.html.gz", html),
        ("reply.json", json),
        ("stdin", json),
        ("note.txt", "Not Found"),
    ] {
        assert_eq!(
            read_with(BuildOptions::new(), name, content).unwrap().0.alphabet(),
            Alphabet::Text
        );
    }
}

#[test]
fn prose_is_still_text() {
    for text in [
        "H\tis for hydrogen\n",
        "3 14\nis not quite pi\n",
        "S\tand\tT follow R\n",
        "A multiple sequence alignment has gaps.\n",
        "[1] A note\n",
        "Errors abound\n",
    ] {
        assert_eq!(read(text).0.alphabet(), Alphabet::Text, "{text}");
    }
}

#[test]
fn a_bare_sequence_under_a_fasta_name_is_read() {
    for (content, letters) in [
        ("gaattcryk\n", "GAATTCRYK"),
        ("mlevelk*\n", "MLEVELK*"),
        ("1 mlevelkqpf mlev\n", "MLEVELKQPFMLEV"),
        ("GAA TTC\n", "GAATTC"),
    ] {
        assert_eq!(
            records(&read_with(BuildOptions::new(), "s.fa", content).unwrap().0),
            format!(">s\n{letters}\n")
        );
    }
}

#[test]
fn bare_residues_stand_for_a_sequence_file_and_prose_does_not() {
    let stand_in = |content: &str| {
        read_with(BuildOptions::new().sequence_formats_only(true), "stdin", content)
    };
    for bare in ["GAATTC", "MLEVELK"] {
        assert_eq!(records(&stand_in(bare).unwrap().0), format!(">stdin\n{bare}\n"));
    }
    for prose in ["racecar", "NOT FOUND", "DEAR READER", "a bad day"] {
        assert!(stand_in(prose).is_err(), "{prose}");
    }
}

#[test]
fn fasta_may_have_the_mark_of_tar_in_a_header() {
    let fasta = format!(">a {}ustard\nGAATTC\n", "m".repeat(254));
    assert_eq!(&fasta[257..262], "ustar");
    assert_eq!(records(&read(fasta).0), ">a\nGAATTC\n");
}
