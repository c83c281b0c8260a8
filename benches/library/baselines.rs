//! What one would write without palidx, for reverse-complement palindromes of ACGT text.
//!
//! Both work on even centres only, and give a length without a position, which is in their favour.

/// Bytes that are equal just where the bases are complements, once one is XORed with 2.
pub fn encode(letters: &[u8]) -> Vec<u8> {
    letters.iter().map(|letter| letter >> 1 & 3).collect()
}

/// Manacher's algorithm. `radii[p]` is the radius of the maximal palindrome before position `p`.
pub fn manacher(codes: &[u8], radii: &mut Vec<u32>) {
    radii.clear();
    let (mut centre, mut reach) = (0, 0);
    for at in 0..codes.len() {
        let mut radius =
            if at < reach { (radii[2 * centre - at] as usize).min(reach - at) } else { 0 };
        while radius < at
            && at + radius < codes.len()
            && codes[at - radius - 1] ^ 2 == codes[at + radius]
        {
            radius += 1;
        }
        if at + radius > reach {
            (centre, reach) = (at, at + radius);
        }
        radii.push(radius as u32);
    }
}

/// Range maxima of the radii.
pub struct SparseTable {
    rows: Vec<Vec<u32>>,
}

impl SparseTable {
    pub fn new(codes: &[u8]) -> Self {
        let mut rows = vec![Vec::new()];
        manacher(codes, &mut rows[0]);
        for level in 0..codes.len().ilog2() as usize {
            let below = &rows[level];
            rows.push(
                below
                    .iter()
                    .zip(&below[1 << level..])
                    .map(|(&left, &right)| left.max(right))
                    .collect(),
            );
        }
        Self { rows }
    }

    /// The usual O(log n) query: a binary search for the greatest radius that some centre, at least
    /// that far from both edges, has.
    pub fn longest(&self, start: usize, end: usize) -> u64 {
        self.search(start, end, (end - start) / 2)
    }

    /// The same, but no radius is tried that exceeds the region's greatest unclipped one.
    pub fn longest_capped(&self, start: usize, end: usize) -> u64 {
        self.search(start, end, self.max(start, end - 1).min((end - start) / 2))
    }

    fn search(&self, start: usize, end: usize, mut high: usize) -> u64 {
        let mut low = 0;
        while low < high {
            let radius = (low + high).div_ceil(2);
            if self.max(start + radius, end - radius) >= radius {
                low = radius;
            } else {
                high = radius - 1;
            }
        }
        2 * low as u64
    }

    fn max(&self, first: usize, last: usize) -> usize {
        let level = (last - first + 1).ilog2() as usize;
        self.rows[level][first].max(self.rows[level][last + 1 - (1 << level)]) as usize
    }
}
