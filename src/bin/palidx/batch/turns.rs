//! Lets numbered batches write in the order of their numbers, whatever order they finish in.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, anyhow};

use crate::files::Output;

/// How many finished batches may wait for an earlier one. Leaving a batch to be written later
/// keeps a worker busy while another is slow, and the bound keeps the memory small.
const MAX_WAITING: usize = 32;

pub struct Turns {
    state: Mutex<State>,
    moved_on: Condvar,
}

struct State {
    output: Output,
    turn: u64,
    /// The last rows, and the outcome, of each batch that ended before its turn.
    waiting: BTreeMap<u64, (Vec<u8>, Result<()>)>,
    /// Buffers that have been written, to be filled again.
    spare: Vec<Vec<u8>>,
    /// The first failure in input order. No later batch writes anything.
    failure: Option<anyhow::Error>,
}

impl Turns {
    pub fn new(output: Output) -> Self {
        let state =
            State { output, turn: 0, waiting: BTreeMap::new(), spare: Vec::new(), failure: None };
        Self { state: Mutex::new(state), moved_on: Condvar::new() }
    }

    /// Writes part of a batch's rows, once all earlier batches have ended.
    pub fn write(&self, batch: u64, rows: &[u8]) -> Result<()> {
        let state = self.wait_until(|state| state.turn == batch);
        state.ok_or_else(|| anyhow!("an earlier region failed"))?.output.write(rows)
    }

    /// Takes the rest of a batch's rows, and leaves `rows` empty. Returns whether to go on.
    pub fn end(&self, batch: u64, rows: &mut Vec<u8>, outcome: Result<()>) -> bool {
        let has_room = |state: &State| state.turn == batch || state.waiting.len() < MAX_WAITING;
        let Some(mut guard) = self.wait_until(has_room) else { return false };
        let state = &mut *guard;
        state.waiting.insert(batch, (std::mem::take(rows), outcome));
        while state.failure.is_none()
            && let Some((mut due, outcome)) = state.waiting.remove(&state.turn)
        {
            state.failure = outcome.and(state.output.write(&due)).err();
            state.turn += 1;
            due.clear();
            state.spare.push(due);
        }
        *rows = state.spare.pop().unwrap_or_default();
        self.moved_on.notify_all();
        state.failure.is_none()
    }

    pub fn into_outcome(self) -> Result<()> {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).failure.map_or(Ok(()), Err)
    }

    /// `None` if a batch has failed.
    fn wait_until(&self, is_ready: impl Fn(&State) -> bool) -> Option<MutexGuard<'_, State>> {
        let state = self.state.lock().ok()?;
        let state = self
            .moved_on
            .wait_while(state, |state| !is_ready(state) && state.failure.is_none())
            .ok()?;
        state.failure.is_none().then_some(state)
    }
}
