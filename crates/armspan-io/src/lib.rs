//! Sequence readers and result writers for the `armspan` command and the Python
//! package.
//!
//! This crate is their internal part, and its interface may change in any
//! release. Programs should depend on `armspan`.

#[cfg(feature = "plot")]
pub mod plot;
pub mod read;
pub mod write;
