//! The kernel of the screen: some consecutive `x`, from front to front.
//!
//! A lane holds four consecutive `x`, one in each vector. So the neighbour `x + 1` is the same lane of
//! the next vector, and only the last vector needs a shift. The right letters are dealt into four
//! *phases*, of which each vector takes one unaligned load. Only the values of a sweep's least `x` go to
//! memory, for the next sweep.

use fearless_simd::prelude::*;

use super::codes::gains;
use crate::{model::Scores, text::Relation};

/// The vectors in a sweep. They stay in registers, and hide each other's latency.
pub(super) const VECTORS: usize = 4;

/// A score of 0. Saturating there is the floor of a local alignment.
pub(super) const ZERO: i8 = i8::MIN;

/// Scores that fit a byte, and the B that makes a source.
#[derive(Clone, Copy)]
pub(super) struct Bytes {
    gains: [i8; 2],
    indel: i8,
    pub threshold: i8,
}

impl Bytes {
    /// Scales the minimum score to just under the cap, so that B falls below the threshold as soon
    /// as possible after an alignment. A match is never scaled so far down that rounding matters.
    pub fn new(Scores { matched, mismatch, indel }: Scores, min_score: i64) -> Self {
        let (above, below) = match min_score {
            ..=255 => ((255 / min_score).min(127 / matched), 1),
            _ if matched <= 8 => (1, 1),
            _ => (1, (matched / 8).min(min_score / 255)),
        };
        let up = |score: i64| (score.saturating_mul(above) - 1) / below + 1;
        let down = |penalty: i64| (penalty * above / below).min(127) as i8;
        Self {
            gains: [up(matched) as i8, -down(mismatch)],
            indel: down(indel),
            threshold: (i64::from(ZERO) + up(min_score).min(255)) as i8,
        }
    }
}

/// Every fourth of `codes`, from each of the first four on, with room for one more load.
pub(super) fn phases(codes: Vec<i8>) -> [Vec<i8>; VECTORS] {
    let (groups, _) = codes.as_chunks::<VECTORS>();
    std::array::from_fn(|phase| groups.iter().map(|group| group[phase]).chain([0; 4]).collect())
}

/// The state of a sweep between two fronts.
#[derive(Clone, Copy)]
pub(super) struct Sweep<S: Simd> {
    lefts: [S::i8s; VECTORS],
    /// B at the last front, and at the one before with each `x + 1` in the place of `x`.
    last: [S::i8s; VECTORS],
    diagonal: [S::i8s; VECTORS],
    /// The highest B of each lane.
    best: S::i8s,
    gains: [S::i8s; 2],
    indel: S::i8s,
}

/// A cap for each lane, if the first so many are usable: read from that far before the middle.
static CAPS: [[i8; 64]; 2] = [[i8::MAX; 64], [ZERO; 64]];

impl<S: Simd> Sweep<S> {
    #[inline(always)]
    pub fn new(simd: S, codes: &[i8], bytes: Bytes) -> Self {
        let best = S::i8s::splat(simd, ZERO);
        let (mut lefts, mut dealt) = ([best; VECTORS], [[0; 64]; VECTORS]);
        for (place, &code) in codes[..VECTORS * S::i8s::LEN].iter().enumerate() {
            dealt[place % VECTORS][place / VECTORS] = code;
        }
        for (left, codes) in lefts.iter_mut().zip(&dealt) {
            *left = load(simd, codes);
        }
        let gains = [S::i8s::splat(simd, bytes.gains[0]), S::i8s::splat(simd, bytes.gains[1])];
        let indel = S::i8s::splat(simd, bytes.indel);
        Self { lefts, last: [best; VECTORS], diagonal: [best; VECTORS], best, gains, indel }
    }

    /// Takes a step for each of `below`, and returns the highest B of each lane. `rights` are those of
    /// the first step. If `CUT`, the first `x` is `spare` above the least offset at that step, and each
    /// next one 2 less.
    #[inline(always)]
    pub fn advance<const CUT: bool>(
        &mut self,
        simd: S,
        relation: Relation,
        rights: [&[i8]; VECTORS],
        above: &[i8],
        below: &mut [i8],
        mut spare: i64,
    ) -> S::i8s {
        let (lanes, mut sweep) = (S::i8s::LEN, Self { best: S::i8s::splat(simd, ZERO), ..*self });
        // After four steps, each vector is back in its phase.
        let (groups, rest) = below.as_chunks_mut::<VECTORS>();
        let done = groups.len();
        for (group, below) in groups.iter_mut().enumerate() {
            let [a, b, c, d] = rights;
            let end = group + lanes + 1;
            let [a, b, c, d] = [&a[group..end], &b[group..end], &c[group..end], &d[group..end]];
            let above = &above[VECTORS * group..][..VECTORS + lanes - 1];
            let rows = [a, b, c, d, &a[1..], &b[1..], &c[1..]];
            macro_rules! steps {
                ($($step:literal)+) => {$(
                    let rights = [rows[$step], rows[$step + 1], rows[$step + 2], rows[$step + 3]];
                    below[$step] = sweep.step::<CUT>(simd, relation, rights, &above[$step..], &mut spare);
                )+};
            }
            steps!(0 1 2 3);
        }
        for (step, below) in (VECTORS * done..).zip(rest) {
            let row =
                |vector: usize| &rights[(step + vector) % VECTORS][(step + vector) / VECTORS..];
            let rights = [row(0), row(1), row(2), row(3)];
            *below = sweep.step::<CUT>(simd, relation, rights, &above[step..], &mut spare);
        }
        *self = sweep;
        sweep.best
    }

    /// Goes on to the next front, and returns the value of its first `x`.
    #[inline(always)]
    fn step<const CUT: bool>(
        &mut self,
        simd: S,
        relation: Relation,
        rights: [&[i8]; VECTORS],
        above: &[i8],
        spare: &mut i64,
    ) -> i8 {
        let Self { lefts, last, diagonal, .. } = *self;
        self.diagonal = [last[1], last[2], last[3], last[0].slide::<1>(load(simd, above))];
        for vector in 0..VECTORS {
            let codes = [lefts[vector], load(simd, rights[vector])];
            let paired = diagonal[vector].saturating_add(gains(simd, relation, codes, self.gains));
            let skipped = self.diagonal[vector].max(last[vector]).saturating_sub(self.indel);
            self.last[vector] = paired.max(skipped);
            if CUT {
                let usable = (((*spare >> 1) - vector as i64) >> 2) + 1;
                let caps = &CAPS.as_flattened()[64 - usable.clamp(0, 64) as usize..];
                self.last[vector] = self.last[vector].min(load(simd, caps));
            }
        }
        let [a, b, c, d] = self.last;
        self.best = self.best.max(a.max(b).max(c.max(d)));
        *spare -= 1;
        a[0]
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, bytes: &[i8]) -> S::i8s {
    S::i8s::from_slice(simd, &bytes[..S::i8s::LEN])
}
