//! The screen: one pass over all cells, a byte a cell, for the patches in which a hit may start.
//!
//! ```text
//! for each sweep of four vectors of x, from the last to the first:
//!     for each front t, from the last to the first:
//!         B(x, t) = max(0, B(x+1, t+2) + gain, B(x+1, t+1) - indel, B(x, t+1) - indel), at most 255
//!         if B reaches the threshold, the cell's patch is a source
//! ```
//!
//! The lanes hold consecutive `x`, so the neighbour `x + 1` is one lane on, and the right letters
//! are one unaligned load. Only the values of a sweep's least `x` go to memory, for the next sweep.
//!
//! # Invariants
//!
//! 1. **The first cell of every proper alignment that reaches the minimum score is flagged.** B runs
//!    backward, so it is the score of the best alignment that *starts* at a cell, but for the cap.
//!    On the way back along a proper alignment, B is at least the score so far until it meets the
//!    cap. From there it is at least 255 plus the score of a prefix, which is positive.
//! 2. **B may be too high, and never too low.** A false source costs only time. So scores are
//!    rounded in the alignment's favour, large alphabets share codes, and cells past the greatest
//!    distance take part. A task starts from 255 everywhere, some way before its own cells.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::{
    codes::{Letters, gains},
    grid::{Grid, Key, Point},
};
use crate::{
    machine::{self, Count, set_bits, vectorized},
    model::{Result, Scores},
    text::Relation,
};

/// The vectors in a sweep. They stay in registers, and hide each other's latency.
const VECTORS: usize = 4;
/// The `x` in which a start from 255 falls to the true values, with usual scores.
const WARM_UP: usize = 128;
/// The cells in a task, and the least `x`, so that the warm-up is a small part of it.
const TASK_CELLS: usize = 1 << 26;
const TASK_XS: usize = 1 << 12;

/// A score of 0. Saturating there is the floor of a local alignment.
const ZERO: i8 = i8::MIN;

/// The sources of a grid, in order. `advance` hears of each `x` that is done.
pub(super) fn sources(grid: &Grid, advance: &(dyn Fn(usize) + Sync)) -> Result<Vec<Key>> {
    let width = (grid.offsets.end - grid.offsets.start).max(1) as usize;
    let len = grid.control.tuning.scaled((TASK_CELLS / width).max(TASK_XS), 1);
    let (len, level) = (len.next_multiple_of(2 * grid.side as usize), grid.control.tuning.level);
    let lists = machine::map(
        machine::pieces(grid.starts.start as usize..grid.starts.end as usize, len),
        |xs| {
            let (mut keys, own) = (Vec::new(), xs.start as i64..xs.end as i64);
            match grid.cells.relation {
                Relation::Equal => {
                    vectorized!(level, simd => screen(simd, grid, Relation::Equal, own, &mut keys))
                }
                Relation::Overlap => {
                    vectorized!(level, simd => screen(simd, grid, Relation::Overlap, own, &mut keys))
                }
            }?;
            keys.sort_unstable();
            keys.dedup();
            advance(xs.len());
            Ok(keys)
        },
    )?;
    let mut keys = lists.concat();
    if grid.starts.start > 0 {
        // Two tasks may then share a belt.
        keys.sort_unstable();
        keys.dedup();
    }
    Ok(keys)
}

/// Scores that fit a byte, and the B that makes a source.
#[derive(Clone, Copy)]
struct Bytes {
    gains: [i8; 2],
    indel: i8,
    threshold: i8,
}

impl Bytes {
    /// Scales the minimum score to just under the cap, so that B falls below the threshold as soon
    /// as possible after an alignment. A match is never scaled so far down that rounding matters.
    fn new(Scores { matched, mismatch, indel }: Scores, min_score: i64) -> Self {
        let (above, below) = match min_score {
            ..=255 => ((255 / min_score).min(127 / matched), 1),
            _ if matched <= 8 => (1, 1),
            _ => (1, (matched / 8).min(min_score / 255)),
        };
        let up = |score: i64| (score.saturating_mul(above) - 1) / below + 1;
        let down = |penalty: i64| (penalty * above / below).min(127) as i8;
        Self {
            gains: [up(matched) as i8, -down(mismatch)],
            indel: down(indel),
            threshold: (i64::from(ZERO) + up(min_score).min(255)) as i8,
        }
    }
}

/// Adds the sources among the cells with the `x` in `own`.
#[inline(always)]
fn screen<S: Simd>(
    simd: S,
    grid: &Grid,
    relation: Relation,
    own: Range<i64>,
    keys: &mut Vec<Key>,
) -> Result<()> {
    let (lanes, height) = (S::i8s::LEN, (VECTORS * S::i8s::LEN) as i64);
    let warm_up = grid.control.tuning.scaled(WARM_UP, 1) as i64;
    let count = ((own.end + warm_up).min(grid.len) - own.start - 1) / height + 1;
    let top = own.start + count * height;
    // One front more than needed brings in the last sweep's values two fronts on.
    let sweeps = (0..count).rev().map(|index| own.start + index * height).map(|x| {
        let Range { start, end } = grid.fronts(x..x + height);
        (x, start..if start < end { end + 1 } else { start })
    });
    let last_y = sweeps.clone().map(|(x, fronts)| fronts.end - 1 - x).max().unwrap_or(0);
    let first_y = sweeps.clone().map(|(x, fronts)| fronts.start - x).min().unwrap_or(0) - height;
    let mut lefts = vec![0; (top - own.start) as usize];
    let mut rights = vec![0; ((last_y + 1 - first_y) as usize).next_multiple_of(64)];
    let (first, is_backward) = (grid.left(own.start), grid.cells.reversed);
    Letters { side: 0, first, is_backward }.decode(simd, grid.cells, &mut lefts);
    Letters { side: 1, first: last_y, is_backward: true }.decode(simd, grid.cells, &mut rights);

    let bytes = Bytes::new(grid.scores, grid.min_score);
    // Each is the values of one `x`, from the front before `end` down.
    let (mut above, mut below, mut below_end) = (Vec::new(), Vec::new(), 0);
    for (x, fronts) in sweeps {
        grid.control.check()?;
        let steps = (fronts.end - fronts.start) as usize;
        grid.control.count(Count::ScreenedCells, steps * height as usize);
        above.clear();
        above.resize(
            steps + lanes,
            if x + height == top && top < grid.len { i8::MAX } else { ZERO },
        );
        // The step at `t` needs the value at `t + 1`.
        let (from, to) = ((below_end - 1 - fronts.end).max(0), (fronts.end + 1 - below_end).max(0));
        if let Some((from, to)) = below.get(from as usize..).zip(above.get_mut(to as usize..)) {
            let len = <[i8]>::len(from).min(to.len());
            to[..len].copy_from_slice(&from[..len]);
        }
        below.resize(steps, ZERO);
        below_end = fronts.end;

        let mut sweep = Sweep::new(simd, &lefts[(x - own.start) as usize..], bytes);
        let mut end = fronts.end;
        while end > fronts.start {
            let start = fronts.start.max((end - 1) / grid.side * grid.side);
            let steps = (fronts.end - end) as usize..(fronts.end - start) as usize;
            let rights = &rights[(last_y - (end - 1 - x)) as usize..];
            let (above, below) = (&above[steps.start..], &mut below[steps]);
            // The main diagonal of a direct kind matches throughout, so it must be kept out.
            let spare = end - 1 - 2 * x - grid.offsets.start;
            let best = if grid.cells.reversed || spare - below.len() as i64 >= 2 * height {
                sweep.advance::<false>(simd, relation, rights, above, below, spare)
            } else {
                sweep.advance::<true>(simd, relation, rights, above, below, spare)
            };
            let highest = best[0].max(best[1]).max(best[2].max(best[3]));
            if highest.simd_ge(bytes.threshold).any_true() {
                let mut flagged = [0; VECTORS];
                for (flagged, best) in flagged.iter_mut().zip(best) {
                    *flagged = best.simd_ge(bytes.threshold).to_bitmask();
                }
                flag(grid, flagged, lanes, x..own.end, start, keys)?;
            }
            end = start;
        }
    }
    Ok(())
}

/// Adds the patches of the flagged lanes at front `t`, if their `x` are among `xs`.
#[inline(never)]
fn flag(
    grid: &Grid,
    flagged: [u64; VECTORS],
    lanes: usize,
    xs: Range<i64>,
    t: i64,
    keys: &mut Vec<Key>,
) -> Result<()> {
    let mut covered = xs.start;
    for (vector, word) in flagged.into_iter().enumerate() {
        for x in set_bits(word).map(|lane| xs.start + (vector * lanes + lane) as i64) {
            if (covered..xs.end).contains(&x) {
                let key = grid.key(Point { x, y: t - x });
                machine::grow(keys, 1)?;
                keys.push(key);
                covered = grid.span(key.belt).end;
            }
        }
    }
    Ok(())
}

/// The state of a sweep between two fronts.
struct Sweep<S: Simd> {
    lefts: [S::i8s; VECTORS],
    /// B at the last front, and at the one before with each lane's neighbour in its place.
    last: [S::i8s; VECTORS],
    diagonal: [S::i8s; VECTORS],
    bytes: Bytes,
}

/// A cap for each lane, if the first so many are usable: read from that far before the middle.
static CAPS: [i8; 2 * VECTORS * 64] = {
    let (mut caps, mut lane) = ([ZERO; 2 * VECTORS * 64], 0);
    while lane < VECTORS * 64 {
        caps[lane] = i8::MAX;
        lane += 1;
    }
    caps
};

impl<S: Simd> Sweep<S> {
    #[inline(always)]
    fn new(simd: S, codes: &[i8], bytes: Bytes) -> Self {
        let zeros = [S::i8s::splat(simd, ZERO); VECTORS];
        let mut lefts = zeros;
        for (left, codes) in lefts.iter_mut().zip(codes.chunks_exact(S::i8s::LEN)) {
            *left = S::i8s::from_slice(simd, codes);
        }
        Self { lefts, last: zeros, diagonal: zeros, bytes }
    }

    /// Takes a step for each of `below`, and returns the highest B of each lane. If `CUT`, the
    /// first lane is `spare` above the least offset at the first step, and each next lane 2 less.
    #[inline(always)]
    fn advance<const CUT: bool>(
        &mut self,
        simd: S,
        relation: Relation,
        rights: &[i8],
        above: &[i8],
        below: &mut [i8],
        spare: i64,
    ) -> [S::i8s; VECTORS] {
        let lanes = S::i8s::LEN;
        let load = |bytes: &[i8], at: usize| S::i8s::from_slice(simd, &bytes[at..at + lanes]);
        let Self { lefts, mut last, mut diagonal, bytes } = *self;
        let scores = [S::i8s::splat(simd, bytes.gains[0]), S::i8s::splat(simd, bytes.gains[1])];
        let indel = S::i8s::splat(simd, bytes.indel);
        let mut best = [S::i8s::splat(simd, ZERO); VECTORS];
        let steps = rights.windows(VECTORS * lanes).zip(above.windows(lanes)).zip(below);
        for (step, ((rights, above), below)) in steps.enumerate() {
            let usable = (((spare - step as i64) >> 1) + 1).clamp(0, 64 * VECTORS as i64) as usize;
            let caps = &CAPS[64 * VECTORS - usable..][..64 * VECTORS];
            let mut next = load(above, 0);
            for vector in (0..VECTORS).rev() {
                let neighbour = last[vector].slide::<1>(next);
                let codes = [lefts[vector], load(rights, vector * lanes)];
                let paired = diagonal[vector].saturating_add(gains(simd, relation, codes, scores));
                let mut value = paired.max(neighbour.max(last[vector]).saturating_sub(indel));
                if CUT {
                    value = value.min(load(caps, vector * lanes));
                }
                (next, last[vector], diagonal[vector]) = (last[vector], value, neighbour);
                best[vector] = best[vector].max(value);
            }
            *below = last[0][0];
        }
        (self.last, self.diagonal) = (last, diagonal);
        best
    }
}
