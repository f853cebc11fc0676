//! The command line, for the `armspan` script of the wheel.

use std::{
    ffi::OsString,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use pyo3::prelude::*;

static IS_RUNNING: AtomicBool = AtomicBool::new(false);

/// Whether this process is the command, and so may end itself.
pub fn is_running() -> bool {
    IS_RUNNING.load(Relaxed)
}

/// Runs a command line, and returns the exit status.
#[pyfunction]
#[pyo3(signature = (words, /))]
pub fn command(words: Vec<OsString>) -> u8 {
    IS_RUNNING.store(true, Relaxed);
    armspan_cli::run(&words)
}
