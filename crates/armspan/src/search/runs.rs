//! The builder for runs, which is its own command.

use std::{fmt, ops::Range};

use super::{
    command::{Command, refuse_terminal},
    sink::Sink,
};
use crate::{
    circular::{self, Circle},
    model::{Error, Located, Result, Run, Settings},
    runs::{self, Sought},
    select::keeps_repeat,
    text::Text,
};

/// Which [`Run`]s to list. By default, all.
///
/// ```
/// use armspan::{Runs, Sequence};
///
/// let runs = Runs::new().min_period(2).find(Sequence::text("mississippi"))?;
/// assert_eq!(runs.len(), 1);
/// assert_eq!((runs[0].start(), runs[0].end(), runs[0].period()), (1, 8, 3));
/// # Ok::<(), armspan::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Runs {
    pub(super) settings: Settings,
}

impl Runs {
    /// No filter.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only runs of period *p* that have at least the *p*-th of these numbers of whole copies. Longer
    /// periods are dropped. MISA's default for microsatellites is `[10, 6, 5, 5, 5, 5]`.
    pub fn min_copies(mut self, copies: impl IntoIterator<Item = usize>) -> Self {
        self.settings.min_copies = Some(copies.into_iter().collect());
        self
    }

    pub(super) fn check(&self) -> Result<()> {
        let (min_period, max_period) =
            (self.settings.min_period.unwrap_or(0).max(1), self.longest_period());
        if max_period >= min_period {
            return Ok(());
        }
        let (setting, remedy) = match self.settings.max_period == Some(max_period) {
            true => ("max_period", "raise"),
            false => ("min_copies", "add numbers to"),
        };
        let template = format!(
            "no period is at least {min_period} and at most {max_period}: {remedy} `{setting}`"
        );
        Err(Error::conflict(["min_period", setting], template))
    }

    fn longest_period(&self) -> usize {
        self.settings
            .max_period
            .unwrap_or(usize::MAX)
            .min(self.settings.min_copies.as_ref().map_or(usize::MAX, Vec::len))
    }

    fn sought(&self) -> Sought {
        let (max_period, length) = (self.longest_period(), self.settings.min_length.unwrap_or(0));
        let cells = |period: usize, copies: usize| {
            length.max(period.saturating_mul(copies.max(2))) - period
        };
        let min_cells = match &self.settings.min_copies {
            Some(copies) => (1..)
                .zip(copies)
                .take(max_period)
                .map(|(period, &copies)| cells(period, copies))
                .min()
                .unwrap_or(1),
            None => length - max_period.min(length / 2),
        };
        Sought { max_period, min_cells }
    }

    /// Whether the smallest period of a run is one that is asked for, and has its copies.
    #[inline]
    fn has_period(&self, run: &Run) -> bool {
        let has_copies = |copies: &Vec<usize>| {
            (run.end() - run.start()) / run.period() >= copies[run.period() - 1]
        };
        run.period() >= self.settings.min_period.unwrap_or(0)
            && self.settings.min_copies.as_ref().is_none_or(has_copies)
    }

    /// Whether a repetition passes the filters that its smallest period passes too, if it does.
    #[inline]
    fn may_pass(&self, run: &Run, record: impl FnOnce() -> Range<usize>) -> bool {
        keeps_repeat(&self.settings, run.span(), run.period(), record)
    }
}

impl Command<Run> for Runs {
    /// The filters in force, as in "length >= 12, period <= 6".
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.settings.to_string().strip_prefix(", ").unwrap_or("no filter"))
    }

    fn padding(&self, _: usize) -> Option<usize> {
        Some(1)
    }

    fn search(&self, text: &Text, sink: &mut Sink<Run>) -> Result<()> {
        let layout = &text.layout;
        runs::repetitions(
            text,
            self.sought(),
            |run| self.may_pass(run, || layout.range(layout.record_at(run.start()))),
            sink.control,
            |found| {
                sink.send(found, |found| {
                    runs::keep_smallest_periods(found, |run| self.has_period(run))
                })
            },
        )
    }

    fn search_circle(&self, circle: &Circle, sink: &mut Sink<Run>) -> Result<()> {
        refuse_terminal(self.settings.near_an_end)?;
        let mut found = circular::repetitions(circle, self.sought(), |run| {
            self.may_pass(run, || 0..circle.len)
        })?;
        runs::keep_smallest_periods(&mut found, |run| self.has_period(run));
        sink.control.advance(circle.len);
        sink.send_list(&found)
    }
}
