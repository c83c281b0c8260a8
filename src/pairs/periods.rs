//! Finds the tandem repeats of a tape, each once, and only where a long arm runs through one.

use std::collections::BTreeMap;
use std::sync::{PoisonError, RwLock};

use super::tape::Tape;
use crate::archive::Checked;
use crate::span::Span;
use crate::{bits, steps};

const MAX_PERIOD: u64 = 256;
/// Two periods fit in this many symbols, so no run that has them lies inside another.
pub(super) const WINDOW: u64 = 2 * MAX_PERIOD;

/// A stretch in which each symbol equals the one `period` after it, and which cannot be longer.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub span: Span,
    pub period: u64,
}

/// Runs by their starts.
#[derive(Default)]
pub(super) struct Runs(BTreeMap<u64, Run>);

impl Runs {
    pub fn holding(&self, span: Span) -> Option<Run> {
        let (_, &run) = self.0.range(..=span.start).next_back()?;
        (run.span.end >= span.end).then_some(run)
    }

    pub fn insert(&mut self, run: Run) {
        self.0.insert(run.span.start, run);
    }
}

/// The runs that any thread has found in one search.
pub(crate) struct Periods {
    /// Where runs are cut off.
    bounds: Span,
    found: RwLock<Runs>,
}

impl Periods {
    pub fn within(bounds: Span) -> Self {
        Self { bounds, found: RwLock::default() }
    }

    pub(super) fn known(&self, span: Span) -> Option<Run> {
        self.found.read().unwrap_or_else(PoisonError::into_inner).holding(span)
    }

    /// The run that holds the [`WINDOW`] from `start`, if there is one.
    pub(super) fn detect(&self, tape: &Tape<'_>, start: u64) -> Checked<Option<Run>> {
        for period in 1..=MAX_PERIOD {
            if repeats_forward(tape, start, period, WINDOW - period)? < WINDOW - period {
                continue;
            }
            let after = repeats_forward(tape, start, period, self.bounds.end - start - period)?;
            let before = repeats_backward(tape, start, period, start - self.bounds.start)?;
            let run = Run { span: Span::new(start - before, start + after + period), period };
            self.found.write().unwrap_or_else(PoisonError::into_inner).insert(run);
            return Ok(Some(run));
        }
        Ok(None)
    }
}

/// How many symbols from `start`, up to `most`, recur `period` later.
fn repeats_forward(tape: &Tape<'_>, start: u64, period: u64, most: u64) -> Checked<u64> {
    count_ones(most, |done| tape.same((start + done) as i64, (start + done + period) as i64))
}

/// The same of the symbols before `end`.
fn repeats_backward(tape: &Tape<'_>, end: u64, period: u64, most: u64) -> Checked<u64> {
    count_ones(most, |done| {
        let start = (end - done) as i64 - 64;
        Ok(tape.same(start, start + period as i64)?.reverse_bits())
    })
}

fn count_ones(most: u64, word_at: impl Fn(u64) -> Checked<u64>) -> Checked<u64> {
    let mut done = 0;
    loop {
        steps::count(1);
        let ones = u64::from((word_at(done)? & bits::low(most - done)).trailing_ones());
        done += ones;
        if ones < 64 {
            return Ok(done);
        }
    }
}
