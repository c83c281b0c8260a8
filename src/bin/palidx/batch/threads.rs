//! The `-t` option.

use std::sync::OnceLock;

use anyhow::{Result, anyhow};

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

    /// Starts the library's thread pool. A lone query never needs one, and does not pay for it.
    pub fn start_pool(self) -> Result<()> {
        static STARTED: OnceLock<Result<(), rayon::ThreadPoolBuildError>> = OnceLock::new();
        match STARTED.get_or_init(|| {
            rayon::ThreadPoolBuilder::new().num_threads(self.count()).build_global()
        }) {
            Ok(()) => Ok(()),
            Err(cause) => Err(anyhow!(
                "cannot start {} threads: {cause}; ask for fewer with -t",
                self.count()
            )),
        }
    }
}
