//! The library against a naive oracle, against itself, and against its laws.

mod align;
mod batches;
mod case;
mod choosing;
mod cliffs;
mod engines;
mod errors;
mod filters;
mod hit;
mod laws;
mod long_words;
mod oracle;
mod random;
mod ring_oracle;
mod rings;
mod short_words;
mod spaced;
mod words;
