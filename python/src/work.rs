//! Runs the library on other threads, while the calling one listens for Ctrl-C.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use palidx::Error;
use palidx::engine::{Allowance, Stream, Unfit, Value, start_pool};
use pyo3::prelude::*;
use rayon::ThreadPool;

use crate::failure::{self, Result};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// What work in progress shares with its caller.
#[derive(Clone, Default)]
pub struct Context {
    is_stopped: Arc<AtomicBool>,
    warnings: Arc<Mutex<Vec<String>>>,
}

impl Context {
    #[inline]
    pub fn go_on(&self) -> palidx::Result<()> {
        if self.is_stopped.load(Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }

    pub fn flow(&self) -> ControlFlow<()> {
        self.go_on().map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    pub fn warn(&self, warning: String) {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    fn finish<T>(&self, py: Python<'_>, outcome: Result<T>) -> PyResult<T> {
        let warnings =
            std::mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner));
        failure::warn(py, warnings)?;
        Ok(outcome?)
    }

    /// A file's name, and a reader of it that fails once the work is stopped.
    pub fn open(&self, path: &Path) -> palidx::Result<Stream> {
        let name = path.display().to_string();
        let file = palidx::engine::open_file(path)?;
        Ok((name, Box::new(Stoppable(file, self.clone()))))
    }
}

struct Stoppable(File, Context);

impl Read for Stoppable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.go_on().map_err(io::Error::other)?;
        self.0.read(buffer)
    }
}

/// Does `work` without the GIL. Its warnings become Python's, and a signal's exception wins over its
/// result.
pub fn run<T: Send>(
    py: Python<'_>,
    threads: Option<usize>,
    work: impl FnOnce(&Context) -> Result<T> + Send,
) -> PyResult<T> {
    let (pool, context) = (pool(threads), &Context::default());
    let outcome = py.detach(|| {
        // Where no thread can start, the caller works alone, and hears no Ctrl-C meanwhile.
        let Some(pool) = pool.filter(|_| rayon::current_thread_index().is_none()) else {
            return work(context);
        };
        pool.in_place_scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            scope.spawn(move |_| drop(sender.send(work(context))));
            loop {
                match receiver.recv_timeout(SIGNAL_INTERVAL) {
                    Ok(outcome) => return outcome,
                    // The work has panicked, which the scope passes on.
                    Err(RecvTimeoutError::Disconnected) => return Err(Error::Stopped.into()),
                    Err(RecvTimeoutError::Timeout) => {
                        Python::attach(|py| py.check_signals())
                            .inspect_err(|_| context.is_stopped.store(true, Relaxed))?;
                    }
                }
            }
        })
    });
    context.finish(py, outcome)
}

/// The same for work that is over before another thread would have woken.
pub fn run_here<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Context) -> Result<T> + Send,
) -> PyResult<T> {
    let context = Context::default();
    context.finish(py, py.detach(|| work(&context)))
}

pub fn threads(value: Value<'_>) -> std::result::Result<usize, Unfit> {
    let count = value.positive().ok().filter(|&count| count <= 1024);
    count.map(|count| count as usize).ok_or(Unfit::Write("a whole number from 1 to 1,024"))
}

/// A forked child has none of its parent's threads, so a pool belongs to one process. The GIL is held
/// here, which keeps a fork from copying the lock while it is taken.
fn pool(threads: Option<usize>) -> Option<&'static ThreadPool> {
    type Key = (u32, Option<usize>);
    static POOLS: Mutex<Vec<(Key, &'static ThreadPool)>> = Mutex::new(Vec::new());
    let (key, mut pools) =
        ((std::process::id(), threads), POOLS.lock().unwrap_or_else(PoisonError::into_inner));
    if let Some(&(_, pool)) = pools.iter().find(|(known, _)| *known == key) {
        return Some(pool);
    }
    let pool = &*Box::leak(Box::new(start_pool(Allowance::new(threads).threads, false)?));
    // A pool of the caller alone is of no use to other threads.
    pools.extend(pool.current_thread_index().is_none().then_some((key, pool)));
    Some(pool)
}
