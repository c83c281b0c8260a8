//! The palindromes of a region in ranked order, for each mode.

use std::collections::BinaryHeap;

use super::Searcher;
use super::levels::Levels;
use super::sweep::Sweep;
use crate::archive::Checked;
use crate::memory::out_of_memory;
use crate::span::{Peak, Span};

/// Which palindromes of a region count. All modes rank the longest first, then the leftmost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Every occurrence, those nested in a longer one too. The first k take O(k).
    #[default]
    Nested,
    /// For each centre, the longest that fits in the region. The first k take O(k log k).
    Maximal,
    /// The longest, then the longest in what is left on either side, and so on. O(k log k).
    Disjoint,
    /// Those that start where the region starts. O(k).
    Prefixes,
    /// Those that end where the region ends. O(k).
    Suffixes,
}

/// Centres to search, and the positions that their palindromes must fit in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Piece {
    region: Span,
    centres: Span,
}

impl Piece {
    fn whole(region: Span) -> Self {
        Self { region, centres: region.centres() }
    }

    /// What is left to search once `winner` is taken.
    fn split(self, winner: Peak, disjoint: bool) -> [Self; 2] {
        if disjoint {
            let taken = winner.span();
            [Span::new(self.region.start, taken.start), Span::new(taken.end, self.region.end)]
                .map(Self::whole)
        } else {
            [
                Span::new(self.centres.start, winner.centre()),
                Span::new(winner.centre() + 1, self.centres.end),
            ]
            .map(|centres| Self { centres, ..self })
        }
    }
}

pub(crate) enum Ranking {
    Narrow(Levels),
    Nested(Sweep),
    /// The pieces left by the last result are searched only when the next one is wanted.
    Pieces {
        disjoint: bool,
        searched: BinaryHeap<(Peak, Piece)>,
        unsearched: Vec<Piece>,
    },
    Prefixes {
        start: u64,
        cap: u64,
    },
    Suffixes {
        end: u64,
        cap: u64,
    },
}

impl Ranking {
    pub fn new(searcher: &Searcher<'_>, region: Span, mode: Mode) -> Checked<Self> {
        if matches!(mode, Mode::Nested | Mode::Maximal)
            && let Some(levels) = Levels::of(&searcher.text, region, mode == Mode::Maximal)?
        {
            return Ok(Self::Narrow(levels));
        }
        Ok(match mode {
            Mode::Nested => Self::Nested(Sweep::new(region)),
            Mode::Maximal | Mode::Disjoint => Self::Pieces {
                disjoint: mode == Mode::Disjoint,
                searched: BinaryHeap::new(),
                unsearched: vec![Piece::whole(region)],
            },
            Mode::Prefixes => Self::Prefixes { start: region.start, cap: region.len() },
            Mode::Suffixes => Self::Suffixes { end: region.end, cap: region.len() },
        })
    }

    /// The next palindrome of at least `min_length` symbols, which is 1 or more; or [`Peak::NONE`].
    #[inline(always)]
    pub fn next(&mut self, searcher: &Searcher<'_>, min_length: u64) -> Checked<Peak> {
        let peak = match self {
            Self::Narrow(levels) => levels.next(),
            _ => self.search(searcher, min_length)?,
        };
        Ok(if peak.length() >= min_length { peak } else { Peak::NONE })
    }

    fn search(&mut self, searcher: &Searcher<'_>, min_length: u64) -> Checked<Peak> {
        let shorten = |cap: &mut u64, found: Peak| {
            *cap = found.length().saturating_sub(1);
            found
        };
        Ok(match self {
            Self::Narrow(levels) => levels.next(),
            Self::Nested(sweep) => sweep.next(searcher, min_length)?,
            Self::Prefixes { start, cap } => shorten(cap, searcher.prefix(*start, *cap)?),
            Self::Suffixes { end, cap } => shorten(cap, searcher.suffix(*end, *cap)?),
            Self::Pieces { disjoint, searched, unsearched } => {
                for piece in unsearched.drain(..) {
                    let best = searcher.best(piece.region, piece.centres)?;
                    if best.length() >= min_length {
                        searched.try_reserve(1).map_err(|_| {
                            out_of_memory(size_of::<(Peak, Piece)>() * 2 * searched.len())
                        })?;
                        searched.push((best, piece));
                    }
                }
                let Some((best, piece)) = searched.pop() else { return Ok(Peak::NONE) };
                unsearched.extend(piece.split(best, *disjoint));
                best
            }
        })
    }
}
