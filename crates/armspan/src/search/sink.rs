//! Where results go: rendered on all threads, and then taken in order.

use std::{any::Any, ops::Range, sync::Arc};

use crate::{
    machine::{self, Control},
    matches::{Item, Sorted},
    model::{Result, Sequence, TablePart, Values, Warning},
    table,
    text::Layout,
};

/// The results that are rendered at once.
const SLICE: usize = 1 << 12;

/// What the caller has made of some results. Its type is hidden, so that the
/// library is compiled once and not for each caller.
pub(super) type Rendered = Box<dyn Any + Send>;

pub(super) type RenderFn<'a, T> = &'a (dyn Fn(&[(usize, T)]) -> Rendered + Sync);
pub(super) type TakeFn<'a> = &'a mut (dyn FnMut(Rendered) -> Result<()> + Send);

/// The caller's two functions, for the results of one text.
pub(super) struct Sink<'a, T> {
    pub render: RenderFn<'a, T>,
    pub take: TakeFn<'a>,
    /// The text's records, and where they lie in it.
    pub records: &'a [Sequence<'a>],
    pub layout: &'a Layout,
    /// The index of the first of them in the batch.
    pub first: usize,
    /// A minimum gap for each letter, if the command has any.
    pub min_gaps: Option<&'a [u32]>,
    pub control: &'a Control,
    /// Whether they are shuffles, of whose results the user hears only a count.
    pub is_shuffled: bool,
}

impl<T> Sink<'_, T> {
    /// Renders each of `tasks` on any thread, and hands over the pieces in order.
    fn send_all(
        &mut self,
        tasks: &[Range<usize>],
        render: impl Fn(Range<usize>) -> Result<Vec<Rendered>> + Sync,
    ) -> Result<()> {
        let Self { control, take, .. } = self;
        let render = |task: &Range<usize>| control.check().and_then(|()| render(task.clone()));
        machine::in_order(tasks, render, |pieces| pieces.into_iter().try_for_each(&mut **take))
    }

    /// Tells the user of the results that the filters have dropped.
    pub fn report_dropped(&self, results: usize, warnings: Vec<Warning>) {
        if !self.is_shuffled {
            self.control.report_dropped(results, warnings);
        }
    }

    /// Sends all results of a text. `placed` gives each with the index of its record in that text.
    pub fn send_placed<R: Sync>(
        &mut self,
        results: &[R],
        placed: impl Fn(&R) -> (usize, T) + Sync,
    ) -> Result<()> {
        let Self { render, first, control, .. } = *self;
        let slices = machine::pieces(0..results.len(), control.tuning.scaled(SLICE, 3));
        self.send_all(&slices, |slice| {
            let placed = results[slice].iter().map(&placed);
            let in_batch: Vec<_> =
                placed.map(|(record, result)| (first + record, result)).collect();
            Ok(vec![render(&in_batch)])
        })
    }

    /// Sends all results of a text that is one record.
    pub fn send_list(&mut self, results: &[T]) -> Result<()>
    where
        T: Clone + Sync,
    {
        self.send_placed(results, |result| (0, result.clone()))
    }
}

impl<T: Item> Sink<'_, T> {
    /// Sends hits or runs. `filter` may drop some, and sees all that start together at once.
    pub fn send(&mut self, sorted: Sorted<T>, filter: impl Fn(&mut Vec<T>) + Sync) -> Result<()> {
        let Self { render, layout, first, control, .. } = *self;
        let slice = control.tuning.scaled(SLICE, 3);
        self.send_all(&sorted.slices(slice), |starts| {
            let mut items = sorted.items(starts);
            filter(&mut items);
            Ok(items.chunks(4 * slice).map(|items| render(&place(layout, first, items))).collect())
        })
    }
}

/// Moves sorted items from the coordinates of a text into those of their records.
fn place<T: Item>(layout: &Layout, first: usize, items: &[T]) -> Vec<(usize, T)> {
    let mut placed: Vec<_> = items.iter().map(|&item| (first, item)).collect();
    if layout.records() > 1 {
        let mut record = layout.record_at(items[0].start());
        for (index, item) in &mut placed {
            while item.start() >= layout.range(record).end {
                record += 1;
            }
            *index += record;
            item.shift(layout.range(record).start as u32);
        }
    }
    placed
}

impl Sink<'_, TablePart> {
    /// Sends a table, which `values` gives for each of `ranges`.
    pub fn send_table(
        &mut self,
        ranges: &[Range<usize>],
        values: impl Fn(Range<usize>) -> Result<Values> + Sync,
    ) -> Result<()> {
        let Self { render, layout, first, control, .. } = *self;
        self.send_all(ranges, |range| {
            let values = Arc::new(values(range.clone())?);
            let part = |(record, part): (usize, Range<usize>)| {
                let whole = layout.range(record);
                let part = TablePart {
                    values: values.clone(),
                    indices: part.start - range.start..part.end - range.start,
                    start: part.start - whole.start,
                    record_len: whole.len(),
                };
                (first + record, part)
            };
            let pieces = table::ranges(range.len(), control.tuning.chunk)
                .into_iter()
                .map(|slice| range.start + slice.start..range.start + slice.end)
                .map(|slice| layout.parts(slice).map(part).collect::<Vec<_>>())
                .filter(|parts| !parts.is_empty())
                .map(|parts| render(&parts))
                .collect();
            control.advance(layout.letters_before(range.end) - layout.letters_before(range.start));
            Ok(pieces)
        })
    }
}
