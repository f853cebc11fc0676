//! What the formats that draw two arms need of a row.

use std::ops::Range;

use armspan::{Hit, Kind};

use crate::schema::Row;

/// A row with two arms.
pub trait Pair: Row {
    /// How the arms correspond.
    fn kind(&self) -> Kind;

    /// The left arm and the right one.
    fn arms(&self) -> [Range<usize>; 2];

    /// What BED and BEDPE give as its score.
    fn score(&self) -> u64;

    /// The position of each letter of the left arm, in order, with that of its partner.
    fn partners(&self) -> impl Iterator<Item = [usize; 2]>;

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

    fn partners(&self) -> impl Iterator<Item = [usize; 2]> {
        let (right, is_reversed) = (self.right(), Hit::kind(self).is_reversed());
        let partner =
            move |along| if is_reversed { right.end - 1 - along } else { right.start + along };
        self.left().enumerate().map(move |(along, left)| [left, partner(along)])
    }
}
