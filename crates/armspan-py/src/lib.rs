//! `armspan._native`, the compiled half of the Python package.
//!
//! The other half, in `python/armspan`, holds the public functions. It turns all
//! that Python code could change during a search into `str` or `bytes`, so this
//! half only ever borrows immutable memory.

mod align;
mod call;
mod choosing;
mod command;
mod errors;
mod letters;
mod options;
mod reader;
mod results;
mod search;
mod shortage;
mod threads;

/// The compiled half of the armspan package. Not a stable interface.
#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        align::align,
        command::command,
        reader::Reader,
        search::{Query, lpf, runs, squares},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
