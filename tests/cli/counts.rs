//! Counts, and the options that choose their regions.

use crate::shell::Shell;

const GENOME: &str = ">A#1\nGAATTCAAGGATCCAANNNNAAAA\n>A#2\nNNNN\n>B#1\nTTCAAAAGAA\n";

fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("g.fa", GENOME);
    shell
}

#[test]
fn every_region_window_and_sample_gets_a_row() {
    let shell = shell();
    let count = |options: &str| shell.run(&format!("find g.fa --min-arm 3 --count {options}"));
    assert_eq!(
        count("").rows(),
        "#seq start end region bases count per_kb\nA#1 1 24 A#1:1-24 20 2 100.0000\n\
         A#2 1 4 A#2:1-4 0 0 .\nB#1 1 10 B#1:1-10 10 0 0.0000\n"
    );
    assert_eq!(
        count("--per-sample --circular --no-header --columns +sample").rows(),
        ". . . A 20 2 100.0000 A\n. . . B 10 1 100.0000 B\n"
    );
    assert_eq!(
        count("A#1:1-14 --window 11 --no-header").rows(),
        "A#1 1 11 A#1:1-11 11 1 90.9091\nA#1 12 14 A#1:12-14 3 1 333.3333\n"
    );
    assert_eq!(
        count("A#2 --shuffles 2 -f jsonl").rows(),
        "{\"seq\":\"A#2\",\"start\":1,\"end\":4,\"region\":\"A#2:1-4\",\"bases\":0,\"count\":0,\
         \"per_kb\":null,\"expected\":0.0000,\"sd\":0.0000,\"p_high\":1.0,\"p_low\":1.0}\n"
    );
    let track = count("A#1 --window 12 -f bedgraph");
    assert_eq!((track.rows().as_str(), track.err.as_str()), ("A#1 0 12 2\nA#1 12 24 0\n", ""));
    for overlapping in ["A#1 --window 12 --step 6", "B#1 --window 7 --circular"] {
        assert!(count(&format!("{overlapping} -f bedgraph")).err.contains("overlap"));
    }
    let chart = count("A#1 --window 10 -f pretty").rows();
    let bars: Vec<usize> = chart.lines().map(|line| line.matches('█').count()).collect();
    assert_eq!(bars, [0, 24, 40, 0], "{chart}");

    shell.write("counts.tsv", count("A#1 --window 12").out);
    assert_eq!(shell.run("fetch g.fa -R counts.tsv").rows().lines().nth(1), Some("GAATTCAAGGAT"));
}

#[test]
fn options_that_do_not_go_with_counts_are_refused() {
    let shell = shell();
    for (options, said) in [
        ("--count -k 1", "-k"),
        ("--window 5", "--count"),
        ("--shuffles 5", "--count"),
        ("--count --seed 5", "--shuffles"),
        ("--count --shuffles 0", "1 or more"),
        ("--count --shuffles 5 --window 4 --step 2", "--step must be the window"),
        ("--count -f bed", "use -f tsv"),
        ("--count --columns cigar", "choose from seq, start, end, region, strand, sample, bases"),
        ("--count --per-sample --window 5", "--per-sample"),
        ("A#1 --upstream 3 --downstream 3", "--downstream"),
        ("--upstream 3", "--upstream needs regions"),
    ] {
        shell.run(&format!("align g.fa {options}")).fails(2, said);
    }
}

#[test]
fn a_regions_chance_does_not_depend_on_the_other_regions() {
    let shell = Shell::new();
    shell.write("r.fa", crate::shell::random_fasta("r", 3000));
    let chance = |regions: &str| {
        shell
            .run(&format!("find r.fa --min-arm 4 --count --shuffles 999 --no-header {regions}"))
            .rows()
    };
    assert_eq!(chance("r:1-900 r:901-3000 -t 3"), chance("r:1-900 -t 1") + &chance("r:901-3000"));
    assert_ne!(chance("r:1-900"), chance("r:1-900 --seed 0"));
}

#[test]
fn upstream_and_downstream_follow_the_strand_and_stop_at_the_ends() {
    let shell = Shell::new();
    shell.write("s.fa", ">s\nAACCGGTTAC\n");
    shell.write("genes.bed", "s\t1\t4\tp\t0\t+\ns\t5\t8\tm\t0\t-\n");
    let places = |options: &str| {
        let rows = shell.run(&format!("fetch s.fa -R genes.bed {options}")).rows();
        rows.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(places("--upstream 3"), ">s:1-1 p A >s:9-10/rc m GT");
    assert_eq!(places("--downstream 3"), ">s:5-7 p GGT >s:3-5/rc m CGG");
    assert_eq!(places("--downstream 3 --flank 1"), ">s:4-8 p CGGTT >s:2-6/rc m CCGGT");
    assert_eq!(places("--upstream 3 --circular"), ">s:9-11 p ACA >s:9-11/rc m TGT");
    assert_eq!(
        places("--downstream 99 --circular"),
        ">s:5-14 p GGTTACAACC >s:6-15/rc m CGGTTGTAAC"
    );
    let none = shell.run("find s.fa s:1-4 --upstream 5 --count --columns bases,count,per_kb");
    assert_eq!(none.rows(), "#bases count per_kb\n0 0 .\n");
}

#[test]
fn regions_may_use_aliases_from_any_table_of_names() {
    let shell = Shell::new();
    shell.write("g.fa", ">NC_1.1\nGAATTC\n>NT_7.1\nGGCC\n>2\nATAT\n");
    let named = |table: &str, regions: &str| {
        shell.write("names.txt", table);
        shell.pipe(regions, "query g.fa --aliases names.txt -R - --no-header --columns seq,length")
    };
    for table in [
        "# ucsc\tassembly\tgenbank\trefseq\nchr1\t1\t\tNC_1.1\nchr1_r\t\tKI7.1\tNT_7.1\nchr9\t9\t\t\n",
        "1\tchr1\tassembly,ensembl\nNC_1.1\tchr1\trefseq\nNT_7.1\tchr1_r\trefseq\n",
        "# Assembly name:  x\r\n\
         1\tassembled-molecule\t1\tChromosome\tCM1.1\t=\tNC_1.1\tPrimary Assembly\t6\tchr1\r\n\
         CTG7\tunlocalized-scaffold\t1\tChromosome\tna\t<>\tNT_7.1\tPrimary Assembly\t4\tchr1_r\r\n",
        "\u{feff}old,new,other\nchr1,NC_1.1,1\n\"chr1_r\",NT_7.1\n",
        "NC_1.1  chr1\n1 NC_1.1\n\nNT_7.1 chr1_r\n",
    ] {
        for regions in
            ["chr1\t0\t6\n1\t1\t5\nchr1_r\t0\t4\n2\t0\t2\n", "chr1\n1:2-5\n{chr1_r}\n2:1-2\n"]
        {
            assert_eq!(
                named(table, regions).rows(),
                "NC_1.1 6\nNC_1.1 4\nNT_7.1 4\n2 2\n",
                "{table}"
            );
        }
        named(table, "na").fails(1, "no sequence is named \"na\"");
    }
    let clashing = "NC_1.1\tx\ty\nNT_7.1\tx\n2\tNT_7.1\n";
    assert_eq!(named(clashing, "y\n2\nNT_7.1\n").rows(), "NC_1.1 6\n2 4\nNT_7.1 4\n");
    for regions in ["x", "x:1-2", "x\t0\t2\n", "y\t0\t2\ny\t0\t2\nx\t0\t2\n", "x 0 2"] {
        named(clashing, regions)
            .fails(1, "alias of both \"NC_1.1\" and \"NT_7.1\" (names.txt, line 2)");
    }
    shell.run("fetch g.fa x --aliases names.txt --skip-missing").fails(1, "alias of both");
    assert_eq!(shell.run("fetch g.fa y:1-2 --aliases names.txt").rows(), ">NC_1.1:1-2\nGA\n");
    shell.run("query g.fa y --aliases names.txt -o names.txt").fails(1, "-o would destroy it");
}
