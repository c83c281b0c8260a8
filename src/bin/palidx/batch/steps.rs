//! The tasks of the pipeline, and the step that each takes. No step's output is large.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Error, Result};

use super::job::{Job, Listener};
use super::spare::Spare;
use super::subjects::Subjects;
use super::threads::Threads;
use crate::report::{Hit, Report, Row, Subject};

/// A batch ends when the [`Job::cost`] of its regions reaches this.
const BATCH_COST: u64 = 1024;
/// The regions that are prepared together.
const GROUP: usize = 128;
/// Past this many bytes of rows, the rest of a batch is left for later steps.
const BATCH_BYTES: usize = 1 << 20;
/// A block of one region's hits makes about this many bytes.
const BLOCK_BYTES: u64 = 1 << 18;
const BYTES_BESIDE_LETTERS: u64 = 64;

type Hits<'a> = Box<dyn Iterator<Item = palidx::Result<Hit>> + Send + 'a>;

pub(super) enum Task<'s, 'a> {
    /// Cuts the next regions into batches, and answers those.
    Read(&'s mut Subjects<'a>),
    /// Turns a batch into rows.
    Answer(Vec<Subject<'a>>),
    /// Cuts the next hits of a region that has many, or is wide, into blocks, and formats those.
    List(Listing<'a>),
    /// Turns a block into rows. The number is that of the region's rows before it.
    Format(Arc<Subject<'a>>, u64, Vec<Hit>),
    Write(Vec<u8>),
    Fail(Error),
}

pub(super) struct Listing<'a> {
    subject: Arc<Subject<'a>>,
    /// `None` until the search has begun.
    hits: Option<Hits<'a>>,
    listed: u64,
    is_parallel: bool,
}

/// Why a block of hits ends.
enum Stop {
    Full,
    /// Hits that are in hand do not wait for more of a long search.
    Search,
    End,
}

impl Task<'_, '_> {
    pub fn is_finished(&self) -> bool {
        matches!(self, Self::Write(_) | Self::Fail(_))
    }

    pub fn is_source(&self) -> bool {
        matches!(self, Self::Read(_) | Self::List(_))
    }

    pub fn is_parallel(&self) -> bool {
        matches!(self, Self::List(Listing { is_parallel: true, .. }))
    }
}

pub struct Steps<'a, J> {
    job: &'a J,
    report: &'a Report<'a>,
    listener: Listener<'a>,
    /// The most batches or blocks that one step makes.
    pub(super) fan_out: usize,
    pub(super) threads: Threads,
    spare_rows: Spare<u8>,
    spare_batches: Spare<Subject<'a>>,
    spare_blocks: Spare<Hit>,
}

impl<'a, J: Job> Steps<'a, J> {
    pub fn new(
        job: &'a J,
        report: &'a Report<'a>,
        listener: Listener<'a>,
        threads: Threads,
    ) -> Self {
        Self {
            job,
            report,
            listener,
            fan_out: 16 * threads.count().min(16),
            threads,
            spare_rows: Spare::new(),
            spare_batches: Spare::new(),
            spare_blocks: Spare::new(),
        }
    }

    /// What a task leads to, in the order of the output.
    pub(super) fn advance<'s>(&self, task: Task<'s, 'a>) -> Vec<Task<'s, 'a>> {
        let (mut rows, mut next) = (Vec::new(), Vec::new());
        let outcome = match task {
            Task::Read(subjects) => return self.read(subjects, self.fan_out),
            Task::Answer(batch) => self.answer(batch, &mut rows, &mut next),
            Task::List(listing) => return self.list(listing, self.fan_out),
            Task::Format(subject, listed, hits) => self.format(&subject, listed, hits, &mut rows),
            finished => return vec![finished],
        };
        if rows.is_empty() {
            self.spare_rows.put(std::mem::take(&mut rows));
        }
        let rows = (!rows.is_empty()).then_some(Task::Write(rows));
        rows.into_iter().chain(next).chain(outcome.err().map(Task::Fail)).collect()
    }

    pub(super) fn finish(
        &self,
        task: Task<'_, 'a>,
        write: impl FnOnce(&[u8]) -> Result<()>,
    ) -> Result<()> {
        match task {
            Task::Write(rows) => write(&rows).map(|()| self.spare_rows.put(rows)),
            Task::Fail(error) => Err(error),
            _ => Ok(()),
        }
    }

    /// Reads a batch and answers it, while another thread goes on reading.
    fn read<'s>(&self, subjects: &'s mut Subjects<'a>, batches: usize) -> Vec<Task<'s, 'a>> {
        let (mut batch, mut cost) = (self.spare_batches.take(), 0);
        let rest = loop {
            match subjects.next() {
                Ok(Some(wide)) if self.job.is_parallel(&wide) => {
                    let listing =
                        Listing { subject: wide.into(), hits: None, listed: 0, is_parallel: true };
                    break vec![Task::List(listing), Task::Read(subjects)];
                }
                Ok(Some(subject)) => {
                    cost += self.job.cost(&subject);
                    batch.push(subject);
                }
                Ok(None) => break Vec::new(),
                Err(failure) => break vec![Task::Fail(failure)],
            }
            if cost >= BATCH_COST {
                if batches > 1 {
                    return self.beside(Task::Answer(batch), || self.read(subjects, batches - 1));
                }
                break vec![Task::Read(subjects)];
            }
        };
        self.advance(Task::Answer(batch)).into_iter().chain(rest).collect()
    }

    fn answer(
        &self,
        mut batch: Vec<Subject<'a>>,
        rows: &mut Vec<u8>,
        next: &mut Vec<Task<'_, 'a>>,
    ) -> Result<()> {
        *rows = self.spare_rows.take();
        for (at, subject) in batch.iter().enumerate() {
            if at % GROUP == 0 {
                self.job.prepare(&batch[at..batch.len().min(at + GROUP)], self.listener);
            }
            let (mut hits, mut listed) = (self.job.hits(subject.region, self.listener)?, 0);
            let mut label = 0..0;
            while rows.len() < BATCH_BYTES
                && let Some(hit) = hits.next()
            {
                listed += 1;
                self.push_row(subject, listed, &hit?, &mut label, rows)?;
            }
            if rows.len() >= BATCH_BYTES {
                let (rest, subject) = (batch.split_off(at + 1), batch.swap_remove(at).into());
                next.push(Task::List(Listing {
                    subject,
                    hits: Some(Box::new(hits)),
                    listed,
                    is_parallel: false,
                }));
                next.push(Task::Answer(rest));
                return Ok(());
            }
            if listed == 0 && self.report.keep_empty {
                self.push_row(subject, 1, &Hit::Nothing, &mut label, rows)?;
            }
        }
        self.spare_batches.put(batch);
        Ok(())
    }

    /// Takes a block of hits and formats it, while another thread goes on listing.
    fn list<'s>(&self, mut listing: Listing<'a>, blocks: usize) -> Vec<Task<'s, 'a>> {
        let (mut block, listed) = (self.spare_blocks.take(), listing.listed);
        let stop = self.fill(&mut listing, &mut block);
        listing.listed += block.len() as u64;
        if matches!(stop, Ok(Stop::End)) && listing.listed == 0 && self.report.keep_empty {
            block.push(Hit::Nothing);
        }
        let format = Task::Format(listing.subject.clone(), listed, block);
        let rest = match stop {
            Ok(Stop::Full) if blocks > 1 => {
                return self.beside(format, || self.list(listing, blocks - 1));
            }
            Ok(Stop::Full | Stop::Search) => Some(Task::List(listing)),
            Ok(Stop::End) => None,
            Err(failure) => Some(Task::Fail(failure)),
        };
        self.advance(format).into_iter().chain(rest).collect()
    }

    fn fill(&self, listing: &mut Listing<'a>, block: &mut Vec<Hit>) -> Result<Stop> {
        let hits = match &mut listing.hits {
            Some(hits) => hits,
            none => none.insert(Box::new(self.job.hits(listing.subject.region, self.listener)?)),
        };
        let mut bytes = 0;
        while bytes < BLOCK_BYTES {
            let Some(hit) = hits.next().transpose()? else { return Ok(Stop::End) };
            bytes +=
                BYTES_BESIDE_LETTERS + if self.report.with_sequence { hit.length() } else { 0 };
            block.push(hit);
            if listing.is_parallel && hits.size_hint().0 == 0 {
                return Ok(Stop::Search);
            }
        }
        Ok(Stop::Full)
    }

    /// Advances `task`, and offers `rest` to another thread meanwhile. Handing over the source, and
    /// not what it has made, keeps that in the cache of the core that needs it.
    fn beside<'s>(
        &self,
        task: Task<'s, 'a>,
        rest: impl FnOnce() -> Vec<Task<'s, 'a>> + Send,
    ) -> Vec<Task<'s, 'a>> {
        self.threads.start_pool();
        let (mut tasks, rest) = rayon::join(|| self.advance(task), rest);
        tasks.extend(rest);
        tasks
    }

    fn format(
        &self,
        subject: &Subject<'a>,
        listed: u64,
        hits: Vec<Hit>,
        rows: &mut Vec<u8>,
    ) -> Result<()> {
        *rows = self.spare_rows.take();
        let mut label = 0..0;
        for (rank, hit) in (listed + 1..).zip(&hits) {
            self.push_row(subject, rank, hit, &mut label, rows)?;
        }
        self.spare_blocks.put(hits);
        Ok(())
    }

    #[inline(always)]
    fn push_row(
        &self,
        subject: &Subject<'a>,
        rank: u64,
        hit: &Hit,
        label: &mut Range<usize>,
        rows: &mut Vec<u8>,
    ) -> Result<()> {
        let row_start = rows.len();
        let row = Row::new(self.report.index, subject, rank, hit)?;
        Ok(self.report.write(&row, label, rows).inspect_err(|_| rows.truncate(row_start))?)
    }
}
