//! Buffers to use again. Fresh ones of this size come from the system, a page fault at a time.

use std::sync::Mutex;

#[derive(Default)]
pub(super) struct Spare<T>(Mutex<Vec<T>>);

impl<T: Default> Spare<T> {
    pub fn take(&self) -> T {
        self.0.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default()
    }

    /// Takes back one that `clear` empties.
    pub fn put(&self, mut used: T, clear: impl FnOnce(&mut T)) {
        clear(&mut used);
        if let Ok(mut spare) = self.0.lock() {
            spare.push(used);
        }
    }
}
