//! The precomputed structures. Each file holds one structure's build and its look-up.

mod extension;
mod heap;
mod islands;
mod mp;
mod palindromic_tree;
mod rmq;
mod series_tree;
mod survey;
mod waq;

pub(crate) use heap::{BLOCK, Heap, NODE};
pub(crate) use islands::Islands;
pub(crate) use mp::Mp;

use crate::archive::{Sections, Shelf};
use crate::error::Result;
use crate::sequence::Text;
use crate::sequence::kernel::LONG;

#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub mp: Mp<'a>,
    pub heap: Heap<'a>,
    pub islands: Islands<'a>,
}

impl<'a> Tables<'a> {
    pub fn open(shelf: &mut Shelf<'a>, text: &Text<'_>) -> Result<Self> {
        let mp = Mp::open(shelf, text)?;
        Ok(Self { mp, heap: Heap::open(shelf, text, mp)?, islands: Islands::open(shelf, text)? })
    }
}

/// Builds every table of `text`, in O(n).
///
/// To verify an index, pass its tables as `stored`. The build then stops before it needs more
/// memory than they account for, which a damaged text could otherwise make it do.
pub(crate) fn build(text: &Text<'_>, stored: Option<&Tables<'_>>) -> Result<Sections> {
    extension::refuse_endless_repeats(text, extension::MAX_LENGTH)?;
    let survey = survey::run(text)?;
    if let Some(stored) = stored {
        stored.mp.ensure_count(survey.long_centres.len())?;
    }
    let (mut sections, islands) = mp::build(text, &survey.long_centres)?;
    if let Some(stored) = stored {
        // An island's position starts or ends a long palindrome, or lies close to the centre of
        // one.
        let in_arms = islands.iter().map(|island| island.len()).sum::<u64>();
        stored.islands.ensure_at_least(in_arms.saturating_sub(LONG * survey.long_centres.len()))?;
    }
    let heap = heap::build(survey.leaves, Mp::open(&mut sections.shelf(), text)?)?;
    sections.append(heap);
    sections.append(islands::build(text, &islands)?);
    Ok(sections)
}
