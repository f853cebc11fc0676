//! Printing numbers.
//!
//! A table has tens of millions of numbers, so eight digits at a time are
//! put together in one machine word and appended by a copy of fixed size. General
//! formatters end in a copy of variable size, which costs more than the digits.

const EIGHT_DIGITS: u64 = 100_000_000;
const ASCII_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The four digits of each number below 10,000, one a byte, the first in the lowest.
static FOUR_DIGITS: [u32; 10_000] = {
    let (mut table, mut n) = ([0; 10_000], 0);
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

/// For each number below 10,000: a free byte, its text, and in the top byte the length of both.
static SHORT_NUMBERS: [u64; 10_000] = {
    let (mut table, mut n) = ([0; 10_000], 0);
    while n < 10_000 {
        let (text, len) = significant((FOUR_DIGITS[n] as u64) << 32);
        table[n] = text << 8 | (len as u64 + 1) << 56;
        n += 1;
    }
    table
};

/// Appends the parts of a row to a buffer.
pub(super) trait Print {
    /// Appends `bytes`, and keeps the first `len` of them.
    fn put(&mut self, bytes: &[u8], len: usize) -> &mut Self;

    /// Appends bytes as they are.
    #[inline(always)]
    fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.put(text.as_ref(), text.as_ref().len())
    }

    /// Appends a word.
    #[inline(always)]
    fn word(&mut self, word: &Word) -> &mut Self {
        match word.as_ref().len() {
            len @ ..=LONGEST_PUT => self.put(&word.padded[..LONGEST_PUT], len),
            _ => self.text(word),
        }
    }

    /// Appends a number in decimal.
    #[inline(always)]
    fn number(&mut self, number: u64) -> &mut Self {
        if number < EIGHT_DIGITS {
            return put_digits(self, eight_digits(number));
        }
        let (high, low) = (number / EIGHT_DIGITS, number % EIGHT_DIGITS);
        put_digits(
            self,
            eight_digits(if high < EIGHT_DIGITS { high } else { high / EIGHT_DIGITS }),
        );
        if high >= EIGHT_DIGITS {
            self.text((eight_digits(high % EIGHT_DIGITS) | ASCII_ZEROS).to_le_bytes());
        }
        self.text((eight_digits(low) | ASCII_ZEROS).to_le_bytes())
    }

    /// Appends a separator and a number.
    #[inline(always)]
    fn after(&mut self, separator: u8, number: u64) -> &mut Self {
        if number >= EIGHT_DIGITS {
            return self.text([separator]).number(number);
        }
        if number >= 10_000 {
            let (text, len) = significant(eight_digits(number));
            return self
                .put(&(u128::from(text) << 8 | u128::from(separator)).to_le_bytes(), len + 1);
        }
        let entry = SHORT_NUMBERS[number as usize];
        self.put(&(entry | u64::from(separator)).to_le_bytes(), (entry >> 56) as usize)
    }

    /// Appends a tab and a number that is likely to be close to the last one that `near` has seen.
    #[inline(always)]
    fn column_near(&mut self, near: &mut Near, number: u64) -> &mut Self {
        if number.wrapping_sub(near.base) >= 10_000 {
            if !(10_000..1000 * EIGHT_DIGITS).contains(&number) {
                return self.column(number);
            }
            *near = Near::new(number);
        }
        let last = FOUR_DIGITS[(number - near.base) as usize] | ASCII_ZEROS as u32;
        self.put(&near.lead.to_le_bytes(), near.len).text(last.to_le_bytes())
    }

    /// Appends a tab and a number.
    #[inline(always)]
    fn column(&mut self, number: u64) -> &mut Self {
        self.after(b'\t', number)
    }
}

/// A tab and all but the last four digits of a position, which those of many rows in a row share.
pub(super) struct Near {
    /// What the digits stand for.
    base: u64,
    lead: u64,
    len: usize,
}

impl Near {
    pub const FIRST: Self = Self::new(10_000);

    /// For a position of 5 to 11 digits.
    #[inline(always)]
    const fn new(position: u64) -> Self {
        let (digits, len) = significant(eight_digits(position / 10_000));
        Self { base: position / 10_000 * 10_000, lead: digits << 8 | b'\t' as u64, len: len + 1 }
    }
}

#[inline(always)]
const fn eight_digits(number: u64) -> u64 {
    let (high, low) = (number as u32 / 10_000, number as u32 % 10_000);
    FOUR_DIGITS[high as usize] as u64 | (FOUR_DIGITS[low as usize] as u64) << 32
}

/// The text of eight digits less their leading zeros, and its length.
#[inline(always)]
const fn significant(digits: u64) -> (u64, usize) {
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    ((digits | ASCII_ZEROS) >> (8 * zeros), 8 - zeros)
}

#[inline(always)]
fn put_digits<P: Print + ?Sized>(out: &mut P, digits: u64) -> &mut P {
    let (text, len) = significant(digits);
    out.put(&text.to_le_bytes(), len)
}

impl Print for Vec<u8> {
    #[inline(always)]
    fn put(&mut self, bytes: &[u8], len: usize) -> &mut Self {
        let end = self.len() + len;
        self.extend_from_slice(bytes);
        self.truncate(end);
        self
    }
}

/// Room at the end of a buffer for rows of bounded length. It is quicker
/// than the buffer itself, because its length stays in a register. It is
/// cleared for each use, so `BYTES` is a small power of two.
pub(super) struct Room<'a, const BYTES: usize> {
    /// [`LONGEST_PUT`] more than `BYTES`.
    bytes: &'a mut [u8],
    len: usize,
}

const LONGEST_PUT: usize = 16;

/// Room for a few numbers.
pub(super) type RowRoom<'a> = Room<'a, 128>;

impl<const BYTES: usize> Room<'_, BYTES> {
    /// Appends what `print` prints, which is at most `BYTES` long.
    #[inline(always)]
    pub fn append(out: &mut Vec<u8>, print: impl FnOnce(&mut Room<BYTES>)) {
        let start = out.len();
        out.extend_from_slice(&[0; BYTES]);
        out.extend_from_slice(&[0; LONGEST_PUT]);
        let mut room = Room { bytes: &mut out[start..][..BYTES + LONGEST_PUT], len: 0 };
        print(&mut room);
        let len = room.len;
        assert!(len <= BYTES, "the rows have outgrown their room");
        out.truncate(start + len);
    }

    /// Whether so many more bytes fit.
    #[inline(always)]
    pub fn has(&self, bytes: usize) -> bool {
        self.len + bytes <= BYTES
    }
}

impl<const BYTES: usize> Print for Room<'_, BYTES> {
    #[inline(always)]
    fn put(&mut self, bytes: &[u8], len: usize) -> &mut Self {
        // The remainder changes nothing, and spares the bounds check.
        self.bytes[self.len % BYTES..][..bytes.len()].copy_from_slice(bytes);
        self.len += len;
        self
    }
}

/// Text that stands in many rows. If it is short, it too is appended by a copy of fixed size.
#[derive(Default)]
pub(super) struct Word {
    /// The text, and then [`LONGEST_PUT`] zeros.
    padded: Vec<u8>,
}

impl Word {
    /// Replaces the text with what `print` prints.
    pub fn set(&mut self, print: impl FnOnce(&mut Vec<u8>)) {
        self.padded.clear();
        print(&mut self.padded);
        self.padded.extend([0; LONGEST_PUT]);
    }
}

impl AsRef<[u8]> for Word {
    #[inline(always)]
    fn as_ref(&self) -> &[u8] {
        &self.padded[..self.padded.len() - LONGEST_PUT]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_as_the_standard_library_prints_them() {
        let powers = (1..20).map(|digits| 10u64.pow(digits)).flat_map(|p| [p - 1, p, p + 1]);
        let both_halves = (0..10_000).map(|half| half * 10_001);
        let mut near = Near::FIRST;
        for number in (0..20_000).chain(both_halves).chain(powers).chain([u64::MAX]) {
            let mut out = Vec::new();
            RowRoom::append(out.number(number), |row| _ = row.column(number));
            assert_eq!(out, format!("{number}\t{number}").as_bytes());
            for other in [number, number.saturating_add(1), number / 2, 0] {
                out.clear();
                out.column_near(&mut near, other);
                assert_eq!(out, format!("\t{other}").as_bytes());
            }
        }
    }
}
