//! What is kept of a solved patch, and which of its cells are usable.

use std::ops::Range;

use super::{
    codes::Lane,
    grid::{Grid, Key, SIDE},
    path::Arms,
};

/// Scores in the narrowest type that held their patch.
#[derive(Clone, PartialEq)]
pub(super) enum Numbers {
    Narrow(Box<[i16]>),
    Wide(Box<[i32]>),
    Huge(Box<[i64]>),
}

impl Numbers {
    /// Fills `target` from `start` on, with `floor` in place of 0.
    #[inline(always)]
    pub fn read<E: Lane>(&self, start: usize, target: &mut [E], floor: E) {
        #[inline(always)]
        fn copy<F: Lane, E: Lane>(from: &[F], to: &mut [E], floor: E) {
            for (to, &from) in to.iter_mut().zip(from) {
                *to = if from > F::of(0) { E::of(from.into()) } else { floor };
            }
        }
        match self {
            Self::Narrow(numbers) => copy(&numbers[start..], target, floor),
            Self::Wide(numbers) => copy(&numbers[start..], target, floor),
            Self::Huge(numbers) => copy(&numbers[start..], target, floor),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Narrow(numbers) => size_of_val(&**numbers),
            Self::Wide(numbers) => size_of_val(&**numbers),
            Self::Huge(numbers) => size_of_val(&**numbers),
        }
    }
}

/// The scores that leave a patch, with 0 for those that are not followed.
#[derive(Clone, PartialEq)]
pub(super) struct Edges {
    /// `side` each: the last `x` at each front, and the last two fronts in the order of the lanes.
    pub numbers: Numbers,
    /// The highest that go to the next belt, to the next block, and to both.
    pub to_belt: i64,
    pub to_block: i64,
    pub to_both: i64,
}

/// The edges that come into a patch.
#[derive(Clone, Copy, Default)]
pub(super) struct Inputs<'a> {
    pub last_belt: Option<&'a Edges>,
    pub last_block: Option<&'a Edges>,
    pub last_both: Option<&'a Edges>,
}

impl Inputs<'_> {
    pub fn highest(&self) -> i64 {
        let from_belt = self.last_belt.map_or(0, |edges| edges.to_belt);
        let from_block = self.last_block.map_or(0, |edges| edges.to_block);
        from_belt.max(from_block).max(self.last_both.map_or(0, |edges| edges.to_both))
    }
}

#[derive(Clone)]
pub(super) struct Patch {
    pub key: Key,
    /// Whether alignments may start in it.
    pub is_source: bool,
    /// Its highest score.
    pub best: i64,
    /// The highest score here or on the way here.
    pub peak: i64,
    /// `None` if no score leaves it.
    pub edges: Option<Edges>,
    /// `None` until a hit has taken some of its cells.
    pub usable: Option<Usable>,
    /// How often it has been solved again.
    pub version: u32,
}

/// For each front of a patch, a bit for each usable lane. Lane 0 has the greatest `x`.
#[derive(Clone)]
pub(super) struct Usable(pub Box<[u128]>);

/// The lanes of a belt that have these `x`.
#[inline]
fn lanes(belt: &Range<i64>, xs: Range<i64>) -> u128 {
    let (start, end) = (xs.start.max(belt.start) - belt.start, xs.end.min(belt.end) - belt.start);
    if start >= end { 0 } else { (!0 << (SIDE as i64 - (end - start))) >> start }
}

impl Usable {
    /// The cells that the grid allows.
    pub fn new(grid: &Grid, key: Key) -> Self {
        let belt = grid.span(key.belt);
        Self(grid.span(key.block).map(|t| lanes(&belt, grid.usable(t))).collect())
    }

    /// The same, or `None` if those are all lanes at all fronts.
    pub fn unless_all(grid: &Grid, key: Key) -> Option<Self> {
        let (belt, fronts) = (grid.span(key.belt), grid.span(key.block));
        let is_all = |t| lanes(&belt, grid.usable(t)) == !0;
        (!is_all(fronts.start) || !is_all(fronts.end - 1)).then(|| Self::new(grid, key))
    }

    /// Takes away the cells between the arms of a hit, and tells whether any others are left.
    pub fn remove(&mut self, grid: &Grid, key: Key, Arms { xs, ys }: &Arms) -> bool {
        let (belt, mut left) = (grid.span(key.belt), 0);
        for (usable, t) in self.0.iter_mut().zip(grid.span(key.block)) {
            *usable &= !lanes(&belt, xs.start.max(t + 1 - ys.end)..xs.end.min(t + 1 - ys.start));
            left |= *usable;
        }
        left != 0
    }
}
