//! Telling sequences from the other cells of a table.

use armspan::Alphabet;

use crate::{input::without_marks, parse::is_blank};

/// With fewer letters, a cell that could be a sequence may as well be a word.
pub(super) const MIN_SURE_LETTERS: usize = 8;
/// The letters of the shortest restriction sites.
const MIN_LETTERS: usize = 4;
const TITLES: [&str; 5] = ["sequence", "seq", "oligo", "primer", "peptide"];

/// How much a cell looks like a sequence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    None,
    /// A sequence with something else in it, such as a modification or a slip of the finger.
    Flawed,
    Sequence,
}

impl Likeness {
    pub fn of(cell: &[u8], alphabet: Alphabet) -> Self {
        let letters = letters_of(cell);
        let is_plain = |byte: &u8| match alphabet {
            Alphabet::Dna => b"ACGTUNacgtun".contains(byte),
            _ => byte.is_ascii_uppercase(),
        };
        let plain = letters.iter().filter(|byte| is_plain(byte)).count();
        let alphanumeric = letters.iter().filter(|byte| byte.is_ascii_alphanumeric()).count();
        let is_mostly_plain = plain >= MIN_SURE_LETTERS && 3 * plain >= 2 * alphanumeric;
        let has_plain_run =
            || cell.split(|byte| !is_plain(byte)).any(|run| run.len() >= MIN_SURE_LETTERS);
        if plain < MIN_LETTERS || is_title(cell) {
            Self::None
        } else if has_sugar_marks(&letters, alphabet) {
            Self::Flawed
        } else if plain == letters.len() || is_mostly_plain && are_letters(&letters, alphabet) {
            Self::Sequence
        } else if is_mostly_plain || has_plain_run() {
            Self::Flawed
        } else {
            Self::None
        }
    }
}

/// A cell without 5' and 3', and without the blanks that order sheets put between triplets.
pub(super) fn letters_of(cell: &[u8]) -> Vec<u8> {
    let letters = without_marks(cell).unwrap_or(cell).iter().copied();
    letters.filter(|&byte| !is_blank(byte) && !byte.is_ascii_whitespace()).collect()
}

/// Whether bases are marked as RNA or as methylated, as in `rArC` and `mAmC`. The marks would pass
/// for ambiguity codes.
pub(super) fn has_sugar_marks(letters: &[u8], alphabet: Alphabet) -> bool {
    let is_marked = |pair: &[u8]| b"rm".contains(&pair[0]) && b"ACGTU".contains(&pair[1]);
    alphabet == Alphabet::Dna && letters.windows(4).any(|four| four.chunks(2).all(is_marked))
}

/// Whether all are letters of the alphabet.
pub(super) fn are_letters(bytes: &[u8], alphabet: Alphabet) -> bool {
    bytes.iter().all(|byte| match alphabet {
        Alphabet::Dna => b"ACGTUNRYSWKMBDHVX*-.".contains(&byte.to_ascii_uppercase()),
        _ => byte.is_ascii_alphabetic() || b"*-.".contains(byte),
    })
}

/// Whether a cell has a word that titles a column of sequences.
pub(crate) fn is_title(cell: &[u8]) -> bool {
    cell.split(|byte| !byte.is_ascii_alphabetic()).any(|word| {
        let word = word.strip_suffix(b"s").unwrap_or(word);
        TITLES.iter().any(|title| word.eq_ignore_ascii_case(title.as_bytes()))
    })
}
