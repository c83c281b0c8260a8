//! Cleans up before a signal ends a build.

use anyhow::Result;
use palidx::Destination;

/// Deletes the temporary file before Ctrl-C, a hang-up or a polite kill takes effect.
#[cfg(unix)]
pub fn abandon_on_signal(destination: &Destination) -> Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

    // `nohup`, and a script's background job, start with a signal ignored in order to outlive it.
    let wanted = match ignored_signals() {
        Some(ignored) => [SIGHUP, SIGINT, SIGTERM, SIGXFSZ]
            .into_iter()
            .filter(|signal| ignored >> (signal - 1) & 1 == 0)
            .collect(),
        None => vec![SIGINT, SIGTERM, SIGXFSZ],
    };
    let mut signals = signal_hook::iterator::Signals::new(wanted)?;
    let destination = destination.clone();
    std::thread::Builder::new().spawn(move || {
        // With SIGXFSZ caught, a file size limit fails the write, which cleans up and says why.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            destination.abandon();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// A bit for each, from signal 1. Only Linux tells without `unsafe`.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(unix))]
pub fn abandon_on_signal(_destination: &Destination) -> Result<()> {
    Ok(())
}
