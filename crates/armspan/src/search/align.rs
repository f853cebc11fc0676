//! Which scored repeats to look for.

use super::choosing;
use crate::model::{Choice, Kind, LetterMap, Matching, Ratio};

/// Which repeats with insertions and deletions to look for, by their score.
///
/// An *alignment* sets a left arm against a right arm, and begins and ends on a match. The best
/// one is a *hit*. No letter of its left arm may then be set against a letter of its right arm
/// again, the best of the rest is a hit, and so on down to the minimum score. So every alignment
/// with that score passes through the arms of a hit that scores at least as much. Each kind is
/// searched on its own.
///
/// Each setter stands for the flag of `armspan align` with the same name. Settings that do not go
/// together are reported by the search, as [`ErrorKind::Usage`](crate::ErrorKind::Usage).
///
/// ```
/// use armspan::{Align, Sequence};
///
/// let hits = Align::new().min_score(30).find(Sequence::dna("GATTCGCAGTACCTGAAAACAGGTACATGCGAATC"))?;
/// assert_eq!((hits[0].left(), hits[0].right(), hits[0].score()), (0..15, 19..35, 33));
/// assert_eq!(hits[0].cigar(), "8=1I7=");
/// # Ok::<(), armspan::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Align {
    pub(super) kinds: Option<Vec<Kind>>,
    pub(super) scores: [u32; 3],
    pub(super) min_score: u64,
    pub(super) max_distance: Option<usize>,
    pub(super) seed: Option<usize>,
    pub(super) matching: Matching,
    pub(super) min_arm: Option<usize>,
    pub(super) min_gap: Option<usize>,
    pub(super) max_gap: Option<usize>,
    pub(super) min_identity: Option<Ratio>,
    pub(super) choice: Choice,
}

impl Default for Align {
    fn default() -> Self {
        Self {
            kinds: None,
            scores: [3, 4, 12],
            min_score: 50,
            max_distance: None,
            seed: None,
            matching: Matching::PLAIN,
            min_arm: None,
            min_gap: None,
            max_gap: None,
            min_identity: None,
            choice: Choice::default(),
        }
    }
}

impl Align {
    /// Every default: an exhaustive search, with no filter.
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of repeat, with the default of [`Query::kind`](crate::Query::kind).
    pub fn kind(self, kind: Kind) -> Self {
        self.kinds([kind])
    }

    /// Several kinds at once.
    pub fn kinds(self, kinds: impl IntoIterator<Item = Kind>) -> Self {
        Self { kinds: Some(Kind::distinct(kinds)), ..self }
    }

    /// What a match adds, and what a mismatch and each letter with no partner take away. Each is
    /// from 1 to 100. The default is 3, 4 and 12.
    pub fn scores(self, matched: u32, mismatch: u32, indel: u32) -> Self {
        Self { scores: [matched, mismatch, indel], ..self }
    }

    /// The minimum score of a hit. The default is 50.
    pub fn min_score(self, score: u64) -> Self {
        Self { min_score: score, ..self }
    }

    /// The maximum distance between two letters that are set against each other, or `usize::MAX`
    /// for none. It bounds a whole hairpin, and the shift of a forward kind. The default is 2,000.
    pub fn max_distance(self, letters: usize) -> Self {
        Self { max_distance: Some(letters), ..self }
    }

    /// Follows only alignments that hold this many matches in a row, and gives up on those that
    /// fall far below their best. This is a heuristic, for distances at which the exhaustive search
    /// takes too long. What it finds is true, and may change between releases.
    pub fn seed(self, matches: usize) -> Self {
        Self { seed: Some(matches), ..self }
    }

    /// As [`Query::map`](crate::Query::map).
    pub fn map(self, map: LetterMap) -> Self {
        Self { matching: Matching { map: Some(map), ..self.matching }, ..self }
    }

    /// As [`Query::iupac`](crate::Query::iupac).
    pub fn iupac(self, on: bool) -> Self {
        Self { matching: Matching { iupac: on, ..self.matching }, ..self }
    }

    /// As [`Query::wobble`](crate::Query::wobble).
    pub fn wobble(self, on: bool) -> Self {
        Self { matching: Matching { wobble: on, ..self.matching }, ..self }
    }

    /// Sets no letters against each other that have fewer than this between them, which trims a
    /// hairpin from the inside. It also drops hits with a smaller gap, so 0 drops arms that overlap.
    pub fn min_gap(self, letters: usize) -> Self {
        Self { min_gap: Some(letters), ..self }
    }

    /// Drops hits with a greater gap.
    pub fn max_gap(self, letters: usize) -> Self {
        Self { max_gap: Some(letters), ..self }
    }

    /// Drops hits with a shorter arm.
    pub fn min_arm(self, letters: usize) -> Self {
        Self { min_arm: Some(letters), ..self }
    }

    /// Drops hits with a lower [identity](crate::Alignment::identity), which is compared exactly.
    pub fn min_identity(self, percent: Ratio) -> Self {
        Self { min_identity: Some(percent), ..self }
    }

    choosing::setters!();
}
