//! The text turned on its side, so that one vector compares hundreds of cells.
//!
//! A range of positions is cut into equal parts, and each part becomes one bit
//! *lane* of the vectors. Row `r` of a tile holds letter `r` of every part. Moving
//! along the text is then moving to the next row, and nothing is ever shifted.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::text::{Cells, Plane};

/// A row of one plane: a bit for each lane.
pub(crate) type Bits<S> = <S as Simd>::u64s;

/// How a range of positions is dealt out to lanes.
#[derive(Clone, Copy)]
pub(crate) struct Lanes {
    pub start: usize,
    /// The positions in each lane.
    pub len: usize,
    pub count: usize,
}

impl Lanes {
    pub fn new<S: Simd>(range: &Range<usize>) -> Self {
        let len = range.len().div_ceil(64 * Bits::<S>::LEN);
        Self { start: range.start, len, count: range.len().div_ceil(len) }
    }

    /// The first position of a lane.
    #[inline(always)]
    pub fn origin(&self, lane: usize) -> usize {
        self.start + lane * self.len
    }
}

/// Which letters the rows of a tile hold, by their distance from each lane's origin.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    pub first: isize,
    pub count: usize,
    /// Each row holds the letters before those of the last.
    pub descending: bool,
}

impl Rows {
    /// All positions that these rows touch.
    fn positions(&self, lanes: &Lanes) -> Range<isize> {
        let least = if self.descending { self.first + 1 - self.count as isize } else { self.first };
        let last_origin = lanes.origin(lanes.count - 1) as isize;
        lanes.start as isize + least..last_origin + least + self.count as isize
    }
}

/// Rows of left letters and rows of right letters. A row is a vector for each plane.
pub(crate) struct Tiles<S: Simd> {
    pub sides: [Vec<Bits<S>>; 2],
    /// Whether each row ends with the plane of known letters.
    pub has_known: bool,
}

impl<S: Simd> Tiles<S> {
    pub fn new() -> Self {
        Self { sides: [Vec::new(), Vec::new()], has_known: false }
    }

    #[inline(never)]
    pub fn fill(&mut self, simd: S, cells: &Cells, lanes: &Lanes, rows: [Rows; 2]) {
        let is_clean = || rows.iter().all(|rows| cells.known.is_full(rows.positions(lanes)));
        self.has_known = super::compare::needs_known(cells, is_clean);
        let width = cells.planes.len() + usize::from(self.has_known);
        for (side, (tile, rows)) in self.sides.iter_mut().zip(rows).enumerate() {
            tile.resize(rows.count.next_multiple_of(64) * width, Bits::<S>::splat(simd, 0));
            let planes = cells.planes.iter().map(|pair| pair[side]).chain([cells.known]);
            for (index, plane) in planes.take(width).enumerate() {
                simd.vectorize(
                    #[inline(always)]
                    || fill_plane(simd, &mut tile[index..], width, plane, lanes, rows),
                );
            }
        }
    }
}

/// Writes one plane to every `width`-th vector of `tile`.
#[inline(always)]
fn fill_plane<S: Simd>(
    simd: S,
    tile: &mut [Bits<S>],
    width: usize,
    plane: Plane,
    lanes: &Lanes,
    rows: Rows,
) {
    for (block, tile) in tile.chunks_mut(64 * width).enumerate() {
        let block = 64 * block as isize;
        let first = if rows.descending { rows.first - block - 63 } else { rows.first + block };
        let mut square = [Bits::<S>::splat(simd, 0); 64];
        for lane in 0..lanes.count.min(64 * Bits::<S>::LEN) {
            square[lane % 64][lane / 64] =
                plane.from_anywhere(lanes.origin(lane).wrapping_add_signed(first));
        }
        transpose::<S>(&mut square);
        let flip = if rows.descending { 63 } else { 0 };
        for row in 0..64 {
            tile[row * width] = square[row ^ flip];
        }
    }
}

/// Transposes a 64 by 64 square of bits in each word of the vectors.
#[inline(always)]
pub(crate) fn transpose<S: Simd>(square: &mut [Bits<S>; 64]) {
    // Three rounds at a time, on eight rows that stay in registers.
    for first in 0..8 {
        let rows = std::array::from_fn(
            #[inline(always)]
            |row| square[first + 8 * row],
        );
        for (row, bits) in exchange::<S, 8>(rows).into_iter().enumerate() {
            square[first + 8 * row] = bits;
        }
    }
    for rows in square.as_chunks_mut().0 {
        *rows = exchange::<S, 1>(*rows);
    }
}

/// Swaps the blocks of 4, 2 and 1 `UNIT`s that lie across the diagonal.
#[inline(always)]
fn exchange<S: Simd, const UNIT: u32>(mut rows: [Bits<S>; 8]) -> [Bits<S>; 8] {
    for distance in [4, 2, 1] {
        let shift = UNIT * distance as u32;
        let low = u64::MAX / ((1 << shift) + 1);
        for upper in 0..8 {
            if upper & distance == 0 {
                let (a, b) = (rows[upper], rows[upper + distance]);
                rows[upper] = (a & low) | ((b << shift) & !low);
                rows[upper + distance] = ((a >> shift) & low) | (b & !low);
            }
        }
    }
    rows
}
