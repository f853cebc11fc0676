//! The prefilter for any band and alphabet. It sweeps four vectors of `x` through their anti-diagonals.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::{
    kernel::{SweepKernel, VECTORS, deinterleave},
    scores::{ByteScores, ZERO},
};
use crate::{
    align::{
        lanes::{ArmLetters, ArmSide},
        matrix::{Direction, Matrix, TileId},
    },
    machine::{self, Count, set_bits},
    model::Result,
    text::Relation,
};

/// Some consecutive `x` that the kernel holds at once, and the anti-diagonals that it takes them through.
struct SweepRange {
    x: i64,
    ts: Range<i64>,
}

/// The candidates among the cells with an `x` in `own`, in no order and with duplicates.
#[inline(always)]
pub(super) fn scan<S: Simd>(
    simd: S,
    matrix: &Matrix,
    relation: Relation,
    scores: ByteScores,
    own: Range<i64>,
    warm_up: i64,
) -> Result<Vec<TileId>> {
    machine::align_stack();
    let (lanes, height) = (S::i8s::LEN, (VECTORS * S::i8s::LEN) as i64);
    let count = ((own.end + warm_up).min(matrix.len) - own.start - 1) / height + 1;
    let end_x = own.start + count * height;
    let sweeps = (0..count).rev().map(|index| own.start + index * height).map(|x| {
        let Range { start, end } = matrix.anti_diagonals(x..x + height);
        // One more anti-diagonal brings in the previous sweep's scores at `t + 2`.
        SweepRange { x, ts: start..if start < end { end + 1 } else { start } }
    });
    let last_y = sweeps.clone().map(|sweep| sweep.ts.end - 1 - sweep.x).max().unwrap_or(0);
    let first_y = sweeps.clone().map(|sweep| sweep.ts.start - sweep.x).min().unwrap_or(0) - height;
    let mut lefts = vec![0; (end_x - own.start) as usize];
    let mut rights = vec![0; ((last_y + 1 - first_y) as usize).next_multiple_of(64)];
    let (first, is_backward) = (matrix.left(own.start), matrix.direction == Direction::Outward);
    ArmLetters { side: ArmSide::Left, first, is_backward }.decode(simd, matrix.cells, &mut lefts);
    let (first, is_backward) = (matrix.right(last_y), matrix.direction != Direction::Inward);
    ArmLetters { side: ArmSide::Right, first, is_backward }.decode(simd, matrix.cells, &mut rights);
    let rights = deinterleave(rights);

    let mut tiles = Vec::new();
    // A sweep takes in the scores at the `x` after its last, and gives out those at its first. Both
    // lists go by falling `t`, from the sweep's last.
    let (mut incoming, mut outgoing, mut outgoing_end) = (Vec::new(), Vec::new(), 0);
    for SweepRange { x, ts } in sweeps {
        matrix.control.check()?;
        let steps = (ts.end - ts.start) as usize;
        matrix.control.count(Count::PrefilteredCells, steps * height as usize);
        let is_warm_up = x + height == end_x && end_x < matrix.len;
        incoming.clear();
        incoming.resize(steps + lanes, if is_warm_up { i8::MAX } else { ZERO });
        // The first step is at `ts.end - 1` and needs the score at `ts.end`, which has this index.
        copy_from_index(&outgoing, outgoing_end - 1 - ts.end, &mut incoming);
        outgoing.resize(steps, ZERO);
        outgoing_end = ts.end;

        let mut kernel = SweepKernel::new(simd, &lefts[(x - own.start) as usize..], scores);
        // The kernel runs one block at a time, so that its maxima belong to known tiles.
        let mut end = ts.end;
        while end > ts.start {
            let start = ts.start.max((end - 1) / matrix.tile_size * matrix.tile_size);
            let steps = (ts.end - end) as usize..(ts.end - start) as usize;
            let (incoming, outgoing) = (&incoming[steps.start..], &mut outgoing[steps]);
            // The right letters were decoded backward from `last_y`, and lane 0 is at `end - 1 - x`.
            let first = (last_y - (end - 1 - x)) as usize;
            let rights =
                [0, 1, 2, 3].map(|at| &rights[(first + at) % VECTORS][(first + at) / VECTORS..]);
            // The main diagonal of a direct kind matches throughout, so it must be kept out. The
            // distance is t - 2x, so it falls by 1 with each step and by 2 with each further `x`.
            let slack = end - 1 - 2 * x - matrix.distances.start;
            let best = if matrix.cells.reversed || slack - outgoing.len() as i64 >= 2 * height {
                kernel.advance::<false>(simd, relation, rights, incoming, outgoing, slack)
            } else {
                kernel.advance::<true>(simd, relation, rights, incoming, outgoing, slack)
            };
            let flagged = best.simd_ge(scores.threshold).to_bitmask();
            if flagged != 0 {
                add_tiles(matrix, flagged, x..own.end, matrix.index_of(start), &mut tiles)?;
            }
            end = start;
        }
    }
    Ok(tiles)
}

/// Sets `target[i]` to `source[start + i]` wherever both exist.
fn copy_from_index(source: &[i8], start: i64, target: &mut [i8]) {
    let source = source.get(start.max(0) as usize..).unwrap_or_default();
    let target = target.get_mut((-start).max(0) as usize..).unwrap_or_default();
    let len = source.len().min(target.len());
    target[..len].copy_from_slice(&source[..len]);
}

/// Adds the tiles of one block that hold the `flagged` lanes, as far as their `x` are among `xs`.
#[inline(never)]
fn add_tiles(
    matrix: &Matrix,
    flagged: u64,
    xs: Range<i64>,
    block: u32,
    tiles: &mut Vec<TileId>,
) -> Result<()> {
    let mut covered = xs.start;
    for place in set_bits(flagged).flat_map(|lane| VECTORS * lane..VECTORS * (lane + 1)) {
        let x = xs.start + place as i64;
        if (covered..xs.end).contains(&x) {
            let stripe = matrix.index_of(x);
            machine::grow(tiles, 1)?;
            tiles.push(TileId { stripe, block });
            covered = matrix.range_of(stripe).end;
        }
    }
    Ok(())
}
