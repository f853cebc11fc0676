//! What the crates of armspan share among themselves: large allocations, numbers as people
//! write them, and messages that each front end words in its own terms.
//!
//! **Anything here may change in any release.** Programs should depend on `armspan`.

pub mod cap;
pub mod memory;
pub mod message;
pub mod numbers;
pub mod raw;
pub mod room;
