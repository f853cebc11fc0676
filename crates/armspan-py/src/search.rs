//! The searches.

use std::ops::ControlFlow;

use armspan::{
    Hit, Runs, Sequence,
    unstable::{self, Control, items, zeroed},
};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::{
    errors::{of_search, warn},
    letters::Letters,
    options::{self, Value, set},
    results::{Sink, rows},
    threads::{self, Effort},
};

/// The rows of a structured array, as words.
type Rows<'py> = PyResult<Bound<'py, PyArray1<u64>>>;
/// A number for each position.
type Column<'py> = Bound<'py, PyArray1<u32>>;

/// Which pairs of arms to look for.
#[pyclass(frozen, module = "armspan._native")]
pub struct Query {
    query: armspan::Query,
    /// The greatest gap if it is given, and otherwise a stand-in for how wide the default is.
    window: usize,
    /// How much more than an exact search this can cost.
    weight: usize,
}

#[pymethods]
impl Query {
    #[new]
    #[pyo3(signature = (
        kind, min_arm, min_gap, min_gaps, max_gap, alpha, map,
        mismatches=None, iupac=None, wobble=None, no_nested=None, /
    ))]
    #[expect(clippy::too_many_arguments, reason = "one for each keyword")]
    fn new(
        kind: Option<&Value>,
        min_arm: Option<&Value>,
        min_gap: Option<&Value>,
        min_gaps: Option<&[u8]>,
        max_gap: Option<&Value>,
        alpha: Option<&Value>,
        map: Option<&Value>,
        mismatches: Option<&Value>,
        iupac: Option<&Value>,
        wobble: Option<&Value>,
        no_nested: Option<&Value>,
    ) -> PyResult<Self> {
        use armspan::Query as Q;
        let max_gap = max_gap.map(|value| options::max_gap("max_gap", value)).transpose()?;
        let mismatches = mismatches.map_or(Ok(0), |value| options::length("mismatches", value))?;
        let iupac = iupac.map_or(Ok(false), |value| options::switch("iupac", value))?;
        let mut query = Q::new().mismatches(mismatches).iupac(iupac);
        query = set(query, Q::kinds, ("kind", kind), options::kinds)?;
        query = set(query, Q::min_arm, ("min_arm", min_arm), options::length)?;
        query = set(query, Q::min_gap, ("min_gap", min_gap), options::length)?;
        query = set(query, Q::alpha, ("alpha", alpha), options::ratio)?;
        query = set(query, Q::map, ("map", map), options::map)?;
        query = set(query, Q::wobble, ("wobble", wobble), options::switch)?;
        query = set(query, Q::no_nested, ("no_nested", no_nested), options::switch)?;
        if let Some(max_gap) = max_gap {
            query = query.max_gap(max_gap);
        }
        if let Some(bytes) = min_gaps {
            let mut gaps = zeroed::<u32>(bytes.len().div_ceil(4)).map_err(of_search)?;
            bytemuck::cast_slice_mut(&mut gaps)[..bytes.len()].copy_from_slice(bytes);
            query = query.min_gaps(gaps);
        }
        let is_open = alpha.is_some() || min_gaps.is_some();
        let window = max_gap.unwrap_or(if is_open { usize::MAX } else { 0 });
        Ok(Self { query, window, weight: mismatches.saturating_add(if iupac { 8 } else { 1 }) })
    }

    #[pyo3(signature = (letters, threads, /))]
    fn find<'py>(&self, py: Python<'py>, letters: Letters, threads: Option<&Value>) -> Rows<'py> {
        if !self.effort(&letters).is_short() {
            warn(py, threads::here(py, || unstable::warnings(&self.query, &[letters.sequence()])))?;
        }
        self.hits(py, letters, threads, |query, records, control, sink| {
            unstable::find(query, records, control, items, sink)
        })
    }

    #[pyo3(signature = (letters, threads, /))]
    fn longest<'py>(
        &self,
        py: Python<'py>,
        letters: Letters,
        threads: Option<&Value>,
    ) -> Rows<'py> {
        self.hits(py, letters, threads, |query, records, control, sink| {
            unstable::longest(query, records, control, items, sink)
        })
    }

    #[pyo3(signature = (letters, with_gaps, threads, /))]
    fn table<'py>(
        &self,
        py: Python<'py>,
        letters: Letters,
        with_gaps: &Value,
        threads: Option<&Value>,
    ) -> PyResult<(Column<'py>, Option<Column<'py>>)> {
        let (query, threads) = (self.query.clone(), options::threads(threads)?);
        let with_gaps = options::switch("with_gaps", with_gaps)?;
        let (arms, gaps) = threads::run(py, self.effort(&letters), threads, move |control| {
            let sequence = letters.sequence();
            unstable::collect_table(sequence.len(), with_gaps, |store| {
                unstable::table(
                    &query,
                    with_gaps,
                    &[sequence],
                    control,
                    store,
                    ControlFlow::Continue,
                )
            })
            .map_err(of_search)
        })?;
        Ok((arms.into_pyarray(py), with_gaps.then(|| gaps.into_pyarray(py))))
    }
}

impl Query {
    fn effort(&self, letters: &Letters) -> Effort {
        Effort::new(letters.len_bound(), self.window).times(self.weight)
    }

    fn hits<'py>(
        &self,
        py: Python<'py>,
        letters: Letters,
        threads: Option<&Value>,
        search: fn(&armspan::Query, &[Sequence], &Control, Sink<Hit>) -> armspan::Result<()>,
    ) -> Rows<'py> {
        let (query, threads) = (self.query.clone(), options::threads(threads)?);
        let words = threads::run(py, self.effort(&letters), threads, move |control| {
            rows(|sink| search(&query, &[letters.sequence()], control, sink))
        })?;
        Ok(words.into_pyarray(py))
    }
}

/// Runs a search that takes about the same time for each letter.
fn run_linear<T: Send + 'static>(
    py: Python<'_>,
    letters: Letters,
    threads: Option<&Value>,
    search: impl FnOnce(Sequence, &Control) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (effort, threads) = (Effort::new(letters.len_bound(), 0), options::threads(threads)?);
    threads::run(py, effort, threads, move |control| search(letters.sequence(), control))
}

#[pyfunction]
#[pyo3(signature = (letters, min_length, min_period, max_period, min_exponent, threads, /))]
pub fn runs<'py>(
    py: Python<'py>,
    letters: Letters,
    min_length: Option<&Value>,
    min_period: Option<&Value>,
    max_period: Option<&Value>,
    min_exponent: Option<&Value>,
    threads: Option<&Value>,
) -> Rows<'py> {
    let mut runs = Runs::new();
    runs = set(runs, Runs::min_length, ("min_length", min_length), options::length)?;
    runs = set(runs, Runs::min_period, ("min_period", min_period), options::length)?;
    runs = set(runs, Runs::max_period, ("max_period", max_period), options::length)?;
    runs = set(runs, Runs::min_exponent, ("min_exponent", min_exponent), options::ratio)?;
    let words = run_linear(py, letters, threads, move |sequence, control| {
        rows(|sink| unstable::runs(&runs, &[sequence], control, items, sink))
    })?;
    Ok(words.into_pyarray(py))
}

#[pyfunction]
#[pyo3(signature = (letters, at, pick, threads, /))]
pub fn squares<'py>(
    py: Python<'py>,
    letters: Letters,
    at: &Value,
    pick: &Value,
    threads: Option<&Value>,
) -> PyResult<Column<'py>> {
    let (at, pick) = (options::choice("at", at)?, options::choice("pick", pick)?);
    let (arms, _) = run_linear(py, letters, threads, move |sequence, control| {
        unstable::collect_table(sequence.len(), false, |store| {
            unstable::squares(at, pick, &[sequence], control, store, ControlFlow::Continue)
        })
        .map_err(of_search)
    })?;
    Ok(arms.into_pyarray(py))
}

#[pyfunction]
#[pyo3(signature = (letters, threads, /))]
pub fn lpf<'py>(
    py: Python<'py>,
    letters: Letters,
    threads: Option<&Value>,
) -> PyResult<(Column<'py>, Column<'py>)> {
    let factors = run_linear(py, letters, threads, |sequence, control| {
        unstable::lpf(sequence, control).map_err(of_search)
    })?;
    let (lengths, sources) = factors.into_parts();
    Ok((lengths.into_pyarray(py), sources.into_pyarray(py)))
}
