//! The queries. All of them stand on one O(1) primitive, [`Searcher::best`], except the scan for
//! repeats with a spacer or mismatches.

mod best;
mod range_max;
mod ranking;
mod repeats;
mod scan;
mod stem;
mod sweep;

pub use ranking::Mode;
pub(crate) use ranking::Ranking;
pub(crate) use stem::{Criteria, Stem};

use crate::sequence::Text;
use crate::tables::Tables;

#[derive(Clone, Copy)]
pub(crate) struct Searcher<'a> {
    pub text: Text<'a>,
    pub tables: Tables<'a>,
}
