//! One call of a searcher from Python.

use armspan::{Searcher, Sequence, TablePart};
use armspan_base::numbers::counted;
use armspan_write::schema::{Extras, Row};
use pyo3::prelude::*;

use crate::{
    errors::{as_keyword, of_search, warn},
    letters::Letters,
    options::{self, Value},
    results,
    threads::{self, Effort},
};

/// A structured array.
pub type Rows<'py> = PyResult<Bound<'py, PyAny>>;

pub struct Call<T> {
    pub searcher: Searcher<T>,
    pub letters: Letters,
    pub threads: Option<usize>,
    pub effort: Effort,
}

impl<T> Call<T> {
    /// A call that takes about the same time for each letter.
    pub fn new(searcher: Searcher<T>, letters: Letters, threads: Option<&Value>) -> PyResult<Self> {
        let effort = Effort::new(letters.len_bound(), 0);
        Ok(Self { searcher, letters, threads: options::threads(threads)?, effort })
    }

    /// Gives the searcher's warnings, and then runs `search` without the GIL.
    pub fn run<U: Send + 'static>(
        self,
        py: Python<'_>,
        search: impl FnOnce(&Searcher<T>, Sequence) -> PyResult<U> + Send + 'static,
    ) -> PyResult<U>
    where
        T: 'static,
    {
        let Self { searcher, letters, threads, effort } = self;
        if !effort.is_short() {
            let warnings = threads::here(py, || searcher.warnings(&[letters.sequence()]));
            warn(py, warnings.iter().map(|warning| warning.worded(as_keyword)))?;
        }
        threads::run(py, effort, threads, move |control| match control {
            Some(control) => search(&searcher.with_control(control), letters.sequence()),
            None => search(&searcher, letters.sequence()),
        })
    }
}

impl<T: Row> Call<T> {
    /// A higher value of the keyword `fewer` gives fewer rows.
    pub fn rows<'py>(self, py: Python<'py>, extras: Extras, fewer: &'static str) -> Rows<'py> {
        let words = self
            .run(py, move |searcher, sequence| results::rows(searcher, sequence, extras, fewer))?;
        let at_limit = (words.at_limit > 0).then(|| {
            let hits = counted(words.at_limit as u64, T::NOUN);
            format!("{hits} at the limit of max_distance and perhaps cut short")
        });
        warn(py, at_limit.into_iter())?;
        words.into_array(py)
    }
}

impl Call<TablePart> {
    /// The arms and the gaps.
    pub fn table(self, py: Python<'_>) -> PyResult<(Vec<u32>, Vec<u32>)> {
        self.run(py, |searcher, sequence| {
            Ok(searcher.whole(sequence).map_err(of_search)?.into_parts())
        })
    }
}
