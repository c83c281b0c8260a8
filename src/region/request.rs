//! What a text asks for, or why it asks for nothing.

use crate::archive::Damage;
use crate::sequence::Record;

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

impl From<Damage> for Refusal {
    fn from(damage: Damage) -> Self {
        Self::Damaged(damage)
    }
}
