//! Where a seeded search was cut short.

use std::fmt;
use std::ops::Range;

/// The places at which copies were too many to compare each with all the others.
#[derive(Clone, Debug, Default)]
pub struct Crowding {
    places: u64,
    /// The widest one's sequence and positions.
    worst: (String, Range<u64>),
}

impl Crowding {
    pub(super) fn add(&mut self, sequence: &str, range: Range<u64>) {
        self.merge(&Self { places: 1, worst: (sequence.to_owned(), range) });
    }

    /// Adds those of another search. The order makes no difference.
    pub fn merge(&mut self, other: &Self) {
        self.places += other.places;
        if other.rank() > self.rank() {
            self.worst.clone_from(&other.worst);
        }
    }

    /// Whether the search was never cut short.
    pub fn is_empty(&self) -> bool {
        self.places == 0
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        Vec::from_iter((!self.is_empty()).then(|| self.to_string()))
    }

    fn rank(&self) -> (u64, &str, u64) {
        let (sequence, range) = &self.worst;
        (range.end - range.start, sequence, range.start)
    }
}

impl fmt::Display for Crowding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sequence, Range { start, end }) = &self.worst;
        match self.places {
            1 => write!(out, "in 1 place, {sequence}:{}-{end},", start + 1),
            count => {
                write!(out, "in {count} places, the widest being {sequence}:{}-{end},", start + 1)
            }
        }?;
        out.write_str(
            " a sequence has so many copies that each was compared only with some; pairs may be \
             missing there, which a search of a smaller region may find",
        )
    }
}
