//! The inner loop of the `solver`: the anti-diagonals of one tile, which are called *rows* here.
//!
//! ```text
//! for each anti-diagonal t, in all lanes x at once:
//!     H(x, t) = max(floor, H(x-1, t-2) + substitution, H(x-1, t-1) - indel, H(x, t-1) - indel)
//!     if the cell is not usable: H(x, t) = floor
//! ```
//!
//! Lanes hold falling `x`, so that `x - 1` is one lane on and the right letters ascend with the
//! lanes. A few vectors make a *strip*, whose scores stay in registers. The strips are solved in turn,
//! each only on the rows in which a score could become positive.

use fearless_simd::{Select, prelude::*};

use super::{
    lanes::{LaneInt, LaneMask, Substitution},
    matrix::TILE_SIZE,
};
use crate::{model::Scores, text::Relation};

/// The vectors in a strip.
const VECTORS: usize = 4;
/// So many rows of a strip are solved or skipped together.
const PASS_ROWS: usize = 16;

/// For each row of a tile, a bit for each lane.
#[derive(Clone, Copy)]
pub(super) struct LaneBits<'a> {
    /// `None` if all cells are usable.
    pub usable: Option<&'a [u128]>,
    /// The cells at which an alignment may start, if the matrix has an anchor.
    pub anchored: Option<&'a [u128]>,
}

pub(super) struct TileKernel<'a, E> {
    pub scores: Scores,
    pub floor: E,
    pub head_start: E,
    /// The letter of each lane.
    pub lefts: &'a [E; TILE_SIZE],
    /// Lane `l` of the row `r` has the right letter `r + l`.
    pub rights: &'a [E; 2 * TILE_SIZE],
    /// The two rows before the tile.
    pub before: &'a [[E; TILE_SIZE]],
    /// The tile's own rows. Only those from `first_kept` on are written.
    pub rows: &'a mut [[E; TILE_SIZE]],
    pub first_kept: usize,
    /// From two rows before the tile on, the scores at the `x` before the stripe. They are replaced
    /// by those of lane 0.
    pub edge: &'a mut [E; TILE_SIZE + 2],
}

/// The scores of a strip in one row.
type Strip<E, S> = [<E as LaneInt>::Vector<S>; VECTORS];

#[inline(always)]
fn load<S: Simd, E: LaneInt>(simd: S, values: &[E]) -> Strip<E, S> {
    let lanes = E::Vector::<S>::LEN;
    let (values, mut strip) =
        (&values[..VECTORS * lanes], [E::Vector::<S>::splat(simd, E::of(0)); VECTORS]);
    for (vector, values) in strip.iter_mut().zip(values.chunks_exact(lanes)) {
        *vector = E::Vector::<S>::from_slice(simd, values);
    }
    strip
}

/// Each lane gets the score of the next, which has its `x - 1`.
#[inline(always)]
fn shifted<S: Simd, E: LaneInt>(simd: S, [a, b, c, d]: Strip<E, S>, last: E) -> Strip<E, S> {
    let last = E::Vector::<S>::splat(simd, last);
    [a.slide::<1>(b), b.slide::<1>(c), c.slide::<1>(d), d.slide::<1>(last)]
}

impl<E: LaneInt> TileKernel<'_, E> {
    /// Returns the highest score.
    #[inline(always)]
    pub fn run<S: Simd>(mut self, simd: S, relation: Relation, bits: LaneBits) -> i64 {
        let (width, mut best) = (VECTORS * E::Vector::<S>::LEN, self.floor);
        for strip in (0..TILE_SIZE / width).rev() {
            best = best.max(self.solve_strip(simd, strip * width, relation, bits));
        }
        best.into()
    }

    /// Solves the strip from the lane `first` on.
    #[inline(always)]
    fn solve_strip<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        relation: Relation,
        bits: LaneBits,
    ) -> E {
        let Self { scores, first_kept, .. } = *self;
        let (lanes, size) = (E::Vector::<S>::LEN, self.rows.len().min(TILE_SIZE));
        let splat = |value: E| E::Vector::<S>::splat(simd, value);
        let substitution = Substitution {
            matched: splat(E::of(scores.matched)),
            mismatch: splat(E::of(-scores.mismatch)),
        };
        let (indel, floor) = (splat(E::of(scores.indel)), splat(self.floor));
        let (head_start, mut best) = (splat(self.head_start), floor);
        let lefts = load(simd, &self.lefts[first..]);
        let rights = &self.rights[first..][..TILE_SIZE + VECTORS * lanes];
        let (above, rows, edge) = (*self.edge, &mut self.rows[..size], &mut *self.edge);
        (edge[0], edge[1]) = (self.before[0][first], self.before[1][first]);

        // These are H(x, t-1) and H(x-1, t-2).
        let mut previous = load(simd, &self.before[1][first..]);
        let mut diagonal = shifted::<S, E>(simd, load(simd, &self.before[0][first..]), above[0]);
        for start in (0..size).step_by(PASS_ROWS) {
            let pass = start..size.min(start + PASS_ROWS);
            let mut highest = floor;
            for vector in 0..VECTORS {
                highest = highest.max(previous[vector]).max(diagonal[vector]);
            }
            // A match takes two rows.
            let hopeless = E::of(-scores.matched * ((size + 1 - start) / 2) as i64);
            let is_hopeless = bits.anchored.is_none()
                && !highest.simd_gt(hopeless).any_true()
                && above[start + 1..][..PASS_ROWS].iter().fold(hopeless, |a, &b| a.max(b))
                    == hopeless;
            let is_masked = bits.usable.is_some_and(|rows| {
                let any = rows[pass.clone()].iter().fold(0, |any, row| any | row);
                any >> first << (TILE_SIZE - VECTORS * lanes) == 0
            });
            if is_hopeless || is_masked {
                previous = [floor; VECTORS];
                diagonal = shifted::<S, E>(simd, previous, above[pass.end]);
                edge[start + 2..][..PASS_ROWS].fill(self.floor);
                for row in &mut rows[first_kept.clamp(start, pass.end)..pass.end] {
                    row[first..][..VECTORS * lanes].fill(self.floor);
                }
                continue;
            }
            for index in pass {
                let aboves = shifted::<S, E>(simd, previous, above[index + 1]);
                let rights = load(simd, &rights[index..]);
                let usable = bits.usable.map(|rows| rows[index] >> first);
                let anchored = bits.anchored.map(|rows| rows[index] >> first);
                for vector in 0..VECTORS {
                    let mask = |bits: u128| {
                        let shift = vector * E::Vector::<S>::LEN;
                        LaneMask::<E, S>::from_bitmask(simd, (bits >> shift) as u64)
                    };
                    let mut from = diagonal[vector];
                    if let Some(anchored) = anchored {
                        from = mask(anchored).select(from.max(head_start), from);
                    }
                    let paired =
                        from + substitution.of(simd, relation, lefts[vector], rights[vector]);
                    let mut score =
                        paired.max(floor).max(aboves[vector].max(previous[vector]) - indel);
                    if anchored.is_some() {
                        score = score.simd_ge(head_start).select(score, floor);
                    }
                    if let Some(usable) = usable {
                        score = mask(usable).select(score, floor);
                    }
                    (previous[vector], best) = (score, best.max(score));
                }
                (diagonal, edge[index + 2]) = (aboves, previous[0][0]);
                if index >= first_kept {
                    let row = &mut rows[index][first..][..VECTORS * lanes];
                    for (vector, scores) in previous.into_iter().enumerate() {
                        scores.store_slice(&mut row[vector * lanes..][..lanes]);
                    }
                }
            }
        }
        best.reduce_max()
    }
}
