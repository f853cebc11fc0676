//! Exact gapped repeats and palindromes.
#![allow(dead_code)]

mod error;
mod hit;
mod kind;
mod sequence;

pub use error::{Error, ErrorKind, Result};
pub use hit::Hit;
pub use kind::Kind;
pub use sequence::{Alphabet, Sequence};
