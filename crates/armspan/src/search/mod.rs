//! What users call: queries, the searcher that they are checked into, and its batches.

mod align;
mod alignments;
mod batch;
mod check;
mod choosing;
mod command;
mod forecast;
mod pairs;
mod query;
mod repetitions;
mod runs;
mod searcher;
mod single;
mod sink;
mod warnings;

pub use align::Align;
pub use query::Query;
pub use runs::Runs;
pub use searcher::Searcher;
pub use single::{lpf, squares};
