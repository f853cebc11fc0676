//! The values of columns, as the text formats share them.

use armspan::Kind;

use super::place::Place;
use crate::{
    digits::Print,
    schema::{Column, Field, Role, Row},
};

/// Appends a separator and a value that needs no escaping. Each format prints the others itself.
#[inline(always)]
pub(super) fn short<T>(
    out: &mut impl Print,
    separator: u8,
    place: &Place,
    row: &T,
    field: &Field<T>,
) {
    match *field {
        Field::Start(get) | Field::End(get) => out.after(separator, place.at(get(row))),
        Field::Count(get) => out.after(separator, get(row) as u64),
        Field::Measure(get) => {
            out.after(separator, get(row, place.excerpts(), place.extras) as u64)
        }
        Field::Signed(get) => match get(row) {
            negative @ ..0 => out.text([separator]).after(b'-', negative.unsigned_abs()),
            number => out.after(separator, number.unsigned_abs()),
        },
        Field::Text(get) => out.text([separator]).text(get(row)),
        Field::Kind(get) => kind(out.text([separator]), get(row)),
        Field::Fraction(get, decimals) => {
            fraction(out, separator, get(row).map(|part| part as u64), decimals)
        }
        Field::Percent(get) => match get(row) {
            [above, below] if (1..=below / 20).contains(&(100 * below - above)) => {
                out.text([separator]).text(nearly_100(above as f64 / below as f64))
            }
            parts => fraction(out, separator, parts, 1),
        },
        Field::Copies(get) => {
            let [len, period] = get(row).map(|letters| letters as u64);
            let tenths = (20 * len + period) / (2 * period);
            out.after(separator, tenths / 10).after(b'.', tenths % 10)
        }
        Field::Chance(get) => {
            let significance = place.records.significance().expect("the records were shuffled");
            out.text([separator]).text(three_digits(get(row, significance, place.index)))
        }
        Field::Letters(_) => unreachable!("letters are of any length, and escaped"),
    };
}

#[inline(always)]
fn fraction<P: Print>(out: &mut P, separator: u8, parts: [u64; 2], decimals: u32) -> &mut P {
    let ([above, below], scale) = (parts, 10u64.pow(decimals));
    let scaled = rounded(above, below, scale);
    let digit = |unit: u64| b'0' + (scaled % scale * (1000 / scale) / unit % 10) as u8;
    let fraction = [b'.', digit(100), digit(10), digit(1)];
    out.after(separator, scaled / scale).put(&fraction, 1 + decimals as usize)
}

/// A percentage below 100, with the fewest decimals that do not round it to 100.
#[cold]
fn nearly_100(percent: f64) -> String {
    let mut texts = (1..=12).map(|decimals| format!("{percent:.decimals$}"));
    texts.find(|text| !text.starts_with("100")).unwrap_or_default()
}

/// `number` to three significant digits, with no exponent and no trailing zeros.
pub fn three_digits(number: f64) -> String {
    format!("{number:.2e}").parse().unwrap_or(number).to_string()
}

/// Appends `name=value`, for such a value. Positions count from `origin`.
#[inline(always)]
pub(super) fn attribute<T>(
    out: &mut Vec<u8>,
    place: &Place,
    row: &T,
    name: &str,
    field: &Field<T>,
    origin: u64,
) {
    match *field {
        Field::Start(get) => _ = out.text(name).after(b'=', place.at(get(row)) + origin),
        _ => short(out.text(name), b'=', place, row, field),
    }
}

/// Appends the name of a kind, by a copy of fixed size.
#[inline(always)]
pub(super) fn kind<P: Print>(out: &mut P, kind: Kind) -> &mut P {
    const PADDED: [[u8; 10]; 4] = [*b"inverted  ", *b"mirror    ", *b"direct    ", *b"complement"];
    out.put(&PADDED[kind as usize], [8, 6, 6, 10][kind as usize])
}

/// Ends a title line, as in ` kind=inverted arm=5 gap=3 mismatches=0`. Positions count from `origin`.
pub(super) fn title<T: Row>(out: &mut Vec<u8>, place: &Place, row: &T, origin: u64) {
    T::columns(
        place.extras,
        #[inline(always)]
        |Column { name, role, field }| {
            if matches!(role, Role::Label | Role::Detail) || matches!(field, Field::Chance(_)) {
                attribute(out.text(" "), place, row, name, &field, origin);
            }
        },
    );
    out.push(b'\n');
}

/// `scale * above / below`, rounded as `printf` rounds the quotient.
#[inline(always)]
fn rounded(above: u64, below: u64, scale: u64) -> u64 {
    let (whole, rest) = (above * scale / below, above * scale % below);
    if 2 * rest != below {
        return whole + u64::from(2 * rest > below);
    }
    // A tie goes the way that the floating-point quotient errs, or else to even.
    let error = (above as f64 / below as f64).mul_add(below as f64, -(above as f64));
    whole + u64::from(error > 0.0 || (error == 0.0 && whole % 2 == 1))
}

#[cfg(test)]
mod tests {
    #[test]
    fn chances_have_three_significant_digits() {
        let numbers = [0.0, 1.0, 0.01, 1.0 / 101.0, 0.99996, 438.75, 1194.0, 1e-7];
        let texts = ["0", "1", "0.01", "0.0099", "1", "439", "1190", "0.0000001"];
        assert_eq!(numbers.map(super::three_digits), texts);
    }

    #[test]
    fn fractions_round_as_floats_print() {
        for period in (1..100).chain([400, 2000]) {
            for length in 2 * period..5 * period {
                let rounded = super::rounded(length, period, 1000);
                let expected = format!("{:.3}", length as f64 / period as f64);
                assert_eq!(format!("{}.{:03}", rounded / 1000, rounded % 1000), expected);
            }
        }
    }
}
