//! The scan: every line of a narrow band, in hundreds of places at once.

pub(crate) mod compare;
mod pass;
pub(crate) mod tile;

use std::ops::Range;

use fearless_simd::{dispatch, prelude::*};

use super::{Outcome, Verifier};
use crate::{machine::pieces, text::Cell};
use compare::{Compare, Strip, with_compare};
use pass::Mark;
pub(super) use pass::Pass;
use tile::{Bits, Lanes, Rows, Tiles};

/// The most offsets that one pair of tiles serves.
pub(crate) const TILE_OFFSETS: usize = 1024;

/// Visits the stretches of the verifier's band whose lines start in `range`.
pub(super) fn run(verifier: &mut Verifier, range: Range<usize>) -> Outcome {
    dispatch!(verifier.control.tuning.level, simd => run_with(simd, verifier, range))
}

fn run_with<S: Simd>(simd: S, verifier: &mut Verifier, range: Range<usize>) -> Outcome {
    let cells = verifier.cells;
    let lanes = Lanes::new::<S>(&range);
    let width = verifier.control.tuning.scaled(TILE_OFFSETS, 7);
    let mut tiles = Tiles::new();
    let lines = verifier.band.lines.clone();
    let lines = lines.start..lines.end.min(cells.len() - range.start);
    let mut scan = Scan { simd, verifier, lanes, end: range.end, marks: Vec::new() };
    for offsets in pieces(lines, width) {
        let overhang = [offsets.start, offsets.end - 1].map(|offset| scan.pass(offset).overhang());
        let rows = lanes.len + overhang[0].max(overhang[1]) + 2;
        let (first, count) = (offsets.start as isize - 1, rows + offsets.len());
        if cells.reversed {
            let count = rows + offsets.len() / 2;
            let left = Rows { first: lanes.len as isize, count, descending: true };
            tiles.fill(simd, cells, &lanes, [left, Rows { first, count, descending: false }]);
            with_compare!(simd, cells, tiles, compare => scan.reversed(compare, &tiles, offsets))?;
        } else {
            let left = Rows { first: -1, count: rows, descending: false };
            tiles.fill(simd, cells, &lanes, [left, Rows { first, count, descending: false }]);
            with_compare!(simd, cells, tiles, compare => scan.forward(compare, &tiles, offsets))?;
        }
    }
    Ok(())
}

/// Where a strip starts: its left letter's row in the lanes, and its offset.
#[derive(Clone, Copy)]
struct Start {
    row: usize,
    offset: usize,
    /// Steps along the line from that cell.
    steps: usize,
}

struct Scan<'a, 'v, S: Simd> {
    simd: S,
    verifier: &'a mut Verifier<'v>,
    lanes: Lanes,
    /// The last lane may run past the task's range, which ends here.
    end: usize,
    marks: Vec<(Start, Mark<S>)>,
}

impl<S: Simd> Scan<'_, '_, S> {
    fn pass(&self, offset: usize) -> Pass {
        let Verifier { band, rule, cells, .. } = &*self.verifier;
        let arm = if cells.reversed { band.arm } else { rule.least_arm(offset) };
        Pass::new(arm / band.parts.unwrap_or(1), band, rule.mismatches)
    }

    fn slabs(&self, pass: Pass, starts: usize) -> Vec<Range<usize>> {
        pieces(0..starts, self.verifier.control.tuning.scaled(pass.slab().min(starts), 2))
    }

    /// Each row of the lanes is the inner end of two lines, one of each parity.
    #[inline(always)]
    fn reversed<C: Compare>(
        &mut self,
        compare: C,
        tiles: &Tiles<S>,
        offsets: Range<usize>,
    ) -> Outcome {
        let pass = self.pass(offsets.start);
        for slab in self.slabs(pass, offsets.len().div_ceil(2)) {
            for row in 0..self.lanes.len {
                for parity in 0..2 {
                    let (offset, steps) = (offsets.start + parity, slab.start);
                    let count = slab.end.min((offsets.len() + 1 - parity) / 2) - steps;
                    let (left, right) = (self.lanes.len - 1 - row + steps, row + parity + steps);
                    let strip = Strip::new(compare, &tiles.sides, left, right);
                    let is_first = offset + 2 * steps < self.verifier.rule.min_gap + 3;
                    self.strip(pass, strip, is_first, count, Start { row, offset, steps });
                }
                self.follow(64)?;
            }
        }
        self.follow(0)
    }

    /// Each offset is one line, which runs down the lanes.
    #[inline(always)]
    fn forward<C: Compare>(
        &mut self,
        compare: C,
        tiles: &Tiles<S>,
        offsets: Range<usize>,
    ) -> Outcome {
        let lines: Vec<_> = offsets.clone().map(|offset| (offset, self.pass(offset))).collect();
        for lines in lines.chunk_by(|a, b| a.1.slab() == b.1.slab()) {
            for slab in self.slabs(lines[0].1, self.lanes.len) {
                for &(offset, pass) in lines {
                    let row = slab.start;
                    let strip =
                        Strip::new(compare, &tiles.sides, row, row + offset - offsets.start);
                    self.strip(pass, strip, false, slab.len(), Start { row, offset, steps: 0 });
                    self.follow(64)?;
                }
            }
        }
        self.follow(0)
    }

    /// Seeks `count` starts in a strip. `is_first` says that its lines begin there.
    #[inline(always)]
    fn strip<C: Compare>(
        &mut self,
        pass: Pass,
        strip: Strip<S, C>,
        is_first: bool,
        count: usize,
        start: Start,
    ) {
        let (simd, marks) = (self.simd, &mut self.marks);
        let before = if is_first { Bits::<S>::splat(simd, !0) } else { strip.differ(0) };
        macro_rules! mark {
            () => {
                #[inline(always)]
                |mark: Mark<S>| {
                    if mark.lanes.simd_eq(0).any_false() {
                        marks.push((start, mark));
                    }
                }
            };
        }
        match pass {
            // The default arm is worth a copy without the tests of the length.
            Pass::Windows { len: 10 } => pass::windows(simd, strip, before, count, 10, mark!()),
            Pass::Windows { len } => pass::windows(simd, strip, before, count, len, mark!()),
            Pass::Blocks { len, stride } => pass::blocks(strip, count, len, stride, mark!()),
            Pass::Counting { len, most } => {
                pass::counting(simd, strip, before, count, (len, most), mark!())
            }
        }
    }

    /// Visits the marked cells, once more than `waiting` marks have gathered.
    #[inline(always)]
    fn follow(&mut self, waiting: usize) -> Outcome {
        if self.marks.len() <= waiting && waiting > 0 {
            return Ok(());
        }
        self.visit_marks()
    }

    #[inline(never)]
    fn visit_marks(&mut self) -> Outcome {
        let Self { simd, verifier, lanes, end, marks } = self;
        simd.vectorize(
            #[inline(always)]
            || {
                for (start, mark) in marks.drain(..) {
                    for word in set_bits(mark.lanes.simd_ne(0).to_bitmask()) {
                        for bit in set_bits(mark.lanes[word]) {
                            let left = lanes.origin(64 * word + bit) + start.row;
                            if left < *end {
                                let cell = Cell { left, right: left + start.offset };
                                let cell =
                                    verifier.cells.step(cell, (start.steps + mark.steps) as isize);
                                verifier.visit(cell, mark.skip, mark.reach);
                            }
                        }
                    }
                }
            },
        );
        verifier.settle()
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
