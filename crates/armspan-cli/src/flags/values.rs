//! From the text of a flag to a setting.

use std::str::FromStr;

use clap::{
    Arg, Command,
    builder::{PossibleValue, TypedValueParser},
};

use crate::failure::as_flag;

/// Parses a value of the library, whose errors then name flags.
pub fn parse<T: FromStr<Err = armspan::Error>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: armspan::Error| error.worded(as_flag))
}

pub fn parse_percent(text: &str) -> Result<armspan::Ratio, String> {
    parse(text.strip_suffix('%').unwrap_or(text))
}

/// Calls a builder's setter if the flag was given. The defaults are the library's.
pub fn set<B, T>(builder: B, setter: impl FnOnce(B, T) -> B, value: Option<T>) -> B {
    match value {
        Some(value) => setter(builder, value),
        None => builder,
    }
}

/// Offers some names in help and completions, but leaves parsing to `parse`,
/// whose errors explain more than a list would.
#[derive(Clone)]
pub struct OneOf<T> {
    names: Vec<&'static str>,
    parse: fn(&str) -> Result<T, String>,
}

impl<T> OneOf<T> {
    pub fn new<V: Copy>(
        values: &[V],
        name: fn(V) -> &'static str,
        parse: fn(&str) -> Result<T, String>,
    ) -> Self {
        Self { names: values.iter().copied().map(name).collect(), parse }
    }
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for OneOf<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &Command,
        flag: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(PossibleValue::new)))
    }
}
