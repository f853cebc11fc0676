//! Settling between alignments that were found apart, so that none passes through a better one's
//! rectangle. They are taken best first, and what one has outside the rectangles of better ones goes
//! back into the queue.
//!
//! # No exact repeat is lost
//!
//! Every exact match with the seed length and the minimum score passes through the rectangle of a
//! hit that scores at least as much. An exact match is not queued as long as some alignment with at
//! least its score covers it. If that alignment is dropped or cut, its rectangle is searched for
//! exact matches, and those are queued as alignments of their own.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, BinaryHeap},
    ops::Range,
};

use super::{
    circular::{fits, images},
    hsp::{Hsp, Operation},
    matrix::{Matrix, Point, Rectangle},
};
use crate::{
    machine,
    model::{Result, Step},
};

/// A place that may hold exact matches: the cells of a rectangle on some diagonals.
#[derive(Clone)]
pub(super) struct MatchArea {
    pub rectangle: Rectangle,
    pub diagonals: Range<i64>,
    /// No exact match that matters there scores more.
    pub score: i64,
}

/// An alignment that stands for the exact matches that its rectangle has on some diagonals.
#[derive(Clone)]
pub(super) struct CoveringHsp {
    pub hsp: Hsp,
    pub diagonals: Range<i64>,
}

impl CoveringHsp {
    /// An alignment that was the best in its whole rectangle.
    pub fn of_rectangle(hsp: Hsp) -> Self {
        Self { diagonals: hsp.rectangle().diagonals(), hsp }
    }
}

/// What makes a hit, and which hits are wanted.
pub(super) struct Resolver<'a> {
    pub matrix: &'a Matrix<'a>,
    /// A hit holds a seed, and passes this test.
    pub is_hit: &'a (dyn Fn(&Hsp) -> bool + Sync),
    /// The search ends when only alignments with shorter arms are left.
    pub min_arm: usize,
}

pub(super) struct Resolved {
    /// They are in the order of falling scores.
    pub hits: Vec<Hsp>,
    /// Nothing with a lower score can change the hits that have the minimum arm.
    pub lowest_score: i64,
}

/// An entry of the queue. The greatest comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    score: i64,
    entry: Contender,
}

/// Of equal scores, the later variant comes first. An [`Hsp`] breaks the last ties itself, so that
/// the order of the input has no effect.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Contender {
    /// An index into the list of areas.
    Area(usize),
    /// An exact match, or a part of an alignment.
    Part { last: Reverse<Point>, hsp: Hsp },
    /// A [`CoveringHsp`].
    Whole { last: Reverse<Point>, hsp: Hsp, diagonals: [i64; 2] },
}

impl Resolver<'_> {
    pub fn resolve(&self, found: Vec<CoveringHsp>, mut areas: Vec<MatchArea>) -> Result<Resolved> {
        let matrix = self.matrix;
        let mut queue = Vec::new();
        machine::grow(&mut queue, found.len() + areas.len())?;
        queue.extend(found.into_iter().map(|CoveringHsp { hsp, diagonals }| Queued {
            score: hsp.score,
            entry: Contender::Whole {
                last: Reverse(hsp.last),
                hsp,
                diagonals: [diagonals.start, diagonals.end],
            },
        }));
        queue.extend(
            (0..areas.len())
                .map(|at| Queued { score: areas[at].score, entry: Contender::Area(at) }),
        );
        // The search ends when no entry is left that may lead to a row.
        let mut promising = queue.iter().filter(|queued| self.may_reach_min_arm(queued)).count();
        let mut queue = BinaryHeap::from(queue);
        let mut resolved = Resolved { hits: Vec::new(), lowest_score: i64::MAX };
        let (mut masked, mut parts) = (RectangleIndex::default(), Vec::new());
        while let Some(top) = queue.pop().filter(|_| promising > 0) {
            matrix.control.check()?;
            promising -= usize::from(self.may_reach_min_arm(&top));
            resolved.lowest_score = resolved.lowest_score.min(top.score);
            let first_new_area = areas.len();
            let (hsp, diagonals) = match top.entry {
                Contender::Area(index) => {
                    self.add_exact_matches(&areas[index], &masked, &mut parts)?;
                    (None, 0..0)
                }
                Contender::Part { hsp, .. } => (Some(hsp), 0..0),
                Contender::Whole { hsp, diagonals: [start, end], .. } => (Some(hsp), start..end),
            };
            if let Some(hsp) = hsp {
                let rectangle = hsp.rectangle();
                let better = masked.overlapping(&rectangle);
                if better.iter().any(|other| other.covers(&rectangle)) {
                    continue;
                }
                let outside = parts_outside(matrix, &hsp, &better);
                if outside.is_none() && self.passes(&hsp) {
                    images(matrix, rectangle)
                        .into_iter()
                        .try_for_each(|image| masked.add(image))?;
                    machine::grow(&mut resolved.hits, 1)?;
                    resolved.hits.push(hsp);
                    continue;
                }
                parts.extend(outside.into_iter().flatten());
                for rectangle in
                    images(matrix, rectangle).into_iter().filter(|_| !diagonals.is_empty())
                {
                    let area =
                        MatchArea { rectangle, diagonals: diagonals.clone(), score: hsp.score };
                    if !hsp.holds_seed(self.matrix.seed_len) {
                        self.add_ungapped(&area, &mut parts)?;
                    }
                    machine::grow(&mut areas, 1)?;
                    areas.push(area);
                }
            }
            let new_areas = (first_new_area..areas.len())
                .map(|at| Queued { score: top.score, entry: Contender::Area(at) });
            let new_parts = parts.drain(..).filter(|part| self.passes(part)).map(|hsp| Queued {
                score: hsp.score,
                entry: Contender::Part { last: Reverse(hsp.last), hsp },
            });
            for queued in new_areas.chain(new_parts) {
                promising += usize::from(self.may_reach_min_arm(&queued));
                queue.push(queued);
            }
        }
        Ok(resolved)
    }

    fn passes(&self, hsp: &Hsp) -> bool {
        let fits = self.matrix.circle.is_none_or(|circle| fits(self.matrix, circle, hsp));
        fits && hsp.holds_seed(self.matrix.seed_len) && (self.is_hit)(hsp)
    }

    fn may_reach_min_arm(&self, queued: &Queued) -> bool {
        self.min_arm
            <= match &queued.entry {
                Contender::Area(_) => (queued.score / self.matrix.scores.matched) as usize,
                Contender::Part { hsp, .. } | Contender::Whole { hsp, .. } => hsp.arm(),
            }
    }

    /// Adds the exact matches of an area that have the minimum score, unless it is all masked.
    fn add_exact_matches(
        &self,
        area: &MatchArea,
        masked: &RectangleIndex,
        parts: &mut Vec<Hsp>,
    ) -> Result<()> {
        let matrix = self.matrix;
        let better = masked.overlapping(&area.rectangle);
        if better.iter().any(|other| other.covers(&area.rectangle)) {
            return Ok(());
        }
        let for_min_score = ((matrix.min_score - 1) / matrix.scores.matched).min(matrix.len) + 1;
        let min_len = matrix.seed_len.max(for_min_score as usize);
        for_exact_matches(matrix, area, min_len, |first, len| {
            // On a circle, an alignment must leave room for the distance between its arms.
            let is_forward = !matrix.cells.reversed;
            let room = matrix
                .circle
                .filter(|_| is_forward)
                .map_or(len, |circle| circle.len - first.diagonal());
            for start in (0..len)
                .step_by(room as usize)
                .filter(|start| room.min(len - start) >= min_len as i64)
            {
                parts.push(Hsp::new(
                    matrix,
                    first.along(start),
                    [(Step::Match, room.min(len - start) as u32)],
                ));
            }
        })
    }

    /// An alignment without a seed is no hit, but it has kept the seeds in its rectangle from being
    /// extended. This adds the best alignment without indels on each of their diagonals.
    fn add_ungapped(&self, area: &MatchArea, parts: &mut Vec<Hsp>) -> Result<()> {
        let (matrix, mut diagonals) = (self.matrix, Vec::new());
        for_exact_matches(matrix, area, self.matrix.seed_len, |first, _| {
            diagonals.push(first.diagonal())
        })?;
        diagonals.dedup();
        for diagonal in diagonals {
            matrix.control.check()?;
            let (inside, usable) =
                (area.rectangle.xs_on(diagonal), matrix.usable_on_diagonal(diagonal));
            let xs = inside.start.max(usable.start)..inside.end.min(usable.end);
            let path: Vec<_> =
                xs.map(|x| Operation::at(matrix, Point { x, y: x + diagonal })).collect();
            parts.extend(Hsp::best_part(matrix, &path).filter(|part| part.score <= area.score));
        }
        Ok(())
    }
}

/// Calls `take` with the first cell and the length of each maximal exact match of `min_len` or more
/// that passes through an area, diagonal by diagonal. A few next to the area may come too.
fn for_exact_matches(
    matrix: &Matrix,
    area: &MatchArea,
    min_len: usize,
    mut take: impl FnMut(Point, i64),
) -> Result<()> {
    let (cells, all) = (matrix.cells, area.rectangle.diagonals());
    // One word of 64 cells is searched for so many matches in a row.
    let probe = min_len.min(32) as i64;
    for diagonal in area.diagonals.start.max(all.start)..area.diagonals.end.min(all.end) {
        matrix.control.check()?;
        let (inside, usable) =
            (area.rectangle.xs_on(diagonal), matrix.usable_on_diagonal(diagonal));
        let cell = |x: i64| matrix.cell(Point { x, y: x + diagonal });
        let (mut x, end) =
            ((inside.start + 1 - probe).max(usable.start), inside.end.min(usable.end));
        while x < end {
            // A bit stays set if `len` matches in a row start there.
            let (mut starts, mut len) = (cells.matches(cell(x)), 1);
            while len < probe {
                starts &= starts >> len.min(probe - len);
                len *= 2;
            }
            x += if starts == 0 { 65 - probe } else { starts.trailing_zeros().into() };
            if starts != 0 && x < end {
                let first = x - cells.lce_back(cell(x), (x - usable.start) as usize) as i64;
                x += cells.lce(cell(x), (usable.end - x) as usize) as i64;
                if (x - first) as usize >= min_len {
                    take(Point { x: first, y: first + diagonal }, x - first);
                }
            }
        }
    }
    Ok(())
}

/// The best part of each piece that the rectangles leave of an alignment. `None` if it is all outside.
fn parts_outside(matrix: &Matrix, hsp: &Hsp, rectangles: &[Rectangle]) -> Option<Vec<Hsp>> {
    let inside = |operation: Operation| {
        rectangles
            .iter()
            .map(move |other| operation.steps_in(other))
            .filter(|steps| !steps.is_empty())
    };
    hsp.operations().find(|&operation| inside(operation).next().is_some())?;
    let (mut parts, mut piece) = (Vec::new(), Vec::new());
    for operation in hsp.operations() {
        let mut masked: Vec<_> = inside(operation).collect();
        masked.sort_unstable_by_key(|steps| steps.start);
        let mut done = 0;
        for steps in masked {
            piece.extend((done < steps.start).then(|| operation.part(done..steps.start)));
            parts.extend(Hsp::best_part(matrix, &std::mem::take(&mut piece)));
            done = done.max(steps.end);
        }
        piece.extend((done < operation.len).then(|| operation.part(done..operation.len)));
    }
    parts.extend(Hsp::best_part(matrix, &piece));
    Some(parts)
}

/// Rectangles, in a grid of square buckets.
#[derive(Default)]
struct RectangleIndex {
    /// A rectangle that is no larger than a bucket is filed under its first corner.
    small: Vec<Rectangle>,
    buckets: BTreeSet<Filed>,
    /// Each of these is tested by every query. There are few, as each has cost many tiles.
    large: Vec<Rectangle>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Filed {
    bucket_x: u32,
    bucket_y: u32,
    index: u32,
}

impl RectangleIndex {
    const BUCKET: i64 = 1 << 12;

    fn bucket(at: i64) -> u32 {
        (at.max(0) / Self::BUCKET) as u32
    }

    fn add(&mut self, rectangle: Rectangle) -> Result<()> {
        let Rectangle { xs, ys } = &rectangle;
        let mut list = &mut self.large;
        if (xs.end - xs.start).max(ys.end - ys.start) <= Self::BUCKET {
            let (bucket_x, bucket_y) = (Self::bucket(xs.start), Self::bucket(ys.start));
            self.buckets.insert(Filed { bucket_x, bucket_y, index: self.small.len() as u32 });
            list = &mut self.small;
        }
        machine::grow(list, 1)?;
        list.push(rectangle);
        Ok(())
    }

    fn overlapping(&self, query: &Rectangle) -> Vec<Rectangle> {
        let near = |range: &Range<i64>| {
            Self::bucket(range.start - Self::BUCKET)..Self::bucket(range.end - 1) + 1
        };
        let ys = near(&query.ys);
        let filed = near(&query.xs).flat_map(|bucket_x| {
            let from = |bucket_y| Filed { bucket_x, bucket_y, index: 0 };
            self.buckets.range(from(ys.start)..from(ys.end))
        });
        let near = filed.map(|filed| &self.small[filed.index as usize]).chain(&self.large);
        near.filter(|other| other.overlaps(query)).cloned().collect()
    }
}
