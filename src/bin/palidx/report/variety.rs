//! Notices a listing that is nothing but simple repeats.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use palidx::engine::{Row, stretch};

pub struct Variety {
    has_simple: AtomicBool,
    /// Once this is set, no more rows are looked at.
    has_other: AtomicBool,
}

impl Variety {
    pub fn new(is_watched: bool) -> Self {
        Self { has_simple: false.into(), has_other: (!is_watched).into() }
    }

    #[inline]
    pub(super) fn note(&self, row: &Row<'_>) {
        if !self.has_other.load(Relaxed)
            && let Some(sequence) = row.hit_sequence()
        {
            // Only nucleotides can be asked.
            let is_simple =
                stretch(sequence, row.first_arm(), row.strand()).and_then(|arm| arm.is_simple());
            let flag = if is_simple.unwrap_or(false) { &self.has_simple } else { &self.has_other };
            flag.store(true, Relaxed);
        }
    }

    pub fn is_all_simple(&self) -> bool {
        self.has_simple.load(Relaxed) && !self.has_other.load(Relaxed)
    }
}
