//! Threads, memory and vector instructions: how work runs, apart from what it computes.

mod control;
mod hash;
mod memory;
mod threads;
mod tuning;
mod vectors;
mod work;

pub(crate) use armspan_base::{
    memory::keep_freed_buffers,
    raw::{as_atomics, prefetch},
};
pub use control::Control;
pub(crate) use hash::{mix, salt};
pub(crate) use memory::{RESULTS, grow, require, watch_growth, zeroed};
pub(crate) use threads::{for_each, in_order, map, pieces, sort_by_key, width};
pub(crate) use tuning::Engine;
pub use tuning::Tuning;
pub(crate) use vectors::{align_stack, set_bits, vectorized};
pub use work::{Count, Work};
