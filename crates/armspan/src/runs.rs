//! Runs: the maximal repetitions.
//!
//! A run of period p is a direct stretch at offset p with at least p cells. Each
//! multiple of p that fits gives the same extent again, and only the least is kept.

use crate::{
    machine::Control,
    model::{Kind, Result, Rule, Run, Stretch},
    stretch::{Plan, Sorted, in_order},
    text::{Cells, Text},
};

/// Hands `take` the extents that have a period of up to `max_period` and pass `test`, once for
/// each such period. [`keep_smallest_periods`] makes runs of them.
pub(crate) fn repetitions(
    text: &Text,
    max_period: usize,
    test: impl Fn(&Run) -> bool + Sync,
    control: &Control,
    take: impl FnMut(Sorted<Run>) -> Result<()>,
) -> Result<()> {
    let cells = Cells::new(text, Kind::Direct, &control.tuning);
    let plan = Plan::at_offsets(&cells, Rule::SQUARES, 0..max_period.saturating_add(1), control);
    let convert = |_: &Rule, &Stretch { left, right, len, .. }: &Stretch| {
        Some(Run { start: left, end: right + len, period: right - left }).filter(&test)
    };
    in_order(&[plan], convert, take)
}

/// Keeps the smallest period of each extent, if it is at least `min_period`.
pub(crate) fn keep_smallest_periods(runs: &mut Vec<Run>, min_period: usize) {
    runs.dedup_by_key(|run| (run.start, run.end));
    runs.retain(|run| run.period() >= min_period);
}
