//! The prefilter: one Smith-Waterman pass over all cells with saturating 8-bit scores, which lists
//! the tiles in which a hit may start.
//!
//! ```text
//! for each cell (x, y), from the last to the first:
//!     B(x, y) = max(0, B(x+1, y+1) + substitution, B(x+1, y) - indel, B(x, y+1) - indel)
//!     B(x, y) = min(B(x, y), 255)
//!     if B reaches the threshold, the cell's tile is a candidate
//! ```
//!
//! A band that is many vectors wide is taken in `rows`, and any other in `sweeps`.
//!
//! # Invariants
//!
//! 1. **The first cell of every proper alignment that reaches the minimum score is flagged.** B runs
//!    backward, so it is the score of the best alignment that *starts* at a cell, but for the cap.
//!    On the way back along a proper alignment, B is at least the score so far until it meets the
//!    cap. From there it is at least 255 plus the score of a prefix, which is positive.
//! 2. **B may be too high, and never too low.** A false candidate costs only time. So scores are
//!    rounded in the alignment's favour, large alphabets share codes, and cells past the maximum
//!    distance take part. A task starts from 255 everywhere, some way before its own cells.

mod kernel;
mod rows;
mod scores;
mod sweeps;

use std::ops::Range;

use fearless_simd::prelude::*;

use super::matrix::{Matrix, TileId};
use crate::{
    machine::{self, vectorized},
    model::Result,
    text::Relation,
};
use rows::Segments;
use scores::ByteScores;

/// The `x` in which a start from 255 falls to the true values, with usual scores.
const WARM_UP: usize = 128;
/// The cells in a task, and its minimum number of `x`, so that the warm-up is a small part of it.
const TASK_CELLS: usize = 1 << 26;
const TASK_XS: usize = 1 << 12;

/// The candidate tiles of some `x`, sorted. `advance` hears of each `x` that is done.
pub(super) fn candidates(
    matrix: &Matrix,
    xs: Range<i64>,
    advance: &(dyn Fn(usize) + Sync),
) -> Result<Vec<TileId>> {
    let tuning = &matrix.control.tuning;
    let width = (matrix.distances.end - matrix.distances.start).max(1) as usize;
    let scores = ByteScores::new(matrix.scores, matrix.min_score);
    let segments = Segments::new(matrix, scores, vectorized!(tuning.level, simd => lanes(simd)));
    // The profiles of the rows grow with the task, and must stay in the cache.
    let task_len = if segments.is_some() { TASK_XS } else { TASK_XS.max(TASK_CELLS / width) };
    let task_len = tuning.scaled(task_len, 1).next_multiple_of(2 * matrix.tile_size as usize);
    let warm_up = tuning.scaled(WARM_UP, 1) as i64;
    let lists =
        machine::map(machine::pieces(xs.start as usize..xs.end as usize, task_len), |xs| {
            let own = xs.start as i64..xs.end as i64;
            let segments = segments.filter(|_| Segments::are_full(matrix, &own));
            let mut tiles = match (segments, matrix.cells.relation) {
                (Some(segments), _) => vectorized!(tuning.level, simd => {
                    segments.scan(simd, matrix, scores, own, warm_up)
                }),
                // Each of these arms compiles the kernel for its relation.
                (None, Relation::Equal) => vectorized!(tuning.level, simd => {
                    sweeps::scan(simd, matrix, Relation::Equal, scores, own, warm_up)
                }),
                (None, Relation::Overlap) => vectorized!(tuning.level, simd => {
                    sweeps::scan(simd, matrix, Relation::Overlap, scores, own, warm_up)
                }),
            }?;
            tiles.sort_unstable();
            tiles.dedup();
            advance(xs.len());
            Ok(tiles)
        })?;
    let mut tiles = lists.concat();
    if xs.start % matrix.tile_size != 0 {
        // Two tasks then share a stripe.
        tiles.sort_unstable();
        tiles.dedup();
    }
    Ok(tiles)
}

fn lanes<S: Simd>(_: S) -> usize {
    S::i8s::LEN
}
