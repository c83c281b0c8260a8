//! The tasks of the pipeline, and the step that each takes. No step's output is large.

use std::sync::{Arc, Mutex};

use super::job::Sink;
use super::request::Request;
use super::row::{Hit, Row, Subject};
use super::search::{BATCH_COST, Hits, Search};
use super::spare::Spare;
use super::subjects::Subjects;
use super::threads::Threads;
use crate::error::{Error, Result};
use crate::index::{Crowding, Index};
use crate::progress::Listener;

/// The regions that are prepared together.
const GROUP: usize = 128;
/// Past this many bytes of rows, the rest of a batch is left for later steps.
const BATCH_BYTES: usize = 1 << 20;
/// A block of one region's hits makes about this many bytes.
const BLOCK_BYTES: u64 = 1 << 18;
const BYTES_BESIDE_LETTERS: u64 = 64;

pub(super) enum Task<'s, 'a, B> {
    /// Cuts the next regions into batches, and answers those.
    Read(&'s mut Subjects<'a>),
    /// Turns a batch into rows.
    Answer(Vec<Subject<'a>>),
    /// Cuts the next hits of a region that has many, or is wide, into blocks, and formats those.
    List(Box<Listing<'s, 'a>>),
    /// Turns a block into rows. The number is that of the region's rows before it.
    Format(Arc<Subject<'a>>, u64, Vec<Hit>),
    Write(B),
    Fail(Error),
}

pub(super) struct Listing<'s, 'a> {
    subject: Arc<Subject<'a>>,
    /// `None` until the search has begun.
    hits: Option<Hits<'s>>,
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

impl<B> Task<'_, '_, B> {
    pub fn is_finished(&self) -> bool {
        matches!(self, Self::Write(_) | Self::Fail(_))
    }

    pub fn is_source(&self) -> bool {
        matches!(self, Self::Read(_) | Self::List(_))
    }

    pub fn is_parallel(&self) -> bool {
        matches!(self, Self::List(listing) if listing.is_parallel)
    }
}

pub(super) struct Steps<'s, 'a, S: Sink> {
    index: &'a Index,
    request: &'a Request,
    search: &'a Search,
    sink: &'s S,
    listener: Listener<'s>,
    crowding: &'s Mutex<Crowding>,
    /// The most batches or blocks that one step makes.
    pub fan_out: usize,
    pub threads: Threads,
    spare_rows: Spare<S::Block>,
    spare_batches: Spare<Vec<Subject<'a>>>,
    spare_hits: Spare<Vec<Hit>>,
}

type Tasks<'s, 'a, S> = Vec<Task<'s, 'a, <S as Sink>::Block>>;

impl<'s, 'a: 's, S: Sink> Steps<'s, 'a, S> {
    pub fn new(
        index: &'a Index,
        request: &'a Request,
        sink: &'s S,
        listener: Listener<'s>,
        crowding: &'s Mutex<Crowding>,
        threads: Threads,
    ) -> Self {
        Self {
            index,
            request,
            search: &request.search,
            sink,
            listener,
            crowding,
            fan_out: 16 * threads.count().min(16),
            threads,
            spare_rows: Spare::default(),
            spare_batches: Spare::default(),
            spare_hits: Spare::default(),
        }
    }

    /// What a task leads to, in the order of the output.
    pub fn advance(&self, task: Task<'s, 'a, S::Block>) -> Tasks<'s, 'a, S> {
        let (mut rows, mut next);
        let outcome = match task {
            Task::Read(subjects) if subjects.wants_chunks() && self.threads.start() => {
                let answer = |batch: Vec<Subject<'a>>| self.advance(Task::Answer(batch));
                let answers = subjects.in_chunks(
                    self.fan_out,
                    self.search,
                    || self.spare_batches.take(),
                    answer,
                );
                return answers.into_iter().flatten().chain([Task::Read(subjects)]).collect();
            }
            Task::Read(subjects) => return self.read(subjects, self.fan_out),
            Task::Answer(batch) => {
                (rows, next) = (self.spare_rows.take(), Vec::new());
                self.answer(batch, &mut rows, &mut next)
            }
            Task::List(listing) => return self.list(listing, self.fan_out),
            Task::Format(subject, listed, hits) => {
                (rows, next) = (self.spare_rows.take(), Vec::new());
                let mut numbered = (listed + 1..).zip(&hits);
                let outcome = numbered
                    .try_for_each(|(rank, hit)| self.push_row(&subject, rank, hit, &mut rows));
                self.spare_hits.put(hits, Vec::clear);
                outcome
            }
            finished => return vec![finished],
        };
        if S::bytes(&rows) > 0 {
            next.insert(0, Task::Write(rows));
        } else {
            self.spare_rows.put(rows, S::clear);
        }
        next.extend(outcome.err().map(Task::Fail));
        next
    }

    pub fn finish<E: From<Error>>(
        &self,
        task: Task<'_, 'a, S::Block>,
        write: &mut (dyn FnMut(&mut S::Block) -> Result<(), E> + Send),
    ) -> Result<(), E> {
        match task {
            Task::Write(mut rows) => write(&mut rows).map(|()| self.spare_rows.put(rows, S::clear)),
            Task::Fail(error) => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// Reads a batch and answers it, while another thread goes on reading.
    fn read(&self, subjects: &'s mut Subjects<'a>, batches: usize) -> Tasks<'s, 'a, S> {
        let (mut batch, mut cost) = (self.spare_batches.take(), 0);
        let rest = loop {
            match subjects.next() {
                Ok(Some(wide)) if self.search.is_parallel(&wide) => {
                    let listing =
                        Listing { subject: wide.into(), hits: None, listed: 0, is_parallel: true };
                    break vec![Task::List(listing.into()), Task::Read(subjects)];
                }
                Ok(Some(subject)) => {
                    cost += self.search.cost(&subject);
                    batch.push(subject);
                }
                Ok(None) => break Vec::new(),
                Err(failure) => break vec![Task::Fail(failure)],
            }
            if cost >= BATCH_COST {
                if !subjects.note_batch(batch.len()) && batches > 1 {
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
        rows: &mut S::Block,
        next: &mut Tasks<'s, 'a, S>,
    ) -> Result<()> {
        for (at, subject) in batch.iter().enumerate() {
            if at % GROUP == 0 {
                self.search.prepare(&batch[at..batch.len().min(at + GROUP)], self.listener)?;
            }
            let (mut hits, mut listed) =
                (self.search.hits(subject.region, self.listener, self.crowding)?, 0);
            let is_full = hits.visit(
                #[inline(always)]
                |hit, _| {
                    listed += 1;
                    self.push_row(subject, listed, &hit, rows)
                        .map(|()| S::bytes(rows) < BATCH_BYTES)
                },
            )?;
            if is_full {
                let (rest, subject) = (batch.split_off(at + 1), batch.swap_remove(at).into());
                let listing = Listing { subject, hits: Some(hits), listed, is_parallel: false };
                next.extend([Task::List(listing.into()), Task::Answer(rest)]);
                return Ok(());
            }
            if listed == 0 && self.request.keep_empty {
                self.push_row(subject, 1, &Hit::Nothing, rows)?;
            }
        }
        self.spare_batches.put(batch, Vec::clear);
        Ok(())
    }

    /// Takes a block of hits and formats it, while another thread goes on listing.
    fn list(&self, mut listing: Box<Listing<'s, 'a>>, blocks: usize) -> Tasks<'s, 'a, S> {
        let (mut block, listed) = (self.spare_hits.take(), listing.listed);
        let stop = self.fill(&mut listing, &mut block);
        listing.listed += block.len() as u64;
        if matches!(stop, Ok(Stop::End)) && listing.listed == 0 && self.request.keep_empty {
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

    fn fill(&self, listing: &mut Listing<'s, 'a>, block: &mut Vec<Hit>) -> Result<Stop> {
        let hits = match &mut listing.hits {
            Some(hits) => hits,
            none => none.insert(self.search.hits(
                listing.subject.region,
                self.listener,
                self.crowding,
            )?),
        };
        let has_letters = !self.request.no_sequence || self.request.columns.is_some();
        let (mut bytes, mut must_wait) = (0, false);
        let has_more = hits.visit(|hit, needs_search| {
            bytes += BYTES_BESIDE_LETTERS + if has_letters { hit.length() } else { 0 };
            block.push(hit);
            must_wait = listing.is_parallel && needs_search;
            Ok(bytes < BLOCK_BYTES && !must_wait)
        })?;
        Ok(match has_more {
            true if must_wait => Stop::Search,
            true => Stop::Full,
            false => Stop::End,
        })
    }

    /// Advances `task`, and offers `rest` to another thread meanwhile. Handing over the source, and
    /// not what it has made, keeps that in the cache of the core that needs it.
    fn beside(
        &self,
        task: Task<'s, 'a, S::Block>,
        rest: impl FnOnce() -> Tasks<'s, 'a, S> + Send,
    ) -> Tasks<'s, 'a, S> {
        let own = || self.advance(task);
        let (mut tasks, rest) =
            if self.threads.start() { rayon::join(own, rest) } else { (own(), rest()) };
        tasks.extend(rest);
        tasks
    }

    #[inline(always)]
    fn push_row(
        &self,
        subject: &Subject<'a>,
        rank: u64,
        hit: &Hit,
        rows: &mut S::Block,
    ) -> Result<()> {
        self.sink.push(&Row::new(self.index, self.search, subject, rank, hit)?, rows)
    }
}
