//! Why a command ends early, and with what exit status.

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

use armspan::ErrorKind;
use armspan_io::read::ReadError;

pub type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The flags are wrong.
    Usage(String),
    /// The input is bad, or reading or writing failed.
    Data(String),
    /// The reader of the output has seen enough, as in `| head`.
    OutputClosed,
}

impl Failure {
    /// A failure to write to `destination`.
    pub fn writing(destination: &str, error: &io::Error) -> Self {
        let cure = match error.kind() {
            io::ErrorKind::BrokenPipe => return Self::OutputClosed,
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                "; free some space, write elsewhere, or compress with -o FILE.gz"
            }
            io::ErrorKind::NotFound => "; create its folder first",
            io::ErrorKind::PermissionDenied => "; the file and its folder must both be writable",
            io::ErrorKind::IsADirectory => "; give -o the name of a file",
            _ => "",
        };
        Self::Data(format!("cannot write {destination}: {error}{cure}"))
    }

    /// Tells the user, and returns the exit status.
    pub fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::OutputClosed => return ExitCode::SUCCESS,
            Self::Data(message) => (1, message),
            Self::Usage(message) => (2, message),
        };
        say(format_args!("error: {message}"));
        ExitCode::from(status)
    }
}

impl From<armspan::Error> for Failure {
    fn from(error: armspan::Error) -> Self {
        match error.kind() {
            ErrorKind::Usage => Self::Usage(error.to_string()),
            _ => Self::Data(error.to_string()),
        }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        if error.is_usage() {
            Self::Usage(error.to_string())
        } else {
            Self::Data(error.to_string())
        }
    }
}

/// Writes a line to standard error, in one piece. If that is closed, there is nobody to tell.
pub fn say(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
