//! The searches.

use std::ops::ControlFlow;

use armspan::{Lpf, Runs, Searcher};
use armspan_base::memory::zeroed;
use armspan_write::schema::Extras;
use numpy::{IntoPyArray, PyArray1};
use pyo3::{exceptions::PyMemoryError, prelude::*};

use crate::{
    call::{Call, Rows},
    choosing::Choosing,
    errors::of_search,
    letters::Letters,
    options::{self, Value, set},
    threads::Effort,
};

/// A number for each position.
type Column<'py> = Bound<'py, PyArray1<u32>>;

/// Which pairs of arms to look for.
#[pyclass(frozen, module = "armspan._native")]
pub struct Query {
    query: armspan::Query,
    is_iupac: bool,
}

#[pymethods]
impl Query {
    #[new]
    #[pyo3(signature = (
        kind, min_arm, min_gap, min_gaps, max_gap, alpha, map, choosing,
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
        choosing: Choosing,
        mismatches: Option<&Value>,
        iupac: Option<&Value>,
        wobble: Option<&Value>,
        no_nested: Option<&Value>,
    ) -> PyResult<Self> {
        use armspan::Query as Q;
        let is_iupac = iupac.map_or(Ok(false), |value| options::switch("iupac", value))?;
        let mut query = choosing.query(Q::new().iupac(is_iupac))?;
        query = set(query, Q::max_gap, ("max_gap", max_gap), options::limit)?;
        query = set(query, Q::mismatches, ("mismatches", mismatches), options::length)?;
        query = set(query, Q::kinds, ("kind", kind), options::kinds)?;
        query = set(query, Q::min_arm, ("min_arm", min_arm), options::length)?;
        query = set(query, Q::min_gap, ("min_gap", min_gap), options::length)?;
        query = set(query, Q::alpha, ("alpha", alpha), options::ratio)?;
        query = set(query, Q::map, ("map", map), options::map)?;
        query = set(query, Q::wobble, ("wobble", wobble), options::switch)?;
        query = set(query, Q::no_nested, ("no_nested", no_nested), options::switch)?;
        if let Some(bytes) = min_gaps {
            let mut gaps = zeroed::<u32>(bytes.len().div_ceil(4))
                .map_err(|_| PyMemoryError::new_err("a copy of min_gap does not fit in memory"))?;
            bytemuck::cast_slice_mut(&mut gaps)[..bytes.len()].copy_from_slice(bytes);
            query = query.min_gaps(gaps);
        }
        Ok(Self { query, is_iupac })
    }

    #[pyo3(signature = (letters, circular, flank, threads, /))]
    fn find<'py>(
        &self,
        letters: Letters,
        circular: &Value<'py>,
        flank: Option<&Value>,
        threads: Option<&Value>,
    ) -> Rows<'py> {
        let searcher = Searcher::find(&self.query, letters.alphabet()).map_err(of_search)?;
        self.call(searcher, letters.circular(circular)?, threads)?.rows(
            circular.py(),
            options::flank(flank)?,
            "min_arm",
        )
    }

    #[pyo3(signature = (letters, circular, flank, threads, /))]
    fn longest<'py>(
        &self,
        letters: Letters,
        circular: &Value<'py>,
        flank: Option<&Value>,
        threads: Option<&Value>,
    ) -> Rows<'py> {
        let searcher = Searcher::longest(&self.query, letters.alphabet()).map_err(of_search)?;
        self.call(searcher, letters.circular(circular)?, threads)?.rows(
            circular.py(),
            options::flank(flank)?,
            "min_arm",
        )
    }

    #[pyo3(signature = (letters, with_gaps, threads, /))]
    fn table<'py>(
        &self,
        py: Python<'py>,
        letters: Letters,
        with_gaps: &Value,
        threads: Option<&Value>,
    ) -> PyResult<(Column<'py>, Option<Column<'py>>)> {
        let with_gaps = options::switch("with_gaps", with_gaps)?;
        let new = if with_gaps { Searcher::table_with_gaps } else { Searcher::table };
        let searcher = new(&self.query, letters.alphabet()).map_err(of_search)?;
        let (arms, gaps) = self.call(searcher, letters, threads)?.table(py)?;
        Ok((arms.into_pyarray(py), with_gaps.then(|| gaps.into_pyarray(py))))
    }
}

impl Query {
    fn call<T>(
        &self,
        searcher: Searcher<T>,
        letters: Letters,
        threads: Option<&Value>,
    ) -> PyResult<Call<T>> {
        let rule = searcher.rules()[0];
        // How much more than an exact search this can cost.
        let weight = rule.mismatches().saturating_add(if self.is_iupac { 8 } else { 1 });
        let effort = Effort::new(letters.len_bound(), rule.max_gap()).times(weight);
        Ok(Call { effort, ..Call::new(searcher, letters, threads)? })
    }
}

#[pyfunction]
#[pyo3(signature = (letters, min_length, min_period, max_period, min_exponent, min_copies, circular, with_letters, threads, /))]
#[expect(clippy::too_many_arguments, reason = "one for each keyword")]
pub fn runs<'py>(
    py: Python<'py>,
    letters: Letters,
    min_length: Option<&Value>,
    min_period: Option<&Value>,
    max_period: Option<&Value>,
    min_exponent: Option<&Value>,
    min_copies: Option<&Value>,
    circular: &Value,
    with_letters: &Value,
    threads: Option<&Value>,
) -> Rows<'py> {
    let mut runs = Runs::new();
    runs = set(runs, Runs::min_length, ("min_length", min_length), options::length)?;
    runs = set(runs, Runs::min_period, ("min_period", min_period), options::length)?;
    runs = set(runs, Runs::max_period, ("max_period", max_period), options::length)?;
    runs = set(runs, Runs::min_exponent, ("min_exponent", min_exponent), options::ratio)?;
    runs = set(runs, Runs::min_copies, ("min_copies", min_copies), options::copies)?;
    let extras =
        Extras { letters: options::switch("with_letters", with_letters)?, ..Extras::default() };
    let searcher = Searcher::runs(&runs, letters.alphabet()).map_err(of_search)?;
    Call::new(searcher, letters.circular(circular)?, threads)?.rows(py, extras, "min_length")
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
    let searcher = Searcher::squares(at, pick, letters.alphabet());
    let (arms, _) = Call::new(searcher, letters, threads)?.table(py)?;
    Ok(arms.into_pyarray(py))
}

#[pyfunction]
#[pyo3(signature = (letters, threads, /))]
pub fn lpf<'py>(
    py: Python<'py>,
    letters: Letters,
    threads: Option<&Value>,
) -> PyResult<(Column<'py>, Column<'py>)> {
    let call = Call::new(Searcher::lpf(letters.alphabet()), letters, threads)?;
    let (lengths, sources) = call.run(py, |searcher, sequence| {
        let mut factors = None;
        let searched = searcher.search(&[sequence], |results| {
            factors = Some(results[0].1.clone());
            ControlFlow::Continue(())
        });
        searched.map_err(of_search).map(|()| factors.map(Lpf::into_parts).unwrap_or_default())
    })?;
    Ok((lengths.into_pyarray(py), sources.into_pyarray(py)))
}
