//! The exhaustive search: the screen, and then the regions of its sources on all threads.
//!
//! Where a region ends shows only as it grows. So each task starts at a gap between the sources as
//! if no score came in, and the guesses are sorted out in order. With scores coming in, all scores
//! are at least as high. So wherever a true region ends, the guessed ones end too, and those after
//! it are true.

use super::{
    grid::{Grid, Key},
    path::Path,
    region::Region,
    screen,
    solver::Solver,
};
use crate::{
    machine,
    model::{Alignment, Result},
};

/// The least sources in a task.
const TASK_SOURCES: usize = 256;

/// A region that a task has grown.
struct Guess<'a> {
    /// Its first source, and all later ones.
    sources: &'a [Key],
    /// The belt after its last, and its hits. `None` if it outgrew the next task too.
    solved: Option<(u32, Vec<Path>)>,
}

/// All hits of a grid, in no order. `advance` hears of each letter that has been screened.
pub(crate) fn exhaustive(grid: &Grid, advance: &(dyn Fn(usize) + Sync)) -> Result<Vec<Alignment>> {
    let sources = screen::sources(grid, advance)?;
    let least = grid.control.tuning.scaled(TASK_SOURCES, 1);
    let mut starts = Vec::new();
    for index in 0..sources.len() {
        let is_after_gap = || sources[index].belt > sources[index - 1].belt + 1;
        if starts.last().is_none_or(|start| index - start >= least && is_after_gap()) {
            starts.push(index);
        }
    }
    let belt_of = |task: usize| starts.get(task).map_or(u32::MAX, |&start| sources[start].belt);
    let guesses = machine::map((0..starts.len()).collect(), |task| {
        let (solver, mut guesses) = (&mut Solver::new(grid), Vec::new());
        let limit = if task == 0 { u32::MAX } else { belt_of(task + 2) };
        let mut rest = &sources[starts[task]..];
        while rest.first().is_some_and(|key| key.belt < belt_of(task + 1)) {
            guesses.push(Guess { sources: rest, solved: solve(grid, solver, &mut rest, limit)? });
        }
        Ok(guesses)
    })?;

    let (solver, mut end, mut hits) = (&mut Solver::new(grid), 0, Vec::new());
    for Guess { mut sources, mut solved } in guesses.into_iter().flatten() {
        if sources[0].belt < end {
            debug_assert!(solved.is_none_or(|solved| solved.0 <= end), "a guess ends no later");
            continue;
        }
        if solved.is_none() {
            solved = solve(grid, solver, &mut sources, u32::MAX)?;
        }
        let paths;
        (end, paths) = solved.expect("it had no limit");
        machine::grow(&mut hits, paths.len())?;
        hits.extend(paths.into_iter().map(|path| path.into_alignment(grid)));
    }
    Ok(hits)
}

fn solve(
    grid: &Grid,
    solver: &mut Solver,
    sources: &mut &[Key],
    limit: u32,
) -> Result<Option<(u32, Vec<Path>)>> {
    let Some(region) = Region::grow(grid, solver, sources, i64::MAX, limit)? else {
        return Ok(None);
    };
    let (end, mut paths) = (region.end, Vec::new());
    region.add_hits(solver, &mut paths)?;
    Ok(Some((end, paths)))
}
