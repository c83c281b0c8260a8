//! MP, the length of the maximal palindrome at each centre. It is stored only where that is long,
//! and built by Manacher's algorithm over those centres alone.

use super::extension::{MAX_LENGTH, extend};
use crate::archive::{Checked, Sections, Shelf};
use crate::bits;
use crate::error::Result;
use crate::memory::reserve;
use crate::sequence::Text;
use crate::sequence::kernel::LONG;
use crate::span::{Peak, Span};
use crate::sparse::{Slots, SparseArray, SparseNames, Trie};

const NAMES: SparseNames = SparseNames { trie: "mp.trie", values: "mp.lengths" };

#[derive(Clone, Copy)]
pub(crate) struct Mp<'a> {
    lengths: SparseArray<'a, u32>,
}

impl<'a> Mp<'a> {
    pub(super) fn open(shelf: &mut Shelf<'a>, text: &Text<'_>) -> Result<Self> {
        Self::with_centres(shelf, centre_count(text))
    }

    pub(super) fn with_centres(shelf: &mut Shelf<'a>, centres: u64) -> Result<Self> {
        Ok(Self { lengths: SparseArray::open(shelf, NAMES, centres)? })
    }

    #[cfg(test)]
    pub(super) fn sections_of_none() -> Sections {
        let mut sections = Sections::default();
        crate::sparse::SparseBuilder::<u32>::default().finish(&mut sections, NAMES, 0).unwrap();
        sections
    }

    /// The length at `centre`, if it is long.
    pub fn get(&self, centre: u64) -> Checked<Option<u64>> {
        Ok(self.lengths.get(centre)?.map(u64::from))
    }

    /// The longest long palindrome among `centres`, which lie in one block.
    pub fn longest_in_block(&self, centres: Span) -> Checked<Peak> {
        let mut best = Peak::NONE;
        for word in centres.start / 64..centres.end.div_ceil(64) {
            let (filled, lengths) = self.lengths.word(word, centres)?;
            let longest = lengths.iter().copied().max().unwrap_or(0);
            if u64::from(longest) > best.length()
                && let Some((bit, _)) =
                    bits::ones(filled).zip(lengths).find(|&(_, &length)| length == longest)
            {
                best = Peak::new(longest.into(), 64 * word + bit);
            }
        }
        Ok(best)
    }

    pub(super) fn ensure_count(&self, long_centres: u64) -> Checked<()> {
        let values = self.lengths.values;
        values.ensure(values.len() == long_centres, "it is not what the sequences imply")
    }
}

fn centre_count(text: &Text<'_>) -> u64 {
    2 * text.span().end
}

/// Builds MP, and returns it with the islands: the unions of overlapping long palindromes.
pub(super) fn build(text: &Text<'_>, long_centres: &Slots) -> Result<(Sections, Vec<Span>)> {
    let mut sections = Sections::default();
    long_centres.put_trie(&mut sections, NAMES, centre_count(text))?;
    let trie = Trie::open(&mut sections.shelf(), NAMES, centre_count(text))?;

    let mut lengths: Vec<u32> = Vec::new();
    reserve(&mut lengths, long_centres.len() as usize)?;
    let mut islands: Vec<Span> = Vec::new();
    // The palindrome that reaches furthest right, inside which the text mirrors itself.
    let mut rightmost = Span::new(0, 0);
    for centre in long_centres.iter() {
        let room = (2 * rightmost.end).saturating_sub(centre);
        // A mirror centre that is not long promises no more than the kernel has already found.
        let mirror = if room > LONG {
            trie.rank(2 * (rightmost.start + rightmost.end) - centre)?
        } else {
            None
        };
        let length = match mirror.map(|rank| u64::from(lengths[rank as usize])) {
            Some(mirrored) if mirrored != room => mirrored.min(room),
            Some(_) => extend(text, Peak::new(room, centre), MAX_LENGTH)?.len(),
            None => extend(text, Peak::new(LONG + centre % 2, centre), MAX_LENGTH)?.len(),
        };
        lengths.push(length as u32);

        let mut span = Peak::new(length, centre).span();
        if span.end > rightmost.end {
            rightmost = span;
        }
        while let Some(overlapped) = islands.pop_if(|island| island.end > span.start) {
            span = Span::new(span.start.min(overlapped.start), span.end.max(overlapped.end));
        }
        reserve(&mut islands, 1)?;
        islands.push(span);
    }
    sections.put(NAMES.values, lengths);
    Ok((sections, islands))
}
