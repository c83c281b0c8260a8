//! Circles, simple repeats, ambiguity codes and ranked hairpins.

use std::io::{BufRead, BufReader};

use crate::shell::{Shell, random_fasta};

const PLASMID: &str = ">p\nAGCAGTCCCCCCCCCGACTGCAAAA\n";

#[test]
fn a_hit_across_the_origin_in_each_format() {
    let shell = Shell::new();
    let query = |options: &str| {
        shell
            .pipe(
                ">p\nTTCCGCAAAAAAAAGCGGAA\n",
                &format!("query - --circular --no-header {options}"),
            )
            .rows()
    };
    assert_eq!(query(""), "p 15 26 12 1 * GCGGAATTCCGC\n");
    assert_eq!(query("p:18-3"), "p 18 23 6 1 p:18-23 GAATTC\n");
    assert_eq!(query("p:1-1 --flank 2"), "p 19 22 4 1 p:19-23 AATT\n");
    assert_eq!(query("-f bed"), "p 14 20 * 12 .\np 0 6 * 12 .\n");
    assert_eq!(
        query("--window 10 --step 8 -f bedgraph"),
        "p 0 10 2\np 8 18 2\np 16 20 8\np 0 6 8\n"
    );

    let find = |options: &str| {
        shell
            .pipe(
                PLASMID,
                &format!("find - --circular --min-arm 5 --max-spacer 5 --no-header {options}"),
            )
            .rows()
    };
    assert_eq!(find(""), "p 16 32 17 6 5 0 p:1-25 GACTGCAAAAAGCAGTC\n");
    assert_eq!(
        find("-f bed"),
        "p 15 21 p:1-25 17 . 15 21 0 1 6 0\np 1 7 p:1-25 17 . 1 7 0 1 6 0\n"
    );
    let cut_arm = shell.pipe(
        ">p\nCAGTCCCCCCCCCGACTGCAAAAAG\n",
        "find - --circular --min-arm 6 --max-spacer 5 -f bed",
    );
    assert_eq!(
        cut_arm.rows(),
        "p 13 25 p:1-25 17 . 13 25 0 2 6,1 0,11\np 0 5 p:1-25 17 . 0 5 0 1 5 0\n"
    );
    assert!(find("-f gff3").contains("repeat_unit 27 32"));
    assert!(find("-f pretty").contains("|||||| │ AAAAA"));
}

#[test]
fn a_circular_record_warns_only_without_the_option() {
    let shell = Shell::new();
    let genbank = "LOCUS       p 6 bp DNA circular\nORIGIN\n 1 ttcgaa\n//\n";
    assert!(shell.pipe(genbank, "query -").err.contains("--circular"));
    assert_eq!(shell.pipe(genbank, "query - --circular").err, "");
}

#[test]
fn the_best_hairpins_of_each_region() {
    let shell = Shell::new();
    let find = |options: &str| {
        shell.run(&format!("find sites.fa --min-arm 2 --max-spacer 5 --no-header {options}")).rows()
    };
    assert_eq!(
        find("-k 1 --keep-empty"),
        "a 3 8 6 3 0 0 a:1-10 GAATTC\nb . . 0 . . . b:1-6 .\nc 1 17 17 6 5 0 c:1-17 GACTGCAAAAAGCAGTC\n"
    );
    assert_eq!(find("b --keep-empty -f bed"), "b 0 0 b:1-6 0 . 0 0 0 1 0 0\n");
    assert_eq!(find("b --keep-empty -f gff3"), "# no repeat in b:1-6\n");
    assert_eq!(find("-k all").lines().count(), find("").lines().count());
}

#[test]
fn ambiguity_codes_pair_on_request() {
    let shell = Shell::new();
    for (site, rows) in [("RGATCY", 1), ("GTYRAC", 1), ("NGATCN", 0)] {
        let find = |options: &str| {
            shell
                .pipe(format!(">s\n{site}\n"), &format!("find - --min-arm 3 --no-header {options}"))
                .rows()
        };
        assert_eq!(find(""), "");
        assert_eq!(find("--iupac"), format!("s 1 6 6 3 0 0 s:1-6 {site}\n").repeat(rows));
        assert_eq!(find("--iupac -f pretty").matches("||| │").count(), rows);
    }
    for command in [
        "find - --iupac",
        "find - --skip-simple",
        "query - --skip-simple",
        "plot - -o - --skip-simple",
    ] {
        shell.pipe(">p\nMLEVELK\n", command).fails(2, "needs DNA or RNA");
    }
}

#[test]
fn simple_repeats_are_skipped_and_hinted_at_on_a_terminal() {
    let shell = Shell::new();
    shell.write("at.fa", format!(">s\n{}CCGACTGCATGCAGTCCC\n", "AT".repeat(20)));
    let best = "GACTGCATGCAGTC\n";
    assert!(shell.run("query at.fa --maximal --skip-simple").rows().ends_with(best));
    assert!(shell.run("find at.fa --min-arm 7 -k 1 --skip-simple").rows().ends_with(best));
    let picture = shell.run("plot at.fa -o - --skip-simple").rows();
    assert!(picture.contains("14 bp") && !picture.contains("40 bp"));
    assert_eq!(shell.run("query at.fa").err, "");
    #[cfg(target_os = "linux")]
    for (options, is_hinted) in [
        ("query at.fa -k 3", true),
        ("find at.fa", true),
        ("find at.fa --min-arm 7", false),
        ("query at.fa --skip-simple", false),
    ] {
        let shown = shell.script(&format!("script -qec \"$PALIDX {options}\" /dev/null")).rows();
        assert_eq!(shown.contains("--skip-simple leaves out"), is_hinted, "{options}: {shown}");
    }
}

#[test]
fn one_long_sequence_gives_the_same_rows_at_any_thread_count() {
    let shell = Shell::new();
    shell.write("big.fa", random_fasta("s", 1_500_000));
    let find = |threads: usize| {
        shell
            .run(&format!(
                "find big.fa s:1-9k s s:1-20k --min-arm 5 --max-spacer 150 -f gff3 -t {threads}"
            ))
            .rows()
    };
    let one = find(1);
    let ranks = one
        .lines()
        .filter_map(|row| row.split_once("ID=repeat2.")?.1.split_once(";length"))
        .map(|(rank, _)| rank.parse::<usize>().unwrap());
    assert!(
        ranks.clone().count() > 100_000 && ranks.zip(1..).all(|(rank, expected)| rank == expected)
    );
    assert!(one == find(5));
}

/// Its 100 million hits would not fit.
#[test]
#[cfg(target_os = "linux")]
fn the_first_rows_of_a_dense_search_come_in_little_memory() {
    let shell = Shell::new();
    shell.write("big.fa", random_fasta("s", 9_000_000));
    let mut child = shell
        .spawn("ulimit -v 500000; exec $PALIDX find big.fa --min-arm 3 --max-spacer 1000 -t 2");
    let rows = BufReader::new(child.stdout.take().unwrap()).lines().take(300_000).count();
    assert!(rows == 300_000 && child.wait().unwrap().success());
}
