//! What the pictures say.

use crate::shell::{Shell, random_fasta};

#[test]
fn a_genome_is_tracks_with_gaps_hits_and_a_note_of_what_is_left_out() {
    let shell = Shell::new();
    let mut fasta = format!(">a<b>&\u{1}\n{}{}\n", "N".repeat(9000), "AT".repeat(150));
    fasta.extend((0..30).map(|number| random_fasta(&format!("contig{number}"), 2000 + number)));
    shell.pipe(fasta, "plot - -o genome.svg").rows();
    let svg = String::from_utf8(shell.read("genome.svg")).unwrap();
    for part in [
        "a&lt;b&gt;&amp;\\x01",
        "contig29",
        "7 smaller sequences left out",
        "Grey: gaps",
        "300 bp at 9,001",
        "Position (kb)",
        "(bp)",
    ] {
        assert!(svg.contains(part), "{part}");
    }
    assert!(!svg.contains("contig6\n") && svg.starts_with("<svg width=\"960\""));
}

#[test]
fn a_small_region_is_arcs() {
    let shell = Shell::new();
    let svg = shell.run("plot sites.fa a -o -").rows();
    assert!(
        svg.contains("Palindromes of a:1-10") && svg.contains("6 bp") && svg.contains("<polyline")
    );
    assert!(shell.run("plot sites.fa b -o -").rows().contains("It has none"));
    shell.run("plot sites.fa a:50-60 -o out.svg").fails(1, "nothing to draw");
    assert_eq!(shell.names(), ["sites.fa"]);
}
