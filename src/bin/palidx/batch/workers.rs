//! Each worker takes a batch of regions, answers it into its own buffer, and writes in its turn.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::Result;
use indicatif::ProgressBar;

use super::turns::Turns;
use super::{Subjects, Threads};
use crate::files::Output;
use crate::report::{Hit, Report, Row, Subject, Table};

/// A batch ends when the [`Job::cost`] of its regions reaches this.
const BATCH_COST: u64 = 2048;
/// The regions whose memory is fetched together.
const PREFETCHED: usize = 128;
/// A worker that holds this much waits for its turn, so memory does not grow with the output.
const BUFFER_BYTES: usize = 1 << 20;

/// A question to ask of every region.
pub trait Job: Sync {
    fn table(&self) -> Table;

    /// Roughly how many longest-palindrome queries the answer is worth.
    fn cost(&self, subject: &Subject<'_>) -> u64;

    fn answer(&self, subject: &Subject<'_>, rows: &mut Rows<'_>) -> Result<()>;
}

/// Takes the rows of one batch.
pub struct Rows<'a> {
    report: &'a Report<'a>,
    turns: &'a Turns,
    batch: u64,
    buffer: Vec<u8>,
    count: u64,
}

impl Rows<'_> {
    #[inline]
    pub fn push(&mut self, subject: &Subject<'_>, rank: u64, hit: Hit) -> Result<()> {
        let row_start = self.buffer.len();
        let row = Row::new(self.report.index, subject, rank, hit)?;
        self.report
            .write(&row, &mut self.buffer)
            .inspect_err(|_| self.buffer.truncate(row_start))?;
        self.count += 1;
        if self.buffer.len() >= BUFFER_BYTES {
            let written = self.turns.write(self.batch, &self.buffer);
            self.buffer.clear();
            written?;
        }
        Ok(())
    }
}

struct Queue<'s, 'a> {
    subjects: &'s mut Subjects<'a>,
    next_batch: u64,
    ended: bool,
}

impl<'a> Queue<'_, 'a> {
    /// Fills `batch`, and returns its number. A bad region ends the queue, after those before it.
    fn take(&mut self, job: &impl Job, batch: &mut Vec<Subject<'a>>) -> Option<(u64, Result<()>)> {
        if self.ended {
            return None;
        }
        let (mut cost, mut outcome) = (0, Ok(()));
        while cost < BATCH_COST && !self.ended {
            match self.subjects.next() {
                Ok(Some(subject)) => {
                    cost += job.cost(&subject);
                    batch.push(subject);
                }
                end => (self.ended, outcome) = (true, end.map(drop)),
            }
        }
        self.next_batch += 1;
        Some((self.next_batch - 1, outcome))
    }
}

/// Returns the number of rows written.
pub fn run(
    subjects: &mut Subjects<'_>,
    job: &impl Job,
    report: &Report<'_>,
    output: Output,
    threads: Threads,
    bar: Option<&ProgressBar>,
) -> Result<u64> {
    let queue = Mutex::new(Queue { subjects, next_batch: 0, ended: false });
    let turns = Turns::new(output);
    let total = AtomicU64::new(0);
    let work = |on_more: &mut dyn FnMut()| {
        let mut rows = Rows { report, turns: &turns, batch: 0, buffer: Vec::new(), count: 0 };
        let mut batch = Vec::new();
        while let Some((number, reading, is_last)) = queue.lock().ok().and_then(|mut queue| {
            queue.take(job, &mut batch).map(|(number, reading)| (number, reading, queue.ended))
        }) {
            if !is_last {
                on_more();
            }
            rows.batch = number;
            let answering = batch.chunks(PREFETCHED).try_for_each(|subjects| {
                subjects.iter().for_each(|subject| subject.region.prefetch());
                subjects.iter().try_for_each(|subject| job.answer(subject, &mut rows))
            });
            if !turns.end(number, &mut rows.buffer, answering.and(reading)) {
                break;
            }
            bar.inspect(|bar| bar.inc(batch.len() as u64));
            batch.clear();
        }
        total.fetch_add(rows.count, Relaxed);
    };
    std::thread::scope(|scope| {
        // Helpers start only once there is a second batch, so that one query stays one thread.
        let mut helpers_started = false;
        work(&mut || {
            if !std::mem::replace(&mut helpers_started, true) {
                for _ in 1..threads.count() {
                    // A helper that cannot start leaves its share to the others.
                    let _ = std::thread::Builder::new().spawn_scoped(scope, || work(&mut || {}));
                }
            }
        });
    });
    turns.into_outcome().map(|()| total.into_inner())
}
