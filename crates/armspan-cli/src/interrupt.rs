//! Cleaning up after Ctrl-C.
//!
//! Most outputs need nothing of this: their temporary file has no name, so
//! signals keep their default action and cost nothing at start.

use std::{io, path::PathBuf};

/// Removes `path` if a signal ends the process.
#[cfg(unix)]
pub fn remove_on_signal(path: PathBuf) -> io::Result<()> {
    use signal_hook::{
        consts::{SIGHUP, SIGINT, SIGTERM},
        iterator::Signals,
        low_level::emulate_default_handler,
    };

    // A signal that is being ignored, as under `nohup`, must stay so.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let fatal =
        [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    let mut signals = Signals::new(fatal)?;
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let _ = std::fs::remove_file(&path);
            let _ = emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// A bit for each ignored signal, where the system tells.
#[cfg(unix)]
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(unix))]
pub fn remove_on_signal(_: PathBuf) -> io::Result<()> {
    Ok(())
}
