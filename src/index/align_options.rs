//! What the searches for alignments look for.

use super::repeats::check_spacers;
use crate::error::{Error, Result};
use crate::repeats::Scores;
use crate::repeats::align::Setting;
use crate::repeats::long::Demands;
use crate::sequence::{MAX_SYMBOLS, Pairing};

const MAX_SPAN: u64 = 20_000;
const MAX_POINTS: u64 = 1000;
/// Below these, seeds cannot tell a repeat from chance.
const MIN_LONG_ARM: u64 = 100;
const MIN_LONG_IDENTITY: f64 = 70.0;

/// Which of the alignments that a search has chosen are given.
#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    pub min_arm: u64,
    pub min_identity: f64,
    pub min_spacer: u64,
    pub max_spacer: u64,
    pub skip_simple: bool,
}

impl Filter {
    const NONE: Self = Self {
        min_arm: 0,
        min_identity: 0.0,
        min_spacer: 0,
        max_spacer: u64::MAX,
        skip_simple: false,
    };
}

/// What [`Region::alignments`](super::Region::alignments) looks for. The defaults are those of
/// EMBOSS einverted.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct AlignOptions {
    scores: Scores,
    min_score: u64,
    pub(crate) max_span: u64,
    wobble: bool,
    pub(super) filter: Filter,
}

impl AlignOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            scores: Scores::DEFAULT,
            min_score: 50,
            max_span: 2000,
            wobble: false,
            filter: Filter::NONE,
        }
    }

    /// The most symbols in both arms and the spacer, from 2 to 20,000. The default is 2,000.
    pub fn max_span(self, max_span: u64) -> Self {
        Self { max_span, ..self }
    }

    /// The least score of a hit, which is 50 by default.
    pub fn min_score(self, min_score: u64) -> Self {
        Self { min_score, ..self }
    }

    /// What a pair adds to the score, from 1 to 1,000. The default is 3.
    pub fn match_score(self, matched: u64) -> Self {
        Self { scores: Scores { matched, ..self.scores }, ..self }
    }

    /// What a mismatch takes from the score, from 1 to 1,000. The default is 4.
    pub fn mismatch(self, mismatch: u64) -> Self {
        Self { scores: Scores { mismatch, ..self.scores }, ..self }
    }

    /// What each unpaired symbol takes from the score, from 1 to 1,000. The default is 12.
    pub fn gap(self, gap: u64) -> Self {
        Self { scores: Scores { gap, ..self.scores }, ..self }
    }

    /// Lets G pair with T or U. It needs a `Revcomp` index.
    pub fn wobble(self, wobble: bool) -> Self {
        Self { wobble, ..self }
    }

    /// Leaves out the hits whose shorter arm is under this. They still use up their positions, as do
    /// those that the other filters leave out.
    pub fn min_arm(self, min_arm: u64) -> Self {
        Self { filter: Filter { min_arm, ..self.filter }, ..self }
    }

    /// Leaves out the hits whose [identity](super::Alignment::identity) is under this percentage.
    pub fn min_identity(self, min_identity: f64) -> Self {
        Self { filter: Filter { min_identity, ..self.filter }, ..self }
    }

    /// Leaves out the hits whose spacer is shorter than this.
    pub fn min_spacer(self, min_spacer: u64) -> Self {
        Self { filter: Filter { min_spacer, ..self.filter }, ..self }
    }

    /// Leaves out the hits whose spacer is longer than this.
    pub fn max_spacer(self, max_spacer: u64) -> Self {
        Self { filter: Filter { max_spacer, ..self.filter }, ..self }
    }

    /// Leaves out the hits whose first arm [is simple](super::Region::is_simple). It needs DNA or
    /// RNA.
    pub fn skip_simple(self, skip_simple: bool) -> Self {
        Self { filter: Filter { skip_simple, ..self.filter }, ..self }
    }

    /// Fails if the options make no sense on an index of this pairing, as a search would.
    pub fn check(&self, pairing: Pairing) -> Result<()> {
        self.setting(pairing).map(drop)
    }

    pub(super) fn setting(&self, pairing: Pairing) -> Result<Setting> {
        let Self { scores, min_score, max_span, wobble, filter } = *self;
        let points =
            [("match_score", scores.matched), ("mismatch", scores.mismatch), ("gap", scores.gap)];
        let best_possible = scores.matched.saturating_mul(max_span / 2);
        let problem = if let Some((option, points)) =
            points.into_iter().find(|(_, points)| !(1..=MAX_POINTS).contains(points))
        {
            format!(
                "`{option}` is {points}, but must be from 1 to 1,000; penalties are positive too"
            )
        } else if max_span > MAX_SPAN {
            format!(
                "`max_span({max_span})` is past the limit of 20,000; lower it or, for longer repeats, pass `long_alignments`"
            )
        } else if min_score == 0 {
            "`min_score` is 0, which everything reaches; pass 1 or more".to_owned()
        } else if min_score > best_possible {
            format!(
                "`min_score({min_score})` is out of reach, since `max_span({max_span})` allows at most {best_possible}; change either"
            )
        } else if filter.min_arm > max_span / 2 {
            format!(
                "two arms of `min_arm({})` do not fit in `max_span({max_span})`; change either, or pass `long_alignments`",
                filter.min_arm
            )
        } else if filter.min_spacer > max_span - 2 {
            format!(
                "`min_spacer({})` leaves no room for arms in `max_span({max_span})`; change either",
                filter.min_spacer
            )
        } else if 0.0 < filter.min_identity && filter.min_identity <= 1.0 {
            "`min_identity` is a percentage: write 90, not 0.9".to_owned()
        } else if !(0.0..=100.0).contains(&filter.min_identity) {
            format!(
                "`min_identity({})` is no percentage; pass one from 0 to 100",
                filter.min_identity
            )
        } else {
            check_spacers(filter.min_spacer, filter.max_spacer)?;
            pairing.allow_wobble(wobble)?;
            return Ok(Setting { scores, min_score, max_span, pairing, wobble });
        };
        Err(Error::options(problem))
    }
}

impl Default for AlignOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// What [`Region::long_alignments`](super::Region::long_alignments) looks for. The seeds follow
/// from the arm and the identity.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct LongAlignOptions {
    pub(super) filter: Filter,
}

impl LongAlignOptions {
    /// The defaults: arms of 1,000 at 90%, with a spacer of up to 500,000.
    pub fn new() -> Self {
        Self {
            filter: Filter {
                min_arm: 1000,
                min_identity: 90.0,
                max_spacer: 500_000,
                ..Filter::NONE
            },
        }
    }

    /// The least length of the shorter arm, from 100.
    pub fn min_arm(self, min_arm: u64) -> Self {
        Self { filter: Filter { min_arm, ..self.filter } }
    }

    /// The least [identity](super::Alignment::identity), from 70 to 100 percent.
    pub fn min_identity(self, min_identity: f64) -> Self {
        Self { filter: Filter { min_identity, ..self.filter } }
    }

    /// The most symbols between the arms. `u64::MAX` allows any.
    pub fn max_spacer(self, max_spacer: u64) -> Self {
        Self { filter: Filter { max_spacer, ..self.filter } }
    }

    /// Leaves out the hits whose spacer is shorter than this.
    pub fn min_spacer(self, min_spacer: u64) -> Self {
        Self { filter: Filter { min_spacer, ..self.filter } }
    }

    /// Leaves out the hits whose first arm [is simple](super::Region::is_simple).
    pub fn skip_simple(self, skip_simple: bool) -> Self {
        Self { filter: Filter { skip_simple, ..self.filter } }
    }

    /// Fails if the options make no sense, as a search would.
    pub fn check(&self) -> Result<()> {
        self.demands().map(drop)
    }

    pub(super) fn demands(&self) -> Result<Demands> {
        let Filter { min_arm, min_identity, min_spacer, max_spacer, .. } = self.filter;
        check_spacers(min_spacer, max_spacer)?;
        let problem = if min_arm < MIN_LONG_ARM {
            format!(
                "`min_arm({min_arm})` is under the limit of 100 for seeds; raise it, or drop `long_alignments`"
            )
        } else if !(MIN_LONG_IDENTITY..=100.0).contains(&min_identity) {
            format!(
                "`min_identity({min_identity})` is not from 70 to 100, as seeds need; change it, or drop `long_alignments`"
            )
        } else {
            return Ok(Demands { min_arm: min_arm.min(MAX_SYMBOLS), min_identity, max_spacer });
        };
        Err(Error::options(problem))
    }
}

impl Default for LongAlignOptions {
    fn default() -> Self {
        Self::new()
    }
}
