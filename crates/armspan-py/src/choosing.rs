//! The keywords that `find` and `align` share for choosing among hits.

use armspan::{Align, Query};
use pyo3::prelude::*;

use crate::options::{self, Value, set};

/// `mask_simple`, `max_arm`, `terminal`, `min_purity` and `best`.
#[derive(FromPyObject)]
pub struct Choosing<'py>(
    Value<'py>,
    Option<Value<'py>>,
    Option<Value<'py>>,
    Option<Value<'py>>,
    Value<'py>,
);

/// A method that passes the keywords on to a builder. The two builders have the same setters.
macro_rules! passing_on {
    ($method:ident, $builder:ident) => {
        pub fn $method(&self, mut builder: $builder) -> PyResult<$builder> {
            let Self(mask_simple, max_arm, terminal, min_purity, best) = self;
            builder = builder.mask_simple(options::switch("mask_simple", mask_simple)?);
            builder =
                set(builder, $builder::max_arm, ("max_arm", max_arm.as_ref()), options::length)?;
            builder =
                set(builder, $builder::terminal, ("terminal", terminal.as_ref()), options::length)?;
            builder = set(
                builder,
                $builder::min_purity,
                ("min_purity", min_purity.as_ref()),
                options::ratio,
            )?;
            Ok(builder.best(options::switch("best", best)?))
        }
    };
}

impl Choosing<'_> {
    passing_on!(query, Query);
    passing_on!(align, Align);

    /// Whether the default window is unbounded.
    pub fn is_terminal(&self) -> bool {
        self.2.is_some()
    }
}
