//! The two values that every layer shares: a span of positions, and a palindrome at a centre.
//!
//! A **centre** is `start + end`. Its parity is that of the palindrome's length.

/// A 0-based, half-open range of positions or of centres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: u64,
    pub end: u64,
}

impl Span {
    #[inline(always)]
    pub fn new(start: u64, end: u64) -> Self {
        Self { start, end }
    }

    #[inline(always)]
    pub fn len(self) -> u64 {
        self.end.saturating_sub(self.start)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    #[inline(always)]
    pub fn contains(self, point: u64) -> bool {
        (self.start <= point) & (point < self.end)
    }

    #[inline(always)]
    pub fn intersect(self, other: Self) -> Self {
        Self::new(self.start.max(other.start), self.end.min(other.end))
    }

    /// The centres of all the non-empty palindromes that fit in these positions.
    #[inline(always)]
    pub fn centres(self) -> Self {
        Self::new(2 * self.start + 1, 2 * self.end)
    }
}

/// A palindrome, as a length and a centre. The greater peak is the longer, then the leftmost.
///
/// It is one integer so that choosing the better of two takes no branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Peak(u128);

impl Peak {
    /// Stands for "no palindrome", as does any other peak of length 0.
    pub const NONE: Self = Self(0);

    #[inline(always)]
    pub const fn new(length: u64, centre: u64) -> Self {
        Self((length as u128) << 64 | !centre as u128)
    }

    #[inline(always)]
    pub fn length(self) -> u64 {
        (self.0 >> 64) as u64
    }

    #[inline(always)]
    pub fn centre(self) -> u64 {
        !(self.0 as u64)
    }

    #[inline(always)]
    pub fn is_none(self) -> bool {
        self.length() == 0
    }

    /// Whether the palindrome lies inside `region`.
    #[inline(always)]
    pub fn fits(self, region: Span) -> bool {
        let (length, centre) = (self.length(), self.centre());
        (centre.saturating_sub(2 * region.start) >= length)
            & ((2 * region.end).saturating_sub(centre) >= length)
    }

    /// The palindrome's positions. It must be known to fit in some region.
    #[inline(always)]
    pub fn span(self) -> Span {
        let start = (self.centre() - self.length()) / 2;
        Span::new(start, start + self.length())
    }
}
