//! Where each short word stands in one arm.

use crate::error::Result;
use crate::memory::zeros;

pub(super) struct Words {
    pub length: usize,
    /// The bytes that a word has past its first eight.
    rest_mask: u64,
    /// A bit for each word of a bucket, which spares most words of the other arm a look at its places.
    filters: Vec<u32>,
    /// A bucket's places in `offsets` start here, and end where the next one's start.
    starts: Vec<u32>,
    offsets: Vec<u32>,
}

impl Words {
    pub fn of(symbols: &[u8], least: usize) -> Result<Self> {
        // Chance then matches under one position in a hundred.
        let length = (symbols.len().max(1).ilog2() as usize / 2 + 4).clamp(least, 16);
        let buckets = symbols.len().next_power_of_two();
        let mut words = Self {
            length,
            rest_mask: u64::MAX >> (8 * (16 - length)),
            filters: zeros(buckets)?,
            starts: zeros(buckets + 1)?,
            offsets: zeros(symbols.len())?,
        };
        let mut own: Vec<u32> = zeros(symbols.len().saturating_sub(15))?;
        for (own, word) in own.iter_mut().zip(symbols.array_windows()) {
            let (bucket, bit) = words.hash(word);
            words.filters[bucket] |= bit;
            words.starts[bucket] += 1;
            *own = bucket as u32;
        }
        let mut sum = 0;
        words.starts.iter_mut().for_each(|count| (sum, *count) = (sum + *count, sum + *count));
        for (at, &bucket) in own.iter().enumerate().rev() {
            words.starts[bucket as usize] -= 1;
            words.offsets[words.starts[bucket as usize] as usize] = at as u32;
        }
        Ok(words)
    }

    pub fn buckets(&self) -> usize {
        self.starts.len() - 1
    }

    /// The first word of `other`, from `start` on, that may stand here too: its offset, its bucket,
    /// and its places, in order.
    pub fn look_up(&self, other: &[u8], start: usize) -> Option<(usize, usize, &[u32])> {
        (start..).zip(other.get(start..)?.array_windows()).find_map(|(at, word)| {
            let (bucket, bit) = self.hash(word);
            let places = || self.starts[bucket] as usize..self.starts[bucket + 1] as usize;
            (self.filters[bucket] & bit != 0).then(|| (at, bucket, &self.offsets[places()]))
        })
    }

    /// A word's bucket, and its bit there.
    #[inline]
    fn hash(&self, word: &[u8; 16]) -> (usize, u32) {
        let [first, rest]: [u64; 2] = bytemuck::cast(*word);
        let mixed = (first | (rest & self.rest_mask) << 4).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        ((mixed >> 27) as usize & (self.filters.len() - 1), 1 << (mixed >> 59))
    }
}
