//! No greatest gap, by one suffix array of the whole text (Theorems 4 and 5, Lemma 6).
//!
//! The suffixes are walked in order, once from each end. At each right position, a
//! binary search on the [`Stairs`] takes the place of the paper's union-find.

use std::{cmp::Reverse, ops::Range, sync::atomic::Ordering::Relaxed};

use super::{
    Values,
    stairs::{Stairs, lowest_passing},
};
use crate::{
    Result,
    machine::{self, Control},
    rule::{Rule, first_where},
    suffixes::Sides,
    text::Cells,
};

/// A length, and a number that comes with it. Of equal lengths, the least number is best.
type Offer = (u32, Reverse<u32>);

const NOTHING: Offer = (0, Reverse(0));

/// The longest arm at each position.
pub(super) fn table(
    cells: &Cells,
    rule: &Rule,
    min_gaps: &[u32],
    with_gaps: bool,
    control: &Control,
) -> Result<Values> {
    best_offers(cells, min_gaps, with_gaps, control, |stairs, right, min_gap| {
        let end = right.saturating_sub(rule.min_gap.max(min_gap));
        let top = stairs.highest_before(end)?;
        let (arm, gap) = if cells.reversed {
            (stairs.extension(top, right, usize::MAX), right - stairs.left(top) - 1)
        } else {
            let (arm, step) = longest_forward(stairs, top, right, end);
            (arm, right - stairs.left(step) - arm)
        };
        (arm >= rule.min_arm).then_some((arm, gap))
    })
}

/// The longest earlier factor at each position, with its leftmost start in place of a gap.
pub(crate) fn previous_factors(cells: &Cells, control: &Control) -> Result<Values> {
    best_offers(cells, &[], true, control, |stairs, right, _| {
        let top = stairs.highest_before(right)?;
        let len = Some(stairs.extension(top, right, usize::MAX)).filter(|&len| len > 0)?;
        Some((
            len,
            stairs.left(lowest_passing(top, |step| stairs.extension(step, right, len) == len)),
        ))
    })
}

/// The arm and step of the best forward pair whose left arm ends by `end`.
///
/// Going down the stairs the room before `end` grows and the extension shrinks,
/// so the best pair is on one side or the other of where they cross.
#[inline(always)]
fn longest_forward(stairs: &Stairs, top: usize, right: usize, end: usize) -> (usize, usize) {
    let room = |step| end - stairs.left(step);
    let most = stairs.extension(top, right, usize::MAX);
    if most <= room(top) {
        return (most, top);
    }
    let pair = |step| (stairs.extension(step, right, room(step)), step);
    // No step below the first with room for `most` can do better. In a periodic word it is the best.
    let roomy = first_where(0..top, |step| room(step) < most).saturating_sub(1);
    let first = pair(roomy);
    if first.0 == most.min(room(roomy)) {
        return first;
    }
    let cramped = first_where(roomy + 1..top, |step| pair(step).0 == room(step));
    pair(cramped - 1).max((room(cramped), cramped))
}

/// For each right position, the better of what `offer` makes of its two staircases,
/// the position and its least gap.
fn best_offers(
    cells: &Cells,
    min_gaps: &[u32],
    with_gaps: bool,
    control: &Control,
    offer: impl Fn(&Stairs, usize, usize) -> Option<(usize, usize)> + Sync,
) -> Result<Values> {
    let len = cells.len();
    if len == 0 {
        return Values::zeros(0, with_gaps);
    }
    let sides = Sides::new(cells, 0..len, 0..len);
    sides.require(cells, 5 * sides.len() + if with_gaps { 9 } else { 5 } * len)?;
    let (order, common) = sides.sort_with_prefixes(cells, control)?;
    let walk = Walk { cells, sides: &sides, order: &order, common: &common, control };
    let mut values = Values::zeros(len, with_gaps)?;
    let (arms, gaps) =
        (machine::as_atomics(&mut values.arms), machine::as_atomics(&mut values.gaps));

    // Each block looks back to the start of its letter, so there must not be too many.
    let blocks = 12 * machine::width(order.len().div_ceil(control.tuning.chunk));
    let block_len = order.len().div_ceil(blocks).max(control.tuning.chunk);
    machine::for_each(machine::pieces(0..order.len(), block_len), |block| {
        // Jumps through the text have loops of their own, in which they overlap.
        let rights =
            || order[block.clone()].iter().filter_map(|&suffix| sides.right_of(suffix as usize));
        let gaps_here: Vec<u32> =
            rights().map_while(|right| min_gaps.get(right).copied()).collect();
        let mut best = vec![NOTHING; rights().count()];
        let mut consider = |index: usize, stairs: &Stairs, right| {
            if let Some((len, number)) =
                offer(stairs, right, gaps_here.get(index).map_or(0, |&gap| gap as usize))
            {
                best[index] = best[index].max((len as u32, Reverse(number as u32)));
            }
        };
        let count = walk.along::<false>(block.clone(), &mut consider)?;
        walk.along::<true>(block.clone(), |index, stairs, right| {
            consider(count - 1 - index, stairs, right)
        })?;
        for (right, (arm, Reverse(gap))) in rights().zip(best) {
            arms[right].store(arm, Relaxed);
            gaps.get(right).inspect(|slot| slot.store(gap, Relaxed));
        }
        Ok(())
    })?;
    Ok(values)
}

struct Walk<'a> {
    cells: &'a Cells<'a>,
    sides: &'a Sides,
    order: &'a [u32],
    /// The prefix that each suffix shares with the one before, and then a 0.
    common: &'a [u8],
    control: &'a Control,
}

impl Walk<'_> {
    /// Shows `visit` each right position of a block, numbered, with its stairs. Returns their count.
    fn along<const BACKWARD: bool>(
        &self,
        block: Range<usize>,
        mut visit: impl FnMut(usize, &Stairs, usize),
    ) -> Result<usize> {
        let Self { sides, order, common, .. } = *self;
        let steps =
            if BACKWARD { order.len() - block.end..order.len() - block.start } else { block };
        let at = |step: usize| match BACKWARD {
            true => (order[order.len() - 1 - step] as usize, common[order.len() - step]),
            false => (order[step] as usize, common[step]),
        };
        let walked =
            (0..steps.start).rev().map(at).map(|(suffix, common)| (sides.left_of(suffix), common));
        let (mut stairs, mut count) = (Stairs::after(self.cells, walked), 0);
        for step in steps {
            if step % 4096 == 0 {
                self.control.check()?;
            }
            let (suffix, common) = at(step);
            let left = sides.left_of(suffix);
            stairs.arrive(common, left);
            if let Some(right) = sides.right_of(suffix) {
                visit(count, &stairs, right);
                count += 1;
            }
            if let Some(left) = left {
                stairs.push(left);
            }
        }
        Ok(count)
    }
}
