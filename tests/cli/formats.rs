//! The bytes of each output format.

use serde_json::{Value, json};

use crate::shell::Shell;

const FIND: &str = "find sites.fa --min-arm 5 --max-spacer 5";

#[test]
fn query_in_each_format() {
    let shell = Shell::new();
    let query = |flags: &str| shell.run(&format!("query sites.fa a b --keep-empty {flags}")).rows();
    assert_eq!(
        query(""),
        "#seq start end length rank region sequence\na 3 8 6 1 a:1-10 GAATTC\nb . . 0 . b:1-6 .\n"
    );
    assert_eq!(
        query("--no-sequence"),
        "#seq start end length rank region\na 3 8 6 1 a:1-10\nb . . 0 . b:1-6\n"
    );
    assert_eq!(query("-f bed"), "a 2 8 a:1-10 6 .\nb 0 0 b:1-6 0 .\n");
    assert_eq!(query("-f bedgraph"), "a 0 10 6\nb 0 6 0\n");
    assert_eq!(
        query("-f gff3"),
        "##gff-version 3\n\
         a palidx inverted_repeat 3 8 . . . ID=palindrome1.1;length=6;rank=1;region=a:1-10\n\
         # no palindrome in b:1-6\n"
    );
    let objects: Vec<Value> =
        query("-f jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        objects,
        [
            json!({"seq": "a", "start": 3, "end": 8, "length": 6, "rank": 1, "region": "a:1-10", "sequence": "GAATTC"}),
            json!({"seq": "b", "start": null, "end": null, "length": 0, "rank": null, "region": "b:1-6", "sequence": null}),
        ]
    );
    assert_eq!(query("-o out.tsv"), "");
    assert_eq!(String::from_utf8(shell.read("out.tsv")).unwrap().replace('\t', " "), query(""));
}

#[test]
fn find_in_each_format() {
    let shell = Shell::new();
    let find = |flags: &str| shell.run(&format!("{FIND} {flags}")).rows();
    assert_eq!(
        find(""),
        "#seq start end length arm spacer mismatches region sequence\n\
         c 1 17 17 6 5 0 c:1-17 GACTGCAAAAAGCAGTC\n"
    );
    assert_eq!(find("-f bed"), "c 0 17 c:1-17 17 . 0 17 0 2 6,6 0,11\n");
    assert_eq!(
        serde_json::from_str::<Value>(&find("-f jsonl --no-sequence")).unwrap(),
        json!({"seq": "c", "start": 1, "end": 17, "length": 17, "arm": 6, "spacer": 5, "mismatches": 0, "region": "c:1-17"})
    );
    assert_eq!(
        find("-f gff3 --no-header"),
        "c palidx inverted_repeat 1 17 . . . ID=repeat3.1;length=17;arm=6;spacer=5;mismatches=0;region=c:1-17\n\
         c palidx repeat_unit 1 6 . . . ID=repeat3.1.left;Parent=repeat3.1\n\
         c palidx repeat_unit 12 17 . . . ID=repeat3.1.right;Parent=repeat3.1\n"
    );
}

#[test]
fn the_terminal_view_draws_pairs_wobbles_and_mismatches() {
    let shell = Shell::new();
    let drawn = shell
        .pipe(
            ">s\nGGGCACAAAAGAGTCC\n",
            "find - --min-arm 6 --max-spacer 4 --max-mismatches 1 --wobble -f pretty",
        )
        .rows();
    assert!(drawn.contains("arm 6, spacer 4, 1 mismatch\n      5' GGGCAC─╮\n         ||:|x| │ AAAA\n      3' CCTGAG─╯\n"), "{drawn}");

    let long = format!(">s\n{}{}{}\n", "AC".repeat(400), "N".repeat(90), "GT".repeat(400));
    let drawn = shell.pipe(long, "find - --min-arm 800 --max-spacer 90 -f pretty").rows();
    assert!(drawn.contains('…') && drawn.lines().all(|line| line.chars().count() <= 80), "{drawn}");
}

#[test]
fn a_bed_score_is_capped_and_mirror_repeats_have_their_own_type() {
    let shell = Shell::new();
    assert_eq!(
        shell.pipe(format!(">s\n{}\n", "AT".repeat(600)), "query - -f bed").rows(),
        "s 0 1200 * 1000 .\n"
    );
    shell.run("build sites.fa --pairing mirror -o index").rows();
    assert!(shell.run("query index -f gff3").rows().contains(" repeat_region "));
}

#[test]
fn users_text_stays_text() {
    let shell = Shell::new();
    let text = "=\t\\\u{1b}\"\n\u{9b}\u{202e}語\u{202e}\u{9b}\n\"\u{1b}\\\t=";
    shell.write("@a;b%.txt", text);
    shell.run("build @a;b%.txt -o index").rows();
    let query = |format: &str| {
        shell
            .pipe(
                "@a;b%\t0\t99\t+x=1,\u{7}\n",
                &format!("query index -R - --no-header -f {format}"),
            )
            .rows()
    };

    assert_eq!(
        query("tsv"),
        concat!(
            r#"\@a;b% 1 17 17 1 \+x=1,\x07 \=\t\\\x1b"\n\x9b\u{202e}語\u{202e}\x9b\n"\x1b\\\t="#,
            "\n"
        )
    );
    assert_eq!(query("bed"), "@a;b% 0 17 \\+x=1,\\x07 17 .\n");
    assert!(
        query("gff3").starts_with("@a%3Bb%25 ")
            && query("gff3").ends_with(";region=+x%3D1%2C%07\n")
    );
    assert_eq!(serde_json::from_str::<Value>(&query("jsonl")).unwrap()["sequence"], text);
    let error = shell.pipe(">\u{1b}[2J\nAC\n", "query - other").err;
    for shown in [query("pretty"), query("jsonl"), error] {
        assert!(
            shown.chars().all(|mark| mark == '\n' || !mark.is_control() && mark != '\u{202e}'),
            "{shown:?}"
        );
    }
}

#[test]
fn raw_bytes_are_escaped() {
    let shell = Shell::new();
    shell.pipe(b"\xc3\xa9\0\xa9\xc3", "build - --input-format bytes -o index").rows();
    assert_eq!(
        shell.run("query index --no-header").rows(),
        "stdin 1 5 5 1 * \\xc3\\xa9\\x00\\xa9\\xc3\n"
    );
    assert_eq!(
        serde_json::from_str::<Value>(&shell.run("query index -f jsonl").rows()).unwrap()["sequence"],
        "Ã©\0©Ã"
    );
}

#[test]
fn a_first_quote_is_escaped_in_tables_only() {
    let shell = Shell::new();
    shell.write("\"t.txt", "\"=\"");
    shell.run("build \"t.txt -o index").rows();
    assert_eq!(
        shell.run("query index --per-sequence --no-header").rows(),
        "\\\"t 1 3 3 1 \\\"t:1-3 \\\"=\"\n"
    );
    assert_eq!(shell.run("fetch index").rows(), ">\"t\n\"=\"\n");
    let again = shell.pipe(shell.run("query index").out, "query index -R - -f bed");
    assert!(again.rows().starts_with("\"t 0 3 "));
}

#[test]
fn names_that_bedtools_takes_for_headers_get_one_warning() {
    let shell = Shell::new();
    for (name, warnings) in [("#a", 1), ("track1", 1), ("Browser", 1), ("chrom", 1), ("chrom1", 0)]
    {
        shell.write("s.fa", format!(">{name}\nGAATTC\n"));
        for (format, expected) in [("bed", warnings), ("bedgraph", warnings), ("tsv", 0)] {
            let said = shell.run(&format!("query s.fa -k 3 -f {format}")).err;
            assert_eq!(said.matches("bedtools").count(), expected, "{name} {format}");
        }
    }
}
