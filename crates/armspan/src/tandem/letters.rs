//! The letters of a record as small numbers, whatever its alphabet.

use std::ops::Range;

use crate::{
    machine,
    model::{Alphabet, Result, Sequence},
};

/// The code of a letter that matches nothing, such as N. It is never part of a consensus.
pub(super) const UNKNOWN: u32 = u32::MAX;

const BASES: [u8; 4] = *b"ACGT";

static BASE_CODES: [u32; 256] = {
    let (mut codes, mut code) = ([UNKNOWN; 256], 0);
    while code < 4 {
        codes[BASES[code] as usize] = code as u32;
        codes[BASES[code].to_ascii_lowercase() as usize] = code as u32;
        code += 1;
    }
    (codes[b'U' as usize], codes[b'u' as usize]) = (3, 3);
    codes
};

/// A record whose letters are known to be of its alphabet.
pub(super) enum CodedRecord<'a> {
    /// DNA is coded a window at a time, so that a genome is not held twice.
    Bases(&'a [u8]),
    /// Each letter as its index in `symbols`, the sorted letters that occur.
    Ranks { ranks: Vec<u32>, symbols: Vec<u64>, alphabet: Alphabet },
}

impl<'a> CodedRecord<'a> {
    pub fn new(record: &Sequence<'a>) -> Result<Self> {
        let bytes = record.as_bytes().iter();
        match record.alphabet() {
            Alphabet::Dna => Ok(Self::Bases(record.as_bytes())),
            Alphabet::Protein => {
                let is_known = |letter: &u8| letter.is_ascii_alphabetic() && *letter != b'X';
                let letters = bytes.map(|it| Some(it.to_ascii_uppercase()).filter(is_known));
                Self::ranked(record, letters.map(|letter| letter.map(u64::from)))
            }
            Alphabet::Bytes => Self::ranked(record, bytes.map(|&byte| Some(byte.into()))),
            Alphabet::Text => {
                Self::ranked(record, record.code_points().iter().map(|&it| Some(it.into())))
            }
            Alphabet::Integers => {
                Self::ranked(record, record.as_integers().iter().copied().map(Some))
            }
        }
    }

    fn ranked(
        record: &Sequence,
        letters: impl Iterator<Item = Option<u64>> + Clone,
    ) -> Result<Self> {
        machine::require("numbering the letters", record.len().saturating_mul(12))?;
        let mut symbols: Vec<u64> = letters.clone().flatten().collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols.shrink_to_fit();
        let rank = |letter| symbols.partition_point(|&symbol| symbol < letter) as u32;
        let ranks = letters.map(|letter| letter.map_or(UNKNOWN, rank)).collect();
        Ok(Self::Ranks { ranks, symbols, alphabet: record.alphabet() })
    }

    /// How many bits of each code go into a k-mer: about what a letter tells.
    pub fn bits(&self) -> u32 {
        match self {
            Self::Ranks { symbols, .. } if symbols.len() <= 2 => 1,
            Self::Ranks { symbols, .. } if symbols.len() > 7 => 4,
            _ => 2,
        }
    }

    /// Puts the codes of `range` into `codes`. On a circle, it may go on beyond the end.
    pub fn codes_into(&self, range: Range<usize>, codes: &mut Vec<u32>) -> Result<()> {
        codes.clear();
        machine::require("the letters of a tandem array", range.len().saturating_mul(4))?;
        let code = |&base: &u8| BASE_CODES[usize::from(base)];
        match self {
            Self::Bases(all) => turns(all, range).for_each(|it| codes.extend(it.iter().map(code))),
            Self::Ranks { ranks, .. } => turns(ranks, range).for_each(|it| codes.extend(it)),
        }
        Ok(())
    }

    /// The consensus of the array at `span`, encoded as the record is.
    pub fn spell(&self, unit: impl Iterator<Item = u32>, span: Range<usize>) -> Vec<u8> {
        match self {
            Self::Bases(bases) => {
                let has =
                    |base: u8| turns(bases, span.clone()).flatten().any(|it| it | 0x20 == base);
                let letters = if !has(b't') && has(b'u') { *b"ACGU" } else { BASES };
                unit.map(|code| letters[code as usize]).collect()
            }
            Self::Ranks { symbols, alphabet, .. } => {
                let letters = unit.map(|rank| symbols[rank as usize]);
                match alphabet {
                    Alphabet::Integers => letters.flat_map(u64::to_ne_bytes).collect(),
                    Alphabet::Text => {
                        String::from_iter(letters.filter_map(|it| char::from_u32(it as u32))).into()
                    }
                    _ => letters.map(|letter| letter as u8).collect(),
                }
            }
        }
    }
}

/// The letters in `range` of `letters` repeated, with a slice for each turn.
fn turns<T>(letters: &[T], range: Range<usize>) -> impl Iterator<Item = &[T]> {
    let len = letters.len();
    let origins = (range.start - range.start % len..range.end).step_by(len);
    origins.map(move |at| &letters[range.start.saturating_sub(at)..len.min(range.end - at)])
}
