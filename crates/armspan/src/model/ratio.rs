//! Exact fractions.

use std::{fmt, str::FromStr};

use crate::{Error, Result};

/// A fraction that is compared exactly, for alpha and for exponents.
///
/// ```
/// use armspan::Ratio;
///
/// assert_eq!("1.5".parse::<Ratio>()?, Ratio::new(3, 2)?);
/// assert_eq!("14/6".parse::<Ratio>()?.to_string(), "7/3");
/// # Ok::<(), armspan::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    pub(crate) numerator: u64,
    pub(crate) denominator: u64,
}

impl Ratio {
    /// `numerator / denominator`. A denominator of 0 is an error.
    pub fn new(numerator: u64, denominator: u64) -> Result<Self> {
        if denominator == 0 {
            return Err(Error::usage(format!("{numerator}/0 is no number: divide by 1 or more")));
        }
        let (mut divisor, mut rest) = (numerator, denominator);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Ok(Self { numerator: numerator / divisor, denominator: denominator / divisor })
    }

    /// Whether this is at most `numerator / denominator`.
    pub(crate) fn at_most(self, numerator: usize, denominator: usize) -> bool {
        u128::from(self.numerator) * denominator as u128
            <= numerator as u128 * u128::from(self.denominator)
    }

    /// Whether this is at least `numerator / denominator`.
    pub(crate) fn at_least(self, numerator: usize, denominator: usize) -> bool {
        u128::from(self.numerator) * denominator as u128
            >= numerator as u128 * u128::from(self.denominator)
    }
}

impl From<u64> for Ratio {
    fn from(whole: u64) -> Self {
        Self { numerator: whole, denominator: 1 }
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => write!(f, "{}", self.numerator),
            denominator => write!(f, "{}/{denominator}", self.numerator),
        }
    }
}

/// Parses `2`, `1.5` or `7/3`.
impl FromStr for Ratio {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = match text.split_once('/') {
            Some((above, below)) => whole(above).zip(whole(below)),
            None => decimal(text),
        };
        let (numerator, denominator) = parts.ok_or_else(|| {
            Error::usage(format!("cannot read '{text}': write 2, 1.5 or 7/3, in at most 19 digits"))
        })?;
        Self::new(numerator, denominator)
    }
}

fn whole(digits: &str) -> Option<u64> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

/// The digits of a decimal number, and the power of ten to divide them by.
fn decimal(text: &str) -> Option<(u64, u64)> {
    let (before, after) = text.split_once('.').unwrap_or((text, ""));
    Some((whole(&[before, after].concat())?, 10u64.checked_pow(after.len().try_into().ok()?)?))
}

/// Parses a number of letters: `100`, `50k` or `1.5M`.
pub fn parse_length(text: &str) -> Result<usize> {
    let (number, unit) = match text.as_bytes().last() {
        Some(b'k' | b'K') => (&text[..text.len() - 1], 1_000),
        Some(b'M') => (&text[..text.len() - 1], 1_000_000),
        _ => (text, 1),
    };
    decimal(number)
        .map(|(digits, scale)| (u128::from(digits) * unit, u128::from(scale)))
        .filter(|(scaled, scale)| scaled % scale == 0)
        .and_then(|(scaled, scale)| usize::try_from(scaled / scale).ok())
        .ok_or_else(|| {
            Error::usage(format!(
                "'{text}' is not a length: write a whole number of letters, such as 0, 100, 50k or 2M"
            ))
        })
}

/// Parses a greatest gap: a length, or `inf`, which gives `usize::MAX`.
pub fn parse_max_gap(text: &str) -> Result<usize> {
    if text.eq_ignore_ascii_case("inf") {
        return Ok(usize::MAX);
    }
    parse_length(text).map_err(|error| Error::usage(format!("{error}, or inf")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_exact() {
        assert_eq!("1.000000000001".parse(), Ratio::new(1_000_000_000_001, 1_000_000_000_000));
        assert_eq!("2.".parse(), Ok(Ratio::from(2)));
        for bad in ["", ".", "-1", "+2", "1/0", "1e3", "1.5/2", "inf", "1.23456789012345678901"] {
            assert!(bad.parse::<Ratio>().is_err(), "{bad}");
        }
    }

    #[test]
    fn lengths_take_units() {
        assert_eq!(parse_length("0"), Ok(0));
        assert_eq!(parse_length("50k"), Ok(50_000));
        assert_eq!(parse_length("1.5M"), Ok(1_500_000));
        assert_eq!(parse_max_gap("inf"), Ok(usize::MAX));
        for bad in ["", "k", "1.5", "1.0001k", "-3", "inf", "é", "99999999999999999M"] {
            assert!(parse_length(bad).is_err(), "{bad}");
        }
    }
}
