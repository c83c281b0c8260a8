//! A place between two arms, and what lies ahead of it as bytes that are equal where they pair.

use crate::bits;
use crate::error::Result;
use crate::memory::reserve;
use crate::repeats::field::Field;
use crate::sequence::NARROW;
use crate::span::Span;

/// Both arms end with this many bytes that pair with nothing, so they can be read a word at a time.
pub(super) const PADDING: usize = 8;
/// The bit that marks a barrier in the left arm, and in the right.
const BARRIERS: [u8; 2] = [4, 8];

/// The symbols ahead on each side, nearest first.
pub(super) struct Arms {
    padded: [Vec<u8>; 2],
    /// How many may be taken of both together, before they meet.
    pub room: usize,
    /// How many must be left of both together at their start, which overlap round a circle.
    pub excess: usize,
}

impl Arms {
    fn new(mut sides: [Vec<u8>; 2], room: usize) -> Self {
        sides.iter_mut().zip(BARRIERS).for_each(|(side, barrier)| side.extend([barrier; PADDING]));
        Self { padded: sides, room, excess: 0 }
    }

    /// Inwards from up to `outward` outside `span`, to `inward` inside it. With them comes the span that
    /// they start at.
    pub fn around(
        field: &Field<'_>,
        span: Span,
        outward: u64,
        inward: u64,
    ) -> Result<(Self, Span)> {
        let window = if field.is_closed {
            let margin = outward.min(field.span.len().saturating_sub(span.len()));
            Span::new(span.start.saturating_sub(margin).max(field.span.start), span.end + margin)
        } else {
            field.span.intersect(Span::new(span.start.saturating_sub(outward), span.end + outward))
        };
        let most = (span.start - window.start).max(window.end - span.end) + inward;
        let arms = Front { between: window, is_outward: false }.ahead(field, most)?;
        Ok((
            Self { excess: window.len().saturating_sub(field.span.len()) as usize, ..arms },
            window,
        ))
    }

    pub fn sides(&self) -> [&[u8]; 2] {
        self.padded.each_ref().map(|side| &side[..side.len() - PADDING])
    }

    /// The way back from these offsets.
    pub fn back_from(&self, offsets: [usize; 2]) -> Self {
        Self::new(
            [0, 1].map(|side| self.padded[side][..offsets[side]].iter().rev().copied().collect()),
            offsets[0] + offsets[1] - self.excess,
        )
    }

    pub fn on_from(&self, offsets: [usize; 2]) -> Self {
        let sides = [0, 1].map(|side| self.sides()[side][offsets[side]..].to_vec());
        Self::new(sides, self.room - offsets[0] - offsets[1])
    }

    /// How many pairs match from these offsets on, whatever the room.
    #[inline(always)]
    pub fn matches(&self, left: usize, right: usize) -> usize {
        let word = |side: &[u8], at: usize| {
            side.get(at..).and_then(<[u8]>::first_chunk).map(|&bytes| u64::from_le_bytes(bytes))
        };
        let mut count = 0;
        while let (Some(one), Some(other)) =
            (word(&self.padded[0], left + count), word(&self.padded[1], right + count))
        {
            if one != other {
                return count + (one ^ other).trailing_zeros() as usize / 8;
            }
            count += 8;
        }
        count
    }
}

/// The growing end of an alignment.
#[derive(Clone, Copy)]
pub(super) struct Front {
    /// What lies between its places in the left arm and in the right.
    pub between: Span,
    pub is_outward: bool,
}

impl Front {
    pub fn advanced(self, (left, right): (u64, u64)) -> Self {
        let Span { start, end } = self.between;
        let between = if self.is_outward {
            Span::new(start - left, end + right)
        } else {
            Span::new(start + left, end - right)
        };
        Self { between, ..self }
    }

    /// Up to `most` symbols of each arm.
    pub fn ahead(self, field: &Field<'_>, most: u64) -> Result<Arms> {
        let Span { start, end } = self.between;
        let room = match (self.is_outward, field.is_closed) {
            (false, _) => self.between.len(),
            (true, true) => field.span.len().saturating_sub(self.between.len()),
            (true, false) => u64::MAX,
        };
        let most = most.min(room);
        let (left, right) = if self.is_outward {
            let limit = if field.is_closed { u64::MAX } else { field.span.end };
            (
                Span::new(start.saturating_sub(most).max(field.span.start), start),
                Span::new(end, limit.min(end + most)),
            )
        } else {
            (Span::new(start, start + most), Span::new(end - most, end))
        };
        let complement = field.tape.text.pairing().complement() as u8;
        let mut sides =
            [decode(field, left, 0, BARRIERS[0])?, decode(field, right, complement, BARRIERS[1])?];
        sides[usize::from(!self.is_outward)].reverse();
        Ok(Arms::new(sides, room as usize))
    }
}

fn decode(field: &Field<'_>, span: Span, complement: u8, barrier: u8) -> Result<Vec<u8>> {
    let mut codes = Vec::new();
    reserve(&mut codes, span.len() as usize + 64 + PADDING)?;
    for start in (span.start..span.end).step_by(64) {
        let [barriers, low, high] = field.tape.word::<NARROW>(start as i64)?.map(bits::as_bytes);
        codes.extend(
            (0..64).map(|at| (low[at] + 2 * high[at]) ^ complement | (barriers[at] * barrier)),
        );
    }
    codes.truncate(span.len() as usize);
    Ok(codes)
}
