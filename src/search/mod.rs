//! The paper's queries. All of them stand on one O(1) primitive, [`Searcher::best`].

mod best;
mod levels;
mod range_max;
mod ranking;
mod sweep;

pub use ranking::Mode;
pub(crate) use ranking::Ranking;

use crate::sequence::Text;
use crate::tables::Tables;

#[derive(Clone, Copy)]
pub(crate) struct Searcher<'a> {
    pub text: Text<'a>,
    pub tables: Tables<'a>,
}
