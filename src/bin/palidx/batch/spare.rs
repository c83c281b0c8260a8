//! Vectors to use again. Fresh ones of this size come from the system, a page fault at a time.

use std::sync::Mutex;

pub(super) struct Spare<T>(Mutex<Vec<Vec<T>>>);

impl<T> Spare<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// An empty vector.
    pub fn take(&self) -> Vec<T> {
        self.0.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default()
    }

    pub fn put(&self, mut used: Vec<T>) {
        used.clear();
        if used.capacity() > 0
            && let Ok(mut spare) = self.0.lock()
        {
            spare.push(used);
        }
    }
}
