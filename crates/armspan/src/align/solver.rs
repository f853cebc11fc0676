//! Smith-Waterman on one tile, in the narrowest lanes that hold its scores. The `kernel` has the loop.
//!
//! In a candidate tile the floor is 0, so that an alignment may start anywhere. Elsewhere it is so
//! far below 0 that a tile full of matches cannot make up for it. Every positive H is thus the score
//! of a true alignment. In an anchored matrix the floor is always low, scores of 0 or less fall to
//! it, and the anchor's cells alone may start afresh.
//!
//! `lefts` and `rights` are letters of the two arms, while `above` and `left` are neighbours in the
//! matrix.

use fearless_simd::prelude::*;

use super::{
    kernel::{LaneBits, TileKernel},
    lanes::{ArmLetters, ArmSide, LaneInt},
    matrix::{Direction, Matrix, Point, TILE_SIZE, TileId},
    tile::{EdgeScores, IncomingEdges, SolvedTile, TileEdges, UsableCells, lanes_in},
};
use crate::{
    machine::{Count, vectorized},
    model::Step,
    text::Relation,
};

/// Which scores of a tile are kept.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum KeepScores {
    /// Enough for its edges.
    #[default]
    Edges,
    /// All, for a traceback.
    All,
}

/// A cell's score, and those of the cells that it can be reached from.
pub(super) struct CellScores {
    pub own: i64,
    /// Whether its letters are a match or a mismatch.
    pub pairing: Step,
    /// At `(x - 1, y - 1)`.
    pub diagonal: i64,
    /// At `(x - 1, y)`.
    pub above: i64,
    /// At `(x, y - 1)`.
    pub left: i64,
}

/// Solves tiles, and holds the scores of the last one.
pub(super) struct TileSolver<'a> {
    matrix: &'a Matrix<'a>,
    in_i16: TileScores<i16>,
    in_i32: TileScores<i32>,
    in_i64: TileScores<i64>,
    /// Which of the three is in use.
    lane_bits: u32,
    /// The cell with the tile's greatest `x` on its first anti-diagonal, which is in lane 0.
    lane_0: Point,
    /// The tile, if all its scores were kept.
    held: Option<TileId>,
}

/// Runs `$work` with `$scores` bound to the [`TileScores`] in use.
macro_rules! with_scores {
    ($solver:expr, $($borrow:ident)?, $scores:ident => $work:expr) => {
        match $solver.lane_bits {
            16 => {
                let $scores = &$($borrow)? $solver.in_i16;
                $work
            }
            32 => {
                let $scores = &$($borrow)? $solver.in_i32;
                $work
            }
            _ => {
                let $scores = &$($borrow)? $solver.in_i64;
                $work
            }
        }
    };
}

impl<'a> TileSolver<'a> {
    pub fn new(matrix: &'a Matrix<'a>) -> Self {
        let (in_i16, in_i32, in_i64) = Default::default();
        Self {
            matrix,
            in_i16,
            in_i32,
            in_i64,
            lane_bits: 0,
            lane_0: Point { x: 0, y: 0 },
            held: None,
        }
    }

    pub fn holds(&self, tile: TileId) -> bool {
        self.held == Some(tile)
    }

    /// Solves a tile, and returns its highest score.
    pub fn solve(&mut self, tile: &SolvedTile, incoming: IncomingEdges, keep: KeepScores) -> i64 {
        let matrix = self.matrix;
        matrix.control.count(Count::SolvedTiles, 1);
        self.lane_bits = self.bits_for(incoming.highest().max(matrix.head_start()));
        self.held = (keep == KeepScores::All).then_some(tile.id);
        // A tile that a test has shrunk still takes all lanes, of which it uses the last.
        let x = matrix.range_of(tile.id.stripe).start + TILE_SIZE as i64 - 1;
        self.lane_0 = Point { x, y: matrix.range_of(tile.id.block).start - x };
        let unmasked = tile.usable.is_none().then(|| UsableCells::unless_all(matrix, tile.id));
        let unmasked = unmasked.flatten();
        let usable = tile.usable.as_ref().or(unmasked.as_ref()).map(|usable| &*usable.0);
        let anchored: Option<Vec<u128>> = matrix.anchor.as_ref().map(|anchor| {
            let lanes = lanes_in(matrix, tile.id, anchor);
            lanes.map(|lanes| if tile.is_candidate { lanes } else { 0 }).collect()
        });
        let bits = LaneBits { usable, anchored: anchored.as_deref() };
        let (level, lane_0) = (matrix.control.tuning.level, self.lane_0);
        with_scores!(self, mut, scores => vectorized!(level, simd => {
            scores.keep = keep;
            scores.solve(simd, matrix, lane_0, incoming, tile.is_candidate, bits)
        }))
    }

    /// The narrowest lanes that hold the letters, and all scores that can grow out of `incoming`.
    fn bits_for(&self, incoming: i64) -> u32 {
        let Matrix { tile_size, scores, cells, .. } = *self.matrix;
        let highest = incoming + tile_size * scores.matched;
        // With the small tiles of tests, lanes count as narrower, so that short words reach all types.
        let halvings = (TILE_SIZE as i64 / tile_size).ilog2();
        let fits = |bits: &u32| {
            let score_bits = bits - 1 - halvings * bits / 8;
            highest < 1 << score_bits && cells.planes.len() < *bits as usize
        };
        [16, 32].into_iter().find(fits).unwrap_or(64)
    }

    /// The scores of at least `min_score` that leave the tile, if there are any.
    pub fn edges(&self, min_score: i64) -> Option<TileEdges> {
        let (size, level) = (self.matrix.tile_size as usize, self.matrix.control.tuning.level);
        vectorized!(level, _simd => match self.lane_bits {
            16 => self.in_i16.edges(size, min_score, EdgeScores::I16),
            32 => self.in_i32.edges(size, min_score, EdgeScores::I32),
            _ => self.in_i64.edges(size, min_score, EdgeScores::I64),
        })
    }

    /// The first cell of the tile that has its highest score, which is `best`.
    pub fn first_with(&self, best: i64) -> Point {
        let (size, level) = (self.matrix.tile_size as usize, self.matrix.control.tuning.level);
        with_scores!(self, , scores => vectorized!(level, simd => {
            scores.first_with(simd, size, self.lane_0, best)
        }))
    }

    #[inline]
    pub fn scores_at(&self, point: Point) -> CellScores {
        let row = (point.anti_diagonal() - self.lane_0.anti_diagonal()) as usize;
        let lane = (self.lane_0.x - point.x) as usize;
        with_scores!(self, , scores => scores.at(row, lane, self.matrix.cells.relation))
    }
}

/// The scores and the letters of a tile. A *row* is one anti-diagonal, in [`TILE_SIZE`] lanes.
#[derive(Default)]
struct TileScores<E> {
    /// From `padding` on, the two rows before the tile and then its own.
    rows: Vec<E>,
    /// So many entries align the rows with cache lines.
    padding: usize,
    keep: KeepScores,
    /// For each row, the score at the `x` before the stripe.
    above: Vec<E>,
    /// The same at the stripe's last `x`.
    bottom: Vec<E>,
    lefts: Vec<E>,
    /// Lane `l` of the tile's row `r` has the right letter `r + l`.
    rights: Vec<E>,
}

impl<E: LaneInt> TileScores<E> {
    #[inline(always)]
    fn row(&self, index: usize) -> &[E] {
        &self.rows[self.padding + index * TILE_SIZE..][..TILE_SIZE]
    }

    #[inline(never)]
    fn allocate(&mut self, size: usize) {
        self.rows = vec![E::default(); (size + 2) * TILE_SIZE + 64];
        self.padding = self.rows.as_ptr().align_offset(64).min(64);
        [self.above, self.bottom, self.lefts, self.rights] =
            [TILE_SIZE + 2, TILE_SIZE + 2, TILE_SIZE, 2 * TILE_SIZE]
                .map(|len| vec![E::default(); len]);
    }

    #[inline(always)]
    fn solve<S: Simd>(
        &mut self,
        simd: S,
        matrix: &Matrix,
        lane_0: Point,
        incoming: IncomingEdges,
        is_candidate: bool,
        bits: LaneBits,
    ) -> i64 {
        let (size, cells) = (matrix.tile_size as usize, matrix.cells);
        if self.rows.is_empty() {
            self.allocate(size);
        }
        let (first, is_backward) = (matrix.left(lane_0.x), matrix.direction != Direction::Outward);
        ArmLetters { side: ArmSide::Left, first, is_backward }.decode(simd, cells, &mut self.lefts);
        let (first, is_backward) = (matrix.right(lane_0.y), matrix.direction == Direction::Inward);
        ArmLetters { side: ArmSide::Right, first, is_backward }.decode(
            simd,
            cells,
            &mut self.rights,
        );

        let starts_anywhere = is_candidate && bits.anchored.is_none();
        let floor = E::of(if starts_anywhere { 0 } else { -1 << (E::BITS - 2) });
        let before = &mut self.rows[self.padding..][..2 * TILE_SIZE];
        before.fill(floor);
        self.above.fill(floor);
        if let Some(TileEdges { scores, .. }) = incoming.left {
            scores.read(size, &mut before[TILE_SIZE - size..TILE_SIZE], floor);
            scores.read(2 * size, &mut before[2 * TILE_SIZE - size..], floor);
        }
        if let Some(TileEdges { scores, .. }) = incoming.corner {
            scores.read(size - 2, &mut self.above[..2], floor);
        }
        if let Some(TileEdges { scores, .. }) = incoming.above {
            scores.read(0, &mut self.above[2..size + 2], floor);
        }

        self.bottom.copy_from_slice(&self.above);
        let (before, rows) =
            self.rows[self.padding..].as_chunks_mut().0[..size + 2].split_at_mut(2);
        let is_full = size == TILE_SIZE;
        let kernel = TileKernel {
            scores: matrix.scores,
            floor,
            head_start: E::of(matrix.head_start()),
            lefts: &self.lefts.as_chunks().0[0],
            rights: &self.rights.as_chunks().0[0],
            before,
            rows,
            first_kept: if is_full && self.keep == KeepScores::Edges { size - 2 } else { 0 },
            edge: &mut self.bottom.as_chunks_mut().0[0],
        };
        // Each arm compiles the kernel for its constants, and the last serves all rarer cases.
        let plain = |usable| LaneBits { usable, anchored: None };
        let best = match (cells.relation, bits.usable, bits.anchored) {
            (Relation::Equal, None, None) => kernel.run(simd, Relation::Equal, plain(None)),
            (Relation::Equal, Some(all), None) => {
                kernel.run(simd, Relation::Equal, plain(Some(all)))
            }
            (Relation::Overlap, usable, None) => kernel.run(simd, Relation::Overlap, plain(usable)),
            _ => kernel.run(simd, cells.relation, bits),
        };
        // Only a full tile has its last `x` in lane 0.
        for row in 2..if is_full { 2 } else { size + 2 } {
            self.bottom[row] = self.row(row)[TILE_SIZE - size];
        }
        best
    }

    #[inline(always)]
    fn edges(
        &self,
        size: usize,
        min_score: i64,
        wrap: fn(Box<[E]>) -> EdgeScores,
    ) -> Option<TileEdges> {
        let zero = E::default();
        let scores = &mut [zero; 3 * TILE_SIZE][..3 * size];
        scores[..size].copy_from_slice(&self.bottom[2..size + 2]);
        scores[size..2 * size].copy_from_slice(&self.row(size)[TILE_SIZE - size..]);
        scores[2 * size..].copy_from_slice(&self.row(size + 1)[TILE_SIZE - size..]);
        let min_score = E::of(min_score.min(i64::MAX >> (64 - E::BITS)));
        for score in scores.iter_mut() {
            *score = if *score >= min_score { *score } else { zero };
        }
        let highest = |scores: &[E]| scores.iter().fold(zero, |a, &b| a.max(b)).into();
        let (to_below, to_right) = (highest(&scores[..size]), highest(&scores[size..]));
        let to_corner = highest(&scores[size - 2..size]);
        let is_alive = to_below > 0 || to_right > 0;
        is_alive.then(|| TileEdges {
            scores: wrap((&*scores).into()),
            to_below,
            to_right,
            to_corner,
        })
    }

    #[inline(always)]
    fn first_with<S: Simd>(&self, simd: S, size: usize, lane_0: Point, best: i64) -> Point {
        let (lanes, mut first) = (E::Vector::<S>::LEN, Point { x: i64::MAX, y: i64::MAX });
        for row in 0..size {
            for (vector, scores) in self.row(row + 2).chunks_exact(lanes).enumerate() {
                let found = E::Vector::<S>::from_slice(simd, scores).simd_eq(E::of(best));
                if found.any_true() {
                    // The lowest lane of a row has its least `y`.
                    let lane =
                        (vector * lanes) as i64 + i64::from(found.to_bitmask().trailing_zeros());
                    first =
                        first.min(Point { x: lane_0.x - lane, y: lane_0.y + row as i64 + lane });
                    break;
                }
            }
        }
        first
    }

    /// The cell in one of the tile's own rows.
    #[inline(always)]
    fn at(&self, row: usize, lane: usize, relation: Relation) -> CellScores {
        let at_previous_x = |index: usize| match self.row(index).get(lane + 1) {
            Some(&score) => score.into(),
            None => self.above[index].into(),
        };
        let (left, right): (i64, i64) = (self.lefts[lane].into(), self.rights[row + lane].into());
        let matches = if relation == Relation::Equal { left == right } else { left & right != 0 };
        CellScores {
            own: self.row(row + 2)[lane].into(),
            pairing: if matches { Step::Match } else { Step::Mismatch },
            diagonal: at_previous_x(row),
            above: at_previous_x(row + 1),
            left: self.row(row + 1)[lane].into(),
        }
    }
}
