//! What a row says, before any format has had its say.

use std::ops::Range;

use super::decimal::push_marked;
use super::search::Search;
use crate::error::Result;
use crate::index::{Alignment, Count, Index, Palindrome, Region, Repeat, Sequence};
use crate::memory::reserve;
use crate::sequence::Strand;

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
    /// It is of the region, or of one of its windows.
    Count(Box<Count>),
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
            Self::Count(_) | Self::Nothing => 0,
        }
    }
}

pub struct Row<'a> {
    pub index: &'a Index,
    pub search: &'a Search,
    pub subject: &'a Subject<'a>,
    /// Its place among the region's rows, from 1.
    pub rank: u64,
    pub hit: &'a Hit,
    /// Only a count or an empty row, of a sample or the whole index, has none.
    pub sequence: Option<Sequence<'a>>,
    /// The hit's positions, from 0 and half-open. With no hit it is empty, at the region's start.
    pub range: Range<u64>,
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub(super) fn new(
        index: &'a Index,
        search: &'a Search,
        subject: &'a Subject<'a>,
        rank: u64,
        hit: &'a Hit,
    ) -> Result<Self> {
        let (id, range) = match hit {
            Hit::Palindrome(palindrome) => (Some(palindrome.sequence), palindrome.range()),
            Hit::Repeat(repeat) => (Some(repeat.sequence), repeat.range()),
            Hit::Alignment(alignment) => (Some(alignment.sequence), alignment.range()),
            Hit::Letters(range) => (None, range.clone()),
            Hit::Count(_) | Hit::Nothing if subject.region.sequence().is_none() => (None, 0..0),
            Hit::Count(count) => (None, count.start..count.end),
            Hit::Nothing => (None, subject.region.range().start..subject.region.range().start),
        };
        let sequence = match (subject.region.sequence(), id) {
            (None, Some(id)) => Some(index.sequence_at(id)?),
            (known, _) => known,
        };
        Ok(Self { index, search, subject, rank, hit, sequence, range })
    }

    #[inline]
    pub fn length(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// Whether `range` says nothing.
    #[inline]
    pub fn has_no_place(&self) -> bool {
        matches!(self.hit, Hit::Nothing) || self.sequence.is_none()
    }

    /// Whether its sequence, its sample and its region are called as those of the row before it.
    #[inline]
    pub fn repeats_its_names(&self) -> bool {
        self.rank > 1
            && self.subject.region.sequence().is_some()
            && !matches!(self.hit, Hit::Count(_))
    }

    /// A repeat's left and right arms.
    pub fn arms(&self) -> Option<[Range<u64>; 2]> {
        let (left, right) = match self.hit {
            Hit::Repeat(repeat) => (repeat.arm, repeat.arm),
            Hit::Alignment(alignment) => (alignment.left_arm, alignment.right_arm),
            Hit::Palindrome(_) | Hit::Count(_) | Hit::Letters(_) | Hit::Nothing => return None,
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

    #[inline]
    pub fn strand(&self) -> Strand {
        self.subject.strand.unwrap_or_default()
    }

    /// Appends the letters of a part of the hit, along its strand.
    #[inline(always)]
    pub fn push_letters(&self, range: Range<u64>, out: &mut Vec<u8>) -> Result<()> {
        let Some(sequence) = self.hit_sequence() else { return Ok(()) };
        // Most need no more than their sequence says.
        if self.strand() == Strand::Forward && range.end <= sequence.len() {
            return sequence.append_letters(range, matches!(self.hit, Hit::Palindrome(_)), out);
        }
        stretch(sequence, range, self.strand())?.append_letters(out)
    }

    /// Appends dot-bracket for the hit's letters: a bracket for each symbol of a matching pair.
    pub fn push_structure(&self, out: &mut Vec<u8>) -> Result<()> {
        let Some(sequence) = self.hit_sequence() else { return Ok(()) };
        let (start, length) = (out.len(), self.length() as usize);
        reserve(out, length)?;
        out.resize(start + length, b'.');
        let marks = &mut out[start..];
        // It takes a pair's offsets from the two ends.
        let mut pair = |left: u64, right: u64| {
            let (first, last) =
                if self.strand() == Strand::Forward { (left, right) } else { (right, left) };
            (marks[first as usize], marks[length - 1 - last as usize]) = (b'(', b')');
        };
        match self.hit {
            Hit::Alignment(one) => {
                let (mut left, mut right) = (0, 0);
                for (step, count) in one.runs() {
                    (0..count).filter(|_| step == b'=').for_each(|at| pair(left + at, right + at));
                    left += if step == b'D' { 0 } else { count };
                    right += if step == b'I' { 0 } else { count };
                }
            }
            Hit::Repeat(one) if one.mismatches > 0 => {
                let hit = stretch(sequence, self.range.clone(), self.strand())?;
                hit.for_each_pair(&self.search.find, one.arm, |inset| pair(inset, inset))?;
            }
            Hit::Repeat(one) => (0..one.arm).for_each(|inset| pair(inset, inset)),
            _ => (0..self.length() / 2).for_each(|inset| pair(inset, inset)),
        }
        Ok(())
    }

    /// The sequence, if there is a hit in it.
    #[inline]
    pub fn hit_sequence(&self) -> Option<Sequence<'a>> {
        self.sequence.filter(|_| !matches!(self.hit, Hit::Count(_) | Hit::Nothing))
    }
}

/// A part of a hit, which ends past its sequence if it crosses the origin.
pub fn stretch(sequence: Sequence<'_>, range: Range<u64>, strand: Strand) -> Result<Region<'_>> {
    let crosses = range.end > sequence.len();
    let region = sequence.region(range)?.on_strand(strand)?;
    Ok(if crosses { region.circular() } else { region })
}
