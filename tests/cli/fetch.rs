//! `fetch`, and the checksums of `info`.

use crate::shell::{Shell, random_fasta};

#[test]
fn a_record_is_named_as_its_region_was_written() {
    let shell = Shell::new();
    shell.write("s.fa", ">s\nacgtNRYAAC\n>empty\n>t\nGG\n");
    let fetch =
        |table: &str, options: &str| shell.pipe(table, &format!("fetch -q s.fa {options}")).out;
    assert_eq!(fetch("", ""), ">s\nACGTNRYAAC\n>empty\n>t\nGG\n");
    assert_eq!(
        fetch("", "t s:9- s:9-1,000 s:20-30"),
        ">t\nGG\n>s:9-\nAC\n>s:9-1,000\nAC\n>s:20-30\n"
    );
    assert_eq!(fetch("t\ns\t1\t3\ns:2-3\n", "-R -"), ">t\nGG\n>s:2-3\nCG\n>s:2-3\nCG\n");
    assert_eq!(fetch("s\t4\t8\tgene\t0\t-\n", "-R - -s"), ">s:5-8/rc gene\nTRYN\n");
    assert_eq!(fetch("", "s:2-3 --flank 2"), ">s:1-5\nACGTN\n");
    assert_eq!(fetch("", "s:9-2 --circular"), ">s:9-2\nACAC\n");
}

#[test]
fn a_long_record_is_whole_lines_on_either_strand() {
    let shell = Shell::new();
    let fasta = random_fasta("s", 1_500_007);
    shell.write("s.fa", &fasta);
    let plus: String = fasta.lines().skip(1).collect();
    let minus =
        plus.chars().rev().map(|base| b"TGCA"["ACGT".find(base).unwrap()] as char).collect();
    for (strand, expected) in [('+', plus), ('-', minus)] {
        let out = shell.pipe(format!("s 0 1500007 . 0 {strand}\n"), "fetch s.fa -s -R -").rows();
        assert!(out.lines().skip(1).map(str::as_bytes).eq(expected.as_bytes().chunks(60)));
    }
}

#[test]
fn the_md5_is_that_of_the_letters_in_upper_case() {
    let shell = Shell::new();
    shell.pipe(">s\nacgtNRY\nAAC\n>empty\n", "build -q - -o index --skip-lowercase").rows();
    let digests = ["b32d747481c3c221b08903208b5456f4", "d41d8cd98f00b204e9800998ecf8427e"];
    assert_eq!(
        shell.run("info index --sequences --md5").rows(),
        format!("s 10 {}\nempty 0 {}\n", digests[0], digests[1])
    );
    assert!(shell.run("info index --sequences --md5 --json").out.contains(digests[0]));
}
