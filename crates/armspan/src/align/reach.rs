//! How far back from a seed its alignment may start, by a narrow extension that gives up early.

use super::grid::{Grid, Point};
use crate::text::Cell;

/// It gives up this many of the larger penalty below its best.
const PATIENCE: i64 = 8;
/// The most `x` at one `y`, so that their matches are one word.
const WIDTH: usize = 62;
/// Below every score, with room for an index in its low bits.
const NONE: i64 = i64::MIN >> 8;

/// The first cell of the best alignment that leads up to `seed`. The search ends at a cell for which
/// `is_covered` holds, and which it asks of the best cell at each `y`.
pub(super) fn start_before(
    grid: &Grid,
    seed: Point,
    mut is_covered: impl FnMut(Point) -> bool,
) -> Point {
    let scores = grid.scores;
    let fall = PATIENCE * scores.mismatch.max(scores.indel);
    let (mut best, mut start) = (0, seed);
    // `row[i]` is the score from the cell `(x - i, y)` up to the seed.
    let (mut x, mut row, mut len) = (seed.x, [NONE; WIDTH + 2], 1);
    row[0] = 0;
    for y in (0..seed.y).rev() {
        let matches = matches_back_from(grid, Point { x, y });
        let (mut diagonal, mut before) = (NONE, NONE);
        let mut top = i64::MIN;
        len += 1;
        row[len - 1] = NONE;
        for (index, score) in row[..len].iter_mut().enumerate() {
            let gain = if matches >> index & 1 == 1 { scores.matched } else { -scores.mismatch };
            // The highest cell is never one that is reached along the row.
            let own = (diagonal + gain).max(*score - scores.indel);
            before = own.max(before - scores.indel);
            diagonal = std::mem::replace(score, before);
            top = top.max(own << 6 | (63 - index as i64));
        }
        let top = (top >> 6, 63 - (top & 63) as usize);
        let point = Point { x: x - top.1 as i64, y };
        if top.0 < best - fall || point.x < 0 || !grid.offsets.contains(&grid.offset(point)) {
            break;
        }
        if top.0 > best {
            (best, start) = (top.0, point);
        }
        if is_covered(point) {
            break;
        }
        let is_near = |score: &i64| *score >= best - fall;
        let first = row.iter().position(is_near).unwrap_or(0).max(top.1.saturating_sub(WIDTH / 2));
        let end = row[..len].iter().rposition(is_near).unwrap_or(0).min(first + WIDTH - 2) + 1;
        // One more lets the row widen by an indel.
        row[end] = row[end - 1] - scores.indel;
        row.copy_within(first..=end, 0);
        (x, len) = (x - first as i64, end + 1 - first);
    }
    start
}

/// A bit for each of the 64 cells from `point` towards lower `x`, set if it matches.
#[inline]
fn matches_back_from(grid: &Grid, point: Point) -> u64 {
    let (left, right) = (grid.left(point.x) as usize, point.y as usize);
    match grid.cells.reversed {
        true => grid.cells.matches_of_letter(Cell { left: left + 63, right }),
        false => grid.cells.matches_of_letter(Cell { left, right }).reverse_bits(),
    }
}
