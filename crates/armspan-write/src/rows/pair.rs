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

    /// Its steps along the left arm, each with how often it is taken. Those of a hit are all matches.
    fn steps(&self) -> impl Iterator<Item = (Step, usize)>;

    /// Each step, with the position of its left letter and that of its partner. An indel has only one.
    fn partners(&self) -> impl Iterator<Item = (Step, [Option<usize>; 2])> {
        let ([mut left, mut right], is_reversed) = (self.arms(), self.kind().is_reversed());
        self.steps().flat_map(|(step, count)| std::iter::repeat_n(step, count)).map(move |step| {
            let mut partner = || if is_reversed { right.next_back() } else { right.next() };
            let positions = match step {
                Step::Match | Step::Mismatch => [left.next(), partner()],
                Step::Insertion => [None, partner()],
                Step::Deletion => [left.next(), None],
            };
            (step, positions)
        })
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

    fn steps(&self) -> impl Iterator<Item = (Step, usize)> {
        [(Step::Match, self.arm())].into_iter()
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

    fn steps(&self) -> impl Iterator<Item = (Step, usize)> {
        self.path()
    }
}
