//! The best chain of exact matches between two arms.
//!
//! Each match is as long as it can be, so a tandem repeat gives one for each way of pairing its
//! copies. They all compete, and a gap is taken only where it gains more matches than it costs.

use std::cmp::Reverse;
use std::ops::Range;

use super::arms::Arms;
use super::plan::{MAX_INDEL, MAX_STRIDE, SIGHT, SLOP};
use super::words::Words;
use crate::error::Result;
use crate::memory::{reserve, zeros};
use crate::repeats::fold::{Path, Step};
use crate::steps;

/// A word with more places than this is tried only at the likeliest.
const FEW: usize = 6;
/// How many of the latest matches, and of the best, a new one may follow.
const RIVALS: usize = 10;

/// Up to this many pairs between two matches are compared, and not guessed at.
const MAX_COMPARED: usize = 48;
/// Inside the leading match, only one word in this many is looked up. A rival that reaches past it is
/// still found at its end.
const SPARSE: usize = 32;

const MATCH: i64 = 4;
const MISMATCH: i64 = 8;
const OPEN: i64 = 12;

/// An exact match, by its offsets in the two arms.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub start: [usize; 2],
    pub length: usize,
}

impl Match {
    pub fn end(self) -> [usize; 2] {
        [self.start[0] + self.length, self.start[1] + self.length]
    }

    pub fn diagonal(self) -> isize {
        self.start[0] as isize - self.start[1] as isize
    }

    /// The runs of matches of a path that starts at these offsets.
    pub fn all_in(path: &Path, mut start: [usize; 2]) -> impl Iterator<Item = Self> {
        path.runs().iter().filter_map(move |&(step, count)| {
            let (here, (left, right)) = (start, step.takes(count));
            start = [start[0] + left as usize, start[1] + right as usize];
            (step == Step::Match).then_some(Self { start: here, length: count as usize })
        })
    }

    fn without_first(self, count: usize) -> Option<Self> {
        let length = self.length.checked_sub(count).filter(|&length| length > 0)?;
        Some(Self { start: [self.start[0] + count, self.start[1] + count], length })
    }

    /// What is left of it after `other`.
    fn after(self, other: Self) -> Option<Self> {
        let [left, right] = other.end();
        self.without_first(
            left.saturating_sub(self.start[0]).max(right.saturating_sub(self.start[1])),
        )
    }
}

/// A match, and the best chain that ends with it.
#[derive(Clone, Copy)]
struct Link {
    last: Match,
    score: i64,
    before: Option<usize>,
}

/// The best chain that overlaps `core` in both arms. `hints` are matches that are known, in order.
pub(super) fn best_chain(
    arms: &Arms,
    core: &[Range<usize>; 2],
    hints: &[Match],
    least_word: usize,
) -> Result<Vec<Match>> {
    let [left, right] = arms.sides();
    let words = Words::of(left, least_word)?;
    let mut chains =
        Chains { arms, core, links: Vec::new(), open: Vec::new(), leader: None, hinted: (0, None) };
    // How far the matches so far reach on each diagonal, and which buckets have been met.
    let mut reached: Vec<u32> = zeros(left.len() + right.len())?;
    let mut is_met: Vec<bool> = zeros(words.buckets())?;
    let mut hints = hints.iter().peekable();
    steps::count(right.len());
    let mut next = 0;
    while let Some((at, bucket, places)) = words.look_up(right, next) {
        let mut attempt = |chains: &mut Chains<'_>, place: usize, at: usize| {
            let reached = &mut reached[place + right.len() - at];
            if *reached as usize > at {
                return Ok(());
            }
            let length = arms.matches(place, at);
            if length < words.length {
                return Ok(());
            }
            *reached = (at + length) as u32;
            let pairs = left[..place].iter().rev().zip(right[..at].iter().rev());
            let back = pairs.take_while(|(one, other)| one == other).count();
            chains.add(Match { start: [place - back, at - back], length: back + length })
        };
        while let Some(hint) = hints.next_if(|hint| hint.start[1] <= at) {
            chains.hinted.0 = hint.diagonal();
            attempt(&mut chains, hint.start[0], hint.start[1])?;
        }
        if places.len() <= FEW {
            places.iter().try_for_each(|&place| attempt(&mut chains, place as usize, at))?;
        } else {
            // The first copy in one arm is likely the first in the other, and a later one is near
            // the diagonal that leads so far.
            if !std::mem::replace(&mut is_met[bucket], true) {
                attempt(&mut chains, places[0] as usize, at)?;
            }
            let expected = at as isize + chains.leader.map_or(0, |leader| leader.last.diagonal());
            let nearest = places.partition_point(|&place| (place as isize) < expected);
            let near = &places[nearest.saturating_sub(2)..places.len().min(nearest + 2)];
            near.iter().try_for_each(|&place| attempt(&mut chains, place as usize, at))?;
        }
        let led_to = chains.leader.map_or(0, |leader| leader.last.end()[1]);
        next = (led_to + 1).saturating_sub(words.length).clamp(at + 1, at + SPARSE);
    }
    Ok(chains.best())
}

struct Chains<'a> {
    arms: &'a Arms,
    core: &'a [Range<usize>; 2],
    links: Vec<Link>,
    /// The links that a new match may follow.
    open: Vec<usize>,
    /// The best of them, allowing for how long ago each ended.
    leader: Option<Link>,
    /// The diagonal of the last hint, and the last link on it, which always stays open. In a long array
    /// a jump ahead may lead for a while, and pay for the copies that it skipped only at the end.
    hinted: (isize, Option<usize>),
}

impl Chains<'_> {
    fn add(&mut self, found: Match) -> Result<()> {
        let Some(found) = self.within_room(found) else { return Ok(()) };
        steps::count(self.open.len() + found.length / 8);
        let may_start = (0..2).all(|side| found.start[side] < self.core[side].end);
        let mut best = may_start.then_some(Link {
            last: found,
            score: MATCH * found.length as i64,
            before: None,
        });
        let mut to_beat = best.map_or(i64::MIN, |best| best.score);
        for &before in self.open.iter().rev().chain(&self.hinted.1) {
            let Link { last, score, .. } = self.links[before];
            let most_between = if last.diagonal() == found.diagonal() { MAX_COMPARED } else { 0 };
            if score + MATCH * (found.length + most_between) as i64 > to_beat
                && let Some(rest) = found.after(last)
                && let Some(gain) = self.between(last, rest)
                && let score = score + gain + MATCH * rest.length as i64
                && score > to_beat
            {
                (best, to_beat) = (Some(Link { last: rest, score, before: Some(before) }), score);
            }
        }
        let Some(best) = best else { return Ok(()) };
        let now = found.start[1];
        let standing =
            |link: Link| link.score - MATCH * now.saturating_sub(link.last.end()[1]) as i64;
        if self.leader.is_none_or(|leader| standing(best) > standing(leader)) {
            self.leader = Some(best);
        }
        if self.open.len() >= 3 * RIVALS {
            let latest = self.open.split_off(self.open.len() - RIVALS);
            self.open.retain(|&link| self.links[link].last.end()[1] + SIGHT as usize >= now);
            self.open.sort_unstable_by_key(|&link| (Reverse(self.links[link].score), link));
            self.open.truncate(RIVALS);
            self.open.extend(latest);
        }
        if found.diagonal() == self.hinted.0 {
            self.hinted.1 = Some(self.links.len());
        }
        self.open.push(self.links.len());
        reserve(&mut self.links, 1)?;
        self.links.push(best);
        Ok(())
    }

    /// The part of a match at which the arms have neither met nor gone more than once round a circle.
    fn within_room(&self, found: Match) -> Option<Match> {
        let taken = found.start[0] + found.start[1];
        let length = found.length.min(self.arms.room.checked_sub(taken)? / 2);
        Match { length, ..found }.without_first(self.arms.excess.saturating_sub(taken).div_ceil(2))
    }

    /// What the stretch between two matches is likely to add. A long one gets the benefit of the
    /// doubt, and may drift by small gaps.
    fn between(&self, one: Match, next: Match) -> Option<i64> {
        let (left, right) = (next.start[0] - one.end()[0], next.start[1] - one.end()[1]);
        let (stride, gap) = (left.min(right), left.abs_diff(right));
        if stride as u64 > MAX_STRIDE || gap as u64 > MAX_INDEL + SLOP {
            return None;
        }
        let unlike = if stride > 0 { MISMATCH + stride as i64 / 8 } else { 0 };
        if gap > 0 {
            let sudden = gap.saturating_sub(stride / 8) as i64;
            return Some(-unlike - OPEN - sudden - sudden.min(100));
        }
        if stride > MAX_COMPARED {
            return Some(-unlike);
        }
        // Without this, a detour through another copy of a short unit would seem to gain.
        let ([left, right], [from, to]) = (self.arms.sides(), one.end());
        let pairs = left[from..from + stride].iter().zip(&right[to..]);
        let differences = pairs.filter(|(one, other)| one != other).count() as i64;
        Some((MATCH * stride as i64 - (MATCH + MISMATCH) * differences).max(-unlike))
    }

    fn best(&self) -> Vec<Match> {
        let may_end =
            |link: &&Link| (0..2).all(|side| link.last.end()[side] > self.core[side].start);
        let last = self.links.iter().filter(may_end).min_by_key(|link| Reverse(link.score));
        let links =
            std::iter::successors(last, |link| link.before.map(|before| &self.links[before]));
        let mut chain: Vec<Match> = links.map(|link| link.last).collect();
        chain.reverse();
        chain
    }
}
