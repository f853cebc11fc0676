//! The kernel of the `sweeps`, which takes some consecutive `x` from anti-diagonal to anti-diagonal.
//!
//! The layout is striped, as in Farrar (2007): a lane has four consecutive `x`, one in each vector.
//! So the neighbour `x + 1` is the same lane of the next vector, and only the last vector needs a
//! shift. The right letters are split into four lists to match, from each of which a vector takes
//! one unaligned load. Only the scores of the first `x` go to memory, for the next sweep.

use fearless_simd::prelude::*;

use super::scores::{ByteScores, ZERO};
use crate::{align::lanes::Substitution, text::Relation};

/// The vectors in a sweep, which hide each other's latency.
pub(super) const VECTORS: usize = 4;

/// Every fourth of `codes`, from each of the first four on, with room for one more load.
pub(super) fn deinterleave(codes: Vec<i8>) -> [Vec<i8>; VECTORS] {
    let (groups, _) = codes.as_chunks::<VECTORS>();
    std::array::from_fn(|first| groups.iter().map(|group| group[first]).chain([0; 4]).collect())
}

/// The state of a sweep between two anti-diagonals.
#[derive(Clone, Copy)]
pub(super) struct SweepKernel<S: Simd> {
    lefts: [S::i8s; VECTORS],
    /// B(x, t+1), where `t` is the next anti-diagonal.
    previous: [S::i8s; VECTORS],
    /// B(x+1, t+2).
    diagonal: [S::i8s; VECTORS],
    /// The highest B of each lane.
    best: S::i8s,
    substitution: Substitution<S::i8s>,
    indel: S::i8s,
}

/// A load from `n` before the middle leaves the first `n` lanes as they are, and caps the others at 0.
static CAPS: [[i8; 64]; 2] = [[i8::MAX; 64], [ZERO; 64]];

impl<S: Simd> SweepKernel<S> {
    #[inline(always)]
    pub fn new(simd: S, codes: &[i8], scores: ByteScores) -> Self {
        let zeros = [S::i8s::splat(simd, ZERO); VECTORS];
        let (mut lefts, mut striped) = (zeros, [[0; 64]; VECTORS]);
        for (place, &code) in codes[..VECTORS * S::i8s::LEN].iter().enumerate() {
            striped[place % VECTORS][place / VECTORS] = code;
        }
        for (left, codes) in lefts.iter_mut().zip(&striped) {
            *left = load(simd, codes);
        }
        let substitution = scores.substitution(simd);
        let indel = S::i8s::splat(simd, scores.indel);
        Self { lefts, previous: zeros, diagonal: zeros, best: zeros[0], substitution, indel }
    }

    /// Takes a step for each of `outgoing`, and returns the highest B of each lane. `rights` are the
    /// letters of the first step. If `CLIP`, cells below the minimum distance are set to 0, and
    /// `slack` is how far the first `x` lies above that distance at the first step.
    #[inline(always)]
    pub fn advance<const CLIP: bool>(
        &mut self,
        simd: S,
        relation: Relation,
        rights: [&[i8]; VECTORS],
        incoming: &[i8],
        outgoing: &mut [i8],
        mut slack: i64,
    ) -> S::i8s {
        // A local copy stays in registers.
        let (lanes, mut kernel) = (S::i8s::LEN, Self { best: S::i8s::splat(simd, ZERO), ..*self });
        // After four steps each vector reads its own list again, so four are unrolled, with one
        // check of the bounds.
        let (groups, rest) = outgoing.as_chunks_mut::<VECTORS>();
        let done = groups.len();
        for (group, outgoing) in groups.iter_mut().enumerate() {
            let [a, b, c, d] = rights;
            let end = group + lanes + 1;
            let [a, b, c, d] = [&a[group..end], &b[group..end], &c[group..end], &d[group..end]];
            let incoming = &incoming[VECTORS * group..][..VECTORS + lanes - 1];
            let lists = [a, b, c, d, &a[1..], &b[1..], &c[1..]];
            macro_rules! steps {
                ($($step:literal)+) => {$(
                    let rights = [lists[$step], lists[$step + 1], lists[$step + 2], lists[$step + 3]];
                    outgoing[$step] =
                        kernel.step::<CLIP>(simd, relation, rights, &incoming[$step..], &mut slack);
                )+};
            }
            steps!(0 1 2 3);
        }
        for (step, outgoing) in (VECTORS * done..).zip(rest) {
            let list =
                |vector: usize| &rights[(step + vector) % VECTORS][(step + vector) / VECTORS..];
            let rights = [list(0), list(1), list(2), list(3)];
            *outgoing = kernel.step::<CLIP>(simd, relation, rights, &incoming[step..], &mut slack);
        }
        *self = kernel;
        kernel.best
    }

    /// Computes the next anti-diagonal, and returns the score at its first `x`.
    #[inline(always)]
    fn step<const CLIP: bool>(
        &mut self,
        simd: S,
        relation: Relation,
        rights: [&[i8]; VECTORS],
        incoming: &[i8],
        slack: &mut i64,
    ) -> i8 {
        let Self { lefts, previous, diagonal, .. } = *self;
        // This is B(x+1, t+1), which is the diagonal neighbour at the next step.
        let shifted = previous[0].slide::<1>(load(simd, incoming));
        self.diagonal = [previous[1], previous[2], previous[3], shifted];
        for vector in 0..VECTORS {
            let gain =
                self.substitution.of(simd, relation, lefts[vector], load(simd, rights[vector]));
            let gapped = self.diagonal[vector].max(previous[vector]).saturating_sub(self.indel);
            self.previous[vector] = diagonal[vector].saturating_add(gain).max(gapped);
            if CLIP {
                // Lane `l` is `4 l + vector` after the first `x`, and each `x` takes 2 of the slack.
                let usable_lanes = (((*slack >> 1) - vector as i64) >> 2) + 1;
                let caps = &CAPS.as_flattened()[64 - usable_lanes.clamp(0, 64) as usize..];
                self.previous[vector] = self.previous[vector].min(load(simd, caps));
            }
        }
        let [a, b, c, d] = self.previous;
        self.best = self.best.max(a.max(b).max(c.max(d)));
        *slack -= 1;
        a[0]
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, bytes: &[i8]) -> S::i8s {
    S::i8s::from_slice(simd, &bytes[..S::i8s::LEN])
}
