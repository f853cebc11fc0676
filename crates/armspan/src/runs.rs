//! Runs: the maximal repetitions.
//!
//! A run of period p is a direct stretch at offset p with at least p cells. Each
//! multiple of p that fits gives the same extent again, and only the least is kept.

use crate::{
    Error, Kind, Ratio, Result, Sequence,
    machine::Control,
    model::rule::Rule,
    search::query::append_to,
    stretch::sorted::Wave,
    stretch::{Search, Stretch, in_waves},
    text::{Cells, Text},
    unstable::{self, items},
};

/// A maximal repetition: a factor at least twice as long as its smallest period,
/// which cannot be extended either way with that period. Runs sort by start and end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) period: u32,
}

impl Run {
    /// The position of the first letter.
    #[inline]
    pub fn start(&self) -> usize {
        self.start as usize
    }

    /// One past the position of the last letter.
    #[inline]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    /// The smallest period.
    #[inline]
    pub fn period(&self) -> usize {
        self.period as usize
    }

    /// The length divided by the period, at least 2.
    #[inline]
    pub fn exponent(&self) -> f64 {
        f64::from(self.end - self.start) / f64::from(self.period)
    }
}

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
#[derive(Clone, Debug)]
#[must_use]
pub struct Runs {
    min_length: usize,
    min_period: usize,
    max_period: usize,
    min_exponent: Option<Ratio>,
}

impl Default for Runs {
    fn default() -> Self {
        Self { min_length: 0, min_period: 0, max_period: usize::MAX, min_exponent: None }
    }
}

impl Runs {
    /// No filter.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only runs of this many letters or more.
    pub fn min_length(self, letters: usize) -> Self {
        Self { min_length: letters, ..self }
    }

    /// Only runs whose smallest period is at least this.
    pub fn min_period(self, letters: usize) -> Self {
        Self { min_period: letters, ..self }
    }

    /// Only runs whose smallest period is at most this.
    pub fn max_period(self, letters: usize) -> Self {
        Self { max_period: letters, ..self }
    }

    /// Only runs that are at least this many periods long.
    pub fn min_exponent(self, exponent: Ratio) -> Self {
        Self { min_exponent: Some(exponent), ..self }
    }

    /// The runs that pass the filters, in order. A letter that matches nothing is
    /// in no run. This takes O(*n* log *n*) expected time.
    pub fn find(&self, sequence: Sequence<'_>) -> Result<Vec<Run>> {
        let mut runs = Vec::new();
        unstable::runs(self, &[sequence], &Control::default(), items, append_to(&mut runs))?;
        Ok(runs)
    }

    /// The check that needs no letters.
    pub(crate) fn check(&self) -> Result<()> {
        let Self { min_period, max_period, .. } = *self;
        if max_period < min_period.max(1) {
            return Err(Error::usage(format!(
                "no period is at least {} and at most {max_period}: raise --max-period",
                min_period.max(1)
            )));
        }
        Ok(())
    }

    /// Hands `emit` waves of repetitions, each slice of which must go through [`sift`](Self::sift).
    pub(crate) fn in_text(
        &self,
        text: &Text,
        control: &Control,
        emit: impl FnMut(Wave<Run>) -> Result<()>,
    ) -> Result<()> {
        let cells = Cells::new(text, Kind::Direct, &control.tuning);
        let search = Search::at_offsets(
            &cells,
            Rule::SQUARES,
            0..self.max_period.saturating_add(1),
            control,
        );
        let convert = |_: &Rule, &Stretch { left, right, len, .. }: &Stretch| {
            let run = Run { start: left, end: right + len, period: right - left };
            let len = run.end() - run.start();
            let is_high = self.min_exponent.is_none_or(|least| least.at_most(len, run.period()));
            (len >= self.min_length && is_high).then_some(run)
        };
        in_waves(&[search], convert, emit)
    }

    /// Keeps the smallest period of each extent, if it is long enough.
    pub(crate) fn sift(&self, runs: &mut Vec<Run>) {
        runs.dedup_by_key(|run| (run.start, run.end));
        runs.retain(|run| run.period() >= self.min_period);
    }
}
