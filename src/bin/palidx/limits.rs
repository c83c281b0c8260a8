//! Runs the command under a limit of memory, as `ulimit -v` sets one.
//!
//! Two things then need a second process. The C library reserves 64 MB of the limit for each thread
//! unless it is told otherwise, which it hears only at the start. And a small allocation that fails
//! ends a process at once, so that only a parent can report it.

use std::env;
use std::os::unix::process::{CommandExt, ExitStatusExt, parent_id};
use std::process::{self, Command, ExitCode};

use anyhow::anyhow;
use memmap2::MmapMut;
use rustix::process::{Resource, Rlimit, Signal, set_parent_process_death_signal, setrlimit};

use crate::failure;

/// Set in the second process, to the id of the first.
const PARENT: &str = "PALIDX_PARENT";

/// The exit code, if the command has been run in a child. Otherwise this process is to run it.
pub fn run_in_child() -> Option<ExitCode> {
    let limit = palidx::engine::memory_limit()?;
    if let Ok(parent) = env::var(PARENT) {
        parent.parse().into_iter().for_each(act_as_child);
        return None;
    }
    let mut command = Command::new(env::current_exe().ok()?);
    command.args(env::args_os().skip(1)).env("MALLOC_ARENA_MAX", "1");
    // A fixed threshold keeps large blocks out of the heap, where they would leave holes.
    command.env("MALLOC_MMAP_THRESHOLD_", "262144");
    let Ok(status) = command.env(PARENT, process::id().to_string()).status() else {
        // Where processes are limited too, the C library can still be told.
        drop(command.env(PARENT, "none").exec());
        return None;
    };
    Some(match status.signal() {
        // The second is a stack that cannot grow.
        Some(signal) if [Signal::ABORT, Signal::SEGV].map(Signal::as_raw).contains(&signal) => {
            failure::exit_code(Err(anyhow!(
                "out of memory: the limit is {} MiB; allow more memory, or split the work",
                limit >> 20
            )))
        }
        Some(signal) => ExitCode::from(128 + signal as u8),
        None => ExitCode::from(status.code().unwrap_or(1) as u8),
    })
}

fn act_as_child(parent: u32) {
    // Whatever ends the parent ends the work, and a build then cleans up.
    let _ = set_parent_process_death_signal(Some(Signal::TERM));
    if parent_id() != parent {
        process::exit(1);
    }
    let _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // Some crates panic for want of memory. Any other panic must not pass for that.
        if MmapMut::map_anon(1 << 20).is_err() {
            process::abort();
        }
        report(panic);
        process::exit(101);
    }));
}
