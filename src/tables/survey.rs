//! Runs the kernel over the whole text, on all cores: the only pass of a build that is not
//! confined to long palindromes.

use rayon::prelude::*;

use super::heap::{BLOCK, Leaf};
use crate::bits;
use crate::error::Result;
use crate::memory::reserve;
use crate::sequence::{Text, kernel};
use crate::span::Span;
use crate::sparse::Slots;

const BLOCKS_PER_TASK: usize = 4096;

pub(super) struct Survey {
    /// The best palindrome of each block. A long one is only known to be long.
    pub leaves: Vec<Leaf>,
    pub long_centres: Slots,
}

pub(super) fn run(text: &Text<'_>) -> Result<Survey> {
    let blocks = super::heap::block_count(text) as usize;
    let mut leaves = Vec::new();
    reserve(&mut leaves, blocks)?;
    leaves.resize(blocks, Leaf::default());

    let task = |(number, leaves): (usize, &mut [Leaf])| {
        survey_blocks(text, (number * BLOCKS_PER_TASK) as u64, leaves)
    };
    // A small text is not worth waking the thread pool for.
    let parts: Vec<Slots> = if blocks <= BLOCKS_PER_TASK {
        vec![task((0, &mut leaves))?]
    } else {
        leaves.par_chunks_mut(BLOCKS_PER_TASK).enumerate().map(task).collect::<Result<_>>()?
    };
    let mut long_centres = Slots::default();
    for part in parts {
        part.words()
            .iter()
            .try_for_each(|&(word, centres)| long_centres.add_word(word, centres))?;
    }
    Ok(Survey { leaves, long_centres })
}

fn survey_blocks(text: &Text<'_>, first: u64, leaves: &mut [Leaf]) -> Result<Slots> {
    let mut long_centres = Slots::default();
    for (block, leaf) in (first..).zip(leaves) {
        let growth =
            kernel::grow(text, text.span(), Span::new(block * BLOCK, (block + 1) * BLOCK))?;
        *leaf = Leaf::new(growth.best);
        if growth.best.length() < kernel::LONG {
            continue;
        }
        // A word of positions makes two words of centres, even and odd in turn.
        let [even, odd] = growth.long;
        for (word, (even, odd)) in (block * BLOCK / 64..).step_by(2).zip(even.into_iter().zip(odd))
        {
            for half in 0..2 {
                let spread = |positions: u64| bits::spread((positions >> (32 * half)) as u32);
                long_centres.add_word(word + half, spread(even) | spread(odd) << 1)?;
            }
        }
    }
    Ok(long_centres)
}
