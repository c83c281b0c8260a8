//! The `-t` option.

use std::sync::OnceLock;

use memmap2::MmapMut;
use palidx::engine::{self, Allowance};
use rayon::ThreadPool;

/// With the memory that is saved towards another thread.
static POOL: OnceLock<(Option<ThreadPool>, Option<MmapMut>)> = OnceLock::new();

#[derive(Clone, Copy)]
pub struct Threads(Option<u16>);

impl Threads {
    pub fn new(chosen: Option<u16>) -> Self {
        Self(chosen)
    }

    pub fn count(self) -> usize {
        self.allowance().threads
    }

    pub fn has_started(self) -> bool {
        POOL.get().is_some()
    }

    /// Starts the one thread pool, which the library shares and the main thread is a part of. A lone
    /// query never needs it, and does not pay for it.
    pub fn start_pool(self) {
        POOL.get_or_init(|| {
            let Allowance { threads, saved_bytes } = self.allowance();
            (engine::start_pool(threads, true), MmapMut::map_anon(saved_bytes as usize).ok())
        });
    }

    fn allowance(self) -> Allowance {
        Allowance::new(self.0.map(usize::from))
    }
}
