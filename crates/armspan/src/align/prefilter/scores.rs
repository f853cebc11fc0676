//! The scores of the prefilter, scaled to fit a byte.

use fearless_simd::prelude::*;

use crate::{align::lanes::Substitution, model::Scores};

/// A score of 0. Saturating there is the floor of a local alignment.
pub(super) const ZERO: i8 = i8::MIN;

/// The highest score that a byte holds, and the most that one step adds or takes.
const CAP: i64 = u8::MAX as i64;
const MAX_STEP: i64 = i8::MAX as i64;
/// A match is never scaled down below this, so that rounding it up changes it little.
const MIN_MATCH: i64 = 8;

/// Scores that fit a byte, and the score that makes a candidate.
#[derive(Clone, Copy)]
pub(super) struct ByteScores {
    matched: i8,
    mismatch: i8,
    pub indel: i8,
    pub threshold: i8,
}

impl ByteScores {
    /// Scales the minimum score to just under the cap, so that B falls below the threshold as soon
    /// as possible after an alignment.
    pub fn new(Scores { matched, mismatch, indel }: Scores, min_score: i64) -> Self {
        let (numerator, denominator) = match min_score {
            ..=CAP => ((CAP / min_score).min(MAX_STEP / matched), 1),
            _ if matched <= MIN_MATCH => (1, 1),
            _ => (1, (matched / MIN_MATCH).min(min_score / CAP)),
        };
        let round_up = |score: i64| (score.saturating_mul(numerator) - 1) / denominator + 1;
        let round_down = |penalty: i64| (penalty * numerator / denominator).min(MAX_STEP) as i8;
        Self {
            matched: round_up(matched) as i8,
            mismatch: round_down(mismatch),
            indel: round_down(indel),
            threshold: (i64::from(ZERO) + round_up(min_score).min(CAP)) as i8,
        }
    }

    #[inline(always)]
    pub fn substitution<S: Simd>(self, simd: S) -> Substitution<S::i8s> {
        let (matched, mismatch) = (self.matched, -self.mismatch);
        Substitution {
            matched: S::i8s::splat(simd, matched),
            mismatch: S::i8s::splat(simd, mismatch),
        }
    }

    /// The indels that take the cap down to 0. `None` if they have been rounded to cost nothing.
    pub fn indels_to_zero(self) -> Option<usize> {
        (self.indel > 0).then(|| (CAP as usize).div_ceil(self.indel as usize))
    }
}
