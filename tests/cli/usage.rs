//! Help, and command lines that make no sense.

use crate::shell::Shell;

#[test]
fn a_bad_command_line_exits_with_2() {
    let shell = Shell::new();
    shell.run("build sites.fa --pairing mirror -o mirror").rows();
    for (command, said) in [
        ("", "Usage"),
        ("query sites.fa -k 0", "1 or more"),
        ("query sites.fa --maximal --disjoint", "cannot be used with"),
        ("query sites.fa a --per-sequence", "cannot be used with"),
        ("query sites.fa --step 5", "--window"),
        ("query sites.fa --window 1.5", "whole number"),
        ("query sites.fa -t 0", "--threads"),
        ("query - -R -", "only once"),
        ("find sites.fa --min-arm 0", "at least one"),
        ("find sites.fa --min-spacer 3", "raise --max-spacer"),
        ("find sites.fa --max-spacer 100001", "100,000"),
        ("find sites.fa --max-mismatches 33", "32"),
        ("find sites.fa -f bedgraph", "-f bed"),
        ("find mirror --wobble", "revcomp"),
        ("query sites.fa -f bedpe", "-f bed"),
        ("align sites.fa -f bedgraph", "-f bed"),
        ("align absent --max-span 20001", "--long"),
        ("align sites.fa --mismatch -4", "positive"),
        ("align sites.fa --gap 0", "--gap"),
        ("align sites.fa --min-identity 0.9", "percentage"),
        ("align mirror --wobble", "revcomp"),
        ("build -", "-o"),
        ("build sites.fa --alphabet protein --pairing revcomp", "needs DNA"),
        ("plot sites.fa -o plot.png", "SVG"),
    ] {
        let run = shell.run(command);
        run.fails(2, said);
        assert_eq!(run.out, "", "{command}");
    }
}

#[test]
fn a_bad_region_exits_with_1_before_any_output() {
    let shell = Shell::new();
    for (region, said) in [("a:0-3", "position 0"), ("chra", "did you mean \"a\"?")] {
        let run = shell.run(&format!("query sites.fa a {region}"));
        run.fails(1, said);
        assert_eq!(run.out, "");
    }
}

#[test]
fn help_completions_and_the_manual_cover_every_command() {
    let shell = Shell::new();
    let manual = shell.run("man").rows();
    for command in ["build", "query", "find", "align", "info", "verify", "plot"] {
        assert!(shell.run(&format!("{command} --help")).rows().contains("Example"), "{command}");
        assert!(
            manual.contains(&format!(".SH \"PALIDX {}\"", command.to_uppercase())),
            "{command}"
        );
    }
    for command in ["query", "find", "align"] {
        let [short, long] =
            ["-h", "--help"].map(|help| shell.run(&format!("{command} {help}")).rows());
        assert!(
            short.lines().count() <= 44 && !short.contains("--flank") && long.contains("--flank")
        );
    }
    for name in ["bash", "zsh", "fish"] {
        assert!(shell.run(&format!("completions {name}")).rows().contains("max-spacer"), "{name}");
    }
}

#[test]
fn the_library_s_messages_name_flags() {
    let shell = Shell::new();
    shell.run("align sites.fa --match 0").fails(2, "error: --match is 0");
    shell.run("find sites.fa --min-spacer 3").fails(2, "--min-spacer 3 is above --max-spacer 0");
    shell.run("query sites.fa nope").fails(1, "? `palidx info --sequences` lists the names");
    shell.pipe("a\0b", "build - -o out").fails(1, "pass --input-format bytes");
}
