//! The pipeline: read regions, answer them, write the rows.
//!
//! What is left to do is one list of tasks, in the order of the output. In each round the first few
//! take one step each, side by side, and are replaced by what they lead to, while the rows at the
//! front are written. So a million regions and one region with a million hits both use every core,
//! and nothing waits on a lock.

use std::collections::VecDeque;

use super::job::Sink;
use super::steps::{Steps, Task};
use super::subjects::Subjects;
use crate::error::Error;

/// Gives all rows to `write`, in order, up to the first failure.
pub(super) fn run<'s, 'a, S: Sink, E: From<Error> + Send>(
    subjects: &'s mut Subjects<'a>,
    steps: &Steps<'s, 'a, S>,
    write: &mut (dyn FnMut(&mut S::Block) -> Result<(), E> + Send),
) -> Result<(), E> {
    let mut tasks = VecDeque::from([Task::Read(subjects)]);
    while !tasks.is_empty() {
        let due = tasks.iter().take_while(|task| task.is_finished()).count();
        let due: Vec<Task<'_, 'a, S::Block>> = tasks.drain(..due).collect();
        let mut slots = next_round(&mut tasks, 3 * steps.fan_out);
        let mut written = Ok(());
        let write_due = || written = due.into_iter().try_for_each(|task| steps.finish(task, write));
        advance(&mut slots, steps, write_due);
        written?;
        for task in slots.into_iter().flat_map(|slot| slot.tasks).rev() {
            if matches!(task, Task::Fail(_)) {
                tasks.clear();
            }
            tasks.push_front(task);
        }
    }
    Ok(())
}

/// One task, and after the round whatever it has led to.
struct Slot<'s, 'a, B> {
    tasks: Vec<Task<'s, 'a, B>>,
    is_active: bool,
}

/// Takes the first `count` tasks. Nothing after a search that uses all cores is begun, so such
/// searches never hold their memory at once, and the first one's rows are not kept waiting.
fn next_round<'s, 'a, B>(
    tasks: &mut VecDeque<Task<'s, 'a, B>>,
    count: usize,
) -> Vec<Slot<'s, 'a, B>> {
    let end = tasks.iter().position(Task::is_parallel).map_or(tasks.len(), |at| at + 1);
    tasks
        .drain(..end.min(count))
        .map(|task| Slot { is_active: !task.is_finished(), tasks: vec![task] })
        .collect()
}

fn advance<'s, 'a, S: Sink>(
    slots: &mut [Slot<'s, 'a, S::Block>],
    steps: &Steps<'s, 'a, S>,
    write_due: impl FnOnce() + Send,
) {
    let step = |slot: &mut Slot<'s, 'a, S::Block>| {
        slot.tasks = slot.tasks.pop().map_or_else(Vec::new, |task| steps.advance(task))
    };
    let mut active: Vec<&mut Slot<'s, 'a, S::Block>> =
        slots.iter_mut().filter(|slot| slot.is_active).collect();
    // A lone query never starts a thread.
    if active.len() < 2 && !steps.threads.has_started() || !steps.threads.start() {
        write_due();
        active.into_iter().for_each(step);
        return;
    }
    // The steps that cannot be shared out go first, so that no core waits for them at the end.
    active.sort_by_key(|slot| !slot.tasks.iter().any(Task::is_source));
    rayon::in_place_scope_fifo(|scope| {
        scope.spawn_fifo(|_| write_due());
        active.into_iter().for_each(|slot| scope.spawn_fifo(|_| step(slot)));
    });
}
