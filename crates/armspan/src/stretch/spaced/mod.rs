//! Spaced seeds: a lossless filter for stretches with mismatches, at any distance.
//!
//! Every line is cut into *blocks* of `block` cells. The first cells of a stretch with K mismatches
//! hold K + s whole blocks, so at least s of those are *intact*. The places of the first s intact
//! ones, counted from the first of them, are a *shape*.
//!
//! ```text
//! stretch   ==x=|=====|=x===|==x==|=====|====      K = 3, s = 2
//! shape          ^^^^^             ^^^^^           blocks 0 and 3
//!
//! for each shape:
//!     enter the left positions of the task by the letters under the shape
//!     look up each right position in the window; each pair that meets is a candidate
//! for each candidate: find the stretches whose first intact block it is, and their streaks
//! visit each of those streaks once
//! ```
//!
//! A line's blocks start where its left position is a multiple of one of the `steps`, and its right
//! position one of the other. These are coprime and their product is `block`, so that happens once in
//! every `block` cells, and each side has only some of its positions entered or looked up.
//!
//! It visits the streak to which a stretch [belongs](super::mismatch), as any other engine would, and
//! only leaves out streaks that lead to no hit. So a task can fall back on those engines.

mod candidate;
mod codes;
mod table;

use std::ops::Range;

use fearless_simd::Simd;

use super::verify::{Outcome, Verifier};
use crate::{
    machine::{Count, vectorized},
    text::Cell,
};
use candidate::Checker;
use codes::Codes;
use table::Table;

pub(super) use table::BATCH;

const LONGEST_BLOCK: usize = 32;
const MOST_SHAPES: usize = 512;

#[derive(Clone, Copy)]
pub(super) struct Spaced {
    pub block: usize,
    /// The blocks of a shape.
    pub intact: usize,
    /// Of the left side and the right side.
    pub steps: [usize; 2],
    pub shapes: usize,
}

impl Spaced {
    /// All that miss no stretch of `arm` cells.
    pub fn all(arm: usize, mismatches: usize) -> Vec<Self> {
        let mut all = Vec::new();
        for block in 1..=LONGEST_BLOCK.min(arm) {
            let is_coprime = |a: usize, b| (2..=a).all(|d| !a.is_multiple_of(d) || b % d != 0);
            let steps = (1..=block).map(|left| [left, block / left]);
            let steps = steps.filter(|&[a, b]| a * b == block && is_coprime(a, b));
            let mut shapes = 1;
            for intact in 1..=((arm + 1 - block) / block).saturating_sub(mismatches) {
                all.extend(steps.clone().map(|steps| Self { block, intact, steps, shapes }));
                shapes = shapes * (mismatches + intact) / intact;
                if shapes > MOST_SHAPES {
                    break;
                }
            }
        }
        all
    }

    /// Each starts with block 0, and passes over at most `mismatches` blocks.
    fn shapes(&self, mismatches: usize) -> Vec<Vec<usize>> {
        let longer = |shapes: Vec<Vec<usize>>, len: usize| {
            let next = |shape: Vec<usize>| {
                (shape[len - 1] + 1..=len + mismatches)
                    .map(move |next| [&shape[..], &[next]].concat())
            };
            shapes.into_iter().flat_map(next).collect()
        };
        (1..self.intact).fold(vec![vec![0]], longer)
    }

    /// Visits the streaks that start in `range` and have a stretch of the verifier's band.
    pub fn propose(&self, verifier: &mut Verifier, range: Range<usize>) -> Outcome {
        let Verifier { cells, control, rule, band, .. } = *verifier;
        // A stretch's first intact block and its streak both lie within its least arm.
        let reach = rule.least_arm(band.offsets.end - 1);
        let lefts = range.start.saturating_sub(reach)..cells.len().min(range.end + reach);
        let deeper = if cells.reversed { 2 * (rule.mismatches + 1) * self.block } else { 0 };
        let window = band.offsets.start..band.offsets.end + deeper;
        let rights = lefts.start + window.start..cells.len().min(lefts.end + window.end);
        if rights.is_empty() {
            return Ok(());
        }
        let margin = (rule.mismatches + self.intact) * self.block;
        let level = control.tuning.level;
        let codes = |side, range| {
            Codes::new(cells, side, range, [self.block, self.steps[side], margin], level)
        };
        let (left, right) = (codes(0, lefts)?, codes(1, rights)?);
        // A reversed line begins at the minimum gap, and no block before that counts.
        let beginnings = if cells.reversed { rule.min_gap + 1 + 2 * self.block } else { 0 };
        let mut table = Table::new(&left, &right, window, beginnings, level)?;

        let mut checker = Checker::new(self.block, range.clone());
        let shapes = self.shapes(rule.mismatches);
        debug_assert_eq!(shapes.len(), self.shapes);
        control.count(Count::SpacedEntries, shapes.len() * left.own.len());
        control.count(Count::SpacedLookups, shapes.len() * right.own.len());
        for shape in &shapes {
            table.join(shape, |candidates, steps| {
                vectorized!(level, _simd => checker.check(verifier, shape, candidates))?;
                control.count(Count::Candidates, candidates.len());
                verifier.charge(candidates.len() / 2 + steps / 8)
            })?;
        }
        verifier.own(range);
        checker.into_streaks().into_iter().try_for_each(|[left, right]| {
            verifier.visit_surely(Cell { left: left as usize, right: right as usize })
        })
    }
}
