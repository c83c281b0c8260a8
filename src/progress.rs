//! Lets a caller follow a long search, and stop it.

use std::ops::ControlFlow;

use crate::error::{Error, Result};

/// Hears how many more symbols have been searched.
pub type Listener<'a> = &'a (dyn Fn(u64) -> ControlFlow<()> + Sync);

#[derive(Clone, Copy, Default)]
pub(crate) struct Progress<'a>(pub Option<Listener<'a>>);

impl Progress<'_> {
    pub fn advance(self, symbols: u64) -> Result<()> {
        match self.0.map(|listener| listener(symbols)) {
            Some(ControlFlow::Break(())) => Err(Error::Stopped),
            _ => Ok(()),
        }
    }
}
