//! An alignment of a sequence with itself, folded back.

use std::fmt::Write;

use crate::span::Span;

/// What a pair adds to a score, and what a mismatch and each unpaired symbol take from it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scores {
    pub matched: u64,
    pub mismatch: u64,
    pub gap: u64,
}

impl Scores {
    pub const DEFAULT: Self = Self { matched: 3, mismatch: 4, gap: 12 };
}

/// Each is its letter in a CIGAR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Step {
    Match = b'=',
    Mismatch = b'X',
    /// An unpaired symbol of the left arm.
    Left = b'I',
    Right = b'D',
}

impl Step {
    pub fn is_gap(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }

    /// The symbols that `count` of it take of the left arm, and of the right.
    pub fn takes(self, count: u64) -> (u64, u64) {
        (if self == Self::Right { 0 } else { count }, if self == Self::Left { 0 } else { count })
    }
}

/// Runs of steps. No run is empty, and no two in a row are of one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Path(Vec<(Step, u64)>);

impl From<&[(Step, u64)]> for Path {
    fn from(runs: &[(Step, u64)]) -> Self {
        Self(runs.to_vec())
    }
}

impl Path {
    #[inline]
    pub fn push(&mut self, step: Step, count: u64) {
        match self.0.last_mut() {
            _ if count == 0 => {}
            Some((last, run)) if *last == step => *run += count,
            _ => self.0.push((step, count)),
        }
    }

    pub fn runs(&self) -> &[(Step, u64)] {
        &self.0
    }

    pub fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    pub fn append(&mut self, runs: &[(Step, u64)]) {
        runs.iter().for_each(|&(step, count)| self.push(step, count));
    }

    pub fn count(&self, wanted: Step) -> u64 {
        self.0.iter().filter(|&&(step, _)| step == wanted).map(|&(_, count)| count).sum()
    }

    /// The symbols that it takes of the left arm, and of the right.
    pub fn arms(&self) -> (u64, u64) {
        let pairs = self.count(Step::Match) + self.count(Step::Mismatch);
        (pairs + self.count(Step::Left), pairs + self.count(Step::Right))
    }

    pub fn score(&self, scores: Scores) -> i64 {
        let lost = scores.mismatch * self.count(Step::Mismatch)
            + scores.gap * (self.count(Step::Left) + self.count(Step::Right));
        (scores.matched * self.count(Step::Match)) as i64 - lost as i64
    }

    /// A percentage, in which a gap of any length counts as one difference.
    pub fn identity(&self) -> f64 {
        let gaps = self.0.iter().filter(|(step, _)| step.is_gap()).count();
        let matches = self.count(Step::Match);
        100.0 * matches as f64 / (matches + self.count(Step::Mismatch) + gaps as u64) as f64
    }

    pub fn swap_arms(&mut self) {
        for (step, _) in &mut self.0 {
            *step = match *step {
                Step::Left => Step::Right,
                Step::Right => Step::Left,
                pair => pair,
            };
        }
    }

    pub fn cigar(&self) -> String {
        self.0.iter().fold(String::new(), |mut cigar, &(step, count)| {
            let _ = write!(cigar, "{count}{}", char::from(step as u8));
            cigar
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Fold {
    /// Both arms and the spacer.
    pub span: Span,
    /// From the outermost pair inwards.
    pub path: Path,
}

impl Fold {
    pub fn arms(&self) -> [Span; 2] {
        let ((left, right), Span { start, end }) = (self.path.arms(), self.span);
        [Span::new(start, start + left), Span::new(end - right, end)]
    }
}
