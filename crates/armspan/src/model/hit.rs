//! A pair of arms, as reported.

use std::ops::Range;

use super::Kind;

/// A left arm, a gap and a right arm, side by side.
///
/// Positions count letters from 0, and ranges are half-open. Hits sort by
/// start, end, arm and kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hit {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) arm: u32,
    pub(crate) kind: Kind,
    pub(crate) mismatches: u32,
}

impl Hit {
    /// Where the left arm starts.
    #[inline]
    pub fn start(&self) -> usize {
        self.start as usize
    }

    /// One past the last letter of the right arm.
    #[inline]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    /// How the arms correspond.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The length of each arm, at least 1.
    #[inline]
    pub fn arm(&self) -> usize {
        self.arm as usize
    }

    /// The number of letters between the arms.
    #[inline]
    pub fn gap(&self) -> usize {
        self.end() - self.start() - 2 * self.arm()
    }

    /// The positions of the left arm.
    #[inline]
    pub fn left(&self) -> Range<usize> {
        self.start()..self.start() + self.arm()
    }

    /// The positions of the right arm.
    #[inline]
    pub fn right(&self) -> Range<usize> {
        self.end() - self.arm()..self.end()
    }

    /// How many letters of one arm fail to match their partner in the other.
    #[inline]
    pub fn mismatches(&self) -> usize {
        self.mismatches as usize
    }
}
