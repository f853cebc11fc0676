//! `runs` on a ring.

use std::ops::Range;

use super::{
    Ring,
    stretches::{self, Lines},
};
use crate::{
    model::{Matching, Result, Run},
    runs::{self, Sought},
    stretch::{Item, Sorted},
};

/// As [`runs::repetitions`], all at once and in order. Each is cut to one round.
pub(crate) fn repetitions(
    ring: &Ring,
    sought: Sought,
    test: impl Fn(&Run) -> bool + Sync,
) -> Result<Vec<Run>> {
    let ((rule, offsets), len) = (sought.within(ring.len), ring.len as u32);
    let lists = stretches::all(ring, &[Lines { rule, offsets }], |_, _, stretch| {
        let mut run = runs::of_stretch(stretch);
        run.shift(run.start - run.start % len);
        Some(Run { end: run.end.min(run.start + len), ..run }).filter(&test)
    })?;
    Sorted::of_all(&lists).merged()
}

/// The letters in the simple repeats of a ring, cut at its origin.
pub(crate) fn simple(ring: &Ring) -> Result<Vec<Range<usize>>> {
    let plain = Ring::new(ring.record, &Matching::PLAIN, ring.control)?;
    let parts =
        |run: &Run| [run.start()..run.end().min(ring.len), 0..run.end().saturating_sub(ring.len)];
    Ok(repetitions(&plain, Sought::SIMPLE, runs::is_simple)?.iter().flat_map(parts).collect())
}
