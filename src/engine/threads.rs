//! Starts as many threads as a job's limits allow. A missing one costs speed, and never the answer.

use std::sync::{OnceLock, mpsc};
use std::thread;

use memmap2::MmapMut;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

/// Under a limit of memory, this much is left to the work alone.
const BYTES_BEFORE_THREADS: u64 = 128 << 20;
/// A stack, and the rows and tiles that a thread has in hand.
const BYTES_PER_THREAD: u64 = 32 << 20;

/// The bytes that `ulimit -v` or `ulimit -d` allow.
pub fn memory_limit() -> Option<u64> {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, getrlimit};
        [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min()
    }
    #[cfg(not(target_os = "linux"))]
    None
}

/// How many threads a job gets. Under a limit of memory they share a quarter of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allowance {
    pub threads: usize,
    /// What is saved towards one more. Work that used it would fail when that thread came.
    pub saved_bytes: u64,
}

impl Allowance {
    /// With no number `wanted`, one for each core.
    pub fn new(wanted: Option<usize>) -> Self {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        Self::within(wanted.unwrap_or_else(cores), memory_limit().unwrap_or(u64::MAX))
    }

    fn within(wanted: usize, limit: u64) -> Self {
        let most = wanted.saturating_sub(1) as u64 * BYTES_PER_THREAD;
        let share = most.min(limit.saturating_sub(BYTES_BEFORE_THREADS) / 4);
        Self {
            threads: 1 + (share / BYTES_PER_THREAD) as usize,
            saved_bytes: share % BYTES_PER_THREAD,
        }
    }
}

/// The threads of a job.
#[derive(Clone, Copy)]
pub enum Threads {
    /// Only the caller, which must ask nothing that the library would share out.
    Alone,
    /// The pool that the caller is in, or else a new one of this size, which it joins.
    Pool(Option<usize>),
}

impl Threads {
    pub(super) fn count(self) -> usize {
        match self {
            Self::Alone => 1,
            Self::Pool(_) if self.has_started() => rayon::current_num_threads(),
            Self::Pool(wanted) => Allowance::new(wanted).threads,
        }
    }

    pub(super) fn has_started(self) -> bool {
        matches!(self, Self::Pool(_)) && rayon::current_thread_index().is_some()
    }

    /// Returns whether there is a pool. A lone query never needs one, and does not pay for it.
    pub fn start(self) -> bool {
        /// With the memory that is saved towards another thread.
        static POOL: OnceLock<(Option<ThreadPool>, Option<MmapMut>)> = OnceLock::new();
        if let (Self::Pool(wanted), false) = (self, self.has_started()) {
            POOL.get_or_init(|| {
                let Allowance { threads, saved_bytes } = Allowance::new(wanted);
                (start_pool(threads, true), MmapMut::map_anon(saved_bytes as usize).ok())
            });
        }
        self.has_started()
    }
}

/// A pool of up to `threads`. The caller becomes one of them if it `joins`, or if no other starts.
/// There is none if the caller has to, and belongs to a pool already.
pub fn start_pool(threads: usize, joins: bool) -> Option<ThreadPool> {
    // The pool must know its size, so the threads start first, and wait to be given their parts.
    let start = |_| {
        let (sender, receiver) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || receiver.recv().map(ThreadBuilder::run));
        thread.ok().map(|_| sender)
    };
    let mut waiting: Vec<_> = (usize::from(joins)..threads).map_while(start).collect();
    let joins = joins || waiting.is_empty();
    let builder = ThreadPoolBuilder::new().num_threads(waiting.len() + usize::from(joins));
    let builder = if joins { builder.use_current_thread() } else { builder };
    let hand_over = |part: ThreadBuilder| {
        let taken = waiting.pop().and_then(|thread| thread.send(part).ok());
        taken.ok_or_else(|| std::io::ErrorKind::BrokenPipe.into())
    };
    builder.spawn_handler(hand_over).build().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_higher_limit_never_leaves_less_for_the_work() {
        for wanted in [1, 2, 32, 128] {
            let left = |limit: u64| {
                let Allowance { threads, saved_bytes } = Allowance::within(wanted, limit);
                limit - saved_bytes - (threads as u64 - 1) * BYTES_PER_THREAD
            };
            assert!((0..20_000).map(|megabytes| left(megabytes << 20)).is_sorted());
            assert_eq!(
                Allowance::within(wanted, u64::MAX),
                Allowance { threads: wanted, saved_bytes: 0 }
            );
        }
    }
}
