//! Cleans up before a signal ends a build.

use anyhow::Result;
use palidx::Destination;

/// Deletes the temporary file before Ctrl-C, a hang-up or a polite kill takes effect.
#[cfg(unix)]
pub fn abandon_on_signal(destination: &Destination) -> Result<()> {
    use std::sync::{Arc, mpsc};
    use std::thread;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;

    // `nohup`, and a script's background job, start with a signal ignored in order to outlive it.
    let wanted: Vec<i32> = match ignored_signals() {
        Some(ignored) => [SIGHUP, SIGINT, SIGTERM, SIGXFSZ]
            .into_iter()
            .filter(|signal| ignored >> (signal - 1) & 1 == 0)
            .collect(),
        None => vec![SIGINT, SIGTERM, SIGXFSZ],
    };
    // With this caught, a limit on a file's size fails the write, which cleans up and says why.
    if wanted.contains(&SIGXFSZ) {
        signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    }
    let (destination, (sender, receiver)) = (destination.clone(), mpsc::channel::<Signals>());
    let listener = thread::Builder::new().stack_size(1 << 16).spawn(move || {
        if let Some(signal) = receiver.recv().ok().and_then(|mut signals| signals.forever().next())
        {
            destination.abandon();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    // With no thread to hear it, a signal that was caught would end nothing.
    if listener.is_ok() {
        let _ = sender.send(Signals::new(wanted.into_iter().filter(|&signal| signal != SIGXFSZ))?);
    }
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
