//! From the last cell of the best alignment back to its first.
//!
//! Several paths may have the score, and the one whose first cell comes last must win. So all steps
//! that account for a cell's score are followed. They rarely part for long. Cells are taken patch by
//! patch, so each patch is solved once, and memory follows the length of the path.

use std::{cmp::Reverse, collections::BinaryHeap, iter::successors};

use super::{
    grid::{Grid, Key, Point},
    path::Path,
    solver::{Around, Solver},
};
use crate::{
    machine,
    model::{Result, Step},
};

/// A cell on a best path, with the way on from it: the step that leaves it, and the visit before.
type Visit = (Option<Step>, usize);

/// A cell to visit. The greatest comes first, which puts each after all that it leads to. Of its
/// ways on, a pair of letters wins over an indel, so the path does not depend on the patches.
type Waiting = (Key, i64, i64, Reverse<u8>, usize);

/// The path that ends at `last`, whose patch `solver` holds. `solve` makes it hold another.
pub(super) fn trace(
    grid: &Grid,
    last: Point,
    solver: &mut Solver,
    solve: impl Fn(&mut Solver, Key),
) -> Result<Path> {
    const STEPS: [Step; 4] = [Step::Match, Step::Mismatch, Step::Deletion, Step::Insertion];
    let mut visits: Vec<Visit> = Vec::new();
    let mut waiting = BinaryHeap::<Waiting>::new();
    let (mut solved, mut latest) = (grid.key(last), None);
    let mut first: Option<(Point, usize)> = None;
    // Mostly there is one way back, which then need not wait.
    let mut next = Some((solved, last.t(), last.x, Reverse(u8::MAX), 0));
    while let Some((key, t, x, Reverse(way), from)) = next.take().or_else(|| waiting.pop()) {
        let point = Point { x, y: t - x };
        if latest.replace(point) == Some(point) || first.is_some_and(|first| point < first.0) {
            continue;
        }
        if key != solved {
            grid.control.check()?;
            solve(solver, key);
            solved = key;
        }
        machine::grow(&mut visits, 1)?;
        visits.push((STEPS.get(usize::from(way)).copied(), from));
        let Around { score, matches, before } = solver.around(point);
        if matches && score <= grid.scores.matched {
            first = Some((point, visits.len() - 1));
            continue;
        }
        for (way, before) in [u8::from(!matches), 2, 3].into_iter().zip(before) {
            let step = STEPS[usize::from(way)];
            if before + grid.scores.of(step) == score {
                let [dx, dy] = step.letters().map(i64::from);
                let point = Point { x: point.x - dx, y: point.y - dy };
                let cell = (grid.key(point), point.t(), point.x, Reverse(way), visits.len() - 1);
                if next.is_none() && waiting.is_empty() {
                    next = Some(cell);
                } else {
                    waiting.extend(next.take().into_iter().chain([cell]));
                }
            }
        }
    }
    let (first, visit) = first.expect("every positive score comes from a match");
    let visits = successors(Some(visits[visit]), |&(step, from)| step.map(|_| visits[from]));
    Ok(Path::new(grid, first, [Step::Match].into_iter().chain(visits.map_while(|visit| visit.0))))
}
