//! Exact fractions.

use std::{fmt, str::FromStr};

use armspan_base::{
    message::literal,
    numbers::{parse_decimal, parse_whole},
};

use super::{Cause, Error, Result};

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
            let template = format!("{numerator}/0 is no number: divide by 1 or more");
            return Err(Error::new(Cause::NotAValue, template));
        }
        let (mut divisor, mut rest) = (numerator, denominator);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Ok(Self { numerator: numerator / divisor, denominator: denominator / divisor })
    }

    /// For messages only.
    pub(crate) fn approximately(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    /// Whether this is at most `numerator / denominator`.
    pub(crate) fn at_most(self, numerator: usize, denominator: usize) -> bool {
        u128::from(self.numerator) * denominator as u128
            <= numerator as u128 * u128::from(self.denominator)
    }

    /// Whether `part` is at least this many percent of `whole`.
    pub(crate) fn percent_at_most(self, part: usize, whole: usize) -> bool {
        u128::from(self.numerator) * whole as u128
            <= 100 * part as u128 * u128::from(self.denominator)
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
            Some((above, below)) => parse_whole(above).zip(parse_whole(below)),
            None => parse_decimal(text),
        };
        let (numerator, denominator) = parts.ok_or_else(|| {
            let text = literal(text);
            let template =
                format!("cannot read '{text}': write 2, 1.5 or 7/3, in at most 19 digits");
            Error::new(Cause::NotAValue, template)
        })?;
        Self::new(numerator, denominator)
    }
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
}
