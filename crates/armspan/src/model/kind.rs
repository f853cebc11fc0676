//! The four ways in which two arms can correspond.

use std::{fmt, str::FromStr};

use armspan_base::message::literal;

use super::{Cause, Error};

/// How the left arm of a pair follows from the right one.
///
/// *f* is the base complement for DNA, and a [`LetterMap`](crate::LetterMap)
/// for other alphabets. Kinds sort in the order listed here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// *f* of the right arm, reversed: `AAC..GTT`. A hairpin.
    Inverted,
    /// The right arm, reversed: `AAC..CAA`. A gapped palindrome.
    Mirror,
    /// The right arm itself: `AAC..AAC`. A gapped repeat.
    Direct,
    /// *f* of the right arm: `AAC..TTG`.
    Complement,
}

impl Kind {
    /// Every kind, in order.
    pub const ALL: [Kind; 4] = [Kind::Inverted, Kind::Mirror, Kind::Direct, Kind::Complement];

    /// The name used by `--kind` and in results.
    #[inline]
    pub fn name(self) -> &'static str {
        match self {
            Kind::Inverted => "inverted",
            Kind::Mirror => "mirror",
            Kind::Direct => "direct",
            Kind::Complement => "complement",
        }
    }

    /// Whether the arms are read in opposite directions.
    #[inline]
    pub fn is_reversed(self) -> bool {
        matches!(self, Kind::Inverted | Kind::Mirror)
    }

    /// `kinds` in order, once each.
    pub(crate) fn distinct(kinds: impl IntoIterator<Item = Kind>) -> Vec<Kind> {
        let mut kinds: Vec<Kind> = kinds.into_iter().collect();
        kinds.sort();
        kinds.dedup();
        kinds
    }

    /// Whether the letters of the right arm go through *f*.
    pub(crate) fn is_mapped(self) -> bool {
        matches!(self, Kind::Inverted | Kind::Complement)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        if name == "palindrome" {
            return Err(Error::new(
                Cause::NotAValue,
                "'palindrome' has two meanings: use `kind=inverted` for a biologist's \
                 (AAC..GTT, a hairpin) or `kind=mirror` for a stringologist's (AAC..CAA)",
            ));
        }
        Kind::ALL.into_iter().find(|kind| kind.name() == name).ok_or_else(|| {
            let cure = match name {
                "tandem" => "tandem repeats have their own search, which is called tandem",
                _ => "use inverted, mirror, direct or complement",
            };
            Error::new(Cause::NotAValue, format!("unknown kind '{}': {cure}", literal(name)))
        })
    }
}
