//! Intervals of equal table values, and their bedGraph rows.
//!
//! An interval may run across any number of slices. So a worker prints only the
//! intervals inside its slice, and leaves the first and the last to the writer.

use std::{borrow::Cow, io};

use armspan::unstable::Span;

use super::{
    Records,
    digits::{Columns, Print},
    escape,
};

/// Neighbouring positions of one record that hold the same value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub record: u32,
    pub start: u32,
    pub end: u32,
    pub value: u32,
}

/// The intervals of a slice, with all but the outermost turned into a `T`.
pub(super) struct Intervals<T> {
    /// The first interval, unless it is also the last.
    first: Option<Interval>,
    inner: T,
    last: Option<Interval>,
    /// Whether the slice stops at the end of a record.
    is_closed: bool,
}

impl<T> Intervals<T> {
    /// Hands each inner interval with a nonzero value to `add`.
    #[inline(always)]
    pub fn collect(spans: &[Span], mut inner: T, mut add: impl FnMut(&mut T, Interval)) -> Self {
        let (mut first, mut last) = (None, None::<Interval>);
        let mut close = |interval: Interval| match first {
            None => first = Some(interval),
            Some(_) if interval.value != 0 => add(&mut inner, interval),
            Some(_) => {}
        };
        for span in spans.iter().filter(|span| !span.arms.is_empty()) {
            let (record, start) = (span.record as u32, span.start as u32);
            let mut open = Interval { record, start, end: start, value: span.arms[0] };
            match last {
                Some(last) if continues(last, open) => open.start = last.start,
                Some(last) => close(last),
                None => {}
            }
            for_each_change(span.arms, |at| {
                let end = start + at as u32;
                close(Interval { end, ..open });
                (open.start, open.value) = (end, span.arms[at]);
            });
            last = Some(Interval { end: start + span.arms.len() as u32, ..open });
        }
        let is_closed = spans.last().is_some_and(super::table::ends_record);
        Self { first, inner, last, is_closed }
    }
}

fn continues(earlier: Interval, later: Interval) -> bool {
    earlier.record == later.record && earlier.value == later.value
}

/// Visits each index whose value differs from the one before. Changes are too
/// irregular for a branch at each position, so they are gathered in a bit mask.
#[inline(always)]
fn for_each_change(values: &[u32], mut visit: impl FnMut(usize)) {
    for (block, (before, after)) in values.chunks(64).zip(values[1..].chunks(64)).enumerate() {
        let differences = before.iter().zip(after).map(|(a, b)| u64::from(a != b));
        let mut changes = differences.enumerate().fold(0, |mask, (at, bit)| mask | bit << at);
        while changes != 0 {
            visit(64 * block + 1 + changes.trailing_zeros() as usize);
            changes &= changes - 1;
        }
    }
}

/// A part of a slice's intervals that is ready to be written.
pub(super) enum Ready<T> {
    One(Interval),
    Inner(T),
}

/// Joins the outermost intervals of consecutive slices.
#[derive(Default)]
pub(super) struct Seam {
    open: Option<Interval>,
}

impl Seam {
    /// Hands what `slice` completes to `write`, in order and with zeros left out.
    pub fn join<T>(
        &mut self,
        slice: Intervals<T>,
        mut write: impl FnMut(Ready<T>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut complete = Vec::new();
        if let Some(first) = slice.first {
            complete.extend(self.extend(first).map(Ready::One));
            complete.extend(self.open.take().map(Ready::One));
            complete.push(Ready::Inner(slice.inner));
        }
        complete.extend(slice.last.and_then(|last| self.extend(last)).map(Ready::One));
        complete.extend(self.open.take_if(|_| slice.is_closed).map(Ready::One));
        complete.retain(|ready| !matches!(ready, Ready::One(Interval { value: 0, .. })));
        complete.into_iter().try_for_each(&mut write)
    }

    /// Adds the next interval, and returns the open one if that ends it.
    fn extend(&mut self, next: Interval) -> Option<Interval> {
        match &mut self.open {
            Some(open) if continues(*open, next) => {
                open.end = next.end;
                None
            }
            open => open.replace(next),
        }
    }
}

/// Returns a function that appends the bedGraph row of an interval.
pub(super) fn row_printer(records: &Records) -> impl FnMut(&mut Vec<u8>, Interval) {
    let (mut current, mut name, mut offset) = (None, Cow::Borrowed(""), 0);
    move |out, interval| {
        if current != Some(interval.record) {
            let record = records.get(interval.record as usize);
            (current, offset) = (Some(interval.record), record.offset);
            name = escape::leading_name(record.name);
        }
        Columns::append(out.text(name.as_bytes()), |row| {
            row.column(offset + u64::from(interval.start));
            row.column(offset + u64::from(interval.end)).column(interval.value.into()).text("\n");
        });
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*};

    use super::*;

    fn naive(tables: &[Vec<u32>]) -> Vec<[u32; 4]> {
        let mut rows = Vec::new();
        for (record, table) in (0..).zip(tables) {
            let mut start = 0;
            for equal in table.chunk_by(|a, b| a == b) {
                rows.push([record, start, start + equal.len() as u32, equal[0]]);
                start += equal.len() as u32;
            }
        }
        rows.retain(|row| row[3] != 0);
        rows
    }

    fn cut(tables: &[Vec<u32>], span_len: usize) -> Vec<Span<'_>> {
        let mut spans = Vec::new();
        for (record, table) in tables.iter().enumerate() {
            for start in (0..table.len().max(1)).step_by(span_len) {
                let arms = &table[start..table.len().min(start + span_len)];
                spans.push(Span { record, record_len: table.len(), start, arms, gaps: &[] });
            }
        }
        spans
    }

    proptest! {
        #[test]
        fn intervals_do_not_depend_on_the_cuts(
            tables in vec(prop_oneof![vec(0..3u32, 0..4), vec(0..2u32, 0..200)], 0..6),
            span_len in prop_oneof![1..4usize, 60..140usize],
            slice_len in 1..5usize,
        ) {
            let (mut seam, mut joined) = (Seam::default(), Vec::new());
            for slice in cut(&tables, span_len).chunks(slice_len) {
                seam.join(Intervals::collect(slice, Vec::new(), Vec::push), |ready| {
                    match ready {
                        Ready::One(interval) => joined.push(interval),
                        Ready::Inner(inner) => joined.extend(inner),
                    }
                    Ok(())
                })?;
            }
            let rows: Vec<_> = joined.iter().map(|i| [i.record, i.start, i.end, i.value]).collect();
            prop_assert_eq!(rows, naive(&tables));
        }
    }
}
