//! Choosing among the hits of a search, once they are found and in order.

mod arms;
mod best;
mod bounds;
mod nested;
mod purity;
mod selection;
mod sieve;

pub(crate) use best::keep_best;
pub(crate) use bounds::Bounds;
pub(crate) use selection::Selection;
pub(crate) use sieve::Sieve;
