//! Skipping runs of N, which under IUPAC matching match every known letter.

use std::ops::Range;

use super::{Cell, Planes};

/// The runs of whole words that hold only N, and that hold only known letters.
pub(super) struct Wild {
    wild: Vec<Range<usize>>,
    known: Vec<Range<usize>>,
}

impl Wild {
    /// `planes` holds sets of bases.
    pub fn new(planes: &Planes) -> Self {
        let words = |plane| planes.plane(plane).raw().0;
        let len = words(0).len();
        Self {
            wild: runs(len, |word| (1..=4).all(|base| words(base)[word] == !0)),
            known: runs(len, |word| words(0)[word] == !0),
        }
    }

    /// A number of cells from `cell` on that match because one side is all N.
    pub fn sure_matches(&self, cell: Cell, reversed: bool) -> usize {
        let left = |runs| extent(runs, cell.left, reversed);
        let right = |runs| extent(runs, cell.right, false);
        left(&self.wild).min(right(&self.known)).max(left(&self.known).min(right(&self.wild)))
    }
}

/// The positions of each run of words that pass `test`.
fn runs(words: usize, test: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for start in (0..words).filter(|&word| test(word)).map(|word| 64 * word) {
        match runs.last_mut() {
            Some(run) if run.end == start => run.end += 64,
            _ => runs.push(start..start + 64),
        }
    }
    runs
}

/// How many positions from `position` on, or back, lie in one of the runs.
fn extent(runs: &[Range<usize>], position: usize, backward: bool) -> usize {
    match runs.get(runs.partition_point(|run| run.end <= position)) {
        Some(run) if run.start <= position && backward => position + 1 - run.start,
        Some(run) if run.start <= position => run.end - position,
        _ => 0,
    }
}
