//! Allocations that follow the input, made so that running out of memory is an error and not an
//! abort.

use bytemuck::Zeroable;
use rayon::prelude::*;

use crate::error::{Error, Result};

/// A vector of this size no longer doubles. Room that it may never use would be missed elsewhere,
/// and a job could then fail with more memory where it works with less.
const LARGE_BYTES: usize = 1 << 20;

#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    let grown = if size_of_val(items.as_slice()) < LARGE_BYTES {
        items.try_reserve(more)
    } else {
        items.try_reserve_exact(more.max(items.len() / 8))
    };
    grown
        .map_err(|_| out_of_memory(items.len().saturating_add(more).saturating_mul(size_of::<T>())))
}

pub(crate) fn zeros<T: Zeroable>(count: usize) -> Result<Vec<T>> {
    bytemuck::try_zeroed_vec(count)
        .map_err(|()| out_of_memory(count.saturating_mul(size_of::<T>())))
}

pub(crate) fn out_of_memory(bytes: usize) -> Error {
    Error::limit(format!(
        "out of memory: cannot allocate {} MiB; allow more memory, or split the work",
        bytes.div_ceil(1 << 20)
    ))
}

/// Maps `items` on all cores. One that runs out of memory beside the others is tried again alone.
pub(crate) fn map_within_memory<I: Sync, T: Send>(
    items: &[I],
    map: impl Fn(&I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let first_try = |item: &I| match map(item) {
        Err(Error::Limit { .. }) if rayon::current_num_threads() > 1 => Ok(None),
        outcome => outcome.map(Some),
    };
    let done: Vec<Option<T>> =
        items.par_iter().with_max_len(1).map(first_try).collect::<Result<_>>()?;
    done.into_iter().zip(items).map(|(done, item)| done.map_or_else(|| map(item), Ok)).collect()
}
