//! Threads, memory and vector instructions: how work runs, apart from what it computes.

mod control;
pub(crate) mod hash;
mod memory;
mod raw;
mod threads;
mod vectors;

pub(crate) use control::Engine;
pub use control::{Control, Tuning};
pub(crate) use memory::{grow, keep_freed_buffers, watch_growth};
pub use memory::{require, zeroed};
pub(crate) use raw::{as_atomics, prefetch};
pub(crate) use threads::{for_each, in_order, map, pieces, sort_by_key, width};
pub(crate) use vectors::vectorized;
