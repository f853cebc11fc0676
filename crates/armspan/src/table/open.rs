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
    text::{Cell, Cells},
};

/// A length, and a number that comes with it. Of equal lengths, the least number is best.
type Offer = (u32, Reverse<u32>);

const NOTHING: Offer = (0, Reverse(0));

/// The suffixes that are summed up together, so that a block finds its stairs quickly.
const GROUP: usize = 1 << 10;

/// A whole table, in one number for each position.
pub(super) struct Open<'a> {
    /// The arm. If gaps are wanted it is the offset instead, from which arm and gap follow.
    numbers: Vec<u32>,
    min_gaps: &'a [u32],
}

impl<'a> Open<'a> {
    pub fn new(
        cells: &Cells,
        rule: &Rule,
        min_gaps: &'a [u32],
        with_gaps: bool,
        control: &Control,
    ) -> Result<Self> {
        let offer = |stairs: &Stairs, right: usize, min_gap: usize| {
            let end = right.saturating_sub(rule.min_gap.max(min_gap));
            let top = stairs.highest_before(end)?;
            let (arm, step) = match cells.reversed {
                true => (stairs.extension(top, right, usize::MAX), top),
                false => longest_forward(stairs, top, right, end),
            };
            (arm >= rule.min_arm).then(|| (arm, right - stairs.left(step)))
        };
        let keep = |arm, offset| [if with_gaps { offset } else { arm }];
        let [numbers] = best_offers(cells, min_gaps, control, offer, keep)?;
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
            let arm = cells.ahead(Cell { left: right - offset, right }, room);
            values.set(right - range.start, arm, offset - if cells.reversed { 1 } else { arm });
        }
    }
}

/// The length of the longest earlier factor at each position, and its leftmost start.
pub(crate) fn previous_factors(cells: &Cells, control: &Control) -> Result<[Vec<u32>; 2]> {
    let offer = |stairs: &Stairs, right, _| {
        let top = stairs.highest_before(right)?;
        let len = Some(stairs.extension(top, right, usize::MAX)).filter(|&len| len > 0)?;
        Some((
            len,
            stairs.left(lowest_passing(top, |step| stairs.extension(step, right, len) == len)),
        ))
    };
    best_offers(cells, &[], control, offer, |len, source| [len, source])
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
/// the position and its least gap. `keep` picks what is stored of it.
fn best_offers<const COLUMNS: usize>(
    cells: &Cells,
    min_gaps: &[u32],
    control: &Control,
    offer: impl Fn(&Stairs, usize, usize) -> Option<(usize, usize)> + Sync,
    keep: impl Fn(u32, u32) -> [u32; COLUMNS] + Sync,
) -> Result<[Vec<u32>; COLUMNS]> {
    let (len, mut columns) = (cells.len(), [const { Vec::new() }; COLUMNS]);
    if len == 0 {
        return Ok(columns);
    }
    let sides = Sides::new(cells, 0..len, 0..len);
    sides.require(cells, 5 * sides.len() + (4 * COLUMNS + 1) * len)?;
    let (order, common) = sides.sort_with_prefixes(cells, control)?;
    let walk = Walk::new(cells, &sides, &order, &common, control)?;
    for column in &mut columns {
        *column = machine::zeroed(len)?;
    }
    let slots = columns.each_mut().map(|column| machine::as_atomics(column));

    // The stairs that a block starts with can be as long as the text, so there must not be too many.
    let blocks = 16 * machine::width(order.len().div_ceil(control.tuning.chunk));
    let block_len =
        order.len().div_ceil(blocks).max(control.tuning.chunk).next_multiple_of(walk.group);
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
        for (right, (len, Reverse(number))) in rights().zip(best) {
            for (slots, value) in slots.iter().zip(keep(len, number)) {
                slots[right].store(value, Relaxed);
            }
        }
        Ok(())
    })?;
    Ok(columns)
}

struct Walk<'a> {
    cells: &'a Cells<'a>,
    sides: &'a Sides,
    order: &'a [u32],
    /// The prefix that each suffix shares with the one before, and then a 0.
    common: &'a [u8],
    control: &'a Control,
    group: usize,
    /// The least left position in each group of suffixes.
    least_lefts: Vec<usize>,
}

impl<'a> Walk<'a> {
    fn new(
        cells: &'a Cells,
        sides: &'a Sides,
        order: &'a [u32],
        common: &'a [u8],
        control: &'a Control,
    ) -> Result<Self> {
        let group = control.tuning.scaled(GROUP, 3);
        let least = |suffixes: &[u32]| {
            suffixes
                .iter()
                .map(|&suffix| sides.left_of(suffix as usize).unwrap_or(usize::MAX))
                .fold(usize::MAX, usize::min)
        };
        let parts = order.chunks(256 * group).collect();
        let least_lefts =
            machine::map(parts, |part| Ok(part.chunks(group).map(least).collect::<Vec<_>>()))?
                .concat();
        Ok(Self { cells, sides, order, common, control, group, least_lefts })
    }

    /// The left position of the suffix at a place, and what it shares with the suffix before it in the walk.
    #[inline(always)]
    fn at<const BACKWARD: bool>(&self, place: usize) -> (Option<usize>, u8) {
        (self.sides.left_of(self.order[place] as usize), self.common[place + usize::from(BACKWARD)])
    }

    /// The stairs with which a walk comes to a block of whole groups.
    fn stairs_before<const BACKWARD: bool>(&self, block: &Range<usize>) -> Stairs<'a> {
        let groups = match BACKWARD {
            true => block.end.div_ceil(self.group)..self.least_lefts.len(),
            false => 0..block.start / self.group,
        };
        let mut least = usize::MAX;
        let walked = in_order(groups, !BACKWARD).flat_map(|group| {
            let places = group * self.group..self.order.len().min((group + 1) * self.group);
            // A group that adds no step counts only for the least prefix in it.
            let adds_steps = self.least_lefts[group] < least;
            least = least.min(self.least_lefts[group]);
            let common = &self.common[places.start + usize::from(BACKWARD)..][..places.len()];
            let summary =
                (!adds_steps).then(|| (None, common.iter().fold(u8::MAX, |a, &b| a.min(b))));
            let places = if adds_steps { places } else { 0..0 };
            in_order(places, !BACKWARD).map(|place| self.at::<BACKWARD>(place)).chain(summary)
        });
        Stairs::after(self.cells, walked)
    }

    /// Shows `visit` each right position of a block, numbered, with its stairs. Returns their count.
    fn along<const BACKWARD: bool>(
        &self,
        block: Range<usize>,
        mut visit: impl FnMut(usize, &Stairs, usize),
    ) -> Result<usize> {
        let (mut stairs, mut count) = (self.stairs_before::<BACKWARD>(&block), 0);
        for place in in_order(block, BACKWARD) {
            if place % 4096 == 0 {
                self.control.check()?;
            }
            let (left, common) = self.at::<BACKWARD>(place);
            stairs.arrive(common, left);
            if let Some(right) = self.sides.right_of(self.order[place] as usize) {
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

#[inline(always)]
fn in_order(range: Range<usize>, descending: bool) -> impl Iterator<Item = usize> {
    let Range { start, end } = range;
    range.map(move |index| if descending { start + end - 1 - index } else { index })
}
