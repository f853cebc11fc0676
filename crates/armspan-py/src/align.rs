//! `align`.

use armspan::{Align, Searcher};
use armspan_write::schema::Extras;
use pyo3::prelude::*;

use crate::{
    call::{Call, Rows},
    choosing::Choosing,
    errors::of_search,
    letters::Letters,
    options::{self, Value, set},
    threads::Effort,
};

/// Stands for the default distance, in the guess at how long a call is.
const USUAL_DISTANCE: usize = 2000;
/// How much more a cell may cost than one of `find`, where many are scored exactly.
const WEIGHT: usize = 8;

#[pyfunction]
#[pyo3(signature = (
    letters, kind, scores, min_score, max_distance, seed, min_arm, min_gap, max_gap, min_identity,
    iupac, wobble, choosing, circular, cigar, flank, map, threads, /
))]
#[expect(clippy::too_many_arguments, reason = "one for each keyword")]
pub fn align<'py>(
    py: Python<'py>,
    letters: Letters,
    kind: Option<&Value>,
    scores: Option<&Value>,
    min_score: Option<&Value>,
    max_distance: Option<&Value>,
    seed: Option<&Value>,
    min_arm: Option<&Value>,
    min_gap: Option<&Value>,
    max_gap: Option<&Value>,
    min_identity: Option<&Value>,
    iupac: Option<&Value>,
    wobble: Option<&Value>,
    choosing: Choosing,
    circular: &Value,
    cigar: &Value,
    flank: Option<&Value>,
    map: Option<&Value>,
    threads: Option<&Value>,
) -> Rows<'py> {
    let distance = max_distance.map(|value| options::limit("max_distance", value)).transpose()?;
    let mut align = distance.map_or(Align::new(), |distance| Align::new().max_distance(distance));
    align = set(align, Align::kinds, ("kind", kind), options::kinds)?;
    align =
        set(align, |align, [a, b, c]| align.scores(a, b, c), ("scores", scores), options::scores)?;
    align = set(
        align,
        |align, min| align.min_score(min as u64),
        ("min_score", min_score),
        options::length,
    )?;
    align = set(align, Align::seed, ("seed", seed), options::length)?;
    align = set(align, Align::min_arm, ("min_arm", min_arm), options::length)?;
    align = set(align, Align::min_gap, ("min_gap", min_gap), options::length)?;
    align = set(align, Align::max_gap, ("max_gap", max_gap), options::limit)?;
    align = set(align, Align::min_identity, ("min_identity", min_identity), options::ratio)?;
    align = set(align, Align::iupac, ("iupac", iupac), options::switch)?;
    align = set(align, Align::wobble, ("wobble", wobble), options::switch)?;
    align = set(align, Align::map, ("map", map), options::map)?;
    let extras = Extras { cigar: options::switch("cigar", cigar)?, ..options::flank(flank)? };
    let (align, letters) = (choosing.align(align)?, letters.circular(circular)?);
    let searcher = Searcher::align(&align, letters.alphabet()).map_err(of_search)?;
    let usual = if choosing.is_terminal() { usize::MAX } else { USUAL_DISTANCE };
    let effort = Effort::new(letters.len_bound(), distance.unwrap_or(usual)).times(WEIGHT);
    Call { effort, ..Call::new(searcher, letters, threads)? }.rows(py, extras, "min_score")
}
