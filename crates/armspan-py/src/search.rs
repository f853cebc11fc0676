//! The searches. Each takes the `locals()` of the package's function of the same name.

use armspan::{Alphabet, Lpf, Query, Searcher};
use numpy::{IntoPyArray, PyArray1};
use pyo3::{exceptions::PyValueError, prelude::*};

use crate::{
    argument::{Argument, Locals},
    call::{Call, TANDEM_WEIGHT},
    errors::of_search,
    keywords::SquareChoice,
};

type StructuredArray<'py> = Bound<'py, PyAny>;
/// A number for each position.
type TableArray<'py> = Bound<'py, PyArray1<u32>>;

/// The default maximum distance of `align`. It serves only to estimate how long a call is.
const USUAL_DISTANCE: usize = 2000;
/// How many times as much as an exact comparison one may cost that is scored, or has IUPAC codes.
const INEXACT_WEIGHT: usize = 8;

#[pyfunction]
pub fn find<'py>(arguments: &Locals<'py>) -> PyResult<StructuredArray<'py>> {
    let (mut call, query) = Call::new(arguments)?;
    let searcher = pair_searcher(&mut call, &query, Searcher::find);
    if call.options.has_iupac {
        call.weight = call.weight.saturating_add(INEXACT_WEIGHT);
    }
    call.rows(searcher, "min_arm")
}

#[pyfunction]
pub fn longest<'py>(arguments: &Locals<'py>) -> PyResult<StructuredArray<'py>> {
    let (mut call, query) = Call::new(arguments)?;
    let min_gap = Argument::given(arguments, "min_gap")?;
    if !call.is_single() && min_gap.is_some_and(|min_gap| min_gap.is_collection()) {
        return Err(PyValueError::new_err(
            "an array for min_gap is for one sequence: call longest for each of them",
        ));
    }
    let searcher = pair_searcher(&mut call, &query, Searcher::longest);
    call.rows(searcher, "min_arm")
}

#[pyfunction]
pub fn align<'py>(arguments: &Locals<'py>) -> PyResult<StructuredArray<'py>> {
    let (mut call, align) = Call::new(arguments)?;
    call.weight = INEXACT_WEIGHT;
    call.window = match Argument::given(arguments, "max_distance")? {
        Some(distance) => distance.limit()?,
        None => Argument::given(arguments, "terminal")?.map_or(USUAL_DISTANCE, |_| usize::MAX),
    };
    let searcher = Searcher::align(&align, call.alphabet);
    call.rows(searcher, "min_score")
}

#[pyfunction]
pub fn runs<'py>(arguments: &Locals<'py>) -> PyResult<StructuredArray<'py>> {
    let (call, runs) = Call::new(arguments)?;
    let searcher = Searcher::runs(&runs, call.alphabet);
    call.rows(searcher, "min_length")
}

#[pyfunction]
pub fn tandem<'py>(arguments: &Locals<'py>) -> PyResult<StructuredArray<'py>> {
    let (mut call, tandem) = Call::new(arguments)?;
    call.weight = TANDEM_WEIGHT;
    let searcher = Searcher::tandem(&tandem, call.alphabet);
    call.rows(searcher, "min_score")
}

/// The arms, and the gaps if they were asked for.
#[pyfunction]
pub fn table<'py>(arguments: &Locals<'py>) -> PyResult<(TableArray<'py>, Option<TableArray<'py>>)> {
    let (mut call, query) = Call::new(arguments)?;
    let (py, with_gaps) = (arguments.py(), call.options.fields.gaps);
    let new = if with_gaps { Searcher::table_with_gaps } else { Searcher::table };
    let searcher = pair_searcher(&mut call, &query, new).map_err(of_search)?;
    let (arms, gaps) = call.single(searcher, Searcher::whole)?.into_parts();
    Ok((arms.into_pyarray(py), with_gaps.then(|| gaps.into_pyarray(py))))
}

#[pyfunction]
pub fn squares<'py>(arguments: &Locals<'py>) -> PyResult<TableArray<'py>> {
    let (call, SquareChoice { at, pick }) = Call::new(arguments)?;
    let searcher = Searcher::squares(at, pick, call.alphabet);
    let (arms, _) = call.single(searcher, Searcher::whole)?.into_parts();
    Ok(arms.into_pyarray(arguments.py()))
}

#[pyfunction]
pub fn lpf<'py>(arguments: &Locals<'py>) -> PyResult<(TableArray<'py>, TableArray<'py>)> {
    let (call, ()) = Call::new(arguments)?;
    let (py, searcher) = (arguments.py(), Searcher::lpf(call.alphabet));
    let mut factors = call.single(searcher, |searcher, sequence| searcher.collect(&[sequence]))?;
    let (lengths, sources) = factors.pop().map(|(_, lpf)| Lpf::into_parts(lpf)).unwrap_or_default();
    Ok((lengths.into_pyarray(py), sources.into_pyarray(py)))
}

/// Makes the searcher for a query, and tells the call how much work its rule is.
fn pair_searcher<T>(
    call: &mut Call,
    query: &Query,
    new: fn(&Query, Alphabet) -> armspan::Result<Searcher<T>>,
) -> armspan::Result<Searcher<T>> {
    let searcher = new(query, call.alphabet)?;
    let rule = searcher.rules()[0];
    (call.window, call.weight) = (rule.max_gap(), rule.mismatches().saturating_add(1));
    Ok(searcher)
}
