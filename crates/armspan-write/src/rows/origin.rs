//! Cutting a row at the origin of a ring, for formats whose readers refuse positions past the end.

use std::ops::Range;

use armspan::Step;

use super::pair::Pair;

/// What lies in `ranges` before the origin of a ring of `len` letters, and what lies after it.
pub(super) fn halves(
    ranges: &[Range<usize>],
    len: usize,
) -> impl Iterator<Item = Vec<Range<usize>>> {
    let half = move |from: usize| {
        let within = |at: usize| at.clamp(from, from + len) - from;
        let parts = ranges.iter().map(|range| within(range.start)..within(range.end));
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>()
    };
    [0, len].into_iter().map(half).filter(|parts| !parts.is_empty())
}

/// A part of two arms in which neither crosses the origin. It begins and ends with partners.
pub(super) struct Piece {
    pub arms: [Range<usize>; 2],
    pub steps: Vec<(Step, usize)>,
}

/// The pieces of a pair on a ring of `len` letters: up to three, as overlapping arms may both cross.
pub(super) fn pieces(pair: &impl Pair, len: usize) -> Vec<Piece> {
    let (mut pieces, mut rounds, mut indels) = (Vec::<Piece>::new(), None, Vec::new());
    for (step, positions) in pair.partners() {
        let [Some(left), Some(right)] = positions else {
            indels.push(step);
            continue;
        };
        let arms = [left, right].map(|at| at % len..at % len + 1);
        if rounds.replace([left / len, right / len]) != rounds {
            pieces.push(Piece { arms: arms.clone(), steps: Vec::new() });
            indels.clear();
        }
        let Some(piece) = pieces.last_mut() else { continue };
        for (arm, new) in piece.arms.iter_mut().zip(arms) {
            *arm = arm.start.min(new.start)..arm.end.max(new.end);
        }
        for step in indels.drain(..).chain([step]) {
            match piece.steps.last_mut() {
                Some((last, count)) if *last == step => *count += 1,
                _ => piece.steps.push((step, 1)),
            }
        }
    }
    pieces
}
