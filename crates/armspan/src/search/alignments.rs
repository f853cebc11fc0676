//! The command that an [`Align`] stands behind.

use std::{
    fmt,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use super::{
    align::Align,
    check::{check_matching, kinds_or_default, refuse},
    command::Command,
    forecast,
    sink::Sink,
};
use crate::{
    align::{self, Grid},
    machine,
    model::{
        Alignment, Alphabet, Error, Kind, Matching, Ratio, Result, Scores, Scoring, Sequence,
        Warning,
    },
    select::Bounds,
    text::{Cells, Text},
};

const MAX_DISTANCE: usize = 2000;
/// The cells of an alignment that take as long as one letter of `find`.
const CELLS_PER_LETTER: usize = 64;

/// An [`Align`] that makes sense.
pub(super) struct Alignments {
    kinds: Vec<Kind>,
    scoring: Scoring,
    matching: Matching,
    bounds: Bounds,
}

impl Alignments {
    pub fn new(align: &Align, alphabet: Alphabet) -> Result<Self> {
        let Align { scores, min_score, seed, min_arm, min_gap, max_gap, min_identity, .. } = *align;
        let kinds = kinds_or_default(&align.kinds, &align.matching, alphabet)?;
        let matching = check_matching(&align.matching, alphabet, &kinds)?;
        let max_distance = align.max_distance.unwrap_or(MAX_DISTANCE);
        refuse(scores.iter().any(|score| !(1..=100).contains(score)), || {
            let template = "`scores` are for a match, a mismatch and an indel, and each must be from \
                            1 to 100, as in 3,4,12";
            Error::bad_setting("scores", template)
        })?;
        let counts = [
            ("min_score", min_score == 0),
            ("max_distance", max_distance == 0),
            ("seed", seed == Some(0)),
            ("min_arm", min_arm == Some(0)),
        ];
        for (setting, is_zero) in counts {
            refuse(is_zero, || {
                Error::bad_setting(setting, format!("`{setting}` must be 1 or more"))
            })?;
        }
        let is_fraction = |percent: Ratio| !percent.at_most(0, 1) && !percent.at_least(1, 1);
        refuse(min_identity.is_some_and(|min| !min.at_most(100, 1) || is_fraction(min)), || {
            let template = "`min_identity` is a percentage, so at most 100: write 90 and not 0.9";
            Error::bad_setting("min_identity", template)
        })?;
        for (setting, gap) in [("min_gap", min_gap), ("max_gap", max_gap)] {
            refuse(gap.is_some_and(|gap| gap > max_distance), || {
                let default = if align.max_distance.is_none() { " by default" } else { "" };
                let template = format!(
                    "`{setting}` is beyond the maximum distance, {max_distance}{default}: raise \
                     `max_distance`"
                );
                Error::conflict([setting, "max_distance"], template)
            })?;
        }
        refuse(max_gap.is_some() && min_gap > max_gap, || {
            Error::conflict(["min_gap", "max_gap"], "`min_gap` is above `max_gap`: raise `max_gap`")
        })?;
        let [matched, mismatch, indel] = scores.map(i64::from);
        let scoring = Scoring {
            scores: Scores { matched, mismatch, indel },
            min_score: min_score.try_into().unwrap_or(i64::MAX),
            min_gap: min_gap.unwrap_or(0),
            max_distance,
            seed,
        };
        let bounds = Bounds { min_arm, min_gap, max_gap, min_identity };
        Ok(Self { kinds, scoring, matching, bounds })
    }
}

impl Command<Alignment> for Alignments {
    /// With enough matches on both sides, an alignment could cross any padding.
    fn padding(&self, _: usize) -> Option<usize> {
        None
    }

    fn weight(&self, longest: usize) -> usize {
        1 + self.scoring.max_distance.min(longest) / CELLS_PER_LETTER
    }

    fn search(&self, text: &Text, _: Option<&[u32]>, sink: &mut Sink<Alignment>) -> Result<()> {
        let (control, screened) = (sink.control, AtomicUsize::new(0));
        // Each kind counts for its share of the letters.
        let advance = |letters: usize| {
            let (before, kinds) = (screened.fetch_add(letters, Relaxed), self.kinds.len());
            control.advance((before + letters) / kinds - before / kinds);
        };
        let mut hits = Vec::new();
        for &kind in &self.kinds {
            let cells = Cells::new(text, kind, &control.tuning);
            let grid = Grid::new(&cells, &self.scoring, control);
            let mut found = match self.scoring.seed {
                None => align::exhaustive(&grid, &advance)?,
                Some(len) => align::seeded(&grid, len, self.bounds.min_arm.unwrap_or(1))
                    .inspect(|_| advance(text.len()))?,
            };
            found.retain(|hit| self.bounds.keep(hit));
            machine::grow(&mut hits, found.len())?;
            hits.append(&mut found);
        }
        machine::sort_by_key(&mut hits, Alignment::key);
        sink.send_list(&hits)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Scoring { scores, min_score, max_distance, seed, .. } = self.scoring;
        let kinds: Vec<_> = self.kinds.iter().map(|kind| kind.name()).collect();
        write!(
            f,
            "{}, scores {},{},{}",
            kinds.join("+"),
            scores.matched,
            scores.mismatch,
            scores.indel
        )?;
        write!(f, ", score >= {min_score}, distance <= ")?;
        match max_distance {
            usize::MAX => f.write_str("inf")?,
            _ => write!(f, "{max_distance}")?,
        }
        if let Some(len) = seed {
            write!(f, ", seeded by {len} matches")?;
        }
        write!(f, "{}{}", self.bounds, self.matching)
    }

    fn matching(&self) -> &Matching {
        &self.matching
    }

    fn warnings(&self, records: &[Sequence]) -> Vec<Warning> {
        let mut warnings = forecast::warnings(&self.scoring, &self.kinds, &self.matching, records);
        let are_hairpins = self.kinds.iter().all(|kind| kind.is_reversed());
        let longest = self.scoring.max_distance.div_ceil(2);
        if are_hairpins
            && self.scoring.max_distance < usize::MAX
            && self.bounds.min_arm > Some(longest)
        {
            warnings.push(Warning::ArmOutOfReach { longest });
        }
        warnings
    }
}
