//! What can go wrong.

use std::fmt;

/// The result of a search.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a search gave no answer. The message names the cause and the cure, and
/// spells options as the command line does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    record: usize,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option has a bad value, or the options do not go together.
    Usage,
    /// The sequence holds a foreign letter, or the least gaps do not fit it.
    Input,
    /// The sequence is past a length limit, or its memory cannot be had.
    TooLarge,
    /// The caller asked the search to stop.
    Stopped,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), record: 0 }
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn in_record(self, record: usize) -> Self {
        Self { record, ..self }
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The record at fault in a batch. Unstable.
    #[doc(hidden)]
    pub fn record(&self) -> usize {
        self.record
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
