//! Sorting suffixes, by libsais.

use std::sync::atomic::Ordering::Relaxed;

use libsais::{LibsaisError, SuffixArrayConstruction};

use crate::{
    machine,
    model::{Cause, Error, Result},
};

/// The most suffixes in one array, as libsais counts in 32 signed bits.
pub(super) const MAX_SUFFIXES: usize = i32::MAX as usize;

fn failure(error: LibsaisError, len: usize) -> Error {
    Error::new(
        Cause::OutOfMemory { bytes: 4 * len },
        format!("the suffix array could not be built ({error}): free some memory"),
    )
}

/// The suffixes of small numbers, in order.
pub(crate) fn sort_integers(text: &mut [i32]) -> Result<Vec<u32>> {
    let len = text.len();
    let mut order = machine::zeroed::<u32>(len)?;
    let buffer = bytemuck::cast_slice_mut::<u32, i32>(&mut order);
    SuffixArrayConstruction::for_text_mut(text)
        .in_borrowed_buffer(buffer)
        .single_threaded()
        .run()
        .map_err(|error| failure(error, len))?;
    Ok(order)
}

pub(super) fn sort_bytes(text: &[u8]) -> Result<Vec<u32>> {
    let len = text.len();
    let mut order = machine::zeroed::<u32>(len)?;
    let buffer = bytemuck::cast_slice_mut::<u32, i32>(&mut order);
    SuffixArrayConstruction::for_text(text)
        .in_borrowed_buffer(buffer)
        .single_threaded()
        .run()
        .map_err(|error| failure(error, len))?;
    Ok(order)
}

/// The place of each suffix in `order`. With `is_shared`, all threads take part.
pub(crate) fn ranks(order: &[u32], is_shared: bool) -> Result<Vec<u32>> {
    let mut ranks = machine::zeroed(order.len())?;
    let slots = machine::as_atomics(&mut ranks);
    let part = if is_shared { 1 << 18 } else { order.len().max(1) };
    machine::for_each(machine::pieces(0..order.len(), part), |places| {
        for place in places {
            machine::prefetch(slots, order.get(place + 32).map_or(0, |&later| later as usize));
            slots[order[place] as usize].store(place as u32, Relaxed);
        }
        Ok(())
    })?;
    Ok(ranks)
}
