//! Cuts a region into windows.

use super::Region;
use crate::error::{Error, Result};

impl<'a> Region<'a> {
    /// Its windows, as `bedtools makewindows` cuts them. The last ones are shorter or, on a whole
    /// circle, go on across the origin. An empty region, or the whole index, is its only window.
    ///
    /// ```
    /// let index = palidx::Builder::new().add_sequence("s", "GAATTCAAAA")?.build()?;
    /// let windows = index.region("s")?.windows(6, 4)?.map(|window| window.range());
    /// assert_eq!(Vec::from_iter(windows), [0..6, 4..10, 8..10]);
    /// # Ok::<(), palidx::Error>(())
    /// ```
    pub fn windows(&self, width: u64, step: u64) -> Result<Windows<'a>> {
        if width == 0 || step == 0 {
            return Err(Error::options("a window's width or step is 0; pass 1 or more"));
        }
        Ok(Windows { region: *self, start: Some(self.range().start), width, step })
    }
}

/// The windows of a region, from [`Region::windows`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Windows<'a> {
    region: Region<'a>,
    start: Option<u64>,
    width: u64,
    step: u64,
}

impl<'a> Iterator for Windows<'a> {
    type Item = Region<'a>;

    #[inline]
    fn next(&mut self) -> Option<Region<'a>> {
        let (start, whole) = (self.start.take()?, self.region);
        let end = whole.range().end;
        let Some(sequence) = whole.sequence().filter(|_| start < end) else { return Some(whole) };
        self.start = (self.step < end - start).then(|| start + self.step);
        let is_closed = whole.is_circular && whole.range() == (0..sequence.len());
        let limit = if is_closed { start + end } else { end };
        Some(whole.moved(sequence, start, limit.min(start.saturating_add(self.width))))
    }
}
