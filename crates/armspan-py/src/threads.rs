//! Where a call runs.
//!
//! A call of microseconds keeps the GIL, since getting it back from a busy thread takes milliseconds.
//! A short call releases it and stays on its thread. A long one gets a pool of its own, while the
//! caller waits for the result or a signal. Rayon's global pool is never started
//! and no thread outlives a finished call, so a fork has no threads to miss.

use std::{
    cell::OnceCell,
    panic::{self, AssertUnwindSafe},
    sync::mpsc::{self, RecvTimeoutError},
    thread::{self, JoinHandle},
    time::Duration,
};

use armspan::Control;
use armspan_base::cap;
use pyo3::{exceptions::PyOSError, prelude::*};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::shortage::{self, MemoryWatch};

/// The cells that are worth a thread. Fewer are done before anyone could miss Ctrl-C.
const CELLS_PER_THREAD: usize = 1 << 25;
/// The minimum cost of a letter, in cells.
const CELLS_PER_LETTER: usize = 128;
/// A call with fewer cells needs next to no memory. Under a cap, all others are watched.
const TINY: usize = 1 << 16;
/// A call with fewer cells keeps the GIL. They take well under the 5 ms of a turn in Python.
const INSTANT: usize = 1 << 20;
/// How often a waiting caller looks for signals.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// How much work a call can be.
#[derive(Clone, Copy)]
pub struct Effort {
    cells: usize,
}

impl Effort {
    /// For work that may block, or whose size is not known.
    pub const UNKNOWN: Self = Self { cells: usize::MAX };

    /// For comparing each of `letters` with up to `window` others. One comparison is a cell.
    pub fn new(letters: usize, window: usize) -> Self {
        Self { cells: letters.saturating_mul(window.max(CELLS_PER_LETTER)) }
    }

    /// For cells that cost `weight` times as much as those of an exact search.
    pub fn times(self, weight: usize) -> Self {
        Self { cells: self.cells.saturating_mul(weight) }
    }

    pub fn is_short(self) -> bool {
        self.cells <= CELLS_PER_THREAD
    }
}

/// Runs `work` on at most `threads` threads, by default all cores. If it is long, Ctrl-C stops
/// its handle.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    effort: Effort,
    threads: Option<usize>,
    work: impl FnOnce(&Control) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    if effort.is_short() && (effort.cells < TINY || cap::limit().is_none()) {
        join_own_pool();
        let work = || work(&Control::new());
        return if effort.cells < INSTANT { work() } else { py.detach(work) };
    }
    let threads = threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
    in_new_pool(py, threads.min(effort.cells.div_ceil(CELLS_PER_THREAD)), work)
}

/// Runs `work` on the calling thread alone.
pub fn on_this_thread<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
    join_own_pool();
    py.detach(work)
}

/// Makes this thread a pool of one, or parallel work would start the global pool.
fn join_own_pool() {
    thread_local! {
        /// Rayon never frees such a pool: about 8 kB for each thread.
        static ALONE: OnceCell<Option<ThreadPool>> = const { OnceCell::new() };
    }
    ALONE.with(|pool| {
        // This fails only on a thread that is in a pool already.
        pool.get_or_init(|| {
            ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok()
        });
    });
}

/// Runs `work` on new threads. After a signal they are told to stop and left to
/// it, as sorting suffixes or reading a pipe cannot be cut short. That is why
/// `work` owns all that it uses.
fn in_new_pool<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&Control) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let watch = MemoryWatch::new()?;
    py.detach(|| {
        let (pool, workers) = start_pool(threads)?;
        let (sender, receiver) = mpsc::channel();
        let control = Control::new();
        let shared = control.clone();
        pool.spawn(move || {
            // Nobody listens after a signal.
            drop(sender.send(panic::catch_unwind(AssertUnwindSafe(|| work(&shared)))));
        });
        let outcome = loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok(outcome) => break outcome,
                Err(RecvTimeoutError::Disconnected) => unreachable!("the job always sends"),
                Err(RecvTimeoutError::Timeout) => {
                    // An interpreter that is shutting down cannot be attached to.
                    let signals = Python::try_attach(|py| py.check_signals());
                    signals
                        .unwrap_or(Ok(()))
                        .and_then(|()| watch.check())
                        .inspect_err(|_| control.stop())?;
                }
            }
        };
        drop(pool);
        workers.into_iter().for_each(|worker| drop(worker.join()));
        outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))
    })
}

fn start_pool(threads: usize) -> PyResult<(ThreadPool, Vec<JoinHandle<()>>)> {
    let mut workers = Vec::new();
    let builder = ThreadPoolBuilder::new().num_threads(threads).spawn_handler(|worker| {
        workers.push(thread::Builder::new().name("armspan".into()).spawn(|| worker.run())?);
        Ok(())
    });
    let pool = builder.build().map_err(|error| {
        if cap::limit().is_some() {
            return shortage::error();
        }
        PyOSError::new_err(format!(
            "cannot start the threads: {error}; ask for fewer with threads="
        ))
    })?;
    Ok((pool, workers))
}
