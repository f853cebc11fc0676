//! Choosing among the hits of a search, once they are found and in order.

mod nested;
mod selection;

pub(crate) use selection::Selection;
