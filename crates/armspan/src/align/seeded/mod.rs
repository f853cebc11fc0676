//! The seeded search: seed, cluster and extend, as in BLAST or minimap2.
//!
//! 1. The engines of `find` list the maximal exact matches, which become `seeds`, one for each tile.
//! 2. Seeds that lie near each other on about one diagonal form a cluster.
//! 3. Each cluster is solved on its own, with an X-drop. Its candidates are the tiles of its seeds,
//!    and those that the `extension` back from each seed reaches.
//! 4. `resolve` settles within each cluster, and then between the clusters.
//!
//! The text is taken in windows, so that only a bounded number of matches is held at any time.

mod extension;
mod seeds;

use std::ops::Range;

use super::{
    circular,
    exhaustive::ExhaustiveSearch,
    hsp::Hsp,
    island::Island,
    matrix::{Direction, Matrix, TileId},
    resolve::{CoveringHsp, MatchArea, Resolver},
    solver::TileSolver,
};
use crate::{machine, model::Result};
use seeds::Seed;

/// The longest insertion that is bridged.
const BRIDGE: i64 = 500;
/// How far into the second copy of a circle forward seeds are sought again, since an alignment may
/// start before the end of the first and have no seed there.
const SECOND_COPY: i64 = 10_000;
/// The most exact matches in one window.
const WINDOW_MATCHES: usize = 1 << 21;
/// With more than one exact match in so many cells, listing them takes longer than the prefilter.
const DENSE_CELLS: u64 = 1 << 13;
/// So few matches are never too many.
const FEW_MATCHES: usize = 1 << 12;
/// The seeds in a task.
const TASK_SEEDS: usize = 64;

/// An island that is too small for the minimum arm. It is solved only if it could cut a longer hit.
struct Deferred {
    candidates: Vec<TileId>,
    areas: Vec<MatchArea>,
    diagonals: Range<i64>,
    highest_score: i64,
}

/// What the clusters have given so far.
#[derive(Default)]
struct Extended {
    hsps: Vec<CoveringHsp>,
    deferred: Vec<Deferred>,
}

impl Extended {
    fn append(&mut self, mut more: Self) -> Result<()> {
        machine::grow(&mut self.hsps, more.hsps.len())?;
        machine::grow(&mut self.deferred, more.deferred.len())?;
        self.hsps.append(&mut more.hsps);
        self.deferred.append(&mut more.deferred);
        Ok(())
    }
}

/// The hits that hold a seed, as far as they are found, in no order. Hits below the minimum arm may
/// be left out, but the others are the same as with them.
pub(super) fn hits(matrix: &Matrix, min_arm: usize) -> Result<Vec<Hsp>> {
    let resolver = &Resolver { matrix, is_hit: &|_| true, min_arm };
    let Some(Extended { mut hsps, mut deferred }) = extend_all(resolver)? else {
        return Ok(resolver.resolve(exhaustive(matrix)?, Vec::new())?.hits);
    };
    loop {
        let rivals = if deferred.is_empty() { std::mem::take(&mut hsps) } else { hsps.clone() };
        let resolved = resolver.resolve(rivals, Vec::new())?;
        let is_due = |island: &mut Deferred| island.highest_score >= resolved.lowest_score;
        let due: Vec<_> = deferred.extract_if(.., is_due).collect();
        if due.is_empty() {
            return Ok(resolved.hits);
        }
        let more = machine::map(due.chunks(TASK_SEEDS).collect(), |task| {
            let (solver, mut hsps) = (&mut TileSolver::new(matrix), Vec::new());
            for Deferred { candidates, areas, diagonals, .. } in task {
                let island = Island::of_all(matrix, solver, candidates, Some(x_drop(matrix)), &[])?;
                hsps.extend(solve(resolver, solver, island, candidates, areas.clone(), diagonals)?);
            }
            Ok(hsps)
        })?;
        hsps.extend(more.into_iter().flatten());
    }
}

/// The hits of the exhaustive search, with or without a seed.
fn exhaustive(matrix: &Matrix) -> Result<Vec<CoveringHsp>> {
    let hits = match matrix.circle {
        Some(_) => circular::exhaustive(matrix, &|_| ())?,
        None => ExhaustiveSearch::new(matrix).wave(0..matrix.stripes(), &|_| ())?,
    };
    Ok(hits.into_iter().map(CoveringHsp::of_rectangle).collect())
}

fn x_drop(matrix: &Matrix) -> i64 {
    // A tile keeps one peak, which may lie a few tiles after the cell that is tested against it.
    BRIDGE * matrix.scores.indel + 4 * matrix.tile_size * matrix.scores.matched
}

/// Extends all seeds. `None` if they are so dense that the exhaustive search is quicker.
fn extend_all(resolver: &Resolver) -> Result<Option<Extended>> {
    let (matrix, tuning) = (resolver.matrix, &resolver.matrix.control.tuning);
    let mut xs = matrix.starts.clone();
    let width = (matrix.distances.end - matrix.distances.start).max(0);
    let height = xs.end - xs.start - if matrix.circle.is_some() { 0 } else { width / 2 };
    let too_many = (width as u64 * height as u64 / DENSE_CELLS).try_into().unwrap_or(usize::MAX);
    let mut room = too_many.max(tuning.scaled(FEW_MATCHES, 300));
    if matrix.circle.is_some() && matrix.direction == Direction::Forward {
        xs.end += xs.end.min(SECOND_COPY);
    }
    let (mut extended, mut open, mut window_len) =
        (Extended::default(), Vec::new(), xs.end - xs.start);
    while !xs.is_empty() {
        let window = xs.start..xs.end.min(xs.start + window_len);
        let limit = if window_len > 1 { room.min(tuning.scaled(WINDOW_MATCHES, 30)) } else { room };
        let Some(listed) = seeds::list(matrix, window.clone(), limit)? else {
            if limit == room {
                return Ok(None);
            }
            window_len = (window_len / 4).max(1);
            continue;
        };
        room -= listed.matches;
        window_len *= if 4 * listed.matches < limit { 2 } else { 1 };
        xs.start = window.end;
        open.extend(listed.seeds);
        let next_stripe = if xs.is_empty() { u32::MAX } else { matrix.index_of(xs.start) };
        let (seeds, clusters) = seeds::take_closed_clusters(matrix, &mut open, next_stripe)?;
        let mut tasks: Vec<Range<usize>> = Vec::new();
        for (index, cluster) in clusters.iter().enumerate() {
            match tasks.last_mut() {
                Some(task) if cluster.end - clusters[task.start].start <= TASK_SEEDS => {
                    task.end += 1
                }
                _ => tasks.push(index..index + 1),
            }
        }
        let found = machine::map(tasks, |task| {
            let (solver, mut extended) = (&mut TileSolver::new(matrix), Extended::default());
            for cluster in &clusters[task] {
                extend(resolver, solver, &seeds[cluster.clone()], &mut extended)?;
            }
            Ok(extended)
        })?;
        found.into_iter().try_for_each(|more| extended.append(more))?;
    }
    Ok(Some(extended))
}

/// Grows the islands of one cluster, whose seeds are sorted by tile.
fn extend(
    resolver: &Resolver,
    solver: &mut TileSolver,
    mut seeds: &[Seed],
    extended: &mut Extended,
) -> Result<()> {
    let matrix = resolver.matrix;
    let candidates = candidates(matrix, seeds)?;
    let mut rest = &candidates[..];
    while !rest.is_empty() {
        let (mut island, before) = (Island::new(matrix, Some(x_drop(matrix))), rest);
        island.grow(solver, &mut rest, u32::MAX)?;
        let candidates = &before[..before.len() - rest.len()];
        let own = seeds.split_off(..seeds.partition_point(|seed| seed.tile.stripe < island.end));
        let areas: Vec<_> =
            own.into_iter().flatten().filter_map(|seed| seed.matches.clone()).collect();
        let all = areas.iter().map(|area| area.diagonals.clone());
        let diagonals = all.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0);
        // An exact match may run on past the island, where the X-drop of a better one has ended it.
        let longest_match = areas.iter().map(|area| area.score).max().unwrap_or(0);
        let longest_arm =
            island.longest_arm().max((longest_match / matrix.scores.matched) as usize);
        let highest_score = island.highest_score().max(longest_match);
        if highest_score < matrix.min_score {
            continue;
        }
        if longest_arm >= resolver.min_arm {
            extended.hsps.extend(solve(resolver, solver, island, candidates, areas, &diagonals)?);
        } else {
            let candidates = candidates.to_vec();
            extended.deferred.push(Deferred { candidates, areas, diagonals, highest_score });
        }
    }
    Ok(())
}

/// The hits of an island, and the exact matches of its seeds that those leave out.
fn solve(
    resolver: &Resolver,
    solver: &mut TileSolver,
    island: Island,
    candidates: &[TileId],
    mut areas: Vec<MatchArea>,
    diagonals: &Range<i64>,
) -> Result<Vec<CoveringHsp>> {
    let covering = |hits: Vec<Hsp>| {
        hits.into_iter().map(|hsp| CoveringHsp { hsp, diagonals: diagonals.clone() }).collect()
    };
    let mut hits = Vec::new();
    // Once all seeds are masked, a further hit would have none, or those of another cluster.
    let mut unmasked = areas.clone();
    circular::add_hits(island, candidates, solver, &mut hits, |hit| {
        unmasked.retain(|area| !hit.rectangle().covers(&area.rectangle));
        unmasked.is_empty() && !areas.is_empty()
    })?;
    areas.retain(|area| area.score >= resolver.matrix.min_score);
    Ok(covering(Resolver { min_arm: 0, ..*resolver }.resolve(covering(hits), areas)?.hits))
}

/// The tiles of a cluster's seeds, and those in which their alignments may start, sorted.
fn candidates(matrix: &Matrix, seeds: &[Seed]) -> Result<Vec<TileId>> {
    let mut tiles: Vec<_> = seeds.iter().map(|seed| seed.tile).collect();
    for seed in seeds {
        matrix.control.check()?;
        // From the tile of an earlier seed on, that seed's extension will do.
        let mut last = seed.tile;
        let start = extension::start_before(matrix, seed.first, |point| {
            let tile = matrix.tile_of(point);
            std::mem::replace(&mut last, tile) != tile
                && tiles[..seeds.len()].binary_search(&tile).is_ok()
        });
        tiles.push(matrix.tile_of(start));
    }
    tiles.sort_unstable();
    tiles.dedup();
    Ok(tiles)
}
