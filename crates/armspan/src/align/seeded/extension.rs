//! X-drop extension (Zhang, Berman and Miller, 1998) back from a seed, to find where its alignment
//! may start. It is scalar, and has a narrow band that follows the best cell.

use std::cell;

use crate::{
    align::matrix::{Matrix, Point},
    text::Cell,
};

/// The X-drop, in multiples of the larger penalty. It is far below that of the islands, which bridge
/// long insertions, as the band is too narrow for those.
const X_DROP_PENALTIES: i64 = 8;
/// The most `x` at one `y`, so that their matches are one word.
const BAND: usize = 62;
/// It is below every score, and leaves room for an index in its low bits.
const DEAD: i64 = i64::MIN >> 8;

/// The first cell of the best alignment that leads up to `seed`. The search also ends at a cell for
/// which `is_covered` holds, which it asks of the best cell at each `y`.
pub(super) fn start_before(
    matrix: &Matrix,
    seed: Point,
    mut is_covered: impl FnMut(Point) -> bool,
) -> Point {
    let scores = matrix.scores;
    let x_drop = X_DROP_PENALTIES * scores.mismatch.max(scores.indel);
    let (mut best, mut start) = (0, seed);
    // `row[first + i]` is the score from the cell `(x - i, y)` up to the seed, for `i` below `len`.
    let (mut x, mut row, mut first, mut len) = (seed.x, [DEAD; BAND + 4], 0, 1);
    row[0] = 0;
    for y in (0..seed.y).rev() {
        let matches = matches_back_from(matrix, Point { x, y });
        let (mut diagonal, mut neighbour) = (DEAD, DEAD);
        // The highest score shares a word with its index, so that one `max` tracks both.
        let mut top = i64::MIN;
        row[first + len] = DEAD;
        len += 1;
        // The next row moves to the front.
        let cells = cell::Cell::from_mut(&mut row[..]).as_slice_of_cells();
        for (index, (old, new)) in cells[first..first + len].iter().zip(cells).enumerate() {
            let gain = if matches >> index & 1 == 1 { scores.matched } else { -scores.mismatch };
            // The highest cell is never one that is reached along the row.
            let from_last_row = (diagonal + gain).max(old.get() - scores.indel);
            neighbour = from_last_row.max(neighbour - scores.indel);
            diagonal = old.get();
            new.set(neighbour);
            top = top.max(from_last_row << 6 | (63 - index as i64));
        }
        let (top_score, top_index) = (top >> 6, 63 - (top & 63) as usize);
        let point = Point { x: x - top_index as i64, y };
        let is_usable = point.x >= 0 && matrix.distances.contains(&matrix.distance(point));
        if top_score < best - x_drop || !is_usable {
            break;
        }
        if top_score > best {
            (best, start) = (top_score, point);
        }
        if is_covered(point) {
            break;
        }
        let is_alive = |score: &i64| *score >= best - x_drop;
        first = row.iter().position(is_alive).unwrap_or(0).max(top_index.saturating_sub(BAND / 2));
        let end = row[..len].iter().rposition(is_alive).unwrap_or(0).min(first + BAND - 2) + 1;
        // One more cell lets the band widen by an indel.
        row[end] = row[end - 1] - scores.indel;
        (x, len) = (x - first as i64, end + 1 - first);
    }
    start
}

/// A bit for each of the 64 cells from `point` towards lower `x`, set if it matches.
#[inline]
fn matches_back_from(matrix: &Matrix, point: Point) -> u64 {
    let (left, right) = (matrix.left(point.x) as usize, point.y as usize);
    match matrix.cells.reversed {
        true => matrix.cells.matches_of_letter(Cell { left: left + 63, right }),
        false => matrix.cells.matches_of_letter(Cell { left, right }).reverse_bits(),
    }
}
