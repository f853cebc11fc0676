//! Printing numbers.
//!
//! A table has tens of millions of numbers, so they are made eight digits at a
//! time in one machine word and appended by a copy of fixed size. General
//! formatters end in a copy of variable size, which costs more than the digits.

const EIGHT_DIGITS: u64 = 100_000_000;
const ASCII_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// Appends the parts of a row to a buffer.
pub(super) trait Print {
    /// Appends bytes as they are.
    fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self;

    /// Appends a number in decimal.
    fn number(&mut self, number: u64) -> &mut Self;

    /// Appends a separator and a number.
    fn after(&mut self, separator: u8, number: u64) -> &mut Self;

    /// Appends a tab and a number.
    #[inline(always)]
    fn column(&mut self, number: u64) -> &mut Self {
        self.after(b'\t', number)
    }
}

impl Print for Vec<u8> {
    #[inline(always)]
    fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.extend_from_slice(text.as_ref());
        self
    }

    #[inline(always)]
    fn number(&mut self, number: u64) -> &mut Self {
        if number >= EIGHT_DIGITS {
            push_long(self, number);
            return self;
        }
        let digits = eight_digits(number);
        let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        let end = self.len() + 8 - leading_zeros;
        self.text(((digits | ASCII_ZEROS) >> (8 * leading_zeros)).to_le_bytes()).truncate(end);
        self
    }

    #[inline(always)]
    fn after(&mut self, separator: u8, number: u64) -> &mut Self {
        if number >= 100 {
            return self.text([separator]).number(number);
        }
        let (tens, ones) = (b'0' + number as u8 / 10, b'0' + number as u8 % 10);
        let is_short = number < 10;
        let end = self.len() + 3 - usize::from(is_short);
        self.text([separator, if is_short { ones } else { tens }, ones, 0]).truncate(end);
        self
    }
}

fn push_long(out: &mut Vec<u8>, number: u64) {
    let low = eight_digits(number % EIGHT_DIGITS) | ASCII_ZEROS;
    out.number(number / EIGHT_DIGITS).text(low.to_le_bytes());
}

/// The digits of a number below 10^8, one a byte, the first in the lowest.
/// Each step divides all lanes of the word at once, by multiplying and shifting.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

/// A number for people to read: `48,502`.
pub fn with_commas(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// A count and its noun: `1 hit`, `1,194 hits`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", with_commas(count), if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_as_the_standard_library_prints_them() {
        let powers = (1..20).map(|digits| 10u64.pow(digits)).flat_map(|p| [p - 1, p, p + 1]);
        let both_halves = (0..10_000).map(|half| half * 10_001);
        for number in (0..20_000).chain(both_halves).chain(powers).chain([u64::MAX]) {
            let mut out = Vec::new();
            out.number(number).column(number);
            assert_eq!(out, format!("{number}\t{number}").as_bytes());
        }
    }

    #[test]
    fn counts_read_as_prose() {
        assert_eq!(counted(1, "hit"), "1 hit");
        assert_eq!(counted(0, "hit"), "0 hits");
        assert_eq!(counted(1_002_030, "letter"), "1,002,030 letters");
    }
}
