//! What the formats that draw two arms need of a row.

use std::ops::Range;

use armspan::{Alignment, Hit, Kind, Step};

use crate::schema::Row;

/// A row with two arms.
pub trait Pair: Row {
    /// Whether its score is more than its arm.
    const IS_SCORED: bool = false;

    /// How the arms correspond.
    fn kind(&self) -> Kind;

    /// The left arm and the right one.
    fn arms(&self) -> [Range<usize>; 2];

    /// What BED and BEDPE give as its score.
    fn score(&self) -> u64;

    /// The position of each letter of the left arm, in order, with that of its partner. An indel
    /// has only one of them.
    fn partners(&self) -> impl Iterator<Item = [Option<usize>; 2]>;

    /// From the start of the left arm to the end of the right one.
    #[inline(always)]
    fn span(&self) -> Range<usize> {
        let [left, right] = self.arms();
        left.start..right.end
    }
}

impl Pair for Hit {
    #[inline(always)]
    fn kind(&self) -> Kind {
        Hit::kind(self)
    }

    #[inline(always)]
    fn arms(&self) -> [Range<usize>; 2] {
        [self.left(), self.right()]
    }

    #[inline(always)]
    fn score(&self) -> u64 {
        self.arm() as u64
    }

    fn partners(&self) -> impl Iterator<Item = [Option<usize>; 2]> {
        let (right, is_reversed) = (self.right(), Hit::kind(self).is_reversed());
        let partner =
            move |along| if is_reversed { right.end - 1 - along } else { right.start + along };
        self.left().enumerate().map(move |(along, left)| [Some(left), Some(partner(along))])
    }
}

impl Pair for Alignment {
    const IS_SCORED: bool = true;

    fn kind(&self) -> Kind {
        Alignment::kind(self)
    }

    fn arms(&self) -> [Range<usize>; 2] {
        [self.left(), self.right()]
    }

    fn score(&self) -> u64 {
        Alignment::score(self)
    }

    fn partners(&self) -> impl Iterator<Item = [Option<usize>; 2]> {
        let ([mut left, mut right], is_reversed) = (self.arms(), self.kind().is_reversed());
        self.path().flat_map(|(step, count)| std::iter::repeat_n(step, count)).map(move |step| {
            let mut partner = || if is_reversed { right.next_back() } else { right.next() };
            match step {
                Step::Match | Step::Mismatch => [left.next(), partner()],
                Step::Insertion => [None, partner()],
                Step::Deletion => [left.next(), None],
            }
        })
    }
}
