//! From a proposed cell to the stretch through it.

use std::ops::Range;

use super::{Band, Halt, Outcome, Search, Stretch, mismatch::Rows};
use crate::{
    machine::{self, Control},
    model::rule::Rule,
    text::{Cell, Cells, GLANCE},
};

/// The visits that each run found pays for.
const REWARD: isize = 8;
/// The cells before a proposed one that the first comparison takes in.
const BEFORE: usize = 20;

/// Cells to visit, each with its range for [`Verifier::visit`].
#[derive(Default)]
pub(super) struct Proposals {
    list: Vec<(Cell, Range<usize>)>,
    glances: Vec<u64>,
}

impl Proposals {
    #[inline(always)]
    pub fn push(&mut self, cell: Cell, behind: Range<usize>) {
        self.list.push((cell, behind));
    }

    /// Whether more would crowd the L1 cache.
    pub fn is_full(&self) -> bool {
        self.list.len() >= 64
    }
}

/// Checks the cells that an engine proposes in one band, and keeps its account.
pub(super) struct Verifier<'a> {
    pub cells: &'a Cells<'a>,
    pub control: &'a Control,
    pub rule: Rule,
    pub band: &'a Band,
    found: &'a mut Vec<Stretch>,
    rows: Rows,
    /// Only runs that start at these left positions are taken up.
    owned: Range<usize>,
    credit: isize,
    most: usize,
    failure: Option<crate::Error>,
}

impl<'a> Verifier<'a> {
    pub fn new(
        search: &'a Search<'a>,
        band: &'a Band,
        found: &'a mut Vec<Stretch>,
        credit: usize,
        most: usize,
    ) -> Self {
        let Search { cells, control, rule, .. } = *search;
        Self {
            cells,
            control,
            rule,
            band,
            found,
            rows: Rows::default(),
            owned: 0..usize::MAX,
            credit: credit as isize,
            most,
            failure: None,
        }
    }

    /// The least length of the exact runs that are sought at an offset.
    #[inline(always)]
    pub fn run_at(&self, offset: usize) -> usize {
        match self.band.parts {
            Some(1) => self.rule.least_arm(offset),
            Some(parts) if !self.cells.reversed => self.rule.least_arm(offset) / parts,
            _ => self.band.run(),
        }
    }

    /// Groups of `width` left positions, one in each `stride`, in ascending order. A
    /// run that starts in `range` comes to one within a stride.
    ///
    /// From now on only those runs are taken up, so that neighbouring tasks agree
    /// on whose a run is, whatever strides they use.
    pub fn sample(
        &mut self,
        range: Range<usize>,
        stride: usize,
        width: usize,
    ) -> impl Iterator<Item = Range<usize>> + Clone + use<> {
        self.owned = range.clone();
        let count = (range.len() + width - 1).div_ceil(stride);
        let first_end = match self.cells.reversed {
            true => (range.end + width) as isize - (count * stride) as isize,
            false => (range.start + stride) as isize,
        };
        let len = self.cells.len();
        let ends = (0..count).map(move |group| first_end + (group * stride) as isize);
        let groups =
            ends.map(move |end| (end - width as isize).max(0) as usize..end.max(0) as usize);
        groups.filter(move |group| group.start < group.end.min(len))
    }

    /// Takes up the run through `cell` if the number of its cells before that one is
    /// in `behind`. Engines choose the range so that each run is taken once.
    ///
    /// Returns whether the run has too many there.
    #[inline(always)]
    pub fn visit(&mut self, cell: Cell, behind: Range<usize>) -> bool {
        let around = self.cells.glance(self.cells.step(cell, -(BEFORE as isize)));
        self.follow(cell, behind, around)
    }

    /// Visits and removes all proposals. Their letters are read in a loop of
    /// its own, where no branch waits for them.
    #[inline(always)]
    pub fn visit_all(&mut self, proposals: &mut Proposals) {
        let Proposals { list, glances } = proposals;
        let starts = list.iter().map(|proposal| self.cells.step(proposal.0, -(BEFORE as isize)));
        self.cells.glance_at_all(starts, glances);
        for ((cell, behind), &around) in list.drain(..).zip(&*glances) {
            self.follow(cell, behind, around);
        }
    }

    /// [`visit`](Self::visit), given the matches from [`BEFORE`] cells back.
    #[inline(always)]
    fn follow(&mut self, cell: Cell, behind: Range<usize>, around: u64) -> bool {
        let Range { start: skip, end: reach } = behind;
        let cells = self.cells;
        self.credit -= 1;
        let offset = cell.right - cell.left;
        // The least gap cuts a reversed line short, which matters only in the band that it is in.
        let limit = match cells.reversed && self.band.lines.start < self.rule.min_gap + 3 {
            true => reach.min((offset - self.rule.min_gap - 1) / 2),
            false => reach,
        };

        let behind = match (around << (64 - BEFORE)).leading_ones() as usize {
            BEFORE if limit > BEFORE => cells.behind(cell, limit),
            behind => behind.min(limit),
        };
        if behind == reach {
            return true;
        }
        let first = cells.step(cell, -(behind as isize));
        let offset = first.right.wrapping_sub(first.left);
        if behind >= skip && self.band.lines.contains(&offset) && self.owned.contains(&first.left) {
            let ahead = match (around >> BEFORE).trailing_ones() as usize {
                ahead if ahead < GLANCE - BEFORE => ahead,
                _ => cells.ahead(cell, usize::MAX),
            };
            let least = self.run_at(offset);
            if behind + ahead >= least {
                self.keep(first, behind + ahead, least);
            }
        }
        false
    }

    #[inline(always)]
    fn keep(&mut self, first: Cell, len: usize, least: usize) {
        self.credit += REWARD;
        if let Err(error) = machine::grow(self.found, 1) {
            self.failure = Some(error);
        } else if self.rule.mismatches == 0 {
            let (left, right) = (first.left as u32, first.right as u32);
            self.found.push(Stretch { left, right, len: len as u32, mismatches: 0 });
        } else if self.control.check().is_ok() {
            // A walk over many mismatches is too slow to finish a strip after a stop.
            self.rows.gather(self.cells, &self.rule, first, len, least);
            self.rows.emit(self.cells, &self.rule, &self.band.offsets, self.found);
        }
    }

    /// Tells an engine whether to go on. Engines call this often.
    #[inline]
    pub fn settle(&mut self) -> Outcome {
        self.control.check()?;
        if let Some(error) = self.failure.take() {
            Err(error.into())
        } else if self.found.len() > self.most {
            Err(Halt::Overrun)
        } else if self.credit < 0 {
            Err(Halt::Wasteful)
        } else {
            Ok(())
        }
    }
}
