//! Keyword arguments. Whatever is not plainly right goes through the command
//! line's parsers as text, and so gets their meaning.

use std::{fmt::Display, str::FromStr};

use armspan::{Kind, LetterMap, Ratio};
use armspan_base::numbers::{parse_copies, parse_length, parse_limit, parse_scores};
use armspan_write::schema::Extras;
use pyo3::{
    exceptions::PyValueError,
    intern,
    prelude::*,
    types::{PyBool, PyFloat, PyInt, PyString},
};

use crate::errors::{of_search, wrong_type};

/// An argument as it was passed.
pub type Value<'py> = Bound<'py, PyAny>;

/// Calls a builder's setter with the parsed value, if there is one. The defaults are the library's.
pub fn set<'py, B, T>(
    builder: B,
    setter: impl FnOnce(B, T) -> B,
    (keyword, value): (&str, Option<&Value<'py>>),
    parse: impl FnOnce(&str, &Value<'py>) -> PyResult<T>,
) -> PyResult<B> {
    match value {
        Some(value) => Ok(setter(builder, parse(keyword, value)?)),
        None => Ok(builder),
    }
}

/// One of some names.
pub fn choice<T: FromStr<Err = armspan::Error>>(keyword: &str, value: &Value) -> PyResult<T> {
    text(keyword, value)?.parse().map_err(of_search)
}

/// Names with commas between them.
pub fn kinds(keyword: &str, value: &Value) -> PyResult<Vec<Kind>> {
    let names = text(keyword, value)?.split_terminator(',');
    names.map(|name| name.trim().parse().map_err(of_search)).collect()
}

/// `FROM:TO`, or pairs of letters.
pub fn map(keyword: &str, value: &Value) -> PyResult<LetterMap> {
    if value.is_instance_of::<PyString>() {
        return choice(keyword, value);
    }
    LetterMap::new(value.extract::<Vec<(u64, u64)>>()?).map_err(of_search)
}

pub fn switch(keyword: &str, value: &Value) -> PyResult<bool> {
    value.extract().map_err(|_| wrong_type(keyword, "True or False", value))
}

/// A number of letters: `100`, `1e5` or `"50k"`.
pub fn length(keyword: &str, value: &Value) -> PyResult<usize> {
    plain_integer(value).map_or_else(|| spelled(keyword, value, parse_length), Ok)
}

/// A length or infinity.
pub fn limit(keyword: &str, value: &Value) -> PyResult<usize> {
    plain_integer(value).map_or_else(|| spelled(keyword, value, parse_limit), Ok)
}

/// `2`, `1.5`, `Fraction(7, 3)` or `"7/3"`.
pub fn ratio(keyword: &str, value: &Value) -> PyResult<Ratio> {
    let fraction = match value.cast::<PyFloat>() {
        Ok(float) => simple_fraction(float.value()),
        Err(_) => plain_integer(value).map(|whole| Ratio::from(whole as u64)),
    };
    fraction.map_or_else(|| spelled(keyword, value, str::parse), Ok)
}

/// Three numbers with commas between them.
pub fn scores(keyword: &str, value: &Value) -> PyResult<[u32; 3]> {
    spelled(keyword, value, parse_scores)
}

/// Numbers with commas between them.
pub fn copies(keyword: &str, value: &Value) -> PyResult<Vec<usize>> {
    spelled(keyword, value, parse_copies)
}

/// The columns that the keyword `flank` adds.
pub fn flank(value: Option<&Value>) -> PyResult<Extras> {
    Ok(Extras {
        flank: value.map(|value| length("flank", value)).transpose()?,
        ..Extras::default()
    })
}

/// The most threads to use, if that is given.
pub fn threads(value: Option<&Value>) -> PyResult<Option<usize>> {
    let Some(value) = value else { return Ok(None) };
    if value.is_instance_of::<PyBool>() || !value.hasattr(intern!(value.py(), "__index__"))? {
        return Err(wrong_type("threads", "an integer or None", value));
    }
    match value.extract() {
        Ok(count @ 1..=1024) => Ok(Some(count)),
        _ => Err(PyValueError::new_err(format!(
            "invalid value for threads: {value} is not in 1..=1024; None means all cores"
        ))),
    }
}

fn text<'a>(keyword: &str, value: &'a Value) -> PyResult<&'a str> {
    value.cast::<PyString>().map_err(|_| wrong_type(keyword, "a str", value))?.to_str()
}

fn plain_integer(value: &Value) -> Option<usize> {
    value.cast_exact::<PyInt>().ok()?.extract().ok()
}

/// Parses a string, or any kind of number as it is written.
fn spelled<T, E: Display>(
    keyword: &str,
    value: &Value,
    parse: fn(&str) -> Result<T, E>,
) -> PyResult<T> {
    let is_number =
        || Ok::<_, PyErr>(!value.is_instance_of::<PyBool>() && value.hasattr("__float__")?);
    let parsed = if let Ok(float) = value.cast::<PyFloat>() {
        parse(&float.value().to_string())
    } else if value.is_instance_of::<PyString>() || is_number()? {
        parse(value.str()?.to_str()?)
    } else {
        return Err(wrong_type(keyword, "a number or a str", value));
    };
    parsed.map_err(|error| PyValueError::new_err(format!("invalid value for {keyword}: {error}")))
}

/// The fraction with a small denominator that rounds to `float`, if there is one.
/// The float `4 / 3` is just below four thirds, and as it stands would lose the
/// pairs on the bound.
fn simple_fraction(float: f64) -> Option<Ratio> {
    const LARGEST: f64 = 1e6;
    if !(0.0..=LARGEST).contains(&float) {
        return None;
    }
    // The convergents of the continued fraction, as numerator and denominator.
    let (mut before, mut last, mut rest) = ((0.0, 1.0), (1.0, 0.0), float);
    loop {
        let whole = rest.floor();
        (before, last) = (last, (whole * last.0 + before.0, whole * last.1 + before.1));
        if last.1 > LARGEST {
            return None;
        }
        if last.0 / last.1 == float {
            return Ratio::new(last.0 as u64, last.1 as u64).ok();
        }
        rest = (rest - whole).recip();
    }
}
