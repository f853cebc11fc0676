//! What each keyword of the searches sets. The package's functions give them types and defaults.

use std::{any::Any, mem};

use armspan::{Align, Alphabet, At, Pick, Query, Runs, Shuffles, Tandem};
use armspan_base::numbers::{parse_copies, parse_scores};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::PyString,
};

use crate::{
    argument::{Argument, Locals},
    errors::of_search,
    results::OptionalFields,
};

/// Defines `set` from a line for each keyword: the builders that have it, and the call of their setter.
macro_rules! settings {
    (|$search:ident, $value:ident| $($keyword:literal for $($builder:ty),+ => $set:expr,)*) => {
        fn set(builder: &mut impl Any, $value: &Argument) -> PyResult<()> {
            let builder: &mut dyn Any = builder;
            $($(if $value.keyword == $keyword && let Some(slot) = builder.downcast_mut::<$builder>() {
                let $search = mem::take(slot);
                *slot = $set;
                return Ok(());
            })+)*
            Err(PyTypeError::new_err(format!("this search has no setting {}", $value.keyword)))
        }
    };
}

settings! { |search, value|
    "kind" for Query, Align => search.kinds(value.kinds()?),
    "min_arm" for Query, Align => search.min_arm(value.length()?),
    "max_arm" for Query, Align => search.max_arm(value.length()?),
    "min_gap" for Align => search.min_gap(value.length()?),
    "min_gap" for Query => match value.is_collection() {
        true => search.min_gaps(value.min_gaps()?),
        false => search.min_gap(value.length()?),
    },
    "max_gap" for Query, Align => search.max_gap(value.limit()?),
    "map" for Query, Align => search.map(value.letter_map()?),
    "iupac" for Query, Align => search.iupac(value.switch()?),
    "wobble" for Query, Align => search.wobble(value.switch()?),
    "mask_simple" for Query, Align => search.mask_simple(value.switch()?),
    "mask_tandem" for Query, Align => search.mask_tandem(value.switch()?),
    "terminal" for Query, Align, Runs, Tandem => search.terminal(value.length()?),
    "min_purity" for Query, Align => search.min_purity(value.ratio()?),
    "best" for Query, Align => search.best(value.switch()?),

    "alpha" for Query => search.alpha(value.ratio()?),
    "mismatches" for Query => search.mismatches(value.length()?),
    "no_nested" for Query => search.no_nested(value.switch()?),

    "scores" for Align, Tandem => {
        let [matched, mismatch, indel] = value.list("a list of integers", parse_scores)?;
        search.scores(matched, mismatch, indel)
    },
    "min_score" for Align, Tandem => search.min_score(value.length()? as u64),
    "max_distance" for Align => search.max_distance(value.limit()?),
    "seed" for Align => search.seed(value.length()?),
    "min_identity" for Align, Tandem => search.min_identity(value.ratio()?),
    "trim" for Align => search.trim(value.switch()?),
    "tsd" for Align => search.tsd(value.target_sites()?),

    "shuffle_window" for Shuffles => search.window(value.limit()?),
    "shuffle_kmer" for Shuffles => search.kmer(value.length()?),
    "shuffle_seed" for Shuffles => search.seed(value.length()? as u64),
    "max_fdr" for Shuffles => search.max_fdr(value.float()?),

    "min_length" for Runs, Tandem => search.min_length(value.length()?),
    "min_period" for Runs, Tandem => search.min_period(value.length()?),
    "max_period" for Runs => search.max_period(value.length()?),
    "max_period" for Tandem => search.max_period(value.limit()?),
    "min_exponent" for Runs, Tandem => search.min_exponent(value.ratio()?),
    "min_copies" for Runs => search.min_copies(value.list("a list of integers", parse_copies)?),

    "at" for SquareChoice => SquareChoice { at: value.choice()?, ..search },
    "pick" for SquareChoice => SquareChoice { pick: value.choice()?, ..search },
}

/// The settings of `squares`, for which the library has no builder.
#[derive(Default)]
pub struct SquareChoice {
    pub at: At,
    pub pick: Pick,
}

/// The keywords that are no setting of a builder.
#[derive(Clone, Copy, Default)]
pub struct CallOptions {
    pub alphabet: Option<Alphabet>,
    pub circular: bool,
    /// That takes a search for tandem arrays, which makes the call longer.
    pub masks_tandem: bool,
    pub has_iupac: bool,
    pub threads: Option<usize>,
    pub shuffles: Option<Shuffles>,
    pub fields: OptionalFields,
}

/// Applies all keywords. `None` leaves the library's default.
pub fn parse<B: Any + Default>(locals: &Locals) -> PyResult<(B, CallOptions)> {
    let (mut builder, mut options) = (B::default(), CallOptions::default());
    let fields = &mut options.fields;
    options.shuffles = match Argument::given(locals, "shuffles")? {
        Some(count) => Some(Shuffles::new(count.length()?)),
        None => Argument::given(locals, "max_fdr")?.map(|_| Shuffles::default()),
    };
    fields.extras.shuffles = options.shuffles.is_some();
    for (keyword, value) in locals.iter().filter(|(_, value)| !value.is_none()) {
        let value = Argument { keyword: keyword.cast::<PyString>()?.to_str()?, value };
        options.masks_tandem |= value.keyword == "mask_tandem" && value.switch()?;
        options.has_iupac |= value.keyword == "iupac" && value.switch()?;
        match value.keyword {
            "sequence" | "shuffles" | "plot" => {}
            "shuffle_window" | "shuffle_kmer" | "shuffle_seed" | "max_fdr" => {
                set(options.shuffles.get_or_insert_default(), &value)?;
                if !fields.extras.shuffles {
                    let message = format!("{} needs shuffles: add shuffles=100", value.keyword);
                    return Err(PyValueError::new_err(message));
                }
            }
            "tsd" => {
                fields.extras.target_site = true;
                set(&mut builder, &value)?;
            }
            "alphabet" => options.alphabet = Some(value.choice()?),
            "circular" => options.circular = value.switch()?,
            "threads" => options.threads = Some(value.threads()?),
            "flank" => fields.extras.flank = Some(value.length()?),
            "cigar" => fields.extras.cigar = value.switch()?,
            "with_letters" => fields.extras.letters = value.switch()?,
            "with_arm_ends" => fields.arm_ends = value.switch()?,
            "with_at_limit" => fields.at_limit = value.switch()?,
            "with_gaps" => fields.gaps = value.switch()?,
            _ => set(&mut builder, &value)?,
        }
    }
    options.shuffles.iter().try_for_each(Shuffles::check).map_err(of_search)?;
    Ok((builder, options))
}
