//! The `-t` option.

use std::sync::OnceLock;

use anyhow::{Result, anyhow};

static POOL: OnceLock<Result<(), rayon::ThreadPoolBuildError>> = OnceLock::new();

#[derive(Clone, Copy)]
pub struct Threads(Option<u16>);

impl Threads {
    pub fn new(chosen: Option<u16>) -> Self {
        Self(chosen)
    }

    pub fn count(self) -> usize {
        self.0.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            usize::from,
        )
    }

    pub fn has_started(self) -> bool {
        POOL.get().is_some()
    }

    /// Starts the one thread pool, which the library shares and the main thread is a part of. A lone
    /// query never needs it, and does not pay for it.
    pub fn start_pool(self) -> Result<()> {
        match POOL.get_or_init(|| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(self.count())
                .use_current_thread()
                .build_global()
        }) {
            Ok(()) => Ok(()),
            Err(cause) => Err(anyhow!(
                "cannot start {} threads: {cause}; ask for fewer with -t",
                self.count()
            )),
        }
    }
}
