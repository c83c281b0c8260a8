//! `build`, `info` and `verify`.

use crate::shell::{SITES, Shell, random_fasta};

#[test]
fn an_index_needs_nothing_else_and_queries_write_nothing() {
    let shell = Shell::new();
    let built = shell.run("build sites.fa");
    assert!(built.rows().is_empty());
    assert!(
        built
            .err
            .starts_with("built sites.fa.palidx: 3 sequences, 33 symbols, dna, revcomp pairing, "),
        "{}",
        built.err
    );
    std::fs::remove_file(shell.path("sites.fa")).unwrap();

    assert_eq!(shell.run("query sites.fa.palidx --no-header").rows(), "a 3 8 6 1 * GAATTC\n");
    assert_eq!(shell.run("info sites.fa.palidx --sequences").out, "a\t10\nb\t6\nc\t17\n");
    assert!(shell.run("verify sites.fa.palidx").err.contains(": ok"));
    assert_eq!(shell.names(), ["sites.fa.palidx"]);
}

#[test]
fn several_inputs_and_stdin_make_the_same_index() {
    let shell = Shell::new();
    let (first, rest) = SITES.split_at(14);
    shell.write("first.fa", first);
    assert_eq!(shell.run("build -q sites.fa -o one").err, "");
    shell.pipe(rest, "build first.fa - -o two -t 1").rows();
    assert_eq!(shell.read("one"), shell.read("two"));
    assert_eq!(
        shell.pipe(shell.read("one"), "query -").rows(),
        shell.pipe(SITES, "query -").rows()
    );
    shell
        .run("build sites.fa first.fa")
        .fails(1, "first.fa, line 1: the name \"a\" is already used at sites.fa, line 1");
}

#[test]
fn info_gives_json_with_bytes_per_section() {
    let shell = Shell::new();
    shell.run("build sites.fa -o index --pairing mirror").rows();
    let info: serde_json::Value =
        serde_json::from_str(&shell.run("info index --json").rows()).unwrap();
    let expected = serde_json::json!({"format_version": 1, "pairing": "mirror", "alphabet": "dna", "sequences": 3, "symbols": 33, "bytes": shell.read("index").len()});
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&info[key], value));
    assert_eq!(info["sections"][0], serde_json::json!({"name": "meta", "bytes": 40}));
    assert!(shell.run("info index").rows().contains("sequence.planes"));
}

#[test]
fn nothing_precious_is_overwritten() {
    let shell = Shell::new();
    shell.run("build sites.fa -o sites.fa").fails(1, "--force");
    shell.run("query sites.fa -o ./sites.fa").fails(1, "would destroy");
    shell.run("build sites.fa -o index").rows();
    shell.run("query sites.fa -o index").fails(1, "would destroy");
    shell.run("plot index -o index").fails(1, "would destroy");
    assert_eq!(shell.read("sites.fa"), SITES.as_bytes());

    shell.write("other", "replace me");
    shell.run("build sites.fa -o other --force").rows();
    assert_eq!(shell.read("other"), shell.read("index"));
}

#[test]
fn bad_input_leaves_no_index() {
    let shell = Shell::new();
    shell.pipe("", "build - -o index").fails(1, "empty");
    shell.pipe("@r\nACGT\n", "build - -o index").fails(1, "truncated");
    shell.run("build sites.fa absent.fa").fails(1, "absent.fa: cannot open");
    assert_eq!(shell.names(), ["sites.fa"]);
}

#[test]
fn every_command_says_what_is_wrong_with_an_index() {
    let shell = Shell::new();
    shell.write("big.fa", random_fasta("s", 100_000));
    shell.run("build big.fa -o index").rows();
    let mut bytes = shell.read("index");
    shell.write("cut", &bytes[..5000]);
    shell.write("empty", "");
    shell.write("notes", "not an index at all");
    for command in ["query", "find", "info", "verify", "plot -o out.svg"] {
        shell
            .run(&format!("{command} cut"))
            .fails(1, &format!("truncated: expected {} bytes or more, found 5000", bytes.len()));
        shell.run(&format!("{command} empty")).fails(1, "truncated");
        shell.run(&format!("{command} notes")).fails(1, "not a palidx index");
    }
    bytes[10_000] ^= 4;
    shell.write("flipped", bytes);
    shell.run("verify flipped").fails(1, "damaged in section sequence.planes");
    shell.run("find flipped --max-spacer 5").fails(1, "damaged");
}

#[test]
#[cfg(unix)]
fn a_full_disk_keeps_the_old_index() {
    let shell = Shell::new();
    shell.run("build sites.fa -o index").rows();
    let old = shell.read("index");
    shell.write("big.fa", random_fasta("s", 200_000));
    shell.script("ulimit -f 16; $PALIDX build big.fa -o index").fails(1, "index: cannot write");
    assert_eq!(shell.read("index"), old);
    assert_eq!(shell.names(), ["big.fa", "index", "sites.fa"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_leaves_nothing_behind() {
    use std::io::Write;
    use std::os::unix::process::ExitStatusExt;

    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15), ("KILL", 9)] {
        let shell = Shell::new();
        // The tests may themselves have been started with a signal ignored.
        let mut child = shell.spawn("exec env --default-signal $PALIDX build - -o index");
        // More than a pipe holds, so the build is under way once it is written.
        let mut input = child.stdin.take().unwrap();
        input.write_all(random_fasta("s", 1_000_000).as_bytes()).unwrap();
        shell.script(&format!("kill -{name} {}", child.id())).rows();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(shell.names(), ["sites.fa"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_that_was_ignored_stays_ignored() {
    use std::io::Write;

    for name in ["HUP", "INT", "TERM"] {
        let shell = Shell::new();
        let mut child = shell.spawn(&format!("trap '' {name}; exec $PALIDX build - -o index"));
        let mut input = child.stdin.take().unwrap();
        input.write_all(random_fasta("s", 1_000_000).as_bytes()).unwrap();
        shell.script(&format!("kill -{name} {}", child.id())).rows();
        input.write_all(random_fasta("t", 1_000_000).as_bytes()).unwrap();
        drop(input);
        assert!(child.wait().unwrap().success());
        assert_eq!(shell.names(), ["index", "sites.fa"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn endless_input_is_refused_in_little_memory() {
    let shell = Shell::new();
    let limited = |input: &str, command: &str| {
        shell.script(&format!("({input}) | (ulimit -v 300000; $PALIDX {command} -t 2)"))
    };
    limited("printf '>'; yes x | tr -d '\\n'", "build - -o index").fails(1, "1 MiB");
    limited("yes x | tr -d '\\n'", "query sites.fa -R -").fails(1, "1 MiB");
    limited(
        "echo '>s'; yes ATATATATATATATATATATATATATATATATATATATAT | head -n 2000000",
        "build - -o index",
    )
    .fails(1, "out of memory");
    assert_eq!(shell.names(), ["sites.fa"]);
}
