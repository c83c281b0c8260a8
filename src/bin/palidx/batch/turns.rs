//! Lets numbered batches write in the order of their numbers, whatever order they finish in.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, anyhow};

use crate::files::Output;

pub struct Turns {
    state: Mutex<State>,
    moved_on: Condvar,
}

struct State {
    output: Output,
    turn: u64,
    /// The first failure in input order. No later batch writes anything.
    failure: Option<anyhow::Error>,
}

impl Turns {
    pub fn new(output: Output) -> Self {
        Self {
            state: Mutex::new(State { output, turn: 0, failure: None }),
            moved_on: Condvar::new(),
        }
    }

    /// Writes part of a batch's rows, once all earlier batches have ended.
    pub fn write(&self, batch: u64, bytes: &[u8]) -> Result<()> {
        self.wait_for(batch).ok_or_else(|| anyhow!("an earlier region failed"))?.output.write(bytes)
    }

    /// Writes the rest of a batch's rows, and passes the turn on. Returns whether to go on.
    pub fn end(&self, batch: u64, bytes: &[u8], outcome: Result<()>) -> bool {
        let Some(mut state) = self.wait_for(batch) else { return false };
        let written = state.output.write(bytes);
        state.failure = outcome.and(written).err();
        state.turn += 1;
        self.moved_on.notify_all();
        state.failure.is_none()
    }

    pub fn into_outcome(self) -> Result<()> {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).failure.map_or(Ok(()), Err)
    }

    fn wait_for(&self, batch: u64) -> Option<MutexGuard<'_, State>> {
        let state = self.state.lock().ok()?;
        let state = self
            .moved_on
            .wait_while(state, |state| state.turn != batch && state.failure.is_none())
            .ok()?;
        state.failure.is_none().then_some(state)
    }
}
