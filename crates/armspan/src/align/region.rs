//! A region: the patches that positive scores reach from some sources, and the hits among them.
//!
//! # Invariants
//!
//! 1. **Each patch is solved from the present edges of the three before it.** Growing goes in the
//!    order of the keys, and so does the repair after a hit, which goes on wherever an edge changed.
//! 2. **A patch that is left out never matters again.** It has no score of a hit and none that leaves
//!    it, and making cells unusable only lowers scores.
//! 3. **Regions are independent.** A region ends with a belt from which no score goes on. The left
//!    arms of its hits lie in its own belts, and so do the cells that they make unusable.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    grid::{Grid, Key, Point},
    patch::{Inputs, Patch, Usable},
    path::{Arms, Path},
    solver::{Keep, Solver},
    trace::trace,
};
use crate::{machine, model::Result};

const SCORES: &str = "the table of scores, which a smaller `max_distance` would shrink,";

#[derive(Clone)]
pub(super) struct Region<'a> {
    grid: &'a Grid<'a>,
    /// How far a score may fall below the peak on the way to it, and still be followed.
    fall: i64,
    /// In the order of their keys.
    patches: Vec<Patch>,
    /// The belt after its last.
    pub end: u32,
    /// Empty until it is [ranked](Self::rank).
    candidates: BinaryHeap<Candidate>,
}

/// A patch with the score of a hit. The greatest has the best alignment, if its cell is known.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    score: i64,
    /// The first cell with that score, or until that is known one before all cells of the patch.
    last: Reverse<Point>,
    index: usize,
    version: u32,
}

impl<'a> Region<'a> {
    /// Grows from the first of `sources`, and takes those that it covers off the list. `None` if it
    /// would go on past the belt `limit`.
    pub fn grow(
        grid: &'a Grid<'a>,
        solver: &mut Solver,
        sources: &mut &[Key],
        fall: i64,
        limit: u32,
    ) -> Result<Option<Self>> {
        let mut region = Self {
            grid,
            fall,
            patches: Vec::new(),
            end: sources[0].belt,
            candidates: BinaryHeap::new(),
        };
        let (mut blocks, mut bytes) = (Vec::new(), 0);
        loop {
            let (belt, first) = (region.end, region.patches.len());
            let own = sources.split_off(..sources.partition_point(|key| key.belt == belt));
            blocks.extend(own.unwrap_or_default().iter().map(|key| (key.block, true)));
            region.grow_belt(solver, &mut blocks)?;
            region.end += 1;

            let before = bytes;
            for Patch { key, edges, .. } in &region.patches[first..] {
                bytes +=
                    size_of::<Patch>() + edges.as_ref().map_or(0, |edges| edges.numbers.bytes());
                let Some(edges) = edges else { continue };
                blocks.extend((edges.to_belt > 0).then_some((key.block, false)));
                blocks.extend((edges.to_both > 0).then_some((key.block + 1, false)));
            }
            machine::watch_growth(SCORES, before, bytes)?;
            if blocks.is_empty() || region.end > limit {
                return Ok(blocks.is_empty().then_some(region));
            }
        }
    }

    /// Solves and removes `blocks` of the belt `end`, each with whether it is a source, and those
    /// that their scores reach.
    fn grow_belt(&mut self, solver: &mut Solver, blocks: &mut Vec<(u32, bool)>) -> Result<()> {
        let (grid, belt) = (self.grid, self.end);
        let fronts = grid.fronts(grid.span(belt));
        blocks.sort_unstable_by_key(|&(block, is_source)| (Reverse(block), is_source));
        let mut done = None;
        while let Some((block, is_source)) = blocks.pop() {
            let span = grid.span(block);
            if done.replace(block) == Some(block)
                || span.end <= fronts.start
                || span.start >= fronts.end
            {
                continue;
            }
            grid.control.check()?;
            let (key, edges, usable) = (Key { belt, block }, None, None);
            let mut patch = Patch { key, is_source, best: 0, peak: 0, edges, usable, version: 0 };
            self.update(solver, &mut patch, self.patches.len());
            let goes_on = patch.edges.as_ref().is_some_and(|edges| edges.to_block > 0);
            while blocks.pop_if(|next| next.0 == block).is_some() {}
            if goes_on && blocks.last().is_none_or(|next| next.0 > block + 1) {
                blocks.push((block + 1, false));
            }
            if patch.best >= grid.min_score || patch.edges.is_some() {
                machine::grow(&mut self.patches, 1)?;
                self.patches.push(patch);
            }
        }
        Ok(())
    }

    /// Where the patches from `key` on begin. The search starts from `near`.
    fn position(&self, key: Key, near: usize) -> usize {
        let (mut start, mut end, mut leap) = (near, near, 16);
        while start > 0 && self.patches[start - 1].key >= key {
            (end, start, leap) = (start, start.saturating_sub(leap), 4 * leap);
        }
        while end < self.patches.len() && self.patches[end].key < key {
            (start, end, leap) = (end, self.patches.len().min(end + leap), 4 * leap);
        }
        start + self.patches[start..end].partition_point(|patch| patch.key < key)
    }

    fn find(&self, belt: u32, block: u32, near: usize) -> Option<usize> {
        let key = Key { belt, block };
        Some(self.position(key, near))
            .filter(|&at| self.patches.get(at).is_some_and(|p| p.key == key))
    }

    /// The edges that come into a patch, and the peak on the way. Its place in the list is `index`.
    fn inputs(&self, Key { belt, block }: Key, index: usize) -> (Inputs<'_>, i64) {
        let (mut inputs, mut peak) = (Inputs::default(), 0);
        let corner = Key { belt: belt.saturating_sub(1), block: block.saturating_sub(1) };
        let above = self.patches[self.position(corner, index)..index].iter().take(2);
        for patch in above.chain(self.patches[..index].last()) {
            let Some(edges) = &patch.edges else { continue };
            let (input, highest) =
                match (belt - patch.key.belt, block.wrapping_sub(patch.key.block)) {
                    (1, 0) => (&mut inputs.last_belt, edges.to_belt),
                    (0, 1) => (&mut inputs.last_block, edges.to_block),
                    (1, 1) => (&mut inputs.last_both, edges.to_both),
                    _ => continue,
                };
            *input = Some(edges);
            peak = if highest > 0 { peak.max(patch.peak) } else { peak };
        }
        (inputs, peak)
    }

    /// Solves a patch that is not in the list at the moment, and keeps its best score and edges.
    fn update(&self, solver: &mut Solver, patch: &mut Patch, index: usize) {
        let (inputs, peak) = self.inputs(patch.key, index);
        patch.best =
            solver.solve(Keep::Edges, patch.key, inputs, patch.is_source, patch.usable.as_ref());
        patch.peak = peak.max(patch.best);
        patch.edges = solver.edges(patch.peak.saturating_sub(self.fall).max(1));
    }

    /// Makes `solver` hold a patch of the list.
    fn load(&self, solver: &mut Solver, index: usize) {
        let Patch { key, is_source, ref usable, best, .. } = self.patches[index];
        let solved =
            solver.solve(Keep::All, key, self.inputs(key, index).0, is_source, usable.as_ref());
        debug_assert_eq!(solved, best, "invariant 1");
    }

    fn candidate(&self, index: usize) -> Option<Candidate> {
        let Patch { key, best, version, .. } = self.patches[index];
        let y = self.grid.span(key.block).start - self.grid.span(key.belt).end;
        let last = Reverse(Point { y, x: 0 });
        (best >= self.grid.min_score).then_some(Candidate { score: best, last, index, version })
    }

    /// No arm of its hits is longer.
    pub fn longest_arm(&self) -> usize {
        let start = self.patches.first().map_or(self.end, |patch| patch.key.belt);
        (self.end - start) as usize * self.grid.side as usize
    }

    /// None of its hits scores more. A score may dip below 0 within a patch, and a trace then stops there.
    pub fn highest_score(&self) -> i64 {
        let best = self.patches.iter().map(|patch| patch.best).max();
        best.unwrap_or(0) + self.grid.side * self.grid.scores.matched
    }

    /// Takes in a region that lies after it.
    pub fn append(&mut self, mut later: Self) -> Result<()> {
        machine::grow(&mut self.patches, later.patches.len())?;
        self.patches.append(&mut later.patches);
        self.end = later.end;
        Ok(())
    }

    /// Adds its hits to `paths`, the best first.
    pub fn add_hits(mut self, solver: &mut Solver, paths: &mut Vec<Path>) -> Result<()> {
        self.rank();
        while let Some(path) = self.best(solver)? {
            self.remove(solver, &path.arms())?;
            machine::grow(paths, 1)?;
            paths.push(path);
        }
        Ok(())
    }

    /// Ends its growth, and makes it ready to give its hits.
    pub fn rank(&mut self) {
        self.candidates =
            (0..self.patches.len()).filter_map(|index| self.candidate(index)).collect();
    }

    /// The best alignment over the cells that are usable now, if it has the minimum score.
    pub fn best(&mut self, solver: &mut Solver) -> Result<Option<Path>> {
        while let Some(mut best) = self.candidates.pop() {
            if best.version != self.patches[best.index].version {
                continue;
            }
            self.grid.control.check()?;
            self.load(solver, best.index);
            best.last = Reverse(solver.first_with(best.score));
            let is_first = self.candidates.peek().is_none_or(|other| *other <= best);
            self.candidates.push(best.clone());
            if !is_first {
                continue;
            }
            let path = trace(self.grid, best.last.0, solver, |solver, key| {
                let index = self.find(key.belt, key.block, best.index);
                self.load(solver, index.expect("a score came from it"));
            })?;
            // Where not every start is a source, a trace may find a better one than the scores knew.
            let has_all_sources = self.fall == i64::MAX && self.grid.round.is_none();
            debug_assert!(path.score == best.score || !has_all_sources && path.score > best.score);
            return Ok(Some(path));
        }
        Ok(None)
    }

    /// Makes the cells between `arms` unusable, and solves what depends on them again.
    pub fn remove(&mut self, solver: &mut Solver, arms: &Arms) -> Result<()> {
        let mut near = self.candidates.peek().map_or(0, |best| best.index);
        let (grid, Arms { xs, ys }) = (self.grid, arms);
        // Each patch comes with whether it has none of those cells.
        let mut stale = BinaryHeap::new();
        let belt_of = |x| grid.key(Point { x, y: 0 }).belt;
        for belt in (belt_of(xs.start)..=belt_of(xs.end - 1)).rev() {
            let span = grid.span(belt);
            let first = grid.key(Point { x: span.start.max(xs.start), y: ys.start });
            let last = grid.key(Point { x: span.end.min(xs.end) - 1, y: ys.end - 1 });
            near = self.position(first, near);
            let count = self.patches[near..].iter().take_while(|patch| patch.key <= last).count();
            stale.extend((near..near + count).map(|index| Reverse((index, false))));
        }
        let mut done = None;
        while let Some(Reverse((index, is_outside))) = stale.pop() {
            if done.replace(index) == Some(index) {
                continue;
            }
            grid.control.check()?;
            let Key { belt, block } = self.patches[index].key;
            if self.repair(solver, index, Some(arms).filter(|_| !is_outside)) {
                let next = [(0, 1), (1, 0), (1, 1)].into_iter();
                let next = next
                    .filter_map(|(belts, blocks)| self.find(belt + belts, block + blocks, index));
                stale.extend(next.map(|index| Reverse((index, true))));
            }
            let candidate = self.candidate(index);
            self.candidates.extend(candidate);
        }
        Ok(())
    }

    /// Solves a patch again without the cells between `arms`, and tells whether its edges changed.
    fn repair(&mut self, solver: &mut Solver, index: usize, arms: Option<&Arms>) -> bool {
        let (grid, &Patch { key, is_source, best, version, .. }) =
            (self.grid, &self.patches[index]);
        let (edges, usable) = (self.patches[index].edges.take(), self.patches[index].usable.take());
        let version = version + 1;
        let mut patch = Patch { key, is_source, best: 0, peak: 0, edges: None, usable, version };
        let matters = |best, has_edges| has_edges || best >= grid.min_score;
        let (xs, ts) = (grid.span(key.belt), grid.span(key.block));
        let corners = [(xs.start, ts.end - 1), (xs.end - 1, ts.start)];
        let is_alive = matters(best, edges.is_some())
            && !arms
                .is_some_and(|arms| corners.iter().all(|&(x, t)| arms.hold(Point { x, y: t - x })))
            && (is_source || self.inputs(key, index).0.highest() > 0)
            && arms.is_none_or(|arms| {
                patch.usable.get_or_insert_with(|| Usable::new(grid, key)).remove(grid, key, arms)
            });
        if is_alive {
            self.update(solver, &mut patch, index);
            debug_assert!(patch.best <= best.max(0) || self.fall < i64::MAX, "invariant 2");
        }
        if !matters(patch.best, patch.edges.is_some()) {
            patch.usable = None;
        }
        let has_changed = patch.edges != edges;
        self.patches[index] = patch;
        has_changed
    }
}
