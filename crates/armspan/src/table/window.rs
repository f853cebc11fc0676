//! Wide gap windows, by suffix arrays of overlapping chunks (Theorems 1 and 2).
//!
//! Among the left positions of a window, the longest extension is that of a
//! neighbour in suffix order. The window slides, and a bit tree holds its ranks.
//! Arms are followed up to a cap of a quarter of the window. Longer ones have few
//! stretches, and go to the envelope.
//!
//! A forward arm is not monotone under a greatest gap, so the offsets are split.
//! Up to one more than the greatest gap, every arm keeps that bound. Beyond, an arm
//! must be long enough to span the excess, and those stretches go there too.

use std::ops::Range;

use super::bit_tree::BitTree;
use crate::{
    machine::{self, Control},
    model::{Result, Rule, Values},
    stretch::Plan,
    text::{
        Cell, Cells,
        suffixes::{self, Sides},
    },
};

pub(super) struct Window {
    /// The right positions for each suffix array.
    pub chunk: usize,
    /// The longest arm that is found here.
    cap: usize,
}

impl Window {
    pub fn new(cells: &Cells, rule: &Rule, control: &Control) -> Result<Self> {
        let width = rule.max_gap - rule.min_gap + 1;
        let window =
            Self { chunk: (2 * control.tuning.chunk).max(4 * width), cap: width.div_ceil(4) };
        // No chunk is larger than the last would be, were it whole.
        let sides =
            window.sides(cells, rule, cells.len().saturating_sub(window.chunk)..cells.len());
        let running = machine::width(cells.len().div_ceil(window.chunk));
        sides.require(cells, running * (8 * sides.len() + 4 * window.chunk.min(cells.len())))?;
        Ok(window)
    }

    /// The plans for the pairs that [`fill`](Self::fill) leaves out.
    pub fn remainder<'a>(
        &self,
        cells: &'a Cells,
        rule: Rule,
        control: &'a Control,
    ) -> [Plan<'a>; 2] {
        let split = rule.max_gap + 2;
        [
            Plan::at_offsets(cells, rule.with_arms_from(self.cap + 1), 0..split, control),
            Plan::at_offsets(cells, rule, split..usize::MAX, control),
        ]
    }

    fn sides(&self, cells: &Cells, rule: &Rule, range: Range<usize>) -> Sides {
        let (before, after) = if cells.reversed { (self.cap, 0) } else { (0, self.cap) };
        let lefts = range.start.saturating_sub(rule.max_gap + 1 + before)
            ..(range.end.saturating_sub(rule.min_gap) + after).min(cells.len());
        Sides::new(cells, lefts, range.start..(range.end + self.cap).min(cells.len()))
    }

    pub fn fill(
        &self,
        cells: &Cells,
        rule: &Rule,
        range: Range<usize>,
        values: &mut Values,
        control: &Control,
    ) -> Result<()> {
        let sides = self.sides(cells, rule, range.clone());
        sides.require(cells, 0)?;
        let order = sides.sort(cells, control)?;
        let ranks = suffixes::ranks(&order)?;
        let mut lefts = Lefts {
            sides: &sides,
            order: &order,
            ranks: &ranks,
            tree: BitTree::new(order.len()),
            held: 0..0,
        };
        // From right to left, a forward arm grows by at most one letter a step.
        let mut arm = self.cap;
        for right in range.clone().rev() {
            if right % 4096 == 0 {
                control.check()?;
            }
            if let Some(soon) = right.checked_sub(8).filter(|soon| range.contains(soon)) {
                machine::prefetch(&order, ranks[sides.suffix_of_right(soon)] as usize);
            }
            let (first, end) =
                (right.saturating_sub(rule.max_gap + 1), right.saturating_sub(rule.min_gap));
            let most =
                if cells.reversed { self.cap } else { self.cap.min(arm + 1).min(end - first) };
            // A forward arm of `most` letters needs as many between its left start and `end`.
            let roomy = if cells.reversed { end } else { (end + 1 - most).min(end) };
            lefts.slide(first..roomy);
            let extension = |left, limit| (cells.ahead(Cell { left, right }, limit), left);
            let [below, above] =
                lefts.neighbours(right).map(|left| left.map(|left| extension(left, most)));
            let mut best = below.max(above).unwrap_or((0, 0));
            let mut left = roomy;
            while end - left > best.0 {
                best = best.max(extension(left, end - left));
                left += 1;
            }
            arm = best.0;
            if arm >= rule.min_arm {
                values.set(
                    right - range.start,
                    arm,
                    right - best.1 - if cells.reversed { 1 } else { arm },
                );
            }
        }
        Ok(())
    }
}

/// A range of left positions, held by the ranks of their suffixes.
struct Lefts<'a> {
    sides: &'a Sides,
    order: &'a [u32],
    ranks: &'a [u32],
    tree: BitTree,
    held: Range<usize>,
}

impl Lefts<'_> {
    /// Changes the range. Its start may only fall, unless it is empty.
    #[inline(always)]
    fn slide(&mut self, to: Range<usize>) {
        let from = if self.held.is_empty() { to.end..to.end } else { self.held.clone() };
        let rank = |left| self.ranks[self.sides.suffix_of_left(left)] as usize;
        for left in to.end.max(from.start)..from.end {
            self.tree.remove(rank(left));
        }
        for left in (to.start..from.start.min(to.end)).chain(from.end..to.end) {
            self.tree.insert(rank(left));
        }
        self.held = to;
    }

    /// The held positions whose suffixes are next to that of `right`.
    #[inline(always)]
    fn neighbours(&self, right: usize) -> [Option<usize>; 2] {
        let rank = self.ranks[self.sides.suffix_of_right(right)] as usize;
        self.tree.neighbours(rank).map(|rank| self.sides.left_of(self.order[rank?] as usize))
    }
}
