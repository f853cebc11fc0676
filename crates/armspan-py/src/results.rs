//! Gathering results into buffers that NumPy takes over without a copy.

use std::{ops::ControlFlow, sync::LazyLock};

use armspan::{Hit, Kind, Run, unstable::zeroed};
use pyo3::{exceptions::PyMemoryError, prelude::*};
use rayon::prelude::*;

use crate::errors::of_search;

/// An item as a row of a structured array. The dtypes are in `python/armspan/_search.py`.
pub trait Row: Copy + Send + Sync {
    /// The 64-bit words in a row.
    const WORDS: usize;
    /// What to say when there are too many.
    const CURE: &str;

    fn write(&self, row: &mut [u64]);
}

/// The words of NumPy's `U10`, which holds the longest name of a kind.
const NAME_WORDS: usize = 5;

static KIND_NAMES: LazyLock<[[u64; NAME_WORDS]; 4]> = LazyLock::new(|| {
    Kind::ALL.map(|kind| {
        let mut name = kind.name().chars().map(u32::from);
        bytemuck::cast([(); 2 * NAME_WORDS].map(|()| name.next().unwrap_or(0)))
    })
});

impl Row for Hit {
    const WORDS: usize = NAME_WORDS + 5;
    const CURE: &str = "raise --min-arm, or let the command line write them to a file";

    fn write(&self, row: &mut [u64]) {
        let (extent, rest) = row.split_at_mut(2);
        let (kind, counts) = rest.split_at_mut(NAME_WORDS);
        extent.copy_from_slice(&[self.start() as u64, self.end() as u64]);
        kind.copy_from_slice(&KIND_NAMES[self.kind() as usize]);
        counts.copy_from_slice(&[self.arm() as u64, self.gap() as u64, self.mismatches() as u64]);
    }
}

impl Row for Run {
    const WORDS: usize = 4;
    const CURE: &str = "raise --min-length, or let the command line write them to a file";

    fn write(&self, row: &mut [u64]) {
        let [start, end, period] = [self.start(), self.end(), self.period()].map(|n| n as u64);
        row.copy_from_slice(&[start, end, period, self.exponent().to_bits()]);
    }
}

/// Takes the items of a search in order, some at a time.
pub type Sink<'a, T> = &'a mut (dyn FnMut(Vec<T>) -> ControlFlow<()> + Send);

/// The rows of all items that `search` hands to its sink.
pub fn rows<T: Row>(search: impl FnOnce(Sink<T>) -> armspan::Result<()>) -> PyResult<Vec<u64>> {
    /// After each so many items, see whether their rows can still be had.
    const STRIDE: usize = 1 << 20;
    let (mut pieces, mut count, mut fits) = (Vec::new(), 0, true);
    let searched = search(&mut |piece| {
        let strides = count / STRIDE;
        count += piece.len();
        pieces.push(piece);
        // Pages that are never touched cost nothing. Half as many again stand for the pieces.
        fits = count / STRIDE == strides || zeroed::<u64>(count * T::WORDS * 3 / 2).is_ok();
        if fits { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    if !fits {
        return Err(too_many::<T>(count));
    }
    searched.map_err(of_search)?;

    let mut words = zeroed(count * T::WORDS).map_err(|_| too_many::<T>(count))?;
    let mut rest = words.as_mut_slice();
    let places = pieces.iter().filter_map(|piece| {
        Some((piece.as_slice(), rest.split_off_mut(..piece.len() * T::WORDS)?))
    });
    let fill = |(piece, place): (&[T], &mut [u64])| {
        piece.iter().zip(place.chunks_exact_mut(T::WORDS)).for_each(|(item, row)| item.write(row));
    };
    if pieces.len() > 1 {
        places.collect::<Vec<_>>().into_par_iter().for_each(fill);
    } else {
        places.for_each(fill);
    }
    Ok(words)
}

fn too_many<T: Row>(count: usize) -> PyErr {
    let megabytes = (count * T::WORDS * size_of::<u64>()).div_ceil(1_000_000);
    PyMemoryError::new_err(format!(
        "the first {count} results need {megabytes} MB of memory, which cannot be had: {}",
        T::CURE
    ))
}
