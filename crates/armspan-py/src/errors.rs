//! Python's exceptions and warnings, which name keywords.

use std::{ffi::CString, io};

use armspan::ErrorKind;
use armspan_read::ReadError;
use pyo3::{
    exceptions::{PyMemoryError, PyTypeError, PyUserWarning, PyValueError},
    prelude::*,
};

/// A setting of the libraries, as the package has it.
pub fn as_keyword(setting: &str, value: Option<&str>) -> String {
    match (setting, value) {
        ("min_gaps", _) => "an array for min_gap".into(),
        ("region" | "regions", None) => format!("read({setting}=...)"),
        (_, None) => setting.into(),
        (_, Some("inf")) => format!("{setting}=math.inf"),
        (_, Some(number)) if number.parse::<u64>().is_ok() => format!("{setting}={number}"),
        (_, Some(name)) => format!("{setting}='{name}'"),
    }
}

/// The exception for an error of the library.
pub fn of_search(error: armspan::Error) -> PyErr {
    let message = error.worded(as_keyword);
    match error.kind() {
        ErrorKind::TooLarge => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// The fitting `OSError` or `MemoryError` if the system refused, and `ValueError` for a file's content.
pub fn of_reading(error: ReadError) -> PyErr {
    let message = error.worded(as_keyword);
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
pub fn warn(py: Python<'_>, mut messages: impl Iterator<Item = String>) -> PyResult<()> {
    messages.try_for_each(|message| {
        let message = CString::new(message.replace('\0', "\\0"))?;
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, 2)
    })
}
