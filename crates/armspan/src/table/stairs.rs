//! The left positions that can still matter, on a walk along a suffix array.
//!
//! A left position is of no use once an earlier one has come after it, as that one
//! is both nearer in order and further from any right arm. The rest form a
//! *staircase*: going down it, positions fall and extensions never grow.

use crate::{
    rule::first_where,
    suffixes::{LONG_PREFIX, mix},
    text::{Cell, Cells},
};

/// Extensions to steps further down than this are measured on the letters.
const SHALLOW: usize = 32;
const REMEMBERED: usize = 1 << 14;

#[derive(Clone, Copy)]
struct Step {
    left: u32,
    /// The prefix shared with the step above, or for the top one with the suffix at hand.
    common: u8,
}

pub(super) struct Stairs<'a> {
    cells: &'a Cells<'a>,
    steps: Vec<Step>,
    /// Long extensions, by a hash of their line. A long repeat comes up once for each of its letters.
    remembered: Vec<std::cell::Cell<Extension>>,
}

/// Matching cells on a line, by their right positions, up to the end of their stretch.
#[derive(Clone, Copy, Default)]
struct Extension {
    line: usize,
    start: u32,
    end: u32,
}

impl<'a> Stairs<'a> {
    /// The stairs after a walk that is given backward: each suffix's left position, if it
    /// has one, and the prefix that it shares with the suffix before it in the walk.
    pub fn after(cells: &'a Cells, walked: impl Iterator<Item = (Option<usize>, u8)>) -> Self {
        let (mut steps, mut least, mut since) = (Vec::new(), usize::MAX, LONG_PREFIX);
        for (left, common) in walked {
            if let Some(left) = left.filter(|&left| left < least) {
                steps.push(Step { left: left as u32, common: since });
                (least, since) = (left, LONG_PREFIX);
            }
            since = since.min(common);
            if common == 0 {
                break;
            }
        }
        steps.reverse();
        let slots = (cells.len() / 1024).next_power_of_two().min(REMEMBERED);
        Self { cells, steps, remembered: vec![Default::default(); slots] }
    }

    /// Moves on to a suffix that shares `common` letters with the last, and drops
    /// the steps that its left position makes useless.
    #[inline(always)]
    pub fn arrive(&mut self, mut common: u8, left: Option<usize>) {
        let least = left.unwrap_or(usize::MAX);
        while let Some(top) = self.steps.last_mut() {
            common = common.min(top.common);
            if (top.left as usize) < least {
                top.common = common;
                break;
            }
            self.steps.pop();
        }
    }

    #[inline(always)]
    pub fn push(&mut self, left: usize) {
        self.steps.push(Step { left: left as u32, common: LONG_PREFIX });
    }

    #[inline(always)]
    pub fn left(&self, step: usize) -> usize {
        self.steps[step].left as usize
    }

    /// The highest step whose position is before `end`.
    #[inline(always)]
    pub fn highest_before(&self, end: usize) -> Option<usize> {
        lowest_passing(self.steps.len(), |step| self.left(step) >= end).checked_sub(1)
    }

    /// The extension, up to `limit`, from a step and from `right`, the suffix at hand.
    #[inline(always)]
    pub fn extension(&self, step: usize, right: usize, limit: usize) -> usize {
        let above = &self.steps[step + 1..];
        let mut common = self.steps[step].common;
        if above.len() <= SHALLOW {
            above.iter().for_each(|step| common = common.min(step.common));
        }
        if common < LONG_PREFIX && above.len() <= SHALLOW {
            return limit.min(common.into());
        }
        self.measure(Cell { left: self.left(step), right }).min(limit)
    }

    #[inline(never)]
    fn measure(&self, cell: Cell) -> usize {
        let Cell { left, right } = cell;
        let line = if self.cells.reversed { right + left } else { right - left };
        let slot = &self.remembered[(mix(0, line as u64) >> 32) as usize % self.remembered.len()];
        let known = slot.get();
        let (start, end) = (known.start as usize, known.end as usize);
        let len = match start.checked_sub(right) {
            _ if known.line != line || right >= end => self.cells.ahead(cell, usize::MAX),
            None => return end - right,
            Some(between) => match self.cells.ahead(cell, between) {
                len if len == between => end - right,
                len => len,
            },
        };
        if len >= usize::from(LONG_PREFIX) {
            slot.set(Extension { line, start: right as u32, end: (right + len) as u32 });
        }
        len
    }
}

/// The lowest of the steps up to `len` that pass `test`, which the higher ones do,
/// or `len`. The search starts at the top, where the answer mostly is.
#[inline(always)]
pub(super) fn lowest_passing(len: usize, test: impl Fn(usize) -> bool) -> usize {
    let (mut high, mut leap) = (len, 1);
    while high >= leap && test(high - leap) {
        (high, leap) = (high - leap, 2 * leap);
    }
    first_where((high + 1).saturating_sub(leap)..high, test)
}
