//! Ending with a message, not an abort, when any allocation fails.

use std::{
    io::{self, Write},
    path::PathBuf,
    sync::{
        OnceLock,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

static TEMPORARY: OnceLock<PathBuf> = OnceLock::new();

/// Has `path` removed if memory runs out.
pub fn remove_on_shortage(path: PathBuf) {
    let _ = TEMPORARY.set(path);
}

/// Ends the process for lack of memory. It allocates nothing, and leaves the end to the first thread
/// that comes here.
pub fn give_up() {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, Relaxed) {
        return thread::sleep(Duration::from_secs(1));
    }
    let _ = io::stderr().write_all(
        b"error: out of memory: raise the limit (ulimit -v), or search with fewer --threads, a \
          narrower window or one --region at a time\n",
    );
    // The standard library copies a longer path to the heap.
    if let Some(path) = TEMPORARY.get().filter(|path| path.as_os_str().len() < 384) {
        let _ = std::fs::remove_file(path);
    }
    std::process::exit(1);
}
