//! `align` in each format.

use crate::shell::{Shell, random_fasta};

const HAIRPIN: &str = "GATCCGTAGCTTAGGCATCGTACGGATTTTTCCGTACGATGCCAAGCTACGGATC";

fn align(options: &str) -> String {
    let shell = Shell::new();
    shell.write("s.fa", format!(">s\n{HAIRPIN}\n>none\nACGT\n"));
    shell.pipe("s 0 55 g 0 -\n", &format!("align s.fa {options}")).rows()
}

#[test]
fn a_bulge_in_each_format() {
    assert_eq!(
        align("--keep-empty"),
        "#seq start end left_arm right_arm spacer score identity region cigar\n\
         s 1 55 26 25 4 63 96.15 s:1-55 12=1I13=\n\
         none . . . . . 0 . none:1-4 .\n"
    );
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&align("-f jsonl")).unwrap(),
        serde_json::json!({"seq": "s", "start": 1, "end": 55, "left_arm": 26, "right_arm": 25, "spacer": 4, "score": 63, "identity": 96.15, "region": "s:1-55", "cigar": "12=1I13="})
    );
    assert_eq!(align("-f bed"), "s 0 55 s:1-55 63 . 0 55 0 2 26,25 0,30\n");
    assert_eq!(align("-f bedpe"), "s 0 26 s 30 55 s:1-55 63 + -\n");
    assert_eq!(
        align("-f fasta"),
        format!(">s:1-26\n{}\n>s:31-55\n{}\n", &HAIRPIN[..26], &HAIRPIN[30..])
    );
    assert_eq!(
        align("-f gff3 --no-header"),
        "s palidx inverted_repeat 1 55 63 . . ID=repeat1.1;length=55;left_arm=26;right_arm=25;spacer=4;identity=96.15;cigar=12%3D1I13%3D;region=s:1-55\n\
         s palidx repeat_unit 1 26 . . . ID=repeat1.1.left;Parent=repeat1.1\n\
         s palidx repeat_unit 31 55 . . . ID=repeat1.1.right;Parent=repeat1.1\n"
    );
    let drawn = align("-f pretty");
    assert!(drawn.contains(" 1 GATCCGTAGCTTAGGCATCGTACGGA─╮\n         |||||||||||| ||||||||||||| │ TTTT\n      55 CTAGGCATCGAA-CCGTAGCATGCCT─╯"), "{drawn}");
}

#[test]
fn the_minus_strand_keeps_forward_arms_and_turns_the_letters() {
    assert_eq!(align("-R - -s --no-header"), "s 1 55 26 25 4 63 96.15 g 12=1I13= -\n");
    assert!(align("-R - -s -f fasta").starts_with(">s:1-26/rc\nTCCGTACG"));
    assert!(align("-R - -s -f pretty").contains("55 GATCCGTAGCTT-GGCATCGTACGGA─╮"));
}

#[test]
fn filters_and_scores_reach_the_search() {
    for (options, rows) in [
        ("--min-arm 25 --min-identity 96", 1),
        ("--min-arm 26", 0),
        ("--min-identity 96.2%", 0),
        ("--max-span 45", 0),
        ("--min-score 64", 0),
        ("--min-score 64 --gap 11", 1),
        ("--min-score 88 --match 4 -k 1", 1),
    ] {
        assert_eq!(align(&format!("--no-header {options}")).lines().count(), rows, "{options}");
    }
}

#[test]
fn an_arm_across_the_origin_is_cut_where_a_format_needs_that() {
    let shell = Shell::new();
    let circle = format!(">p\n{}CCCCCCCCCC{}\n", &HAIRPIN[40..], &HAIRPIN[..40]);
    let align = |format: &str| {
        shell.pipe(&circle, &format!("align - --circular --no-header -f {format}")).rows()
    };
    assert_eq!(align("tsv"), "p 26 80 26 25 4 63 96.15 p:1-65 12=1I13=\n");
    assert_eq!(align("bedpe"), "p 25 51 p 55 65 p:1-65 63 + -\np 25 51 p 0 15 p:1-65 63 + -\n");
    assert!(align("fasta").ends_with(&format!(">p:56-80\n{}\n", &HAIRPIN[30..])));
}

#[test]
#[cfg(target_os = "linux")]
fn a_drawing_is_wrapped_to_the_terminal() {
    let shell = Shell::new();
    shell.write("at.fa", format!(">s\n{}\n", "AT".repeat(200)));
    for columns in [50, 120] {
        let line = format!(
            "NO_COLOR=1 COLUMNS= script -qec \"stty rows 24 cols {columns}; $PALIDX -q align at.fa\" /dev/null"
        );
        let drawn = shell.script(&line).rows();
        let widest = drawn
            .lines()
            .filter(|line| line.contains('|'))
            .map(|line| line.trim_end().chars().count())
            .max();
        assert!(
            drawn.matches('|').count() == 200
                && (columns - 20..=columns).contains(&widest.unwrap()),
            "{drawn}"
        );
    }
}

#[test]
fn fasta_is_wrapped_and_text_is_escaped() {
    let shell = Shell::new();
    for (pairs, lines) in [(30, &[60][..]), (31, &[60, 2]), (90, &[60, 60, 60])] {
        let fasta = shell.pipe(format!(">s\n{}\n", "AT".repeat(pairs)), "query - -f fasta").rows();
        assert!(fasta.starts_with(&format!(">s:1-{}\n", 2 * pairs)) && fasta.ends_with("AT\n"));
        assert!(fasta.lines().skip(1).eq(lines.iter().map(|&width| "AT".repeat(width / 2))));
    }
    assert_eq!(
        shell.pipe(">\n>\nx", "query - --input-format text -f fasta").rows(),
        ">stdin:1-3\n\\>\\n>\n"
    );
}

#[test]
fn long_arms_are_found_from_seeds_and_a_cap_warns_once() {
    let shell = Shell::new();
    let arm: String = random_fasta("arm", 1500).lines().skip(1).collect();
    let other: String =
        arm.chars().rev().map(|base| b"TGCA"["ACGT".find(base).unwrap()] as char).collect();
    shell.write("s.fa", format!(">s\n{arm}{}{}\n", "A".repeat(3000), other.to_lowercase()));
    let long = |options: &str| shell.run(&format!("align --long s.fa --no-header {options}"));
    assert_eq!(
        long("--max-spacer any").rows(),
        "s 1 6000 1500 1500 3000 4500 100.00 s:1-6000 1500=\n"
    );
    assert_eq!(
        long("--circular -k 1").rows(),
        "s 4501 7500 1500 1500 0 4500 100.00 s:1-6000 1500=\n"
    );
    assert_eq!(long("--max-spacer 2k").rows() + &long("--min-arm 2k").rows(), "");
    long("--gap 3").fails(2, "--long");
    long("--min-arm 50").fails(2, "--min-arm 50");
    assert_eq!(long("--min-spacer 5k").rows(), "");
    shell.run("align s.fa --min-spacer 6 --max-spacer 5").fails(2, "--max-spacer 5");

    let array = format!("{}{}", arm[..100].repeat(100), other[1400..].repeat(100));
    let run = shell.pipe(format!(">a\n{array}\n>b\n{array}\n"), "align --long -");
    assert_eq!(run.err.matches("warning").count(), 1, "{}", run.err);
}
