//! Cleaning up after Ctrl-C.
//!
//! Most outputs need nothing of this: their temporary file has no name, so
//! signals keep their default action and cost nothing at start.

use std::{io, path::PathBuf};

/// Removes `path` if a signal ends the process.
#[cfg(unix)]
pub fn remove_on_signal(path: PathBuf) -> io::Result<()> {
    use armspan_base::raw::is_ignored;
    use signal_hook::{
        consts::{SIGHUP, SIGINT, SIGTERM},
        iterator::Signals,
        low_level::emulate_default_handler,
    };

    // A signal that is being ignored, as under `nohup`, must stay so.
    let fatal = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = Signals::new(fatal)?;
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let _ = std::fs::remove_file(&path);
            let _ = emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

#[cfg(not(unix))]
pub fn remove_on_signal(_: PathBuf) -> io::Result<()> {
    Ok(())
}
