//! Tables with no maximum gap, from one suffix array of the whole text (Theorems 4 and 5).
//!
//! The suffixes are walked in order, once from each end. At each right position, a
//! search of the [`LcpStack`] takes the place of the paper's union-find.

use std::{cmp::Reverse, ops::Range, sync::atomic::Ordering::Relaxed};

use super::{
    stack::{LcpStack, StackEntry},
    walk::Walk,
};
use crate::{
    machine::{self, Control},
    model::{Result, Rule, Values},
    text::{Cell, Cells, suffixes::Sides},
};

/// An arm and its offset. Of equal arms, the one with the smallest offset is best.
type Offer = (u32, Reverse<u32>);

/// A whole table, in one number for each position.
pub(super) struct OpenTable<'a> {
    /// The arm. If gaps are wanted it is the offset instead, from which arm and gap follow.
    numbers: Vec<u32>,
    min_gaps: &'a [u32],
}

impl<'a> OpenTable<'a> {
    pub fn new(
        cells: &Cells,
        rule: &Rule,
        min_gaps: &'a [u32],
        with_gaps: bool,
        control: &Control,
    ) -> Result<Self> {
        let len = cells.len();
        let sides = Sides::new(cells, 0..len, 0..len);
        sides.require(cells, 5 * (sides.len() + len) as u64)?;
        let walk = Walk::new(cells, sides, control)?;
        let blocks = walk.blocks();
        let at_once = machine::width(blocks.len()) * walk.suffixes(blocks[0].clone()).len();
        machine::require("the table", (len + 4 * at_once).saturating_mul(4))?;
        let mut numbers = machine::zeroed(len)?;
        let slots = machine::as_atomics(&mut numbers);
        machine::for_each(blocks, |block| {
            let best = best_offers(&walk, block.clone(), cells.reversed, rule, min_gaps)?;
            for (right, (arm, Reverse(offset))) in walk.rights(block).zip(best) {
                slots[right].store(if with_gaps { offset } else { arm }, Relaxed);
            }
            Ok(())
        })?;
        Ok(Self { numbers, min_gaps })
    }

    pub fn fill(&self, cells: &Cells, rule: &Rule, range: Range<usize>, values: &mut Values) {
        let numbers = &self.numbers[range.clone()];
        if values.gaps.is_empty() {
            return values.arms.copy_from_slice(numbers);
        }
        for (right, &offset) in range.clone().zip(numbers).filter(|(_, offset)| **offset > 0) {
            let offset = offset as usize;
            let min_gap = rule.min_gap.max(self.min_gaps.get(right).map_or(0, |&gap| gap as usize));
            let room = if cells.reversed { usize::MAX } else { offset - min_gap };
            let arm = cells.lce(Cell { left: right - offset, right }, room);
            values.set(right - range.start, arm, offset - if cells.reversed { 1 } else { arm });
        }
    }
}

/// The start and the arm of the best forward pair whose left arm ends by `end`.
///
/// Going down the stack the room before `end` grows and the prefix shrinks,
/// so the best pair is on one side or the other of where they cross.
#[inline(always)]
fn longest_forward(stack: &LcpStack, end: u32) -> Option<StackEntry> {
    let [roomy, cramped] = stack.split(|entry| entry.left + entry.lcp, end);
    let cut = cramped.map(|entry| StackEntry { lcp: end.saturating_sub(entry.left), ..entry });
    cut.filter(|cut| cut.lcp > roomy.map_or(0, |entry| entry.lcp)).or(roomy)
}

/// For each right position of a block, the better offer of its two stacks.
fn best_offers(
    walk: &Walk,
    block: Range<usize>,
    reversed: bool,
    rule: &Rule,
    min_gaps: &[u32],
) -> Result<Vec<Offer>> {
    // Random accesses through the text have loops of their own, in which they overlap.
    let rights = || walk.rights(block.clone());
    let gaps: Vec<u32> = rights().map_while(|right| min_gaps.get(right).copied()).collect();
    let mut best = vec![(0, Reverse(0)); rights().count()];
    let mut consider = |index: usize, right: usize, stack: &LcpStack| {
        let min_gap = rule.min_gap.max(gaps.get(index).map_or(0, |&gap| gap as usize));
        let end = right.saturating_sub(min_gap) as u32;
        let entry = match reversed {
            true => stack.split(|entry| entry.left + 1, end)[0],
            false => longest_forward(stack, end),
        };
        if let Some(StackEntry { left, lcp }) = entry.filter(|it| it.lcp as usize >= rule.min_arm) {
            best[index] = best[index].max((lcp, Reverse(right as u32 - left)));
        }
    };
    let mut index = 0;
    walk.along::<false>(block.clone(), |right, stack| {
        consider(index, right, stack);
        index += 1;
    })?;
    walk.along::<true>(block.clone(), |right, stack| {
        index -= 1;
        consider(index, right, stack);
    })?;
    Ok(best)
}
