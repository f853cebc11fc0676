//! The prefilter's kernel for a band that is many vectors wide, which goes row by row.
//!
//! This is the striped layout of Farrar (2007). Each lane takes one *segment* of the band, so that
//! all lanes share a left letter, and its substitution scores are one load from a *profile*. That
//! takes half the instructions of comparing letters. Farrar's second pass, which carries scores
//! from lane to lane, is left out. A lane starts from the cap instead, a little before its segment.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::scores::{ByteScores, ZERO};
use crate::{
    align::{
        lanes::{ArmLetters, ArmSide},
        matrix::{Direction, Matrix, TileId},
    },
    machine::{Count, Engine, align_stack, set_bits},
    model::Result,
};

/// The `x` in a group, whose scores stay in registers. More would not fit 16 of them.
const ROWS: usize = 6;
/// The steps after which the scores are tested against the threshold.
const PIECE: usize = 48;
/// The profiles of a wider band outgrow the cache, and so do those of more letters.
const MAX_WIDTH: usize = 1 << 15;
const MAX_PLANES: usize = 4;
/// A segment shorter than so many overlaps does not pay for them and for the profiles.
const MIN_OVERLAPS: usize = 8;

/// How a band is cut for the lanes.
#[derive(Clone, Copy)]
pub(super) struct Segments {
    len: usize,
    /// The steps before a segment, in which indels wear the cap down to 0.
    overlap: usize,
}

impl Segments {
    /// `None` where the other kernel is faster.
    pub fn new(matrix: &Matrix, scores: ByteScores, lanes: usize) -> Option<Self> {
        let width = (matrix.distances.end - matrix.distances.start).max(0) as usize;
        let overlap = ROWS + scores.indels_to_zero()?;
        let len = (width + ROWS - 1).div_ceil(lanes);
        let is_suited = width <= MAX_WIDTH
            && matrix.cells.planes.len() <= MAX_PLANES
            && matrix.direction != Direction::Inward
            && matrix.control.tuning.engine != Some(Engine::Scan);
        (is_suited && len >= MIN_OVERLAPS * overlap).then_some(Self { len, overlap })
    }

    /// Whether these `x` have most of the band within the text. This kernel takes all of it anyway.
    pub fn are_full(matrix: &Matrix, xs: &Range<i64>) -> bool {
        let width = matrix.distances.end - matrix.distances.start;
        let usable = [xs.start, xs.end - 1].map(|x| matrix.anti_diagonals(x..x + 1));
        usable.iter().all(|ts| 4 * (ts.end - ts.start) >= 3 * width)
    }

    /// The lowest `y` of the band for the group that starts at `x`.
    fn first_y(matrix: &Matrix, x: i64) -> i64 {
        match matrix.direction {
            Direction::Forward => x + matrix.distances.start,
            _ => matrix.left(x + ROWS as i64 - 1) + matrix.distances.start,
        }
    }

    /// The candidates among the cells with an `x` in `own`.
    #[inline(always)]
    pub fn scan<S: Simd>(
        self,
        simd: S,
        matrix: &Matrix,
        scores: ByteScores,
        own: Range<i64>,
        warm_up: i64,
    ) -> Result<Vec<TileId>> {
        align_stack();
        let (Self { len, overlap }, lanes) = (self, S::i8s::LEN);
        let groups = ((own.end + warm_up - own.start) as usize).div_ceil(ROWS);
        let last_x = own.start + (ROWS * (groups - 1)) as i64;
        matrix.control.count(Count::PrefilteredCells, groups * ROWS * (len + overlap) * lanes);

        // In each of the lists below, lane `l` of the vector `j` has the `y` of `base + j + l * len`.
        let base = Self::first_y(matrix, own.start).min(Self::first_y(matrix, last_x));
        let vectors = ROWS * groups + len + overlap;
        let mut lefts = vec![0i8; (ROWS * groups).next_multiple_of(64)];
        let (first, is_backward) = (matrix.left(own.start), matrix.direction == Direction::Outward);
        ArmLetters { side: ArmSide::Left, first, is_backward }.decode(
            simd,
            matrix.cells,
            &mut lefts,
        );
        let rights = striped(simd, matrix, base, len, vectors);
        // The code of an unknown letter is -1.
        let slot = |code: i8| (code + 1) as usize;
        let mut profiles = [const { Vec::new() }; (1 << MAX_PLANES) + 1];
        let (substitution, relation) = (scores.substitution(simd), matrix.cells.relation);
        for &code in &lefts {
            let (profile, left) = (&mut profiles[slot(code)], S::i8s::splat(simd, code));
            if profile.is_empty() {
                profile.clone_from(&rights);
                for right in profile {
                    *right = substitution.of(simd, relation, left, *right);
                }
            }
        }

        let cap = S::i8s::splat(simd, i8::MAX);
        let (mut row, mut flags) = (vec![cap; vectors], TileFlags::new(matrix, own.clone()));
        let mut previous_start = None;
        for group in (0..groups).rev() {
            matrix.control.check()?;
            let x = own.start + (ROWS * group) as i64;
            let start = (Self::first_y(matrix, x) - base) as usize;
            // What lies outside a lane's segment has been computed by the lane next to it.
            if let Some(previous) = previous_start.replace(start) {
                for j in previous + len..start + len + overlap {
                    row[j] = row[j - len].shift_elements_left::<1>(ZERO);
                }
                for j in start..previous {
                    row[j] = row[j + len].shift_elements_right::<1>(ZERO);
                }
            }
            let mut kernel = RowKernel::<S> {
                profiles: std::array::from_fn(|at| &profiles[slot(lefts[ROWS * group + at])][..]),
                previous: [cap; ROWS],
                diagonal: cap,
                indel: S::i8s::splat(simd, scores.indel),
            };
            kernel.advance(simd, &mut row, start + len..start + len + overlap);
            for first in (start..start + len).step_by(PIECE).rev() {
                let end = (first + PIECE).min(start + len);
                let best = if first > start || matrix.cells.reversed {
                    kernel.advance(simd, &mut row, first..end)
                } else {
                    kernel.advance_to_min_distance(simd, &mut row, first..end)
                };
                let flagged = best.simd_ge(scores.threshold).to_bitmask();
                if flagged != 0 {
                    flags.add(x, base + first as i64..base + end as i64, flagged, len);
                }
            }
        }
        Ok(flags.into_tiles())
    }
}

/// So many vectors of right letters, with `base + j + l * len` in lane `l` of the vector `j`.
#[inline(always)]
fn striped<S: Simd>(simd: S, matrix: &Matrix, base: i64, len: usize, count: usize) -> Vec<S::i8s> {
    let lanes = S::i8s::LEN;
    let mut codes = vec![0; (count + lanes * len).next_multiple_of(64)];
    let letters = ArmLetters { side: ArmSide::Right, first: base, is_backward: false };
    letters.decode(simd, matrix.cells, &mut codes);
    let mut vectors = vec![S::i8s::splat(simd, 0); count];
    for j in 0..len {
        for lane in 0..lanes {
            vectors[j][lane] = codes[j + lane * len];
        }
    }
    for j in len..count {
        vectors[j] = vectors[j - len].shift_elements_left::<1>(codes[j + (lanes - 1) * len]);
    }
    vectors
}

/// A group of rows between two steps, each of which goes to the next lower `y`.
struct RowKernel<'a, S: Simd> {
    profiles: [&'a [S::i8s]; ROWS],
    /// B(x, y+1) for each `x` of the group.
    previous: [S::i8s; ROWS],
    /// The same for the `x` after the group.
    diagonal: S::i8s,
    indel: S::i8s,
}

impl<S: Simd> RowKernel<'_, S> {
    /// Takes these steps from the last to the first, and returns the highest B of each lane. `row`
    /// has the scores of the `x` after the group, and gets those of its first.
    #[inline(always)]
    fn advance(&mut self, simd: S, row: &mut [S::i8s], steps: Range<usize>) -> S::i8s {
        let mut profiles = self.profiles;
        for profile in &mut profiles {
            *profile = &profile[steps.clone()];
        }
        let (row, mut best) = (&mut row[steps], S::i8s::splat(simd, ZERO));
        // Local copies stay in registers.
        let Self { mut previous, mut diagonal, indel, .. } = *self;
        for j in (0..row.len()).rev() {
            let mut score = row[j];
            let mut before = std::mem::replace(&mut diagonal, score);
            for at in (0..ROWS).rev() {
                let neighbours = score.max(previous[at]);
                // The neighbours of every other row are all the rows.
                if at % 2 == 0 {
                    best = best.max(neighbours);
                }
                score =
                    before.saturating_add(profiles[at][j]).max(neighbours.saturating_sub(indel));
                before = std::mem::replace(&mut previous[at], score);
            }
            row[j] = score;
        }
        (self.previous, self.diagonal) = (previous, diagonal);
        for at in (0..ROWS).step_by(2) {
            best = best.max(previous[at]);
        }
        best
    }

    /// The same for the last steps of a forward kind, in which the first lane gets below the minimum
    /// distance. The main diagonal matches throughout, so it must be kept out.
    #[inline(always)]
    fn advance_to_min_distance(
        &mut self,
        simd: S,
        row: &mut [S::i8s],
        steps: Range<usize>,
    ) -> S::i8s {
        let caps = S::i8s::splat(simd, i8::MAX).shift_elements_right::<1>(ZERO);
        let mut best = self.advance(simd, row, steps.start + ROWS - 1..steps.end);
        for left in (0..ROWS - 1).rev() {
            best = best.max(self.advance(simd, row, steps.start + left..steps.start + left + 1));
            for (at, score) in self.previous.iter_mut().enumerate() {
                *score = if at > left { score.min(caps) } else { *score };
            }
        }
        best
    }
}

/// A flag for each tile in the band of some `x`. In a tandem array every piece of every group
/// reaches the threshold, which would make a list of tiles far too long.
struct TileFlags<'a> {
    matrix: &'a Matrix<'a>,
    xs: Range<i64>,
    /// The blocks of a stripe, from the first that is usable.
    blocks: usize,
    flags: Vec<bool>,
}

impl<'a> TileFlags<'a> {
    fn new(matrix: &'a Matrix<'a>, xs: Range<i64>) -> Self {
        let blocks = matrix.index_of(matrix.distances.end - matrix.distances.start) as usize + 4;
        let stripes = matrix.index_of(xs.end - 1) + 1 - matrix.index_of(xs.start);
        Self { matrix, xs, blocks, flags: vec![false; stripes as usize * blocks] }
    }

    fn first_block(&self, stripe: u32) -> u32 {
        self.matrix.index_of(self.matrix.anti_diagonals(self.matrix.range_of(stripe)).start)
    }

    /// Flags the tiles of the group from `x` on, at the `ys` of lane 0 in each of the `lanes`.
    #[inline(never)]
    fn add(&mut self, mut x: i64, ys: Range<i64>, lanes: u64, segment_len: usize) {
        let (matrix, end) = (self.matrix, self.xs.end.min(x + ROWS as i64));
        while x < end {
            let stripe = matrix.index_of(x);
            let (first, next_x) = (self.first_block(stripe), matrix.range_of(stripe).end.min(end));
            let offset = (stripe - matrix.index_of(self.xs.start)) as usize * self.blocks;
            for shift in set_bits(lanes).map(|lane| (lane * segment_len) as i64) {
                let [low, high] = [x + ys.start, next_x + ys.end - 2].map(|t| {
                    (matrix.index_of(t + shift).saturating_sub(first) as usize).min(self.blocks - 1)
                });
                self.flags[offset + low..=offset + high].fill(true);
            }
            x = next_x;
        }
    }

    fn into_tiles(self) -> Vec<TileId> {
        let flagged = (0..self.flags.len()).filter(|&index| self.flags[index]);
        let tile = |index: usize| {
            let stripe = self.matrix.index_of(self.xs.start) + (index / self.blocks) as u32;
            TileId { stripe, block: self.first_block(stripe) + (index % self.blocks) as u32 }
        };
        flagged.map(tile).collect()
    }
}
