//! Listing the stretches that give hits: the common ground of every command.
//!
//! The lines are cut into [bands](planner::Band), in each of which a stretch needs
//! about the same length, as in the doubling levels of Theorems 2, 7 and 8. An
//! engine proposes cells of a band, and the [`Verifier`] follows each along its
//! line. The engines only filter: letters decide.

pub(crate) mod chance;
mod mismatch;
mod planner;
mod probe;
pub(crate) mod scan;
mod schedule;
mod seed;
pub(crate) mod sorted;
mod verify;

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use crate::{
    Error, Result,
    machine::{self, Control},
    model::rule::Rule,
    text::Cells,
};
pub(crate) use planner::cycles_per_letter;
use planner::{Band, Method, Planner, Step};
pub(crate) use schedule::in_waves;
use verify::Verifier;

/// A stretch, by its first cell. With mismatches, it is the row that gives the hit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub left: u32,
    pub right: u32,
    pub len: u32,
    pub mismatches: u32,
}

/// Why an engine ended early.
enum Halt {
    Failed(Error),
    /// It has found more stretches than the caller can use.
    Overrun,
    /// Too many of its proposals came to nothing.
    Wasteful,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}

type Outcome = std::result::Result<(), Halt>;

/// The plan for one rule on one text.
pub(crate) struct Search<'a> {
    cells: &'a Cells<'a>,
    rule: Rule,
    control: &'a Control,
    bands: Vec<Band>,
    is_trial: bool,
}

/// Some bands, over a range of left positions.
struct Task {
    bands: Range<usize>,
    range: Range<usize>,
}

impl<'a> Search<'a> {
    /// The search for every stretch that gives a hit.
    pub fn new(cells: &'a Cells<'a>, rule: Rule, control: &'a Control) -> Self {
        Self::at_offsets(cells, rule, 0..usize::MAX, control)
    }

    /// The search for those that start at one of `offsets`.
    pub fn at_offsets(
        cells: &'a Cells<'a>,
        rule: Rule,
        offsets: Range<usize>,
        control: &'a Control,
    ) -> Self {
        let len = cells.text.layout.longest();
        let rule = rule.within(len);
        let possible = rule.offsets(len);
        let offsets = offsets.start.max(possible.start)..offsets.end.min(possible.end);
        let bands = Planner::new(cells, rule, control.tuning).bands(offsets);
        Self { cells, rule, control, bands, is_trial: false }
    }

    /// This search, for a caller that has another way. It gives up rather than fall back
    /// on a dense index of the whole text, which costs as much as a suffix array, and
    /// wastes no more visits before that than it may find stretches.
    pub fn on_trial(self) -> Self {
        Self { is_trial: true, ..self }
    }

    pub fn is_reversed(&self) -> bool {
        self.cells.reversed
    }

    /// Neighbouring bands share their tasks, and so their cache, where they can.
    fn tasks(&self) -> Vec<Task> {
        let mut tasks = Vec::new();
        let mut first = 0;
        for group in self.bands.chunk_by(|a, b| a.task_len == b.task_len) {
            let bands = first..first + group.len();
            first = bands.end;
            let ranges = machine::pieces(0..self.cells.len(), group[0].task_len);
            tasks.extend(ranges.into_iter().map(|range| Task { bands: bands.clone(), range }));
        }
        tasks
    }

    /// The stretches of a task, in no order, or `None` if there are more than `most` or a trial fails.
    fn run(&self, task: &Task, most: usize) -> Result<Option<Vec<Stretch>>> {
        let mut found = Vec::new();
        for band in &self.bands[task.bands.clone()] {
            let before = found.len();
            for (rung, step) in band.ladder.iter().enumerate() {
                let next = band.ladder.get(rung + 1);
                let is_last_try = self.is_trial && next.is_some_and(Step::is_dense);
                let credit = next.map_or(UNLIMITED, |next| step.credit(next, task.range.len()));
                let credit = if is_last_try { credit.min(most) } else { credit };
                let verifier = &mut Verifier::new(self, band, &mut found, credit, most);
                let range = task.range.clone();
                let outcome = match &step.method {
                    Method::Scan => scan::run(verifier, range),
                    Method::Probe => probe::run(verifier, range),
                    Method::Seed(seeds) => seeds.run(verifier, range),
                };
                match outcome.and_then(|()| verifier.settle()) {
                    Ok(()) => break,
                    Err(Halt::Wasteful) if is_last_try => return Ok(None),
                    Err(Halt::Wasteful) => found.truncate(before),
                    Err(Halt::Overrun) => return Ok(None),
                    Err(Halt::Failed(error)) => return Err(error),
                }
            }
        }
        Ok(Some(found))
    }

    /// Whether a few pieces of the text suggest more than `most` stretches in all.
    pub fn seems_to_exceed(&self, most: usize) -> Result<bool> {
        const PIECES: usize = 4;
        const SHARE: usize = 32;
        let (step, room) = (self.cells.len() / PIECES, most / SHARE);
        let starts = (0..PIECES).map(|piece| piece * step + step / 2).filter(|_| step >= SHARE);
        let counts = machine::map(starts.collect(), |start| {
            let task = Task { bands: 0..self.bands.len(), range: start..start + step / SHARE };
            Ok(self.run(&task, room)?.map_or(room + 1, |found| found.len()))
        })?;
        Ok(counts.into_iter().sum::<usize>() > room)
    }

    /// What `digest` makes of each task's stretches, or `None` if there are more
    /// than `most` in all. Outside a trial, which of the two it is does not depend on timing.
    pub fn digest<T: Send>(
        &self,
        most: usize,
        digest: impl Fn(&Rule, Vec<Stretch>) -> T + Sync,
    ) -> Result<Option<Vec<T>>> {
        let total = AtomicUsize::new(0);
        let results = machine::map(self.tasks(), |task| {
            let Some(room) = most.checked_sub(total.load(Relaxed)) else { return Ok(None) };
            let found = self.run(&task, room)?;
            let count = found.as_ref().map_or(room + 1, Vec::len);
            let before = total.fetch_add(count, Relaxed);
            let Some(found) = found else { return Ok(None) };
            machine::watch_growth(
                before * size_of::<Stretch>(),
                (before + count) * size_of::<Stretch>(),
            )?;
            Ok(Some(digest(&self.rule, found)))
        })?;
        Ok(results.into_iter().collect::<Option<_>>().filter(|_| total.into_inner() <= most))
    }
}

/// More stretches than memory can hold, as the `most` of a search that has no limit.
pub(crate) const UNLIMITED: usize = usize::MAX / 4;
