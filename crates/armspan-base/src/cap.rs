//! Running under a cap on the address space, as `ulimit -v` and some batch systems set it.
//!
//! There even a small allocation can fail, and Rust would abort. So the command and the Python
//! package allocate through [`Guarded`](crate::raw::Guarded), which lets them refuse instead.

use super::raw::{self, IS_FALLIBLE};

/// The cap in bytes, if there is one.
pub fn limit() -> Option<usize> {
    raw::address_limit()
}

/// Call this before threads start. Under a cap, it keeps each from claiming 64 MB of addresses
/// whenever those happen to be free, which could fail a search that a smaller cap allows.
pub fn prepare() {
    if limit().is_some() {
        raw::use_one_arena();
    }
}

/// Runs `allocate`, which copes with a refusal itself.
pub fn fallibly<T>(allocate: impl FnOnce() -> T) -> T {
    let before = IS_FALLIBLE.replace(true);
    let outcome = allocate();
    IS_FALLIBLE.set(before);
    outcome
}
