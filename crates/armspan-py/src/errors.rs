//! Python's exceptions and warnings, in the words of the command line.

use std::{ffi::CString, io};

use armspan::ErrorKind;
use armspan_io::read::ReadError;
use pyo3::{
    exceptions::{PyMemoryError, PyTypeError, PyUserWarning, PyValueError},
    prelude::*,
};

/// The exception for an error of the library.
pub fn of_search(error: armspan::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::TooLarge => PyMemoryError::new_err(message),
        _ if message.contains("--min-gap-file") => {
            PyValueError::new_err(message + " (an array for min_gap stands for --min-gap-file)")
        }
        _ => PyValueError::new_err(message),
    }
}

/// The fitting `OSError` or `MemoryError` if the system refused, and `ValueError` for a file's content.
pub fn of_reading(error: ReadError) -> PyErr {
    let message = error.to_string();
    match error.io_kind() {
        Some(kind) => io::Error::new(kind, message).into(),
        None => PyValueError::new_err(message),
    }
}

/// The exception for an argument that is not what was `expected`.
pub fn wrong_type(keyword: &str, expected: &str, value: &Bound<'_, PyAny>) -> PyErr {
    match value.get_type().name() {
        Ok(found) => PyTypeError::new_err(format!("{keyword} must be {expected}, not {found}")),
        Err(error) => error,
    }
}

/// Issues warnings, as from the caller of the package's function.
pub fn warn(py: Python<'_>, messages: Vec<String>) -> PyResult<()> {
    messages.into_iter().try_for_each(|message| {
        let message = CString::new(message.replace('\0', "\\0"))?;
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, 2)
    })
}
