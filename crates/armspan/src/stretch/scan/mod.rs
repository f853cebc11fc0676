//! The scan: every line of a narrow band, in hundreds of places at once.

mod pass;

use std::ops::Range;

use fearless_simd::prelude::*;

use super::{Outcome, Verifier, verify::Proposals};
use crate::text::strip::{Compare, Strip, with_compare};
use crate::text::tile::{Lanes, Rows, Tiles};
use crate::{
    machine::{pieces, vectorized},
    text::{Cell, Cells},
};
pub(super) use pass::Pass;
use pass::{Mark, Marks};

/// The most offsets that one pair of tiles serves.
pub(crate) const TILE_OFFSETS: usize = 2048;
/// The strips that are passed before their marks are visited.
const STRIPS: usize = 8;

/// Visits the stretches of the verifier's band whose lines start in `range`.
pub(super) fn run(verifier: &mut Verifier, range: Range<usize>) -> Outcome {
    vectorized!(verifier.control.tuning.level, simd => run_with(simd, verifier, range))
}

fn run_with<S: Simd>(simd: S, verifier: &mut Verifier, range: Range<usize>) -> Outcome {
    let cells = verifier.cells;
    let lanes = Lanes::new::<S>(&range);
    let lines = verifier.band.lines.clone();
    let room = (cells.len() - range.start) * if cells.reversed { 2 } else { 1 };
    let (mut tiles, mut strips, mut marks) = (Tiles::new(simd), Vec::new(), Marks::new());
    let mut proposals = Proposals::default();
    let width = verifier.control.tuning.scaled(TILE_OFFSETS, 7);
    for offsets in pieces(lines.start..lines.end.min(room), width) {
        let layout = Layout { verifier, lanes: &lanes, offsets };
        let rows = layout.rows();
        strips.clear();
        if cells.reversed {
            layout.reversed(&mut strips)
        } else {
            layout.forward(&mut strips)
        }
        tiles.fill(simd, cells, &lanes, rows, verifier.band.parts.is_none());
        for strips in strips.chunks(STRIPS) {
            with_compare!(simd, cells, tiles, compare => for (index, strip) in strips.iter().enumerate() {
                strip.pass(simd, compare, &tiles, index, &mut marks);
            });
            simd.vectorize(
                #[inline(always)]
                || {
                    for mark in marks.take() {
                        let strip = &strips[mark.strip as usize];
                        strip.propose(cells, &lanes, range.end, mark, &mut proposals);
                        if proposals.is_full() {
                            verifier.visit_all(&mut proposals);
                        }
                    }
                    verifier.visit_all(&mut proposals);
                },
            );
            verifier.settle()?;
        }
    }
    Ok(())
}

/// Where the strips of some offsets lie in their tiles.
struct Layout<'a> {
    verifier: &'a Verifier<'a>,
    lanes: &'a Lanes,
    offsets: Range<usize>,
}

impl Layout<'_> {
    fn pass(&self, offset: usize) -> Pass {
        let Verifier { band, rule, cells, .. } = self.verifier;
        let arm = if cells.reversed { band.arm } else { rule.least_arm(offset) };
        Pass::new(arm / band.parts.unwrap_or(1), band, rule.mismatches)
    }

    /// The rows of the left and right tiles. Both run the way lines do, and begin
    /// one cell before the first that is sought.
    fn rows(&self) -> [Rows; 2] {
        let Range { start, end } = self.offsets;
        let len =
            self.lanes.len + self.pass(start).overhang().max(self.pass(end - 1).overhang()) + 2;
        let right = |count| Rows { first: start as isize - 1, count, descending: false };
        if self.verifier.cells.reversed {
            let count = len + (end - start) / 2;
            [Rows { first: self.lanes.len as isize, count, descending: true }, right(count + 1)]
        } else {
            [Rows { first: -1, count: len, descending: false }, right(len + end - start)]
        }
    }

    fn slabs(&self, pass: Pass, starts: usize) -> Vec<Range<usize>> {
        pieces(0..starts, self.verifier.control.tuning.scaled(pass.slab().min(starts), 2))
    }

    /// Each row of the lanes is the inner end of two lines, one of each parity.
    fn reversed(&self, strips: &mut Vec<Place>) {
        let Self { lanes, ref offsets, .. } = *self;
        let pass = self.pass(offsets.start);
        for Range { start: steps, end } in self.slabs(pass, offsets.len().div_ceil(2)) {
            for row in 0..lanes.len {
                strips.push(Place {
                    pass,
                    counts: [end - steps, end.min(offsets.len() / 2) - steps],
                    rows: [lanes.len - 1 - row + steps, row + steps],
                    first: Cell {
                        left: row.wrapping_sub(steps),
                        right: row + offsets.start + steps,
                    },
                    row,
                    begin_lines: [0, 1].map(|line| {
                        offsets.start + line + 2 * steps < self.verifier.rule.min_gap + 3
                    }),
                });
            }
        }
    }

    /// Each offset is one line, which runs down the lanes.
    fn forward(&self, strips: &mut Vec<Place>) {
        let lines: Vec<_> =
            self.offsets.clone().step_by(2).map(|offset| (offset, self.pass(offset))).collect();
        for lines in lines.chunk_by(|a, b| a.1.slab() == b.1.slab()) {
            for Range { start: row, end } in self.slabs(lines[0].1, self.lanes.len) {
                strips.extend(lines.iter().map(|&(offset, pass)| Place {
                    pass,
                    counts: [end - row, if offset + 1 < self.offsets.end { end - row } else { 0 }],
                    rows: [row, row + offset - self.offsets.start],
                    first: Cell { left: row, right: row + offset },
                    row,
                    begin_lines: [false; 2],
                }));
            }
        }
    }
}

/// A strip, and how to pass along it.
struct Place {
    pass: Pass,
    /// The cells at which starts are sought, on each line. The second has no more than the first.
    counts: [usize; 2],
    /// Where the strip begins in the left and right tiles.
    rows: [usize; 2],
    /// The first of those cells on the first line, from the origin of a lane.
    first: Cell,
    /// The strip belongs to the task that has this row of the lane.
    row: usize,
    /// Whether the least gap leaves a line no cell before the first.
    begin_lines: [bool; 2],
}

impl Place {
    #[inline(always)]
    fn pass<S: Simd, C: Compare>(
        &self,
        simd: S,
        compare: C,
        tiles: &Tiles<S>,
        index: usize,
        marks: &mut Marks<S>,
    ) {
        let (strip, count) =
            (Strip::new(compare, &tiles.sides, self.rows[0], self.rows[1]), self.counts[0]);
        marks.add(
            simd,
            index,
            count + 1,
            #[inline(always)]
            |pen| {
                let mut before = strip.differ(0);
                for (before, begins) in before.iter_mut().zip(self.begin_lines) {
                    *before |= u64::from(begins).wrapping_neg();
                }
                let doubtful = &tiles.doubtful;
                match self.pass {
                    // The default arm is worth a copy without the tests of the length.
                    Pass::Windows { len: 10 } => {
                        pass::windows(simd, strip, before, doubtful, (count, 10), pen)
                    }
                    Pass::Windows { len } => {
                        pass::windows(simd, strip, before, doubtful, (count, len), pen)
                    }
                    Pass::Blocks { len, stride } => {
                        pass::blocks(strip, before, doubtful, (count, len, stride), pen)
                    }
                    Pass::Counting { len, most } => {
                        pass::counting(simd, strip, before, count, (len, most), pen)
                    }
                }
            },
        );
    }

    /// Proposes the marked cell in each of its lanes. The last lane may run past `end`.
    #[inline(always)]
    fn propose<S: Simd>(
        &self,
        cells: &Cells,
        lanes: &Lanes,
        end: usize,
        mark: &Mark<S>,
        proposals: &mut Proposals,
    ) {
        let (steps, counts) = (mark.steps as usize, self.counts);
        let Cell { left, right } = cells.step(self.first, steps as isize);
        let behind = self.pass.behind(steps);
        let [first, second] = mark.lanes;
        let words = first.simd_ne(0).to_bitmask() | second.simd_ne(0).to_bitmask() << 8;
        for (line, word) in set_bits(words).map(|word| (word / 8 % 2, word % 8)) {
            for origin in set_bits(mark.lanes[line][word]).map(|bit| lanes.origin(64 * word + bit))
            {
                if origin + self.row < end {
                    let cell =
                        Cell { left: origin.wrapping_add(left), right: origin + right + line };
                    // A run that starts past the line's count is another strip's.
                    proposals.push(cell, (steps + 1).saturating_sub(counts[line])..behind);
                }
            }
        }
    }
}

/// The indices of the set bits of a word.
#[inline(always)]
pub(super) fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
