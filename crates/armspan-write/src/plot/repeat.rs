//! What is drawn of a hit.

use std::ops::Range;

use armspan::{Alignment, Hit, Kind};

use crate::schema::Row;

/// Two arms.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repeat {
    pub(super) start: u32,
    pub(super) end: u32,
    /// Of the left arm and of the right.
    pub(super) lens: [u32; 2],
    pub(super) kind: Kind,
    /// In tenths of a percent, for an alignment.
    pub(super) identity: Option<u16>,
}

impl Repeat {
    pub(super) fn arms(&self) -> [Range<usize>; 2] {
        let [start, end, left, right] =
            [self.start, self.end, self.lens[0], self.lens[1]].map(|n| n as usize);
        [start..start + left, end - right..end]
    }

    pub(super) fn arm(&self) -> usize {
        self.lens[0].min(self.lens[1]) as usize
    }

    pub(super) fn span(&self) -> usize {
        (self.end - self.start) as usize
    }

    /// Negative if the arms overlap.
    pub(super) fn gap(&self) -> i64 {
        self.span() as i64 - i64::from(self.lens[0]) - i64::from(self.lens[1])
    }
}

/// A result that can be drawn.
pub trait Drawn: Row {
    /// What is drawn of it.
    fn repeat(&self) -> Repeat;
}

impl Drawn for Hit {
    fn repeat(&self) -> Repeat {
        let [start, end, arm] = [self.start(), self.end(), self.arm()].map(|n| n as u32);
        Repeat { start, end, lens: [arm; 2], kind: self.kind(), identity: None }
    }
}

impl Drawn for Alignment {
    fn repeat(&self) -> Repeat {
        let [start, end] = [self.start(), self.end()].map(|n| n as u32);
        let lens = [self.left(), self.right()].map(|arm| arm.len() as u32);
        let identity = Some((10.0 * self.identity()).round() as u16);
        Repeat { start, end, lens, kind: self.kind(), identity }
    }
}
