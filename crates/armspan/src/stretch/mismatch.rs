//! From an exact run to the rows with mismatches that hold it.
//!
//! A *row* begins and ends on a match and has at most K mismatches, so a maximal
//! one is some consecutive runs. It belongs to the first of them that is long
//! enough for the engines to propose.

use std::ops::Range;

use super::Stretch;
use crate::{
    model::rule::Rule,
    text::{Cell, Cells},
};

/// A maximal run of matches, placed by steps from the start of the proposed run.
#[derive(Clone, Copy)]
struct Run {
    start: isize,
    end: isize,
    /// The mismatches between the proposed run and this one, negative before it.
    mismatches: isize,
}

/// The runs within K mismatches of a proposed one.
#[derive(Default)]
pub(super) struct Rows {
    origin: Cell,
    runs: Vec<Run>,
    /// The runs at which the rows of the proposed run may start.
    own: Range<usize>,
}

impl Rows {
    /// Walks both ways from the run of `len` cells at `origin`. Runs of `long`
    /// cells are proposed themselves.
    pub fn gather(&mut self, cells: &Cells, rule: &Rule, origin: Cell, len: usize, long: usize) {
        let most = rule.mismatches as isize;
        let room = match cells.reversed {
            true => (origin.right - origin.left - rule.min_gap - 1) / 2,
            false => origin.left,
        } as isize;
        self.origin = origin;
        self.runs.clear();
        self.own.start = 0;
        let (mut end, mut mismatches) = (-1, -1);
        while -end < room && -mismatches <= most {
            let run = cells.behind(cells.step(origin, end), long.min((room + end) as usize));
            if run > 0 {
                self.runs.push(Run { start: end - run as isize, end, mismatches });
            }
            if run == long {
                self.own.start = 1;
                break;
            }
            (end, mismatches) = (end - run as isize - 1, mismatches - 1);
        }
        self.runs.reverse();
        self.runs.push(Run { start: 0, end: len as isize, mismatches: 0 });
        self.own.end = self.runs.len();

        let remaining = cells.remaining(origin) as isize;
        let (mut start, mut mismatches) = (len as isize + 1, 1);
        while start < remaining && mismatches <= most {
            let end = start + cells.ahead(cells.step(origin, start), usize::MAX) as isize;
            if end > start {
                self.runs.push(Run { start, end, mismatches });
            }
            (start, mismatches) = (end + 1, mismatches + 1);
        }
    }

    /// Adds the hit of each maximal row that belongs to the proposed run and
    /// starts at one of `offsets`.
    pub fn emit(
        &self,
        cells: &Cells,
        rule: &Rule,
        offsets: &Range<usize>,
        found: &mut Vec<Stretch>,
    ) {
        let mut last = 0;
        for first in 0..self.own.end {
            let most = self.runs[first].mismatches + rule.mismatches as isize;
            let before = last;
            last += self.runs[last..].iter().take_while(|run| run.mismatches <= most).count();
            if last == before || !self.own.contains(&first) {
                continue;
            }
            let cell = cells.step(self.origin, self.runs[first].start);
            let offset = cell.right - cell.left;
            let cap = if cells.reversed { isize::MAX } else { (offset - rule.min_gap) as isize };
            let row = longest_within(&self.runs[first..last], cap);
            let len = (row.end - row.start) as usize;
            if offsets.contains(&offset) && len >= rule.least_arm(offset) {
                let Cell { left, right } = cells.step(self.origin, row.start);
                let (len, mismatches) = (len as u32, row.mismatches as u32);
                found.push(Stretch { left: left as u32, right: right as u32, len, mismatches });
            }
        }
    }
}

/// The leftmost of the longest rows in `runs` that have at most `cap` cells, with
/// its own count of mismatches.
fn longest_within(runs: &[Run], cap: isize) -> Run {
    let span = |first: &Run, last: &Run, start, end| Run {
        start,
        end,
        mismatches: last.mismatches - first.mismatches,
    };
    let mut best = Run { start: 0, end: 0, mismatches: 0 };
    let mut reached = 0;
    for first in runs {
        // `reached` becomes the first run that ends `cap` cells or more from this one's start.
        reached += runs[reached..].iter().take_while(|run| run.end - first.start < cap).count();
        if let Some(last) = runs.get(reached) {
            let start = first.start.max(last.start + 1 - cap);
            if start < first.end {
                return span(first, last, start, start + cap);
            }
        }
        let last = &runs[reached - 1];
        if last.end - first.start > best.end - best.start {
            best = span(first, last, first.start, last.end);
        }
    }
    best
}
