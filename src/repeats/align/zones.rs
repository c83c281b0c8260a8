//! Solves a long field in chunks, on all cores and in bounded memory.
//!
//! Each chunk is solved alone, which leaves a zone unsettled around each cut. The zones are then
//! solved too, with the arms that the chunks have used. The answer does not depend on the cuts.

use super::greedy::{Solution, Stretch, solve};
use super::setting::Setting;
use crate::error::Result;
use crate::memory::map_within_memory;
use crate::repeats::field::Field;
use crate::repeats::fold::Fold;
use crate::sequence::Strand;
use crate::span::Span;

/// The least width of a chunk. The sieve's rows for one fit in the second-level cache.
const CHUNK: u64 = 1 << 16;
const SPANS_PER_CHUNK: u64 = 8;
const CHUNKS_PER_THREAD: usize = 16;

pub(crate) struct Folds<'a> {
    field: Field<'a>,
    setting: Setting,
    chunk: u64,
    /// From the start of the zone that is open at its end, to the end of the chunks so far.
    open: Span,
    /// On a circle: where the zone at the origin ends, which is solved last. `None` until some part
    /// is settled.
    first_zone_end: Option<u64>,
    /// The hits that a later one may come before, and the arms that a later one may meet.
    found: Vec<Fold>,
    used: Vec<Span>,
}

impl<'a> Folds<'a> {
    pub fn new(field: Field<'a>, setting: Setting) -> Self {
        let setting = Setting { max_span: setting.max_span.min(field.span.len()), ..setting };
        let chunk = CHUNK.max(SPANS_PER_CHUNK * setting.max_span);
        Self::in_chunks(field, setting, chunk)
    }

    fn in_chunks(field: Field<'a>, setting: Setting, chunk: u64) -> Self {
        let first_zone_end = (!field.is_closed).then_some(0);
        Self {
            field,
            setting,
            chunk,
            open: Span::new(0, 0),
            first_zone_end,
            found: Vec::new(),
            used: Vec::new(),
        }
    }

    /// The next hits in order, which may be none, or `None` at the end.
    pub fn advance(&mut self) -> Result<Option<Vec<Fold>>> {
        let length = self.field.span.len();
        if self.open.end == length {
            return Ok(None);
        }
        if length <= self.chunk {
            self.open.end = length;
        } else {
            self.solve_wave()?;
        }
        if self.open.end == length {
            self.solve_last_zone()?;
            self.field.progress.advance(if length <= self.chunk { length } else { 0 })?;
        }
        // Only a line read forwards has its first hits first.
        let is_in_order = !self.field.is_closed && self.field.strand == Strand::Forward;
        let limit = if self.open.end == length {
            u64::MAX
        } else if is_in_order {
            self.open.start
        } else {
            0
        };
        let mut ready: Vec<Fold> = self
            .found
            .extract_if(.., |fold| fold.span.start < limit)
            .map(|fold| self.field.place(fold))
            .collect();
        ready.sort_unstable_by_key(|fold| fold.span);
        Ok(Some(ready))
    }

    fn solve_wave(&mut self) -> Result<()> {
        let (field, setting, length) = (&self.field, &self.setting, self.field.span.len());
        // The chunks are of one width, and as many as keep all threads busy to the end.
        let threads = rayon::current_num_threads();
        let rest = length - self.open.end;
        let width = rest
            .div_ceil(rest.div_ceil(self.chunk).next_multiple_of(threads as u64))
            .max(self.chunk / 2);
        let starts =
            (self.open.end..length).step_by(width as usize).take(CHUNKS_PER_THREAD * threads);
        let chunks: Vec<Span> =
            starts.map(|start| Span::new(start, length.min(start + width))).collect();
        let solve_chunk = |&span: &Span| {
            let is_open = [span.start > 0 || field.is_closed, span.end < length || field.is_closed];
            let solution = solve(field, setting, Stretch { span, is_open }, &[])?;
            field.progress.advance(span.len()).map(|()| solution)
        };
        let solutions = map_within_memory(&chunks, solve_chunk)?;

        let mut zones = Vec::new();
        for (chunk, Solution { folds, settled }) in chunks.into_iter().zip(solutions) {
            self.keep(folds);
            if !settled.is_empty() {
                match self.first_zone_end {
                    Some(_) => zones.push(Span::new(self.open.start, settled.start)),
                    None => self.first_zone_end = Some(settled.start),
                }
                self.open.start = settled.end;
            }
            self.open.end = chunk.end;
        }
        for (folds, _) in map_within_memory(&zones, |&zone| self.solve_zone(zone, false))? {
            self.keep(folds);
        }
        if let Some(first_zone_end) = self.first_zone_end {
            if self.open.len() > self.chunk {
                let folds;
                (folds, self.open.start) = self.solve_zone(self.open, true)?;
                self.keep(folds);
            }
            self.used.retain(|arm| arm.end > self.open.start || arm.start < first_zone_end);
        }
        Ok(())
    }

    fn solve_last_zone(&mut self) -> Result<()> {
        let length = self.field.span.len();
        let folds = match self.first_zone_end {
            Some(end) => self.solve_zone(Span::new(self.open.start, length + end), false)?.0,
            // A circle that has no settled part is unrolled until every cell has appeared.
            None => {
                let stretch = Stretch {
                    span: Span::new(0, length + self.setting.max_span),
                    is_open: [false; 2],
                };
                solve(&self.field, &self.setting, stretch, &self.used)?.folds
            }
        };
        self.found.extend(folds);
        Ok(())
    }

    /// Solves a zone from its closed start, a chunk at a time. Returns its hits, and the start of
    /// what is left if its end is open.
    fn solve_zone(&self, zone: Span, is_open: bool) -> Result<(Vec<Fold>, u64)> {
        let (mut folds, mut used) = (Vec::new(), self.used.clone());
        let mut span = Span::new(zone.start, zone.start);
        while span.end < zone.end {
            // A stretch that settles nothing doubles, which keeps the work linear.
            span.end = zone.end.min(span.end + self.chunk.max(span.len()));
            let stretch = Stretch { span, is_open: [false, is_open || span.end < zone.end] };
            let solution = solve(&self.field, &self.setting, stretch, &used)?;
            span.start = span.start.max(solution.settled.end);
            used.extend(solution.folds.iter().flat_map(Fold::arms));
            folds.extend(solution.folds);
        }
        Ok((folds, span.start))
    }

    fn keep(&mut self, folds: Vec<Fold>) {
        self.used.extend(folds.iter().flat_map(Fold::arms));
        self.found.extend(folds);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::archive::Sections;
    use crate::pairs::Tape;
    use crate::progress::Progress;
    use crate::repeats::fold::Scores;
    use crate::sequence::{Alphabet, Letters, Meta, Pairing, ResiduePacker, Text};

    /// The library's tests compare one chunk with brute force, and this compares many with one.
    #[test]
    fn the_cuts_change_no_hit() {
        let mut random = fastrand::Rng::with_seed(90);
        for round in 0..60 {
            let mut bases = Vec::new();
            while bases.len() < 20_000 {
                let count = random.usize(1..[60, 600, 30_000][round % 3]);
                match random.u8(..3) {
                    0 => bases.extend(b"AT".iter().cycle().take(count)),
                    kind => bases
                        .extend((0..count).map(|_| b"ATCG"[random.usize(..2 * usize::from(kind))])),
                }
            }
            let mut packer = ResiduePacker::new(false, false);
            packer.push(&bases).unwrap();
            packer.end_sequence().unwrap();
            let mut sections = Sections::default();
            let planes = packer.finish(&mut sections).unwrap();
            let (pairing, span) = (Pairing::Revcomp, Span::new(0, bases.len() as u64));
            let meta = Meta {
                alphabet: Alphabet::Dna,
                pairing,
                planes,
                symbols: span.len(),
                sequences: 1,
            };
            let mut shelf = sections.shelf();
            let (text, letters) =
                (Text::open(&mut shelf, meta).unwrap(), Letters::open(&mut shelf).unwrap());

            let is_closed = random.bool();
            let tape = Tape {
                text: &text,
                letters: &letters,
                circle: is_closed.then_some(span),
                with_codes: false,
            };
            let strand = if random.bool() { Strand::Forward } else { Strand::Reverse };
            let field = Field { tape, span, is_closed, strand, progress: Progress::default() };
            let (min_score, max_span) = (random.u64(15..60), random.u64(40..200));
            let setting =
                Setting { scores: Scores::DEFAULT, min_score, max_span, pairing, wobble: false };
            let [whole, cut] = [u64::MAX, random.u64(300..2500)].map(|chunk| {
                let mut folds = Folds::in_chunks(field, setting, chunk);
                let waves = std::iter::from_fn(|| folds.advance().unwrap());
                waves.flatten().map(|fold| (fold.span, fold.path)).collect::<Vec<_>>()
            });
            assert!(whole == cut, "round {round}");
        }
    }
}
