//! Limits of memory and of threads, and odd mounts.

use std::time::Duration;

use crate::shell::{Shell, random_fasta};

const COMMANDS: [&str; 8] = [
    "build big.fa.gz -o built && cksum < built",
    "query index --window 100 -k 3",
    "find big.fa.gz --min-arm 6 --max-spacer 30",
    "align index s:1-200k --min-score 40",
    "align index --long --min-arm 200",
    "fetch index",
    "verify index",
    "info index --sequences --md5",
];

/// A folder with a genome, its index, and `cluster.so`.
fn cluster() -> Shell {
    let shell = Shell::new();
    shell.write("big.fa", random_fasta("s", 1_200_000));
    shell.write("cluster.c", include_str!("cluster.c"));
    shell.script("cc -shared -fPIC cluster.c -o cluster.so -ldl && gzip -1 big.fa").rows();
    shell.run("build big.fa.gz -o index").rows();
    shell
}

#[test]
fn a_missing_thread_mmap_or_fsync_costs_no_answer() {
    let shell = cluster();
    for command in COMMANDS {
        let run = |setting: &str| {
            shell.script(&format!("{setting} LD_PRELOAD=./cluster.so $PALIDX -t 128 {command}"))
        };
        let expected = run("").rows();
        for setting in ["MOST_THREADS=0", "MOST_THREADS=1", "MOST_THREADS=3", "ODD_MOUNT=1"] {
            let found = run(setting);
            assert!(found.rows() == expected, "{setting} {command}");
            let is_read = setting.starts_with("ODD") && command.contains(" index");
            assert_eq!(found.err.contains("read into memory"), is_read, "{command}: {}", found.err);
        }
    }
    shell
        .script("ODD_MOUNT=1 LD_PRELOAD=./cluster.so $PALIDX info sites.fa")
        .fails(1, "a sequence file");
}

/// `.ci/limits` sweeps finely, on real genomes.
#[test]
fn more_memory_never_fails_where_less_works() {
    let shell = cluster();
    for command in COMMANDS {
        let expected = shell.script(&format!("$PALIDX {command}")).rows();
        let mut has_worked = false;
        for megabytes in [20, 24, 40, 160, 300, 1000, 4000] {
            let run = shell.script(&format!("ulimit -v {megabytes}000; $PALIDX -t 32 {command}"));
            has_worked |= run.code == Some(0) || megabytes >= 160;
            if has_worked {
                assert!(run.rows() == expected, "{command} in {megabytes} MB");
            } else {
                run.fails(1, "memory");
            }
        }
    }
}

#[test]
fn running_out_anywhere_is_the_same_error() {
    let shell = Shell::new();
    shell.write("at.fa", format!(">s\n{}\n", "AT".repeat(30_000)));
    shell.write("wide.bed", format!("a{}\n", "\t1".repeat(500_000)));
    for command in ["align at.fa --max-span 20000", "query sites.fa -R wide.bed"] {
        shell
            .script(&format!("ulimit -v 30000; $PALIDX {command}"))
            .fails(1, "error: out of memory");
    }
}

#[test]
fn killing_a_command_under_a_limit_ends_its_work() {
    let shell = Shell::new();
    let mut parent = shell.spawn("ulimit -v 500000; exec $PALIDX build - -o index");
    let _open_input = parent.stdin.take();
    std::thread::sleep(Duration::from_millis(300));
    parent.kill().unwrap();
    // This returns only when every process has closed its output.
    assert_eq!(parent.wait_with_output().unwrap().status.code(), None);
    assert_eq!(shell.names(), ["sites.fa"]);
}
