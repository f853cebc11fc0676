//! Searching many records as cheaply as one.
//!
//! Short records are joined into one text, with more letters that match nothing
//! between them than a gap may hold or a row may cross. So no pair has its arms in
//! two records, and the engines need not know of records at all. Where the gap is
//! too wide for that, threads take whole records.

use std::ops::Range;

use crate::{
    Error, Result, Sequence,
    machine::{self, Control},
    stretch::sorted::{Item, Wave},
    table::Values,
    text::{Layout, Matching, Text},
};

/// The most letters worth putting between two records.
const SPACER: usize = 1024;
/// The results that are rendered at once.
const SLICE: usize = 1 << 12;

/// A hit or a run, in the coordinates of one record of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed<T> {
    /// The index of the record.
    pub record: u32,
    /// The hit or the run.
    pub item: T,
}

/// The items of a batch that has only one record.
pub fn items<T: Copy>(placed: &[Placed<T>]) -> Vec<T> {
    placed.iter().map(|placed| placed.item).collect()
}

/// Consecutive table values of one record. Every record gets at least one span.
#[derive(Clone, Copy, Debug)]
pub struct Span<'a> {
    /// The index of the record.
    pub record: usize,
    /// The letters in the record. Its last span ends there.
    pub record_len: usize,
    /// The position of the first value in the record.
    pub start: usize,
    /// The values.
    pub arms: &'a [u32],
    /// A gap for each value, if they were asked for.
    pub gaps: &'a [u32],
}

/// Takes rendered results in order.
pub(crate) type Sink<'a, T> = &'a mut (dyn FnMut(T) -> Result<()> + Send);

pub(crate) struct Batch<'a> {
    pub records: &'a [Sequence<'a>],
    pub matching: &'a Matching,
    pub control: &'a Control,
    /// The greatest gap, and the mismatches allowed. `None` keeps records apart.
    pub joining: Option<(usize, usize)>,
}

/// Some records of a batch, as one text.
pub(crate) struct Part<'a> {
    pub text: Text,
    /// The index of the first of them.
    pub first: usize,
    control: &'a Control,
}

impl<'a> Batch<'a> {
    /// Calls `search` on parts that cover the batch, and passes what it renders to `sink` in order.
    pub fn run<T: Send>(
        &self,
        sink: Sink<T>,
        search: impl Fn(&Part, Sink<T>) -> Result<()> + Sync,
    ) -> Result<()> {
        let search = |records: Range<usize>, spacer, sink: Sink<T>| {
            let (first, control) = (records.start, self.control);
            Text::new(&self.records[records], spacer, self.matching, control)
                .and_then(|text| search(&Part { text, first, control }, sink))
                .map_err(|error| {
                    let record = first + error.record();
                    Error::in_record(error, record)
                })
        };
        machine::keep_freed_buffers();
        let chunk = self.control.tuning.chunk;
        for group in self.groups(0..self.records.len(), 64 * chunk, 64) {
            let longest = self.records[group.clone()].iter().map(Sequence::len).max().unwrap_or(0);
            let spacer = self.joining.map(|(gap, mismatches)| gap.max(mismatches).min(longest) + 1);
            if group.len() == 1 || spacer.is_some_and(|spacer| spacer <= SPACER) {
                search(group, spacer.unwrap_or(0), sink)?;
                continue;
            }
            // A long record streams its results. The others are held until their turn.
            let is_long = |task: &Range<usize>| self.records[task.start].len() > chunk;
            for tasks in self.groups(group, chunk, 256).chunk_by(|a, b| !is_long(a) && !is_long(b))
            {
                if is_long(&tasks[0]) {
                    search(tasks[0].clone(), 0, sink)?;
                    continue;
                }
                let hold = |task: &Range<usize>| {
                    let mut held = Vec::new();
                    let mut hold = |rendered| {
                        held.push(rendered);
                        Ok(())
                    };
                    task.clone().try_for_each(|record| search(record..record + 1, 0, &mut hold))?;
                    Ok(held)
                };
                machine::in_order(tasks, hold, |held| held.into_iter().try_for_each(&mut *sink))?;
            }
        }
        Ok(())
    }

    /// Consecutive records with at most `letters` in all, or single ones with more.
    /// Each record counts for `overhead` more than it has.
    fn groups(&self, records: Range<usize>, letters: usize, overhead: usize) -> Vec<Range<usize>> {
        let mut groups: Vec<Range<usize>> = Vec::new();
        let mut total = 0;
        for record in records {
            let len = self.records[record].len() + self.control.tuning.scaled(overhead, 1);
            match groups.last_mut() {
                Some(group) if total + len <= letters => {
                    (group.end, total) = (record + 1, total + len)
                }
                _ => {
                    groups.push(record..record + 1);
                    total = len;
                }
            }
        }
        groups
    }
}

impl Part<'_> {
    fn layout(&self) -> &Layout {
        &self.text.layout
    }

    /// Renders a wave of hits or runs. `sift` may drop some from each slice.
    pub fn render_items<I: Item, T: Send>(
        &self,
        wave: Wave<I>,
        sift: impl Fn(&mut Vec<I>) + Sync,
        render: &(impl Fn(&[Placed<I>]) -> T + Sync),
        sink: Sink<T>,
    ) -> Result<()> {
        let slice = self.control.tuning.scaled(SLICE, 3);
        let work = |starts: &Range<usize>| {
            self.control.check()?;
            let mut items = wave.items(starts.clone());
            sift(&mut items);
            Ok(items.chunks(4 * slice).map(|items| render(&self.place(items))).collect::<Vec<_>>())
        };
        machine::in_order(&wave.slices(slice), work, |rendered| {
            rendered.into_iter().try_for_each(&mut *sink)
        })
    }

    /// Moves sorted items into the coordinates of their records.
    fn place<I: Item>(&self, items: &[I]) -> Vec<Placed<I>> {
        let layout = self.layout();
        let mut placed: Vec<_> =
            items.iter().map(|&item| Placed { record: self.first as u32, item }).collect();
        if layout.records() > 1 {
            let mut record = layout.record_at(items[0].start());
            for placed in &mut placed {
                while placed.item.start() >= layout.range(record).end {
                    record += 1;
                }
                placed.record += record as u32;
                placed.item.shift(layout.range(record).start as u32);
            }
        }
        placed
    }

    /// Renders a table, which `values` gives for each of `ranges`.
    pub fn render_table<T: Send>(
        &self,
        ranges: &[Range<usize>],
        values: impl Fn(Range<usize>) -> Result<Values> + Sync,
        render: &(impl Fn(&[Span]) -> T + Sync),
        sink: Sink<T>,
    ) -> Result<()> {
        let layout = self.layout();
        let work = |range: &Range<usize>| {
            self.control.check()?;
            let Values { arms, gaps } = &values(range.clone())?;
            let span = |(record, part): (usize, Range<usize>)| {
                let (whole, at) =
                    (layout.range(record), part.start - range.start..part.end - range.start);
                let gaps = gaps.get(at.clone()).unwrap_or_default();
                Span {
                    record: self.first + record,
                    record_len: whole.len(),
                    start: part.start - whole.start,
                    arms: &arms[at],
                    gaps,
                }
            };
            let slices = crate::table::ranges(range.len(), self.control.tuning.chunk).into_iter();
            let rendered = slices
                .map(|slice| {
                    layout
                        .parts(range.start + slice.start..range.start + slice.end)
                        .map(span)
                        .collect()
                })
                .filter(|spans: &Vec<_>| !spans.is_empty())
                .map(|spans| render(&spans))
                .collect::<Vec<_>>();
            self.control
                .advance(layout.letters_before(range.end) - layout.letters_before(range.start));
            Ok(rendered)
        };
        machine::in_order(ranges, work, |rendered| rendered.into_iter().try_for_each(&mut *sink))
    }
}
