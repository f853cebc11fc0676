//! The hits of a circular sequence, for the exhaustive search and the seeded one alike.
//!
//! The circle is unrolled, so that alignments start in one copy and run on into the next. A hit
//! masks all its `images`. That is all for hairpins. But a forward alignment may go all the way
//! round, as in a plasmid dimer or a circle of satellite DNA. It is then longer than the circle,
//! and must be `cut`.

mod cut;
mod images;
mod window;

use std::cmp::Reverse;

use super::{
    hsp::Hsp,
    island::Island,
    matrix::{Matrix, TileId},
    prefilter,
    solver::TileSolver,
};
use crate::{machine, model::Result};
use cut::CircleCutter;
pub(super) use images::{as_reported, fits, images};

/// All hits of a matrix, with all its candidates taken as one island, since a hit's images lie all
/// over it. `advance` hears of the letters that have been prefiltered.
pub(super) fn exhaustive(matrix: &Matrix, advance: &(dyn Fn(usize) + Sync)) -> Result<Vec<Hsp>> {
    let candidates = prefilter::candidates(matrix, matrix.starts.clone(), advance)?;
    let (solver, mut hits) = (&mut TileSolver::new(matrix), Vec::new());
    let cutter = CircleCutter::new(matrix, &candidates, None, Vec::new());
    if let Some(cutter) = &cutter {
        hits.extend(cutter.multimer_from_origin(solver)?);
    }
    let masked: Vec<_> = hits.iter().flat_map(|hit| images(matrix, hit.rectangle())).collect();
    let island = Island::of_all(matrix, solver, &candidates, None, &masked)?;
    add_hits(island, &candidates, solver, &mut hits, |_| false)?;
    Ok(hits)
}

/// Adds the hits of an island that has grown from `candidates`, the best first, up to the one that
/// `is_last`. The sequence may be linear too.
pub(super) fn add_hits(
    mut island: Island,
    candidates: &[TileId],
    solver: &mut TileSolver,
    hits: &mut Vec<Hsp>,
    mut is_last: impl FnMut(&Hsp) -> bool,
) -> Result<()> {
    let matrix = island.matrix;
    let mut cutter = CircleCutter::new(matrix, candidates, island.x_drop, island.masked.to_vec());
    while let Some(mut hit) = island.best(solver)? {
        if let Some(cutter) = &cutter {
            let Some(fitted) = cutter.fitted(solver, hit)? else { break };
            hit = fitted;
        }
        let (mut images, is_last) = (images(matrix, hit.rectangle()), is_last(&hit));
        machine::grow(hits, 1)?;
        hits.push(hit);
        if is_last {
            break;
        }
        // The last goes first, or the repair after an earlier one would solve its tiles again.
        images.sort_by_key(|image| Reverse(image.xs.start));
        images.iter().try_for_each(|image| island.mask(solver, image))?;
        if let Some(cutter) = &mut cutter {
            cutter.masked.append(&mut images);
        }
    }
    Ok(())
}
