//! Regions by the thousand: order, windows, warnings and pipes.

use std::fmt::Write;

use crate::shell::{Shell, random_fasta};

fn many_regions(shell: &Shell) {
    shell.write("big.fa", random_fasta("s", 200_000));
    let mut random = fastrand::Rng::with_seed(60);
    let mut bed = String::new();
    for number in 0..20_000 {
        let start = random.u64(..190_000);
        writeln!(bed, "s\t{start}\t{}\tr{number}", start + random.u64(..600)).unwrap();
    }
    shell.write("many.bed", bed);
}

#[test]
fn rows_keep_the_order_of_the_regions_at_any_thread_count() {
    let shell = Shell::new();
    many_regions(&shell);
    let rows = shell.run("query big.fa -R many.bed --keep-empty --no-header -t 3").rows();
    assert!(
        rows.lines()
            .map(|row| row.split(' ').nth(5).unwrap().to_owned())
            .eq((0..20_000).map(|number| format!("r{number}")))
    );
    for command in [
        "query big.fa -R many.bed -k 3 -f gff3",
        "find big.fa -R many.bed --min-arm 6 --max-spacer 9",
        "query big.fa s s s -k all",
    ] {
        let one = shell.run(&format!("{command} -t 1")).rows();
        assert!(
            one.len() > 100_000 && one == shell.run(&format!("{command} -t 7")).rows(),
            "{command}"
        );
    }
}

#[test]
fn a_bad_line_ends_the_output_just_after_the_rows_before_it() {
    let shell = Shell::new();
    many_regions(&shell);
    let good = shell.run("query big.fa -R many.bed");
    shell.write(
        "bad.bed",
        [shell.read("many.bed"), b"s\t9\t3\n".to_vec(), shell.read("many.bed")].concat(),
    );
    let bad = shell.run("query big.fa -R bad.bed -t 4");
    bad.fails(1, "bad.bed, line 20001");
    assert!(bad.out == good.out);
}

#[test]
fn empty_clipped_and_missing_regions() {
    let shell = Shell::new();
    let bed = "a 3 3\na 0 99\nb 0 6 poly\nb 50 60\nz 0 1\n";
    shell.pipe(bed, "query sites.fa -R -").fails(1, "stdin, line 5: no sequence is named \"z\"");
    assert_eq!(
        shell.pipe(bed, "query sites.fa -R - --skip-missing --no-header").rows(),
        "a 3 8 6 1 a:1-10 GAATTC\n"
    );

    let kept = shell.pipe(bed, "query sites.fa y -R - --skip-missing --keep-empty --no-header");
    assert_eq!(
        kept.rows(),
        "a . . 0 . a:4-3 .\na 3 8 6 1 a:1-10 GAATTC\nb . . 0 . poly .\nb . . 0 . b:51-60 .\n"
    );
    assert!(
        kept.err.lines().count() == 2
            && kept.err.contains("skipped 2 regions")
            && kept.err.contains("clipped 2 regions"),
        "{}",
        kept.err
    );
    assert_eq!(shell.run("query -q sites.fa a:1-99").err, "");
    assert!(shell.pipe("", "query sites.fa -R -").err.contains("has none"));
}

#[test]
fn sequences_and_windows() {
    let shell = Shell::new();
    let rows = |arguments: &str| {
        shell.run(&format!("query sites.fa --no-header --no-sequence {arguments}")).rows()
    };
    assert_eq!(rows("--per-sequence"), "a 3 8 6 1 a:1-10\nc 4 7 4 1 c:1-17\n");
    assert_eq!(
        rows("a --window 6 --step 4 --keep-empty"),
        "a 5 6 2 1 a:1-6\na 5 6 2 1 a:5-10\na . . 0 . a:9-10\n"
    );
    assert_eq!(
        rows("--window 10 -f bedgraph --keep-empty"),
        "a 0 10 6\nb 0 6 0\nc 0 10 4\nc 10 17 2\n"
    );
    assert_eq!(rows("-f bedgraph -k 3"), "a 0 10 6\nc 0 17 4\n");
}

#[test]
fn each_mode_flag_reaches_its_mode() {
    let shell = Shell::new();
    shell.write("paper.txt", "abababaabbaba\n");
    shell.run("build paper.txt -o index").rows();
    for (flags, expected) in [
        ("-k 5", "ababa baab aba bab aba"),
        ("-k 5 --maximal", "ababa baab aba aba bb"),
        ("-k all --disjoint", "ababa bb a"),
        ("-k all --prefix", "ababa aba a"),
        ("--suffix", "bb"),
        ("-k all --min-length 4", "ababa baab"),
        ("--min-length 6", ""),
    ] {
        let rows = shell.run(&format!("query index 3-10 --no-header {flags}")).rows();
        assert_eq!(
            rows.lines().map(|row| row.rsplit(' ').next().unwrap()).collect::<Vec<_>>().join(" "),
            expected,
            "{flags}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new();
    many_regions(&shell);
    for command in ["query big.fa -k all", "query big.fa -R many.bed", "find big.fa --min-arm 2"] {
        let mut child = shell.command(command).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{command}: {output:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn any_other_failed_write_is_an_error() {
    let shell = Shell::new();
    shell.run("build sites.fa -o index").rows();
    for command in [
        "query index",
        "query index --no-header",
        "find index",
        "info index",
        "plot index -o -",
        "man",
        "completions bash",
        "--help",
    ] {
        shell
            .script(&format!("$PALIDX {command} > /dev/full"))
            .fails(1, "standard output: cannot write");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_ranking_that_outgrows_the_memory_is_an_error() {
    let shell = Shell::new();
    shell.write("big.fa", random_fasta("s", 6_000_000));
    shell.run("build big.fa --pairing mirror -o index").rows();
    for mode in ["", "--maximal"] {
        let query =
            format!("ulimit -v 70000; $PALIDX query index -k all {mode} -f bed -t 1 > /dev/null");
        shell.script(&query).fails(1, "out of memory");
    }
}

#[test]
fn a_wide_region_without_a_hit_keeps_its_one_empty_row() {
    let shell = Shell::new();
    let flat = "A".repeat(4_000_000);
    shell.write("wide.fa", format!(">none\n{flat}\n>one\nCCCCCCCCCCGGGGGGGGGG{flat}\n"));
    let rows =
        shell.run("find wide.fa none one none --keep-empty --no-header --no-sequence").rows();
    let empty = "none . . 0 . . . none:1-4000000\n";
    assert_eq!(rows, format!("{empty}one 1 20 20 10 0 0 one:1-4000020\n{empty}"));
}

/// Plain lines are parsed in chunks, as if no other kind would come.
#[test]
fn an_odd_line_anywhere_in_a_long_file_changes_no_other_row() {
    let (shell, mut random) = (Shell::new(), fastrand::Rng::with_seed(211));
    shell.write("big.fa", random_fasta("s", 50_000));
    for one_in in [40, 3000, 30_000] {
        let (mut odd, mut notation) = (String::new(), String::new());
        for _ in 0..60_000 {
            let start = random.u32(..49_900);
            odd += &match (random.u32(..one_in), random.u8(..5)) {
                (0, 0) => format!("# a remark\ns\t{start}\t{}\n", start + 50),
                (0, 1) => format!("other\t1\t2\ns {start} {}\n", start + 50),
                (0, 2) => format!(
                    "seqnames\tstart\tend\ns\t{}\t{}\nchrom\tstart\tend\n",
                    start + 1,
                    start + 50
                ),
                (0, 3) => format!("s\t{start}\t{}\r", start + 50),
                _ => format!("s\t{start}\t{}\r\n", start + 50),
            };
            notation += &format!("s:{}-{}\n", start + 1, start + 50);
        }
        shell.write("odd", format!("{odd}s\t9\t1\n"));
        shell.write("notation", notation);
        let run =
            |file: &str| shell.run(&format!("query big.fa -R {file} --skip-missing -f gff3 -t 3"));
        let (found, lines) = (run("odd"), odd.replace("\r\n", "\n").matches(['\n', '\r']).count());
        assert!(found.out == run("notation").out);
        found.fails(1, &format!("line {}: the start 9", lines + 1));
    }
}
