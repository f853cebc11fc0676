//! Painting stretches onto positions (Lemma 4, and Theorems 9 and 10).
//!
//! A stretch offers an arm at each position of an interval. The arm either falls
//! by one at each step, as its end stays put, or stays level, where the least gap
//! cuts a forward stretch short. Theorem 10 leaves the level part out.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use super::Values;
use crate::{
    Ratio, Result,
    machine::{self, Control},
    rule::Rule,
    stretch::{Search, Stretch},
};

/// Longer strokes are first trimmed to where they are on top.
const SHORT: usize = 256;

/// An offer over the positions `start..end`.
#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    pub start: u32,
    pub end: u32,
    /// The arm of a level stroke, and the end of the arm of a falling one.
    pub top: u32,
    /// The gap at `start`.
    pub gap: u32,
}

#[derive(Default)]
pub(crate) struct Strokes {
    pub level: Vec<Stroke>,
    pub falling: Vec<Stroke>,
}

impl Strokes {
    fn add(&mut self, rule: &Rule, stretch: &Stretch) {
        let Stretch { right, len, .. } = *stretch;
        let (offset, top) = (right - stretch.left, right + len);
        if rule.kind.is_reversed() {
            // Each step outward takes one letter from the arm and gives two to the gap.
            let gap = offset - 1;
            let mut steps = (len as usize - rule.min_arm).min((rule.max_gap - gap as usize) / 2);
            if let Some(Ratio { numerator, denominator }) = rule.alpha {
                let (above, below) = (u128::from(numerator), u128::from(denominator));
                let spare = above * u128::from(len) - below * u128::from(len + gap);
                steps = steps.min((spare / (above + below)) as usize);
            }
            self.falling.push(Stroke { start: right, end: right + steps as u32 + 1, top, gap });
            return;
        }
        let cap = offset - rule.min_gap as u32;
        let (start, end) = (top - len.min(cap), top - (rule.least_arm(offset as usize) - 1) as u32);
        self.falling.push(Stroke { start, end, top, gap: offset - (top - start) });
        if start > right {
            self.level.push(Stroke {
                start: right,
                end: start,
                top: cap,
                gap: rule.min_gap as u32,
            });
        }
    }
}

/// Strokes of bounded length, sorted by start.
#[derive(Default)]
pub(crate) struct Canvas {
    strokes: Strokes,
    /// How much the gap of a falling stroke grows at each step.
    slope: u32,
}

impl Canvas {
    /// The stretches of `searches`, or `None` if one of them finds more than `most`.
    pub fn of_searches(
        searches: &[Search],
        most: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let mut lists = Vec::new();
        for search in searches {
            let strokes = search.digest(most, |rule, found| {
                let mut strokes = Strokes::default();
                found.iter().for_each(|stretch| strokes.add(rule, stretch));
                strokes
            })?;
            let Some(strokes) = strokes else { return Ok(None) };
            lists.extend(strokes);
        }
        let slope = if searches.iter().any(Search::is_reversed) { 2 } else { 1 };
        Self::new(lists, slope, control).map(Some)
    }

    pub fn new(lists: Vec<Strokes>, slope: u32, control: &Control) -> Result<Self> {
        let short = control.tuning.scaled(SHORT, 2) as u32;
        let (level, falling) = lists.into_iter().map(|list| (list.level, list.falling)).unzip();
        let strokes =
            Strokes { level: arrange(level, 0, short)?, falling: arrange(falling, slope, short)? };
        Ok(Self { strokes, slope })
    }

    /// Raises `values`, those of `range`, to the best offer at each position. Of
    /// equal arms, the one with the smaller gap wins.
    pub fn paint(&self, range: Range<usize>, values: &mut Values) {
        paint(&self.strokes.level, 0, 0, &range, values);
        paint(&self.strokes.falling, 1, self.slope, &range, values);
    }
}

#[inline(always)]
fn paint(strokes: &[Stroke], fall: u32, slope: u32, range: &Range<usize>, values: &mut Values) {
    let first = strokes.partition_point(|stroke| stroke.start as usize + SHORT <= range.start);
    for stroke in strokes[first..].iter().take_while(|stroke| (stroke.start as usize) < range.end) {
        let positions = stroke.start.max(range.start as u32)..stroke.end.min(range.end as u32);
        let at = positions.start as usize - range.start;
        let arms = values.arms[at..][..positions.len()].iter_mut().zip(positions);
        if values.gaps.is_empty() {
            arms.for_each(|(arm, position)| *arm = (stroke.top - fall * position).max(*arm));
            continue;
        }
        for ((arm, position), gap) in arms.zip(&mut values.gaps[at..]) {
            let offer = (
                stroke.top - fall * position,
                Reverse(stroke.gap + slope * (position - stroke.start)),
            );
            (*arm, Reverse(*gap)) = offer.max((*arm, Reverse(*gap)));
        }
    }
}

/// One sorted list that paints as `lists` do, with no stroke longer than `short`.
fn arrange(lists: Vec<Vec<Stroke>>, slope: u32, short: u32) -> Result<Vec<Stroke>> {
    let (mut strokes, mut long) = (Vec::new(), Vec::new());
    machine::grow(&mut strokes, lists.iter().map(Vec::len).sum())?;
    for stroke in lists.into_iter().flatten() {
        if stroke.end - stroke.start > short { &mut long } else { &mut strokes }.push(stroke);
    }
    machine::sort_in_place(&mut long, |stroke| stroke.start);
    // Sweep the long strokes, and keep the pieces of whichever is on top.
    let mut long = long.into_iter().peekable();
    let mut open = BinaryHeap::new();
    let (mut at, mut kept) = (0, 0);
    loop {
        while let Some(stroke) = long.next_if(|stroke| stroke.start <= at) {
            let gap_at_zero = i64::from(stroke.gap) - i64::from(slope) * i64::from(stroke.start);
            open.push((stroke.top, Reverse(gap_at_zero), stroke.end));
        }
        // Strokes that end beneath others are cleared away now and then.
        if open.len() > 2 * kept + short as usize {
            open.retain(|&(.., end)| end > at);
            kept = open.len();
        }
        while open.peek().is_some_and(|&(.., end)| end <= at) {
            open.pop();
        }
        let next = long.peek().map(|stroke| stroke.start);
        at = match (open.peek(), next) {
            (Some(&(top, Reverse(gap_at_zero), end)), _) => {
                let end = end.min(next.unwrap_or(end)).min(at.saturating_add(short));
                let gap = (gap_at_zero + i64::from(slope) * i64::from(at)) as u32;
                strokes.push(Stroke { start: at, end, top, gap });
                end
            }
            (None, Some(next)) => next,
            (None, None) => break,
        };
    }
    machine::sort_by_key(&mut strokes, |stroke| stroke.start);
    Ok(strokes)
}
