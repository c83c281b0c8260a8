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

#[test]
fn the_rows_of_find_and_align_are_ribbons_with_a_legend() {
    let shell = Shell::new();
    shell.write("s.fa", format!(">s\n{0}\n>t\n{0}\n", "ACGGT".repeat(200)));
    let plot = |table: &str, options: &str| {
        shell.pipe(table, &format!("plot s.fa --repeats - -o - {options}"))
    };
    let (found, aligned) =
        ("s\t101\t300\t200\t50\t100\t4\ts\n", "s\t501\t900\t120\t121\t159\t-7\t99.17\ts\t1=\n");
    let svg = plot(&[found, aligned].concat(), "").rows();
    for part in [
        "Inverted repeats of s\n",
        "2 repeats.",
        "120 bp",
        "Identity (%)",
        "90 to 95",
        "Arm length",
    ] {
        assert!(svg.contains(part) && !svg.contains("80 to 90"), "{part}");
    }
    assert!(plot(&[found, aligned].concat(), "s:400-950").rows().contains("1 repeat."));
    assert!(plot(found, "t").rows().contains("has no repeat"));
    assert!(plot(&(found.replacen('s', "t", 1) + aligned), "").rows().contains("of 2 sequences"));
    assert!(plot(&found.repeat(17_000), "").rows().contains("2,000 longest of 17,000"));

    let crossing = "s\t901\t1100\t200\t50\t100\t0\ts\n";
    assert!(plot(crossing, "--circular").rows().contains("A circle of 1,000 bp. 1 repeat."));
    assert!(plot(crossing, "s:800-200 --circular").rows().contains("1 repeat."));
    plot(crossing, "").fails(1, "--circular");
    plot(&found.replacen('s', "u", 1), "").fails(1, "--skip-missing");
    for other in ["s\t1\t6\t6\t1\ts\tGAATTC\n", "s:1-5\n", "s\t100\t300\tname\n"] {
        plot(&[found, other].concat(), "").fails(1, "line 2: this is not a row of");
    }
}

#[test]
fn a_table_of_repeats_is_read_as_it_was_written_or_saved_again() {
    let shell = Shell::new();
    for search in ["find --min-arm 3", "align --min-score 9"] {
        let draw = |filter: &str| {
            let line = format!(
                "$PALIDX {search} sites.fa --keep-empty | {filter} | $PALIDX plot sites.fa --repeats - -o -"
            );
            shell.script(&line).rows()
        };
        assert!(draw("cat").contains("A ribbon joins"));
        for filter in [
            "tail -n +2",
            "gzip",
            "awk -v OFS=, '{ print $1, $2, $3, $9, $8, $7, $6, $5, $4 }'",
            "tr '\\t' ,",
        ] {
            assert_eq!(draw(filter), draw("cat"), "{filter}");
        }
    }
}
