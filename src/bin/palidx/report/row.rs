//! What a row says, before any format has had its say.

use std::ops::Range;

use palidx::{Alignment, Index, Palindrome, Region, Repeat, Result, Sequence, Strand};

use super::push_marked;

/// A region that was asked about.
pub struct Subject<'a> {
    pub region: Region<'a>,
    pub name: Option<String>,
    pub name_is_place: bool,
    /// The strand that it is read on, if it has one and that was asked for.
    pub strand: Option<Strand>,
    /// Its place among all regions, from 1.
    pub number: u64,
}

impl Subject<'_> {
    #[inline]
    pub fn width(&self) -> u64 {
        self.region.range().end - self.region.range().start
    }

    pub fn strand_mark(&self) -> u8 {
        match self.strand {
            Some(Strand::Forward) => b'+',
            Some(Strand::Reverse) => b'-',
            None => b'.',
        }
    }

    /// Appends the BED name, or else `seq:start-end`. `text` escapes what the user wrote.
    #[inline(always)]
    pub fn push_label(&self, out: &mut Vec<u8>, text: impl Fn(&str, &mut Vec<u8>)) {
        match &self.name {
            Some(name) => text(name, out),
            None => self.push_place(out, text),
        }
    }

    #[inline(always)]
    pub fn push_place(&self, out: &mut Vec<u8>, text: impl Fn(&str, &mut Vec<u8>)) {
        let Some(sequence) = self.region.sequence() else { return out.push(b'*') };
        // A region that is wholly past the end is known only by what was asked for.
        let range =
            if self.width() == 0 { self.region.requested_range() } else { self.region.range() };
        text(sequence.name(), out);
        push_marked(out, *b":-", [range.start.saturating_add(1), range.end]);
    }
}

pub enum Hit {
    Palindrome(Palindrome),
    Repeat(Repeat),
    Alignment(Box<Alignment>),
    /// A part of the region itself.
    Letters(Range<u64>),
    /// The region has no result.
    Nothing,
}

impl Hit {
    pub fn length(&self) -> u64 {
        match self {
            Self::Palindrome(palindrome) => palindrome.length(),
            Self::Repeat(repeat) => repeat.end - repeat.start,
            Self::Alignment(alignment) => alignment.end - alignment.start,
            Self::Letters(range) => range.end - range.start,
            Self::Nothing => 0,
        }
    }
}

pub struct Row<'a> {
    pub subject: &'a Subject<'a>,
    /// Its place among the region's rows, from 1.
    pub rank: u64,
    pub hit: &'a Hit,
    /// Only an empty row of the whole index has none.
    pub sequence: Option<Sequence<'a>>,
    /// The hit's positions, from 0 and half-open. With no hit it is empty, at the region's start.
    pub range: Range<u64>,
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub fn new(
        index: &'a Index,
        subject: &'a Subject<'a>,
        rank: u64,
        hit: &'a Hit,
    ) -> Result<Self> {
        let (id, range) = match hit {
            Hit::Palindrome(palindrome) => (Some(palindrome.sequence), palindrome.range()),
            Hit::Repeat(repeat) => (Some(repeat.sequence), repeat.range()),
            Hit::Alignment(alignment) => (Some(alignment.sequence), alignment.range()),
            Hit::Letters(range) => (None, range.clone()),
            Hit::Nothing => (None, subject.region.range().start..subject.region.range().start),
        };
        let sequence = match (subject.region.sequence(), id) {
            (None, Some(id)) => Some(index.sequence_at(id)?),
            (known, _) => known,
        };
        Ok(Self { subject, rank, hit, sequence, range })
    }

    #[inline]
    pub fn length(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// A repeat's left and right arms.
    pub fn arms(&self) -> Option<[Range<u64>; 2]> {
        let (left, right) = match self.hit {
            Hit::Repeat(repeat) => (repeat.arm, repeat.arm),
            Hit::Alignment(alignment) => (alignment.left_arm, alignment.right_arm),
            Hit::Palindrome(_) | Hit::Letters(_) | Hit::Nothing => return None,
        };
        let Range { start, end } = self.range;
        Some([start..start + left, end - right..end])
    }

    /// The arm that its strand reads first. A palindrome's is its half, rounded up.
    pub fn first_arm(&self) -> Range<u64> {
        let (Range { start, end }, half) = (self.range.clone(), self.length().div_ceil(2));
        let [left, right] = self.arms().unwrap_or([start..start + half, end - half..end]);
        if self.strand() == Strand::Forward { left } else { right }
    }

    pub fn strand(&self) -> Strand {
        self.subject.strand.unwrap_or_default()
    }

    /// The sequence, if there is a hit in it.
    #[inline]
    pub fn hit_sequence(&self) -> Option<Sequence<'a>> {
        self.sequence.filter(|_| !matches!(self.hit, Hit::Nothing))
    }
}
