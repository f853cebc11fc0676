//! The best part of a forward alignment that lies within one rotation of a circle.

use std::collections::VecDeque;

use super::images::swapped;
use crate::{
    align::{
        hsp::{Hsp, Operation},
        matrix::{Matrix, Rectangle, UnrolledCircle},
    },
    model::Step,
};

/// The alignment with its arms in the order that puts them nearer, which makes its windows longer.
pub(super) fn shorter_way_round(matrix: &Matrix, circle: UnrolledCircle, hsp: &Hsp) -> Hsp {
    let is_long_way = circle.is_symmetric && 2 * hsp.first.diagonal() > circle.len;
    if is_long_way { swapped(matrix, circle, hsp.clone()) } else { hsp.clone() }
}

/// A path that meets itself after a turn goes round once more, so that it has all rotations.
pub(super) fn with_another_turn(matrix: &Matrix, circle: UnrolledCircle, path: Hsp) -> Hsp {
    let operations: Vec<_> = path.operations().collect();
    for (early, operation) in operations.iter().enumerate() {
        let again = operation.from.along(circle.len);
        let late = operations.partition_point(|other| other.last().x <= again.x);
        let Some(other) = operations.get(late) else { break };
        if [operation.step, other.step] == [Step::Match; 2]
            && other.from.diagonal() == again.diagonal()
        {
            let joint = [(Step::Match, (again.x - other.from.x) as u32)];
            let cigar = [&path.cigar[..late], &joint, &path.cigar[early..]];
            return Hsp::new(matrix, path.first, cigar.concat());
        }
    }
    path
}

/// The best window of a path in the rotation from `origin`, or in any. For each end, the best start
/// is the minimum of the prefix scores in a sliding window.
pub(super) fn best_window(
    matrix: &Matrix,
    circle: UnrolledCircle,
    path: &Hsp,
    origin: Option<i64>,
) -> Option<Hsp> {
    struct WindowStart {
        index: usize,
        x: i64,
        score_before: i64,
    }
    let bounds = &origin.map_or(path.rectangle(), |origin| Rectangle {
        xs: origin..origin + circle.len,
        ys: origin..origin + circle.len,
    });
    let steps = || {
        path.operations().flat_map(|operation| {
            operation.steps_in(bounds).map(move |at| operation.part(at..at + 1))
        })
    };
    let mut starts = VecDeque::<WindowStart>::new();
    let (mut score, mut best, mut best_score) = (0, 0..0, 0);
    for (index, step) in steps().enumerate() {
        while starts.back().is_some_and(|start| start.score_before >= score) {
            starts.pop_back();
        }
        starts.push_back(WindowStart { index, x: step.last().x, score_before: score });
        while starts.front().is_some_and(|start| step.last().y - start.x >= circle.len) {
            starts.pop_front();
        }
        score += matrix.scores.of(step.step);
        if let Some(start) = starts.front().filter(|start| score - start.score_before > best_score)
        {
            (best, best_score) = (start.index..index + 1, score - start.score_before);
        }
    }
    let first = steps().nth(best.start).filter(|_| best_score >= matrix.min_score)?.last();
    let window = steps().take(best.end).skip(best.start).map(|step: Operation| (step.step, 1));
    // Hits mask only the two copies of the matrix, which a path may have left.
    Some(Hsp::new(matrix, first.along(first.x % circle.len - first.x), window))
}
