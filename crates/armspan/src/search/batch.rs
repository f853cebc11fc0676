//! Searching many records as cheaply as one.
//!
//! Short records are joined into one text, with more letters that match nothing
//! between them than a gap may hold or a match may cross. So no pair has its arms in
//! two records, and the engines need not know of records at all. Where the gap is
//! too wide for that, or the lengths differ too much, threads take whole texts. A circular
//! record is always searched alone.

use std::ops::Range;

use super::{
    command::Command,
    sink::{RenderFn, Sink, TakeFn},
};
use crate::{
    circular::Circle,
    machine::{self, Control},
    model::{Cause, Error, Result, Sequence},
    text::{Layout, Text},
};

/// The most letters worth putting between two records.
const PADDING: usize = 1024;
/// Starting another text takes about as long as this many letters.
const TEXT_START: usize = 4096;

/// Where the masks of a batch come from.
#[derive(Clone, Copy)]
pub(super) enum Masking<'a> {
    /// Its own letters.
    Own,
    /// It consists of shuffles, one after another, of records with these [`masks`].
    Shuffled(&'a [Vec<Range<usize>>]),
}

impl Masking<'_> {
    /// The masked ranges of a text whose records begin at `first`, unless they must be computed.
    fn given(self, first: usize, layout: &Layout) -> Option<Vec<Range<usize>>> {
        let Self::Shuffled(masks) = self else { return None };
        let of_record = |record: usize| {
            let (own, at) = (&masks[(first + record) % masks.len()], layout.range(record).start);
            own.iter().map(move |range| at + range.start..at + range.end)
        };
        Some((0..if masks.is_empty() { 0 } else { layout.records() }).flat_map(of_record).collect())
    }
}

/// Runs `command` on texts that cover `records`.
pub(super) fn search<T>(
    command: &dyn Command<T>,
    records: &[Sequence],
    masking: Masking,
    control: &Control,
    render: RenderFn<T>,
    take: TakeFn,
) -> Result<()> {
    let min_gaps = command.min_gaps().map(|gaps| by_record(gaps, records)).transpose()?;
    let search = |group: Range<usize>, padding, take: TakeFn| {
        let (first, records) = (group.start, &records[group]);
        let min_gaps = min_gaps.as_ref().map(|gaps| gaps[first]);
        let (matching, is_shuffled) = (command.matching(), matches!(masking, Masking::Shuffled(_)));
        let mut with_sink = |layout: &Layout, search: &dyn Fn(&mut Sink<T>) -> Result<()>| {
            search(&mut Sink {
                render,
                take,
                records,
                layout,
                first,
                min_gaps,
                control,
                is_shuffled,
            })
        };
        let searched = if is_circle(&records[0]) {
            Circle::new(records[0], matching, control).and_then(|mut circle| {
                let layout = &Layout::new([circle.len].into_iter(), 0);
                let given = masking.given(first, layout);
                circle.masked = given.map_or_else(|| command.masks().in_circle(&circle), Ok)?;
                with_sink(layout, &|sink| command.search_circle(&circle, sink))
            })
        } else {
            Text::new(records, padding, matching, control).and_then(|mut text| {
                let own = || command.masks().in_text(&text, records, padding, matching, control);
                let masks = masking.given(first, &text.layout).map_or_else(own, Ok)?;
                text.mask(&masks);
                with_sink(&text.layout, &|sink| command.search(&text, sink))
            })
        };
        searched.map_err(|error| error.after_records(first))
    };
    machine::keep_freed_buffers();
    let (chunk, overhead) = (control.tuning.chunk, |usual| control.tuning.scaled(usual, 1));
    for group in groups(records, 0..records.len(), 64 * chunk, overhead(64)) {
        let first = texts(command, records, group.clone(), control).next();
        if let Some((_, padding)) = first.filter(|text| text.0 == group) {
            search(group, padding, take)?;
            continue;
        }
        let longest = records[group.clone()].iter().map(Sequence::len).max().unwrap_or(0);
        // A long record streams its results. The others are held until their turn.
        let is_long = |task: &Range<usize>| records[task.start].len() > chunk;
        let tasks = groups(records, group, chunk / command.weight(longest), overhead(256));
        for tasks in tasks.chunk_by(|a, b| !is_long(a) && !is_long(b)) {
            if is_long(&tasks[0]) {
                search(tasks[0].clone(), 0, take)?;
                continue;
            }
            let hold = |task: &Range<usize>| {
                let mut held = Vec::new();
                let mut hold = |piece| {
                    held.push(piece);
                    Ok(())
                };
                texts(command, records, task.clone(), control)
                    .try_for_each(|(text, padding)| search(text, padding, &mut hold))?;
                Ok(held)
            };
            machine::in_order(tasks, hold, |held| held.into_iter().try_for_each(&mut *take))?;
        }
    }
    Ok(())
}

/// A circle of fewer than two letters has no results, and so is searched as linear.
fn is_circle(record: &Sequence) -> bool {
    record.is_circular() && record.len() > 1
}

/// For each of `records`, the ranges that `command` masks, in the order of their starts. It is empty
/// if `command` has no masks.
pub(super) fn masks<T>(
    command: &dyn Command<T>,
    records: &[Sequence],
    control: &Control,
) -> Result<Vec<Vec<Range<usize>>>> {
    let (masks, matching) = (command.masks(), command.matching());
    if masks.is_empty() {
        return Ok(Vec::new());
    }
    let of_record = |&record: &Sequence| {
        let mut ranges = if is_circle(&record) {
            masks.in_circle(&Circle::new(record, matching, control)?)?
        } else {
            let text = Text::new(&[record], 0, matching, control)?;
            masks.in_text(&text, &[record], 0, matching, control)?
        };
        ranges.retain(|range| !range.is_empty());
        ranges.sort_unstable_by_key(|range| range.start);
        Ok(ranges)
    };
    machine::map(records.iter().collect(), of_record)
}

/// Cuts the records at `indices` into those of one text each, with its padding. A text ends before its
/// longest record would make the padding of the others most of the work.
fn texts<T>(
    command: &dyn Command<T>,
    records: &[Sequence],
    mut indices: Range<usize>,
    control: &Control,
) -> impl Iterator<Item = (Range<usize>, usize)> {
    let slack = control.tuning.scaled(TEXT_START, 1);
    std::iter::from_fn(move || {
        let start = indices.clone().next()?;
        // The letters that the records would take with a padding of their own.
        let (mut padding, mut needed) = (0, 0);
        let mut last = (usize::MAX, None);
        for (count, record) in (1..).zip(&records[indices.clone()]) {
            if record.len() != last.0 {
                last = (record.len(), command.padding(record.len()).filter(|&own| own <= PADDING));
            }
            let Some(own) = last.1.filter(|_| !is_circle(record)) else { break };
            needed += record.len() + own;
            if count * padding.max(own) > 4 * needed + slack {
                break;
            }
            (padding, indices.start) = (padding.max(own), start + count);
        }
        indices.start = indices.start.max(start + 1);
        Some((start..indices.start, padding))
    })
}

/// Consecutive ones of the records at `indices` with at most `letters` in all, or single ones
/// with more. Each record counts for `overhead` more than it has.
fn groups(
    records: &[Sequence],
    indices: Range<usize>,
    letters: usize,
    overhead: usize,
) -> Vec<Range<usize>> {
    let mut groups: Vec<Range<usize>> = Vec::new();
    let mut total = 0;
    for record in indices {
        let len = records[record].len() + overhead;
        match groups.last_mut() {
            Some(group) if total + len <= letters => (group.end, total) = (record + 1, total + len),
            _ => {
                groups.push(record..record + 1);
                total = len;
            }
        }
    }
    groups
}

/// The minimum gaps of each record, from those of all records end to end.
fn by_record<'a>(mut gaps: &'a [u32], records: &[Sequence]) -> Result<Vec<&'a [u32]>> {
    let letters = records.iter().map(Sequence::len).sum();
    if gaps.len() != letters {
        let template = format!(
            "there are {} minimum gaps for {letters} letters: give one for each position",
            gaps.len()
        );
        return Err(Error::new(Cause::GapCount { gaps: gaps.len(), letters }, template));
    }
    Ok(records.iter().filter_map(|record| gaps.split_off(..record.len())).collect())
}
