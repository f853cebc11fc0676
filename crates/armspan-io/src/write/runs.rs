//! The rows of `runs`.

use armspan::Run;

use super::{
    RowPrinter,
    digits::{Columns, Near, Print},
    escape,
    rows::Place,
};

/// Prints runs as `tsv`.
pub struct RunPrinter;

impl RowPrinter for RunPrinter {
    type Item = Run;

    fn header(&self) -> String {
        "#seq\tstart\tend\tperiod\texponent\n".into()
    }

    fn name(&self, out: &mut Vec<u8>, name: &str) {
        out.text(escape::leading_name(name).as_bytes());
    }

    #[inline(always)]
    fn row(&self, out: &mut Vec<u8>, place: &Place, run: Run) {
        let exponent = thousandths((run.end() - run.start()) as u64, run.period() as u64);
        let digit = |unit: u64| b'0' + (exponent / unit % 10) as u8;
        Columns::append(out.word(&place.name), |row| {
            let near = &Near::new(place.at(run.start()));
            row.column_near(near, place.at(run.start())).column_near(near, place.at(run.end()));
            row.column(run.period() as u64).column(exponent / 1000);
            row.text([b'.', digit(100), digit(10), digit(1), b'\n']);
        });
    }
}

/// `length / period` in thousandths, rounded as `printf("%.3f")` rounds it.
#[inline(always)]
fn thousandths(length: u64, period: u64) -> u64 {
    let (whole, rest) = (length * 1000 / period, length * 1000 % period);
    if 2 * rest != period {
        return whole + u64::from(2 * rest > period);
    }
    // A tie goes the way that the floating-point quotient errs, or else to even.
    let error = (length as f64 / period as f64).mul_add(period as f64, -(length as f64));
    whole + u64::from(error > 0.0 || (error == 0.0 && whole % 2 == 1))
}

#[cfg(test)]
mod tests {
    use super::thousandths;

    #[test]
    fn exponents_round_as_floats_print() {
        for period in (1..100).chain([400, 2000]) {
            for length in 2 * period..5 * period {
                let rounded = thousandths(length, period);
                let expected = format!("{:.3}", length as f64 / period as f64);
                assert_eq!(format!("{}.{:03}", rounded / 1000, rounded % 1000), expected);
            }
        }
    }
}
