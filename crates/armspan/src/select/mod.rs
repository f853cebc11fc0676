//! Choosing among the hits of a search, once they are found and in order.

mod bounds;
mod nested;
mod selection;

pub(crate) use bounds::Bounds;
pub(crate) use selection::Selection;
