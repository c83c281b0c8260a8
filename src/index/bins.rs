//! Puts each hit in the windows that hold its middle.

use std::ops::Range;

use super::Region;
use crate::error::Result;
use crate::memory::zeros;

/// A region's windows, by offsets from its start.
#[derive(Clone, Copy)]
pub(super) struct Bins {
    pub count: usize,
    pub width: u64,
    step: u64,
    /// The length of a whole circle, whose last windows go on across the origin.
    circle: Option<u64>,
}

/// Each window's count, less that of the one before it. A hit takes O(1), however many windows it is in.
pub(super) struct Tally {
    bins: Bins,
    changes: Vec<u64>,
}

impl Bins {
    pub fn new(region: &Region<'_>, width: u64, step: u64) -> Self {
        let length = region.span.len().max(1);
        let is_cut = region.sequence().is_some();
        let (width, step) = if is_cut { (width.min(length), step) } else { (length, length) };
        let circle = (region.tape().circle == Some(region.span)).then_some(length);
        Self { count: length.div_ceil(step) as usize, width, step, circle }
    }

    pub fn tally(self) -> Result<Tally> {
        Ok(Tally { bins: self, changes: zeros(self.count + 1)? })
    }
}

impl Tally {
    /// Takes the hits of `searched`, which is the region or a copy of it.
    pub fn taker(&mut self, searched: &Region<'_>) -> impl FnMut(Range<u64>) {
        let place = searched.sequence().map(|sequence| (searched.range().start, sequence.len()));
        move |hit| {
            // Positions wrap round at the origin, which only a circle's hits cross.
            let offset =
                place.map_or(0, |(start, lap)| (hit.start.midpoint(hit.end) + lap - start) % lap);
            self.add(offset);
            self.bins.circle.into_iter().for_each(|lap| self.add(offset + lap));
        }
    }

    #[inline]
    fn add(&mut self, offset: u64) {
        let Bins { count, width, step, .. } = self.bins;
        let first = (offset + 1).saturating_sub(width).div_ceil(step) as usize;
        let end = count.min((offset / step) as usize + 1);
        if first < end {
            self.changes[first] = self.changes[first].wrapping_add(1);
            self.changes[end] = self.changes[end].wrapping_sub(1);
        }
    }

    pub fn into_counts(mut self) -> Vec<u64> {
        self.changes.pop();
        let mut sum: u64 = 0;
        for change in &mut self.changes {
            sum = sum.wrapping_add(*change);
            *change = sum;
        }
        self.changes
    }
}
