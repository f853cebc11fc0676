//! Hashes of seeds. Matching seeds get equal keys, and a seed with an unknown
//! letter gets none.

use std::ops::Range;

use crate::{
    hash::mix,
    stretch::Outcome,
    text::{Cell, Cells, Pair, Plane, low_bits},
};

fn planes<'a>(cells: &'a Cells) -> &'a [Pair<'a>] {
    cells.necessary.as_deref().unwrap_or_default()
}

/// The key of up to 64 letters, given their bits in each plane of one side.
#[inline(always)]
fn short_key(planes: &[Pair], side: usize, bits: impl Fn(Plane) -> u64) -> u32 {
    let hash = match planes {
        [a, b] => mix(mix(0, bits(a[side])), bits(b[side])),
        _ => planes.iter().fold(0, |hash, pair| mix(hash, bits(pair[side]))),
    };
    (hash >> 32) as u32
}

/// Calls `take` with the key of the seed at every `spacing`-th of `rights`, in order.
#[inline]
pub(super) fn of_right(
    cells: &Cells,
    len: usize,
    rights: Range<usize>,
    spacing: usize,
    mut take: impl FnMut(usize, u32),
) {
    let planes = planes(cells);
    if len > 64 {
        let keys = rolling(cells, 1, len, rights.len(), |step| rights.start + step);
        return keys.for_each(|(right, key)| take(right, key));
    }
    for right in rights.step_by(spacing).filter(|&right| cells.are_known(right, len)) {
        // The left side has more seeds, so it is this side that turns round.
        let key = short_key(planes, 1, |plane| match cells.reversed {
            true => plane.from(right).reverse_bits() >> (64 - len),
            false => plane.from(right) & low_bits(len),
        });
        take(right, key);
    }
}

/// Calls `take` with the key of the seed at each of `lefts`.
#[inline(always)]
pub(super) fn of_left(
    cells: &Cells,
    len: usize,
    lefts: Range<usize>,
    mut take: impl FnMut(usize, u32) -> Outcome,
) -> Outcome {
    let planes = planes(cells);
    if len > 64 {
        let first =
            Cell { left: if cells.reversed { lefts.end - 1 } else { lefts.start }, right: 0 };
        return rolling(cells, 0, len, lefts.len(), |step| cells.step(first, step as isize).left)
            .try_for_each(|(left, key)| take(left, key));
    }
    let back = if cells.reversed { len - 1 } else { 0 };
    for left in lefts {
        let start = left.wrapping_sub(back);
        if cells.are_known(start, len) {
            take(left, short_key(planes, 0, |plane| plane.from(start) & low_bits(len)))?;
        }
    }
    Ok(())
}

/// A prime, because polynomial hashes modulo a power of two fail on Thue-Morse words.
const PRIME: u64 = (1 << 61) - 1;
const BASE: u64 = 0x0b5a_d4ec_eda1_ce2a;

/// `a * b + c`, modulo the prime.
#[inline]
fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b) + u128::from(c);
    let sum = (wide as u64 & PRIME) + (wide >> 61) as u64;
    if sum >= PRIME { sum - PRIME } else { sum }
}

/// Karp-Rabin keys of `count` seeds of any length, with their positions.
fn rolling<'a>(
    cells: &'a Cells,
    side: usize,
    len: usize,
    count: usize,
    position: impl Fn(usize) -> usize + Copy + 'a,
) -> impl Iterator<Item = (usize, u32)> + 'a {
    let planes = planes(cells);
    let letter = move |step| {
        planes.iter().fold(0, |code, pair| code << 1 | pair[side].from(position(step)) & 1)
    };
    // `leaving` is minus the weight of a letter that has just left the seed.
    let (mut hash, mut leaving, mut known) = (0, PRIME - 1, 0);
    let steps = (0..count + len - 1).take_while(move |&step| position(step) < cells.len());
    steps.filter_map(move |step| {
        hash = multiply_add(hash, BASE, letter(step));
        match step.checked_sub(len) {
            Some(gone) => hash = multiply_add(leaving, letter(gone), hash),
            None => leaving = multiply_add(leaving, BASE, 0),
        }
        known = if cells.are_known(position(step), 1) { known + 1 } else { 0 };
        (known >= len).then(|| (position(step + 1 - len), (mix(0, hash) >> 32) as u32))
    })
}
