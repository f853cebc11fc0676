//! What becomes of an alignment once it is found: new ends, a cut, and the filters.

use super::{RowFilter, trim, tsd};
use crate::model::{Alignment, Scoring, Sequence, Settings, Warning};

/// The filters for the alignments of one record, and what they have dropped.
pub(crate) struct AlignmentFilter<'a> {
    pub record: Sequence<'a>,
    pub scoring: &'a Scoring,
    pub settings: &'a Settings,
    pub rows: RowFilter<'a>,
    pub min_arm: Option<usize>,
    pub min_gap: Option<usize>,
    pub max_gap: Option<usize>,
    /// The hits of which nothing is left.
    pub dropped: usize,
    /// One of each kind at most.
    pub warnings: Vec<Warning>,
}

impl AlignmentFilter<'_> {
    /// Appends what is left of `hit` to `kept`.
    pub fn apply(&mut self, mut hit: Alignment, kept: &mut Vec<Alignment>) {
        let Settings { min_identity, trim, ref tsd, .. } = *self.settings;
        if let Some(sites) = tsd {
            hit = tsd::with_target_site(hit, sites, &self.record, self.scoring.scores);
        }
        let before = kept.len();
        match min_identity.filter(|min| !min.percent_at_most(hit.matches(), hit.len())) {
            None if self.passes(&hit) => return kept.push(self.within_circle(hit)),
            None => {}
            Some(percent) => {
                let parts = hit.parts(&trim::segments(&hit, percent), self.scoring.scores);
                let is_row = |part: &Alignment| {
                    part.score >= self.scoring.min_score as u64 && self.passes(part)
                };
                let mut parts = parts.into_iter().filter(is_row);
                if trim {
                    kept.extend(parts.map(|part| self.within_circle(part)));
                } else if tsd.is_none() && parts.next().is_some() {
                    self.warn(Warning::DroppedGoodPart);
                }
            }
        }
        if kept.len() == before {
            self.dropped += 1;
            if self.may_hide_repeats(&hit) {
                self.warn(Warning::DroppedTandemArray);
            }
        }
    }

    fn passes(&self, hit: &Alignment) -> bool {
        let gap = i128::from(hit.gap());
        self.min_arm.is_none_or(|min| hit.arm() >= min)
            && self.min_gap.is_none_or(|min| gap >= min as i128)
            && self.max_gap.is_none_or(|max| gap <= max as i128)
            && self.rows.keeps(hit)
    }

    /// Whether `hit` is a tandem array that `min_gap` drops, with room for a repeat that would pass.
    /// Such a repeat is foreign to the array, so the array has at least an arm's worth of errors.
    fn may_hide_repeats(&self, hit: &Alignment) -> bool {
        let Scoring { min_score, scores, .. } = *self.scoring;
        let arm = usize::try_from(min_score / scores.matched).unwrap_or(usize::MAX);
        let arm = arm.max(self.min_arm.unwrap_or(1));
        hit.gap() < 0
            && !self.settings.mask_tandem
            && hit.len() - hit.matches() >= arm
            && self
                .min_gap
                .is_some_and(|gap| hit.end() - hit.start() >= gap.saturating_add(2 * arm))
    }

    /// A part of a hit over the origin may start past the length of a circular record.
    fn within_circle(&self, mut hit: Alignment) -> Alignment {
        let (is_cut, len) =
            (self.settings.trim || self.settings.tsd.is_some(), self.record.len() as u32);
        if is_cut && self.record.is_circular() && hit.left.start >= len {
            hit.left = hit.left.start - len..hit.left.end - len;
            hit.right = hit.right.start - len..hit.right.end - len;
        }
        hit
    }

    fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
