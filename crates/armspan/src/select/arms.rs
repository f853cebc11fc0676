//! What the filters need of a hit or an alignment.

use std::ops::Range;

use crate::model::{Alignment, Hit, Kind};

pub(crate) trait Arms: Clone + Send + Sync {
    fn kind(&self) -> Kind;

    /// The left arm and the right one.
    fn arms(&self) -> [Range<usize>; 2];

    /// Greater for a better one.
    fn merit(&self) -> u64;

    #[inline]
    fn span(&self) -> Range<usize> {
        let [left, right] = self.arms();
        left.start..right.end
    }
}

impl Arms for Hit {
    fn kind(&self) -> Kind {
        self.kind
    }

    #[inline]
    fn arms(&self) -> [Range<usize>; 2] {
        [self.left(), self.right()]
    }

    /// A longer arm, and then a shorter gap.
    #[inline]
    fn merit(&self) -> u64 {
        u64::from(self.arm) << 32 | u64::from(!(self.gap() as u32))
    }
}

impl Arms for Alignment {
    fn kind(&self) -> Kind {
        self.kind
    }

    fn arms(&self) -> [Range<usize>; 2] {
        [self.left(), self.right()]
    }

    fn merit(&self) -> u64 {
        self.score
    }
}
