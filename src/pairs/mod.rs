//! One sequence as the searches beyond the paper read it: perhaps round a circle, and perhaps with
//! ambiguity codes that pair.

mod periods;
mod simple;
mod tape;
mod walk;

pub(crate) use periods::Periods;
pub(crate) use simple::is_simple;
pub(crate) use tape::{BARRIER, Tape};
pub(crate) use walk::{Reach, Walker};
