//! No greatest gap, by one suffix array of the whole text (Theorems 4 and 5, Lemma 6).
//!
//! The suffixes are walked in order, once from each end. A left position is of no
//! use once an earlier one has come after it, as that one is both nearer in order
//! and further from any right arm. The rest form a *staircase*: going down it,
//! positions fall and extensions never grow. A binary search on it takes the place
//! of the paper's union-find.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{
    Result,
    machine::{self, Control},
    rule::{Rule, first_where},
    suffixes::Sides,
    text::{Cell, Cells},
};

/// How many suffixes ahead the memory is asked for.
const LEAD: usize = 24;

/// The longest arm at each position and its gap, for [`unpack`].
pub(super) fn table(
    cells: &Cells,
    rule: &Rule,
    min_gaps: Option<&[u32]>,
    control: &Control,
) -> Result<Vec<AtomicU64>> {
    let min_gaps = min_gaps.unwrap_or_default();
    best_over_staircases(cells, min_gaps, control, |right, stairs| {
        let min_gap = rule.min_gap.max(min_gaps.get(right).map_or(0, |&gap| gap as usize));
        let end = right.saturating_sub(min_gap);
        let stairs = &stairs[..count_from_top(stairs.len(), |step| stairs[step] as usize >= end)];
        let left = *stairs.last()? as usize;
        let (arm, gap) = if cells.reversed {
            (cells.ahead(Cell { left, right }, usize::MAX), right - left - 1)
        } else {
            let (arm, left) = longest_forward(cells, stairs, right, end);
            (arm, right - left - arm)
        };
        (arm >= rule.min_arm).then_some((arm, gap))
    })
}

/// The longest earlier factor at each position and its leftmost start, for [`unpack`].
pub(crate) fn previous_factors(cells: &Cells, control: &Control) -> Result<Vec<AtomicU64>> {
    best_over_staircases(cells, &[], control, |right, stairs| {
        let extension =
            |step: usize, limit| cells.ahead(Cell { left: stairs[step] as usize, right }, limit);
        let top = stairs.len().checked_sub(1)?;
        let len = Some(extension(top, usize::MAX)).filter(|&len| len > 0)?;
        Some((len, stairs[count_from_top(top, |step| extension(step, len) == len)] as usize))
    })
}

/// A length, and the number that came with it. Both are 0 where nothing was offered.
#[inline]
pub(crate) fn unpack(best: u64) -> (usize, usize) {
    ((best >> 32) as usize, if best == 0 { 0 } else { !best as u32 as usize })
}

/// The arm and left start of the best forward pair whose left arm ends by `end`.
///
/// Going down the stairs the room before `end` grows and the extension shrinks,
/// so the best pair is on one side or the other of where they cross.
#[inline(always)]
fn longest_forward(cells: &Cells, stairs: &[u32], right: usize, end: usize) -> (usize, usize) {
    let room = |step: usize| end - stairs[step] as usize;
    let extension =
        |step: usize, limit| cells.ahead(Cell { left: stairs[step] as usize, right }, limit);
    let pair = |step: usize| (extension(step, room(step)), stairs[step] as usize);
    let top = stairs.len() - 1;
    let most = extension(top, usize::MAX);
    if most <= room(top) {
        return (most, stairs[top] as usize);
    }
    // No step below the first with room for `most` can do better. In a periodic word it is the best.
    let roomy = first_where(0..top, |step| room(step) < most).saturating_sub(1);
    let first = pair(roomy);
    if first.0 == most.min(room(roomy)) {
        return first;
    }
    let cramped = first_where(roomy + 1..top, |step| pair(step).0 == room(step));
    pair(cramped - 1).max((room(cramped), stairs[cramped] as usize))
}

/// The first of the steps up to `len` that pass `test`, which the higher ones do.
/// The search starts at the top, where the answer mostly is.
#[inline(always)]
fn count_from_top(len: usize, test: impl Fn(usize) -> bool) -> usize {
    let (mut high, mut leap) = (len, 1);
    while high >= leap && test(high - leap) {
        (high, leap) = (high - leap, 2 * leap);
    }
    first_where((high + 1).saturating_sub(leap)..high, test)
}

/// For each right position, the greatest length that `offer` makes of its two
/// staircases, with the least number that came with that length.
fn best_over_staircases(
    cells: &Cells,
    min_gaps: &[u32],
    control: &Control,
    offer: impl Fn(usize, &[u32]) -> Option<(usize, usize)> + Sync,
) -> Result<Vec<AtomicU64>> {
    let len = cells.len();
    if len == 0 {
        return Ok(Vec::new());
    }
    let sides = Sides::new(cells, 0..len, 0..len);
    sides.require(cells, 4 * sides.len() + 8 * len)?;
    let order = sides.sort(cells)?;
    let best = machine::zeroed_atomics(len)?;
    let walk = |backward: bool| {
        let suffix =
            |step: usize| order[if backward { order.len() - 1 - step } else { step }] as usize;
        let mut stairs: Vec<u32> = Vec::new();
        for step in 0..order.len() {
            if step % 4096 == 0 {
                control.check()?;
            }
            let soon = suffix((step + LEAD).min(order.len() - 1));
            if let Some(right) = sides.right_of(soon) {
                machine::prefetch(&best, right);
                machine::prefetch(min_gaps, right.min(min_gaps.len()));
            }
            cells.prefetch(sides.right_of(soon).or(sides.left_of(soon)).unwrap_or(0));

            let left = sides.left_of(suffix(step));
            while stairs.pop_if(|top| left.is_some_and(|left| *top as usize > left)).is_some() {}
            if let Some(right) = sides.right_of(suffix(step))
                && let Some((len, number)) = offer(right, &stairs)
            {
                best[right].fetch_max((len as u64) << 32 | u64::from(!(number as u32)), Relaxed);
            }
            stairs.extend(left.map(|left| left as u32));
        }
        Ok(())
    };
    match len > control.tuning.chunk / 16 {
        true => machine::for_each(vec![false, true], walk)?,
        false => [false, true].into_iter().try_for_each(walk)?,
    }
    Ok(best)
}
