//! Parses a file of regions on all cores.
//!
//! Nearly every line of a large file is a plain row, which is one region and changes nothing about how
//! the next is read. So chunks of lines are parsed and answered side by side, as if all were plain. A
//! line that is not ends that: what came after it is dropped, and it is read in the ordinary way.

use rayon::prelude::*;

use super::row::Subject;
use super::search::{BATCH_COST, Search};
use super::selection::{Notes, Tally};
use super::subjects::Subjects;

/// With fewer regions in a batch, parsing is nothing beside the search.
const MIN_LINES: usize = 32;
const MAX_BYTES: usize = 1 << 23;
const MAX_PAUSE: u32 = 1 << 10;

#[derive(Default)]
pub(super) struct Pace {
    /// The regions of the last batch that was read in the ordinary way, which a chunk has too.
    lines: usize,
    line_bytes: usize,
    /// How many chunks went well last time. It is what a failure may waste.
    chunks: usize,
    /// The batches to read in the ordinary way before the next try, and after the next failure.
    pause: u32,
    next_pause: u32,
}

impl<'a> Subjects<'a> {
    /// Notes a batch that was read in the ordinary way. Returns whether chunks are to follow.
    pub fn note_batch(&mut self, lines: usize) -> bool {
        (self.pace.lines, self.pace.pause) = (lines, self.pace.pause.saturating_sub(1));
        self.wants_chunks()
    }

    pub fn wants_chunks(&self) -> bool {
        self.pace.pause == 0
            && self.pace.lines >= MIN_LINES
            && self.is_in_file()
            && self.file.as_ref().is_some_and(|file| file.plain_rows().is_some())
    }

    /// Parses up to `most` chunks, each into a `batch` of about the usual cost, and gives what `answer`
    /// makes of them.
    pub fn in_chunks<T: Send>(
        &mut self,
        most: usize,
        search: &Search,
        batch: impl Fn() -> Vec<Subject<'a>> + Sync,
        answer: impl Fn(Vec<Subject<'a>>) -> T + Sync,
    ) -> Vec<T> {
        let Self { file: Some(file), pace, tally, selection, .. } = self else { return Vec::new() };
        let (Some(plain), count) = (file.plain_rows(), most.min(4 * pace.chunks + 2)) else {
            return Vec::new();
        };
        let mut ahead = file
            .source()
            .lines_ahead(MAX_BYTES.min(count * pace.lines * (pace.line_bytes + 1).max(16)));
        let cut = || {
            let end = memchr::memchr_iter(b'\n', ahead)
                .nth(pace.lines - 1)
                .map_or(ahead.len(), |at| at + 1);
            ahead.split_off(..end).filter(|chunk| !chunk.is_empty())
        };
        let chunks: Vec<&[u8]> = std::iter::from_fn(cut).take(count).collect();
        let parse = |(number, &chunk): (usize, &&[u8])| {
            let mut tally = Tally::after(tally.given + (number * pace.lines) as u64);
            let (mut plain, mut rest, mut batch, mut cost) = (plain, chunk, batch(), 0);
            while cost < 4 * BATCH_COST
                && let Some((named, after)) = plain.first_of(rest)
                && let notes = Notes::of(&named)
                && let Ok(mut subject) = selection.subject(named)
                && !search.is_parallel(&subject)
            {
                tally.note(notes);
                (rest, cost) = (after, cost + search.cost(&subject));
                tally.count(&mut subject);
                batch.push(subject);
            }
            (chunk.len() - rest.len(), rest.is_empty(), tally, answer(batch))
        };
        let parsed: Vec<_> = chunks.par_iter().with_max_len(1).enumerate().map(parse).collect();

        let (mut answers, mut bytes, mut is_whole, before) =
            (Vec::new(), 0, !parsed.is_empty(), tally.given);
        for (taken, is_all, more, answer) in parsed {
            tally.append(more);
            answers.push(answer);
            (bytes, is_whole) = (bytes + taken, is_all);
            if !is_all {
                break;
            }
        }
        file.source().advance(bytes);
        file.source().count_lines(tally.given - before);
        pace.line_bytes = bytes / (tally.given - before).max(1) as usize;
        if is_whole {
            (pace.chunks, pace.next_pause) = (count, pace.next_pause / 2);
        } else {
            pace.next_pause = MAX_PAUSE.min(2 * pace.next_pause + 1);
            (pace.chunks, pace.pause) = (0, pace.next_pause);
        }
        answers
    }
}
