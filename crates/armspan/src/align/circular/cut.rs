//! Cutting a forward alignment that goes all the way round a circle.
//!
//! By definition the hit is then the best alignment of any one rotation, and it may be cut at any
//! place that costs at most 5% of its score. Position 0 is preferred where it will do.
//!
//! Trying one rotation costs as much as the linear search, and a proof of the 5% takes dozens. So
//! only a short circle is searched by branch and bound over all its rotations. A long one takes the
//! best window of the alignment itself. That can be improved by little more than the distance
//! between its arms, as an alignment at a smaller distance has that much more room. Where this
//! matters, the window's rotation is searched again.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use super::{
    images::{fits, gap, span},
    window::{best_window, shorter_way_round, with_another_turn},
};
use crate::{
    align::{
        hsp::Hsp,
        island::Island,
        matrix::{Direction, Matrix, Point, Rectangle, TileId, UnrolledCircle},
        solver::TileSolver,
    },
    model::Result,
};

/// The cells that branch and bound may solve, which takes a few milliseconds. That is enough for
/// every rotation of 256 letters, and in practice for about 1,000.
const BUDGET: i64 = 1 << 26;

/// What a cut may cost of a score, and what a tandem alignment may leave out of a circle.
fn five_percent(of: i64) -> i64 {
    of / 20
}

pub(super) struct CircleCutter<'a> {
    matrix: &'a Matrix<'a>,
    circle: UnrolledCircle,
    candidates: &'a [TileId],
    x_drop: Option<i64>,
    /// The images of the hits so far.
    pub masked: Vec<Rectangle>,
}

/// Some rotations, and the best alignment in the text that they cover together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    score: i64,
    fits: bool,
    first_origin: Reverse<i64>,
    end_origin: i64,
    hsp: Hsp,
}

impl<'a> CircleCutter<'a> {
    /// `None` for a linear sequence.
    pub fn new(
        matrix: &'a Matrix<'a>,
        candidates: &'a [TileId],
        x_drop: Option<i64>,
        masked: Vec<Rectangle>,
    ) -> Option<Self> {
        matrix.circle.map(|circle| Self { matrix, circle, candidates, x_drop, masked })
    }

    /// The first hit of a long circle that is one array or multimer throughout. This spares the
    /// unrolled search, which would take up to ten times as long as the linear one.
    ///
    /// It is the best alignment from position 0, if that could pay for closing the circle and no
    /// other rotation is likely to do 5% better.
    pub fn multimer_from_origin(&self, solver: &mut TileSolver) -> Result<Option<Hsp>> {
        let Self { matrix, circle, .. } = *self;
        let stripes = self.candidates.chunk_by(|a, b| a.stripe == b.stripe).count() as i64;
        // The last letters of an alignment are no candidates, as too little score is left there.
        let tail = (matrix.min_score / matrix.scores.matched).min(circle.len / 2);
        let is_throughout =
            circle.len - stripes * matrix.tile_size - tail <= five_percent(circle.len);
        if matrix.direction != Direction::Forward || !is_throughout || self.is_short() {
            return Ok(None);
        }
        let best = self.best_in(solver, circle.origin..circle.origin + 1)?;
        Ok(best.filter(|hsp| {
            let left_out = gap(matrix, hsp).max(0) + circle.len - span(matrix, hsp);
            let closing_cost = left_out * (matrix.scores.mismatch + matrix.scores.indel);
            let possible_gain = left_out * matrix.scores.matched + self.gain_by_moving(hsp);
            closing_cost < hsp.score && possible_gain <= five_percent(hsp.score)
        }))
    }

    /// An estimate from above of what an alignment round the circle gains if it is cut elsewhere.
    /// It then trades as many columns as its arms are apart for others, which may have fewer errors.
    fn gain_by_moving(&self, hsp: &Hsp) -> i64 {
        let scores = self.matrix.scores;
        let drops = hsp.operations().scan(0, |drop, operation| {
            *drop = (*drop - scores.of(operation.step) * operation.len).max(0);
            Some(*drop)
        });
        // One bad place can be spared in both arms, and matches there gain twice what it drops.
        let from_one_place = 2 * 3 * drops.max().unwrap_or(0);
        // Scattered errors have a Poisson count, and this is about three standard deviations.
        let arm = hsp.arm() as i64;
        let traded_loss = (arm * scores.matched - hsp.score) * hsp.first.diagonal().min(arm) / arm;
        let variance = traded_loss * (scores.matched + scores.mismatch.max(scores.indel));
        from_one_place.max(variance.isqrt() * 5 / 2)
    }

    /// The hit that stands for the best alignment of the unrolled text. `None` if no alignment that
    /// fits the circle has the minimum score.
    pub fn fitted(&self, solver: &mut TileSolver, unrolled: Hsp) -> Result<Option<Hsp>> {
        let Self { matrix, circle, .. } = *self;
        if fits(matrix, circle, &unrolled) {
            return Ok(Some(unrolled));
        }
        let path = with_another_turn(matrix, circle, shorter_way_round(matrix, circle, &unrolled));
        let is_distant = |point: Point| 2 * point.diagonal() > five_percent(circle.len);
        let searches_again = self.affordable_searches() > 0
            || path.operations().any(|operation| is_distant(operation.from));
        // A seeded search of a rotation starts only at seeds, and so may fall short of the window.
        let improved = |solver: &mut TileSolver, window: Option<Hsp>, origin: i64| {
            let origin = origin.rem_euclid(circle.len);
            let searched =
                if searches_again { self.best_in(solver, origin..origin + 1)? } else { None };
            Result::Ok(better(window, searched))
        };

        let mut from_origin = None;
        if unrolled.last.x - unrolled.first.x >= circle.len {
            let start = path.first.x + (circle.origin - path.first.x).rem_euclid(circle.len);
            let window = best_window(matrix, circle, &path, Some(start));
            from_origin = improved(solver, window, start)?
                .filter(|hsp| self.is_tandem_throughout(hsp) && hsp.holds_seed(matrix.seed_len));
        }
        let slack = |score: i64| match self.x_drop {
            // A seeded hit gives up nothing for the origin, so its score does not depend on that.
            Some(_) => 0,
            None if self.is_short() => five_percent(score),
            // Half is kept for what the window may lack.
            None => five_percent(score) / 2,
        };
        let to_beat = from_origin.as_ref().map_or(0, |hsp| hsp.score + slack(hsp.score));
        let mut best = best_window(matrix, circle, &path, None);
        if !self.branch_and_bound(solver, unrolled, to_beat, &mut best)? {
            let start = best.as_ref().unwrap_or(&path).first.x;
            best = improved(solver, best, start)?;
        }
        Ok(best.filter(|hsp| hsp.score > to_beat).or(from_origin))
    }

    /// How many rotations the budget pays for.
    fn affordable_searches(&self) -> i64 {
        BUDGET / self.circle.len / self.matrix.distances.end.max(1)
    }

    /// Whether branch and bound stands a chance.
    fn is_short(&self) -> bool {
        self.affordable_searches() >= 64
    }

    /// Whether the arms leave next to no gap on either side.
    fn is_tandem_throughout(&self, hsp: &Hsp) -> bool {
        let len = self.circle.len;
        gap(self.matrix, hsp).max(len - span(self.matrix, hsp)) <= five_percent(len)
    }

    /// The best alignment in the text that the rotations from these origins cover together.
    fn best_in(&self, solver: &mut TileSolver, origins: Range<i64>) -> Result<Option<Hsp>> {
        let Self { matrix, circle, candidates, x_drop, .. } = *self;
        let before = Rectangle { xs: -1..origins.start, ys: -matrix.len..3 * matrix.len };
        let after =
            Rectangle { xs: -1..2 * matrix.len, ys: origins.end - 1 + circle.len..3 * matrix.len };
        let masked = [&[before, after], &self.masked[..]].concat();
        Island::of_all(matrix, solver, candidates, x_drop, &masked)?.best(solver)
    }

    /// Halves the rotations, the most promising first, until the best alignment of some fits. The
    /// windows of those that do not fit improve `best` on the way. False if the budget runs out.
    fn branch_and_bound(
        &self,
        solver: &mut TileSolver,
        unrolled: Hsp,
        to_beat: i64,
        best: &mut Option<Hsp>,
    ) -> Result<bool> {
        let Self { matrix, circle, .. } = *self;
        let branch = |hsp: Hsp, origins: Range<i64>| Branch {
            score: hsp.score,
            fits: fits(matrix, circle, &hsp),
            first_origin: Reverse(origins.start),
            end_origin: origins.end,
            hsp,
        };
        let mut branches = BinaryHeap::from([branch(unrolled, 0..circle.len)]);
        let mut searches_left = self.affordable_searches();
        while let Some(top) = branches.pop().filter(|top| top.score > to_beat) {
            if top.fits {
                *best = better(best.take(), Some(top.hsp));
                break;
            }
            searches_left -= 2;
            if searches_left < 0 {
                return Ok(false);
            }
            let (start, end) = (top.first_origin.0, top.end_origin);
            for origins in [start..start.midpoint(end), start.midpoint(end)..end] {
                let Some(hsp) = self.best_in(solver, origins.clone())? else { continue };
                let path = shorter_way_round(matrix, circle, &hsp);
                *best = better(best_window(matrix, circle, &path, None), best.take());
                branches.push(branch(hsp, origins));
            }
        }
        Ok(true)
    }
}

/// The one with the higher score, or else the second.
fn better(first: Option<Hsp>, second: Option<Hsp>) -> Option<Hsp> {
    [first, second].into_iter().flatten().max_by_key(|hsp| hsp.score)
}
