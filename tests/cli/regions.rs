//! Features, flanks and strands.

use crate::shell::Shell;

const GENES: &str = "a\t.\tgene\t5\t6\t.\t-\t.\tID=g\na\t.\tCDS\t1\t2\t.\t+\t0\tID=c\n";

#[test]
fn features_flanks_and_numbering() {
    let shell = Shell::new();
    let query = |regions: &str, options: &str| {
        shell.pipe(regions, &format!("query sites.fa -R - --no-header {options}"))
    };
    assert_eq!(query(GENES, "--feature gene").rows(), "a 5 6 2 1 g AT\n");
    assert_eq!(query(GENES, "--feature gene --flank 1").rows(), "a 4 7 4 1 g AATT\n");
    let wide = query("a\t5\t.\tAT\tA\t.\t.\t.\n", "--flank 1k");
    assert_eq!((wide.rows().as_str(), wide.err.as_str()), ("a 3 8 6 1 a:1-10 GAATTC\n", ""));
    assert_eq!(query("a\t3\t8\n", "--one-based").rows(), "a 3 8 6 1 a:3-8 GAATTC\n");
    assert_eq!(
        query("seqnames\tstart\tend\na\t2\t8\n", "--zero-based").rows(),
        "a 3 8 6 1 a:3-8 GAATTC\n"
    );
    query("", "--one-based --zero-based").fails(2, "cannot be used with");
    shell.run("query sites.fa --feature gene").fails(2, "--regions-file");
}

#[test]
fn every_format_of_ours_reads_back_as_the_same_regions() {
    let shell = Shell::new();
    for format in ["tsv", "bed", "gff3"] {
        let hits = shell.run(&format!("query sites.fa --per-sequence -f {format}")).out;
        let again = shell.pipe(hits, "query sites.fa -R - -f bedgraph");
        assert_eq!((again.rows().as_str(), again.err.as_str()), ("a 2 8 6\nc 3 7 4\n", ""));
    }
}

#[test]
fn a_minus_region_is_searched_as_its_reverse_complement_on_request() {
    let shell = Shell::new();
    shell.write("s.fa", ">s\nTTTTGCGCAAAATTTTCCCCGCGCTTTT\n");
    let find = |options: &str| {
        let search = "find s.fa -R - --wobble --min-arm 8 --min-spacer 3 --max-spacer 4";
        shell.pipe("s\t0\t28\tg\t0\t-\n", &format!("{search} {options}"))
    };
    assert!(find("").err.contains("--stranded"));
    assert_eq!(find("-s").err, "");
    assert_eq!(
        find("-s").rows(),
        "#seq start end length arm spacer mismatches region sequence strand\n\
         s 5 24 20 8 4 0 g GCGCGGGGAAAATTTTGCGC -\n"
    );
    assert!(find("-s -f bed").rows().starts_with("s 4 24 g 20 - "));
    assert_eq!(find("-s -f gff3").rows().matches(" . - . ").count(), 3);
    assert!(find("-s -f jsonl").rows().ends_with(",\"strand\":\"-\"}\n"));
    let drawn = find("-s -f pretty").rows();
    assert!(
        drawn.contains("5' GCGCGGGG─╮\n         ||||:::: │ AAAA\n      3' CGCGTTTT"),
        "{drawn}"
    );

    let edge = |mode: &str| {
        shell.pipe("a 2 10 g 0 -\n", &format!("query sites.fa -R - -s --no-header {mode}")).rows()
    };
    assert_eq!(
        (edge("--suffix").as_str(), edge("--prefix").as_str()),
        ("a 3 8 6 1 g GAATTC -\n", "")
    );
    shell.pipe(">p\nMLEVELK\n", "query - -s").fails(2, "--stranded");
}

#[test]
fn a_bedgraph_has_no_row_of_no_width_and_warns_of_overlaps() {
    let shell = Shell::new();
    let track = |options: &str| {
        shell.pipe(
            "a 3 3\na 0 4\na 4 8\nb 9 12\n",
            &format!("query sites.fa -f bedgraph --keep-empty {options}"),
        )
    };
    assert_eq!(track("-R -").rows(), "a 0 4 0\na 4 8 2\n");
    for (options, overlaps) in [
        ("-R -", false),
        ("--window 4", false),
        ("--window 4 --step 3", true),
        ("-R - --flank 1", true),
    ] {
        assert_eq!(track(options).err.contains("overlap"), overlaps, "{options}");
    }
}

#[test]
fn every_length_takes_a_suffix() {
    let shell = Shell::new();
    for (short, long) in [
        (
            "find sites.fa --min-arm 0.005k --max-spacer 1k --min-spacer 0k",
            "find sites.fa --min-arm 5 --max-spacer 1000",
        ),
        ("query sites.fa -k all --min-length 0.006k", "query sites.fa"),
    ] {
        assert_eq!(shell.run(short).rows(), shell.run(long).rows());
    }
}
