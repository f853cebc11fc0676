//! A hit that tests can make, to compare with those of the library.

use std::ops::Range;

use armspan::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    pub start: usize,
    pub end: usize,
    pub arm: usize,
    pub kind: Kind,
    pub mismatches: usize,
}

impl Hit {
    pub fn new(kind: Kind, start: usize, arm: usize, gap: usize, mismatches: usize) -> Self {
        Self { start, end: start + 2 * arm + gap, arm, kind, mismatches }
    }

    pub fn of(hit: &armspan::Hit) -> Self {
        Self::new(hit.kind(), hit.start(), hit.arm(), hit.gap(), hit.mismatches())
    }

    pub fn gap(&self) -> usize {
        self.end - self.start - 2 * self.arm
    }

    pub fn left(&self) -> Range<usize> {
        self.start..self.start + self.arm
    }

    pub fn right(&self) -> Range<usize> {
        self.end - self.arm..self.end
    }
}

impl PartialEq<Hit> for armspan::Hit {
    fn eq(&self, other: &Hit) -> bool {
        Hit::of(self) == *other
    }
}
