//! What a text asks for, or why it asks for nothing.

use crate::archive::Damage;
use crate::error::Error;
use crate::sequence::{Record, Strand};

/// A region as it was asked for, before any clipping.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Request<'a> {
    WholeIndex,
    /// 0-based and half-open. With no end it runs to the sequence's.
    Part {
        record: Record<'a>,
        start: u64,
        end: Option<u64>,
    },
}

/// Why a text gives no region. The caller knows the place to report it at.
pub(crate) enum Refusal {
    UnknownName(String),
    /// The cause and the remedy.
    Malformed(String),
    Damaged(Damage),
}

impl Refusal {
    /// The file could not be read on.
    pub fn failed(error: Error) -> Self {
        Self::Damaged(error.into())
    }
}

impl From<Damage> for Refusal {
    fn from(damage: Damage) -> Self {
        Self::Damaged(damage)
    }
}

/// A region from a file, with what the file says of it.
pub(crate) struct Row<'a> {
    pub request: Request<'a>,
    pub name: Option<String>,
    pub strand: Option<Strand>,
}

impl<'a> Row<'a> {
    pub fn bare(request: Request<'a>) -> Self {
        Self { request, name: None, strand: None }
    }
}
