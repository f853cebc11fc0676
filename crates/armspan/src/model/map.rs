//! The letter bijection *f* of pseudo-repeats.

use std::{
    collections::{BTreeMap, BTreeSet},
    str::FromStr,
};

use armspan_base::message::literal;

use super::{Alphabet, Cause, Error, Result};

/// A bijection *f* on letters, which takes the place of the base complement
/// outside DNA. It need not be its own inverse. Letters that it does not list
/// map to themselves.
///
/// ```
/// use armspan::{Kind, Query, Sequence};
///
/// // f(a) = b, f(b) = c, f(c) = a, so f(aab) = bbc.
/// let query = Query::new().kind(Kind::Complement).map("abc:bca".parse()?).min_arm(3);
/// let hits = query.find(Sequence::text("bbc-aab"))?;
/// assert_eq!((hits[0].left(), hits[0].right()), (0..3, 4..7));
/// # Ok::<(), armspan::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LetterMap {
    images: BTreeMap<u64, u64>,
    /// The letters were written as characters, so one above 127 is not a byte.
    written: bool,
}

impl LetterMap {
    /// The map that takes the first letter of each pair to the second. A letter
    /// is a byte, a Unicode code point or an integer, as the alphabet has it.
    ///
    /// Each letter that is listed must stand once on each side.
    pub fn new(pairs: impl IntoIterator<Item = (u64, u64)>) -> Result<Self> {
        Self::build(pairs, false)
    }

    fn build(pairs: impl IntoIterator<Item = (u64, u64)>, written: bool) -> Result<Self> {
        let mut map = Self { images: BTreeMap::new(), written };
        let mut taken = BTreeSet::new();
        for (from, to) in pairs {
            match map.images.insert(from, to) {
                Some(earlier) if earlier == to => {}
                Some(_) => return Err(map.no_bijection(from, "has two images")),
                None if !taken.insert(to) => {
                    return Err(map.no_bijection(to, "is the image of two letters"));
                }
                None => {}
            }
        }
        match taken.iter().find(|to| !map.images.contains_key(to)) {
            Some(&to) => Err(map.no_bijection(to, "is an image but has none of its own")),
            None => Ok(map),
        }
    }

    fn no_bijection(&self, letter: u64, fault: &str) -> Error {
        Error::bad_setting(
            "map",
            format!(
                "`map` must be a bijection, but {} {fault}: list each letter once on each side, \
             as in abc:bca",
                self.show(letter)
            ),
        )
    }

    fn show(&self, letter: u64) -> String {
        match u32::try_from(letter).ok().and_then(char::from_u32) {
            Some(character) if self.written => literal(&format!("{character:?}")),
            _ => letter.to_string(),
        }
    }

    /// *f* of a letter.
    pub(crate) fn apply(&self, letter: u64) -> u64 {
        self.images.get(&letter).copied().unwrap_or(letter)
    }

    pub(crate) fn is_own_inverse(&self) -> bool {
        self.images.iter().all(|(&from, &to)| self.apply(to) == from)
    }

    /// This map on the letters of `alphabet`, which it must keep within.
    pub(crate) fn on(&self, alphabet: Alphabet) -> Result<Self> {
        let fold = |letter: u64| {
            let byte = u8::try_from(letter).ok();
            let (folded, cure) = match alphabet {
                Alphabet::Protein => (
                    byte.map(|byte| byte.to_ascii_uppercase())
                        .filter(|&byte| byte.is_ascii_uppercase() && byte != b'X'),
                    "use the letters A to Z, without X",
                ),
                Alphabet::Bytes => (
                    byte.filter(|byte| byte.is_ascii() || !self.written),
                    "use single bytes, or `alphabet=text`",
                ),
                _ => return Ok(letter),
            };
            folded.map(u64::from).ok_or_else(|| {
                let letter = self.show(letter);
                let template =
                    format!("`map` cannot move {letter} in `alphabet={alphabet}`: {cure}");
                Error::conflict(["map", "alphabet"], template)
            })
        };
        let pairs = self.images.iter().map(|(&from, &to)| Ok((fold(from)?, fold(to)?)));
        Self::build(pairs.collect::<Result<Vec<_>>>()?, self.written)
    }
}

/// Parses `FROM:TO`. The colon is the middle character, so other colons are letters.
impl FromStr for LetterMap {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let letters: Vec<u64> = text.chars().map(u64::from).collect();
        let half = letters.len() / 2;
        if half == 0 || letters.len().is_multiple_of(2) || letters[half] != u64::from(':') {
            return Err(Error::new(
                Cause::NotAValue,
                format!(
                    "cannot read the map '{}': write FROM:TO with as many letters on each side, \
                 as in abc:bca",
                    literal(text)
                ),
            ));
        }
        Self::build(letters[..half].iter().copied().zip(letters[half + 1..].iter().copied()), true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_bijections_parse() {
        let map: LetterMap = "a:::a".parse().unwrap();
        assert_eq!([b'a', b':', b'z'].map(|x| map.apply(x.into()) as u8), *b":az");
        for bad in ["", ":", "ab", "a:b", "ab:a", "ab:aa", "aa:ab", "ab:bc"] {
            assert!(bad.parse::<LetterMap>().is_err(), "{bad}");
        }
    }

    #[test]
    fn maps_keep_within_their_alphabet() {
        let on = |text: &str, alphabet| text.parse::<LetterMap>().unwrap().on(alphabet);
        assert_eq!(on("kl:lk", Alphabet::Protein).unwrap().apply(b'K'.into()), b'L'.into());
        assert!(on("XA:AX", Alphabet::Protein).is_err());
        assert!(on("éa:aé", Alphabet::Bytes).is_err());
        assert!(LetterMap::new([(0, 255), (255, 0)]).unwrap().on(Alphabet::Bytes).is_ok());
    }
}
