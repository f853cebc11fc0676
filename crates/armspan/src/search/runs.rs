//! Which runs to list.

use std::fmt;

use crate::model::{Error, Ratio, Result, Run};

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
    min_length: Option<usize>,
    pub(super) min_period: Option<usize>,
    pub(super) max_period: Option<usize>,
    min_exponent: Option<Ratio>,
}

impl Runs {
    /// No filter.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only runs of this many letters or more.
    pub fn min_length(self, letters: usize) -> Self {
        Self { min_length: Some(letters), ..self }
    }

    /// Only runs whose smallest period is at least this.
    pub fn min_period(self, letters: usize) -> Self {
        Self { min_period: Some(letters), ..self }
    }

    /// Only runs whose smallest period is at most this.
    pub fn max_period(self, letters: usize) -> Self {
        Self { max_period: Some(letters), ..self }
    }

    /// Only runs that are at least this many periods long.
    pub fn min_exponent(self, exponent: Ratio) -> Self {
        Self { min_exponent: Some(exponent), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        let min_period = self.min_period.unwrap_or(0).max(1);
        let Some(max_period) = self.max_period.filter(|&max| max < min_period) else {
            return Ok(());
        };
        let template = format!(
            "no period is at least {min_period} and at most {max_period}: raise `max_period`"
        );
        Err(Error::conflict(["min_period", "max_period"], template))
    }

    /// Whether a repetition has the length and the exponent.
    #[inline]
    pub(super) fn is_long_enough(&self, run: &Run) -> bool {
        let len = run.end() - run.start();
        len >= self.min_length.unwrap_or(0)
            && self.min_exponent.is_none_or(|exponent| exponent.at_most(len, run.period()))
    }

    /// The filters in force, as in "length >= 12, period <= 6".
    pub(super) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let filters = [
            self.min_length.map(|length| format!("length >= {length}")),
            self.min_period.map(|period| format!("period >= {period}")),
            self.max_period.map(|period| format!("period <= {period}")),
            self.min_exponent.map(|exponent| format!("exponent >= {exponent}")),
        ];
        let given = filters.into_iter().flatten().reduce(|all, next| format!("{all}, {next}"));
        f.write_str(given.as_deref().unwrap_or("no filter"))
    }
}
