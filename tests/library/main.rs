//! Tests of the public API.

mod alignments;
mod brute_force;
mod circles;
mod counts;
mod damage;
mod detection;
mod dialects;
mod files;
mod forge;
mod golden;
mod joins;
mod known_answers;
mod large;
mod long_alignments;
mod long_paths;
mod other_formats;
mod palindromes;
mod proof;
mod regions;
mod repeat_options;
mod repeats;
mod sequence_files;
mod texts;
mod view;

use std::process::Command;

/// The level is chosen once for a process, so each lower one gets a process of its own. A level
/// that the CPU lacks falls back to the best that it has.
#[test]
#[cfg(target_arch = "x86_64")]
fn every_simd_level_passes_the_same_tests() {
    for level in ["sse2", "sse4.2", "avx2"] {
        let mut tests = Command::new(std::env::current_exe().unwrap());
        let run = tests
            .args([
                "palindromes::",
                "repeats::",
                "alignments::",
                "circles::",
                "repeat_options::",
                "sequence_files::",
                "golden::",
            ])
            // These spend their time in chains, which have no vector code. The others check the seeds.
            .args(["--skip", "every_row_of_any_view", "--skip", "arrays_give_few_rows"])
            .args(["--skip", "long_alignments::the_rows_do_not_depend_on_the_threads"])
            .env("PALIDX_SIMD", level)
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&run.stdout);
        assert!(run.status.success() && !log.contains(" 0 passed"), "{level}: {log}");
    }
}
