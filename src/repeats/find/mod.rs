//! `find`: arms of one length, with a spacer and mismatches.

mod counter;
mod scan;
mod search;
mod stem;
mod stream;

pub(crate) use stem::Criteria;
pub(crate) use stream::Stems;
