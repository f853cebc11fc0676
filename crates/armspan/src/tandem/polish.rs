//! Improving a unit by aligning and voting in turn, as Tandem Repeats Finder does (Benson, 1999).

use std::ops::Range;

use super::{
    consensus::{Guess, Ties, resized, vote},
    criteria::{Criteria, WEAK_AGREEMENT},
    fit::{Fit, max_drop},
    wraparound::{Extension, WraparoundAligner},
};
use crate::model::{Result, Scores};

/// Votes rarely change the unit after this many.
const MAX_VOTES: usize = 5;

/// Which scores an alignment has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PolishStage {
    /// The mild ones, which let a poor unit align with all copies.
    Draft,
    Final,
}

/// The work on one seed.
pub(super) struct Polisher<'a, 'b> {
    pub letters: &'a [u32],
    pub criteria: &'a Criteria,
    pub aligner: &'a mut WraparoundAligner<'b>,
    /// The letters that alignments may have.
    pub bounds: Range<usize>,
    /// How many letters from the anchor on are thought to belong to the array.
    pub ahead: usize,
}

impl Polisher<'_, '_> {
    /// Aligns a first guess, with mild scores.
    pub fn draft(&mut self, guess: &Guess) -> Result<Fit> {
        self.align(guess, PolishStage::Draft)
    }

    /// Whether a draft may become an array.
    pub fn is_promising(&self, draft: &Fit) -> bool {
        let Criteria { scores: Scores { matched, .. }, min_score, .. } = *self.criteria;
        draft.score() >= min_score.min(200 * matched) * 3 / 2
            && draft.gain() >= self.criteria.mild_gain(WEAK_AGREEMENT)
            && 3 * draft.span.len() >= 5 * draft.period()
            && !self.is_too_diverged(draft)
    }

    /// Whether a long draft would lose score all along, even after the vote. That leaves about four
    /// in five of its edits.
    fn is_too_diverged(&self, draft: &Fit) -> bool {
        let (scores, len) = (self.criteria.scores, draft.span.len().saturating_sub(draft.period()));
        let loss = (scores.matched + scores.mismatch.min(scores.indel)) * draft.edits.len() as i64;
        let has_array = || {
            let parts = Fit { scores, ..draft.clone() }.parts(&draft.span, self.criteria.min_score);
            parts.iter().any(|part| self.criteria.admits_fit(part))
        };
        len > 512 && 4 * loss > 5 * scores.matched * len as i64 && !has_array()
    }

    /// The best alignment with the real scores that the draft of `guess` leads to.
    pub fn finish(&mut self, guess: &Guess, draft: Fit) -> Result<Fit> {
        let first_unit = draft.unit.clone();
        let voted = self.converge(draft, PolishStage::Draft)?;
        let consensus = vote(self.letters, &voted, Ties::Keep).0;
        let mut best = self.polish(&consensus)?;
        let has_few_copies = voted.span.len() < 5 * voted.period();
        // Among letters of a biased composition, mild scores align too much and spoil the vote.
        if !best.edits.is_empty() && voted.period() < 64 && voted.unit != first_unit {
            best = self.better(best, guess)?;
        }
        // Other winners of the ties only move edits, so the score must be nearly there.
        let (scores, min_score) = (self.criteria.scores, self.criteria.min_score);
        let real = Fit { scores, ..voted.clone() };
        let is_near = || !real.parts(&real.span, min_score - 2 * scores.matched).is_empty();
        if !has_few_copies || !is_near() {
            return Ok(best);
        }
        for ties in [Ties::Outer, Ties::Longer, Ties::Shorter] {
            if self.criteria.admits_fit(&best) {
                break;
            }
            let other = vote(self.letters, &voted, ties).0;
            if other.unit != consensus.unit {
                best = self.better(best, &other)?;
            }
        }
        Ok(best)
    }

    /// Aligns with the real scores, until the vote keeps the unit.
    pub fn polish(&mut self, guess: &Guess) -> Result<Fit> {
        let fit = self.align(guess, PolishStage::Final)?;
        self.converge(fit, PolishStage::Final)
    }

    fn better(&mut self, fit: Fit, guess: &Guess) -> Result<Fit> {
        let other = self.polish(guess)?;
        Ok(if self.rank(&other) > self.rank(&fit) { other } else { fit })
    }

    fn rank(&self, fit: &Fit) -> (bool, i64) {
        (self.criteria.admits_fit(fit), fit.gain())
    }

    /// Votes and aligns in turn, for as long as that gives a better alignment.
    fn converge(&mut self, mut fit: Fit, stage: PolishStage) -> Result<Fit> {
        for _ in 0..MAX_VOTES {
            match self.realigned(&fit, stage)? {
                Some(next) if self.rank(&next) > self.rank(&fit) => fit = next,
                _ => break,
            }
        }
        Ok(fit)
    }

    /// The alignment with the unit that the copies vote for, if that is worth its time.
    fn realigned(&mut self, fit: &Fit, stage: PolishStage) -> Result<Option<Fit>> {
        let (guess, saved_edits) = vote(self.letters, fit, Ties::Keep);
        // The real scores vote again after a draft, so that may stop early. An array far longer
        // than a sample is aligned again only for a new period, for half a percent of identity, or
        // for an edit less in every fourth copy.
        let is_worthwhile = match stage {
            PolishStage::Draft => saved_edits > fit.edits.len() / 32,
            PolishStage::Final => {
                saved_edits
                    > fit.span.len().saturating_sub(32 * fit.period()) / (4 * fit.period()).max(200)
                    || guess.unit.len() != fit.period()
            }
        };
        if is_worthwhile {
            return self.align(&guess, stage).map(Some);
        }
        // Without a majority a new length is only a try, which must leave fewer edits for each letter.
        let is_sample = stage == PolishStage::Draft || fit.span.len() < 16 * fit.period();
        let Some(guess) = resized(self.letters, fit, is_sample) else {
            return Ok(None);
        };
        let next = self.align(&guess, stage)?;
        let cross = |a: &Fit, b: &Fit| a.edits.len() as u64 * b.span.len() as u64;
        Ok((cross(&next, fit) < cross(fit, &next)).then_some(next))
    }

    fn align(&mut self, guess: &Guess, stage: PolishStage) -> Result<Fit> {
        // Mild scores fall slowly among unrelated letters, so a draft gives up sooner.
        let (period, real, mild) =
            (guess.unit.len(), self.criteria.scores, self.criteria.mild_scores());
        let (scores, max_drop, max_deletion) = match stage {
            PolishStage::Draft => {
                (mild, mild.matched * (6 + period as i64 / 2).min(80), (period / 8).clamp(4, 12))
            }
            PolishStage::Final => (real, max_drop(real), (period / 2).clamp(4, 48)),
        };
        let (anchor, worth) = (guess.anchor, scores.matched * self.ahead as i64);
        let how = Extension { anchor, bounds: &self.bounds, scores, max_drop, max_deletion, worth };
        self.aligner.extend(self.letters, guess.unit.as_slice().into(), &how)
    }
}
