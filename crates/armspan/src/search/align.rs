//! The builder for scored repeats, and the command that it is checked into.

use std::fmt;

use super::{
    check::{check_matching, check_scores, kinds_or_default, limit, refuse_zero},
    command::{Command, refuse_terminal},
    forecast::{self, forecast},
    masks::Masks,
    sink::Sink,
};
use crate::{
    align::{self, Aligner, TakeHits},
    circular::Circle,
    machine,
    model::{
        Alignment, Alphabet, Error, Kind, Matching, Result, Scores, Scoring, SearchContext,
        Sequence, Settings, Warning, refuse,
    },
    select::{AlignmentFilter, RowFilter, keep_best},
    text::Text,
};

const SCORES: Scores = Scores::new(3, 4, 12);
const MAX_DISTANCE: usize = 2000;
/// The cells of an alignment that take as long as one letter of `find`.
const CELLS_PER_LETTER: usize = 64;

/// Which repeats with insertions and deletions to look for, by their score.
///
/// An *alignment* sets a left arm against a right arm, and begins and ends on a match. The best
/// one is a *hit*. No letter of its left arm may then be set against a letter of its right arm
/// again, the best of the rest is a hit, and so on down to the minimum score. So every alignment
/// with that score passes through the arms of a hit that scores at least as much. Each kind is
/// searched on its own.
///
/// Each setter stands for the flag of `armspan align` with the same name. Settings that do not go
/// together are reported by the search, as [`ErrorKind::Usage`](crate::ErrorKind::Usage).
///
/// ```
/// use armspan::{Align, Sequence};
///
/// let hits = Align::new().min_score(30).find(Sequence::dna("GATTCGCAGTACCTGAAAACAGGTACATGCGAATC"))?;
/// assert_eq!((hits[0].left(), hits[0].right(), hits[0].score()), (0..15, 19..35, 33));
/// assert_eq!(hits[0].cigar(), "8=1I7=");
/// # Ok::<(), armspan::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Align {
    kinds: Option<Vec<Kind>>,
    scores: Option<Scores>,
    min_score: Option<u64>,
    max_distance: Option<usize>,
    seed: Option<usize>,
    min_arm: Option<usize>,
    min_gap: Option<usize>,
    max_gap: Option<usize>,
    pub(super) settings: Settings,
}

impl Align {
    /// Every default: an exhaustive search, with no filter.
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of repeat, with the default of [`Query::kind`](crate::Query::kind).
    pub fn kind(self, kind: Kind) -> Self {
        self.kinds([kind])
    }

    /// Several kinds at once.
    pub fn kinds(self, kinds: impl IntoIterator<Item = Kind>) -> Self {
        Self { kinds: Some(Kind::distinct(kinds)), ..self }
    }

    /// What a match adds, and what a mismatch and each letter with no partner take away. Each is
    /// from 1 to 100. The default is 3, 4 and 12.
    pub fn scores(self, matched: u32, mismatch: u32, indel: u32) -> Self {
        Self { scores: Some(Scores::new(matched, mismatch, indel)), ..self }
    }

    /// The minimum score of a hit. The default is 50.
    pub fn min_score(self, score: u64) -> Self {
        Self { min_score: Some(score), ..self }
    }

    /// The maximum distance between two letters that are set against each other, or `usize::MAX`
    /// for none. It bounds a whole hairpin, and the shift of a forward kind. The default is 2,000.
    pub fn max_distance(self, letters: usize) -> Self {
        Self { max_distance: Some(letters), ..self }
    }

    /// Follows only alignments that hold this many matches in a row, and gives up on those that
    /// fall far below their best. This is a heuristic, for distances at which the exhaustive search
    /// takes too long. What it finds is true, and may change between releases. No exact repeat of this
    /// length and the minimum score is lost: it passes through the arms of a hit that scores as much.
    pub fn seed(self, matches: usize) -> Self {
        Self { seed: Some(matches), ..self }
    }

    /// Sets no letters against each other that have fewer than this between them, which trims a
    /// hairpin from the inside. It also drops hits with a smaller gap, so 0 drops arms that overlap.
    pub fn min_gap(self, letters: usize) -> Self {
        Self { min_gap: Some(letters), ..self }
    }

    /// Drops hits with a larger gap.
    pub fn max_gap(self, letters: usize) -> Self {
        Self { max_gap: Some(letters), ..self }
    }

    /// Drops hits with a shorter arm.
    pub fn min_arm(self, letters: usize) -> Self {
        Self { min_arm: Some(letters), ..self }
    }
}

/// An [`Align`] that makes sense.
pub(super) struct AlignCommand {
    align: Align,
    kinds: Vec<Kind>,
    scoring: Scoring,
    matching: Matching,
}

impl AlignCommand {
    pub fn new(align: &Align, alphabet: Alphabet) -> Result<Self> {
        let mut align = align.clone();
        let Align { seed, min_arm, min_gap, max_gap, .. } = align;
        let (scores, min_score) = (align.scores.unwrap_or(SCORES), align.min_score.unwrap_or(50));
        let kinds = kinds_or_default(&align.kinds, &align.settings, alphabet)?;
        let search = SearchContext { lists_hits: true, alphabet, min_arm: min_arm.unwrap_or(1) };
        align.settings.check(&search)?;
        let matching = check_matching(&mut align.settings, alphabet, &kinds)?;
        for kind in kinds.iter().filter(|_| align.settings.tsd.is_some()) {
            refuse(!matches!(kind, Kind::Inverted | Kind::Direct), || {
                let template = format!(
                    "`tsd` is for the ends of transposons, which `kind={kind}` does not find: drop \
                     it, or choose inverted or direct"
                );
                Error::conflict(["tsd", "kind"], template)
            })?;
        }
        let max_distance = align
            .max_distance
            .unwrap_or(align.settings.terminal.map_or(MAX_DISTANCE, |_| usize::MAX));
        check_scores(scores, SCORES)?;
        refuse_zero("min_score", min_score == 0)?;
        refuse_zero("max_distance", max_distance == 0)?;
        refuse_zero("seed", seed == Some(0))?;
        refuse_zero("min_arm", min_arm == Some(0))?;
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
        let scoring = Scoring {
            scores,
            min_score: min_score.try_into().unwrap_or(i64::MAX),
            min_gap: min_gap.unwrap_or(0),
            max_distance,
            seed,
            terminal: align.settings.terminal,
            min_arm: min_arm.unwrap_or(1),
        };
        Ok(Self { align, kinds, scoring, matching })
    }

    /// Filters and sends the hits that `search` gives for one record. If that is circular, `circle`
    /// is its length.
    fn send(
        &self,
        circle: Option<usize>,
        sink: &mut Sink<Alignment>,
        search: impl FnOnce(&Aligner, TakeHits) -> Result<()>,
    ) -> Result<()> {
        let (control, Self { kinds, scoring, matching, .. }) = (sink.control, self);
        let Align { min_arm, min_gap, max_gap, ref settings, .. } = self.align;
        let mut filter = AlignmentFilter {
            record: sink.records[0],
            scoring: &self.scoring,
            settings,
            rows: RowFilter::new(settings, sink.records, sink.layout),
            min_arm,
            min_gap,
            max_gap,
            dropped: 0,
            warnings: Vec::new(),
        };
        let mut hits = Vec::new();
        let mut take = |found: Vec<Alignment>, done_before: usize| {
            machine::grow(&mut hits, found.len())?;
            for hit in found {
                control.check()?;
                filter.apply(hit, &mut hits);
            }
            machine::sort_by_key(&mut hits, Alignment::key);
            // `best` compares each hit with all others, so none is final before the end.
            let count = hits.partition_point(|hit| hit.start() < done_before && !settings.best);
            sink.send_list(hits.drain(..count).as_slice())
        };
        search(&Aligner { kinds, scoring, matching, control }, &mut take)
            .map_err(|error| align::with_advice(error, scoring))?;
        let passed = hits.len();
        if settings.best {
            hits = keep_best(&hits, circle, control)?;
        }
        sink.report_dropped(filter.dropped + passed - hits.len(), filter.warnings);
        sink.send_list(&hits)
    }
}

impl Command<Alignment> for AlignCommand {
    /// With enough matches on both sides, an alignment could cross any padding.
    fn padding(&self, _: usize) -> Option<usize> {
        None
    }

    fn weight(&self, longest: usize) -> usize {
        1 + self.scoring.max_distance.min(longest) / CELLS_PER_LETTER
    }

    fn search(&self, text: &Text, sink: &mut Sink<Alignment>) -> Result<()> {
        self.send(None, sink, |aligner, take| aligner.linear(text, take))
    }

    fn search_circle(&self, circle: &Circle, sink: &mut Sink<Alignment>) -> Result<()> {
        refuse_terminal(self.align.settings.terminal)?;
        self.send(Some(circle.len), sink, |aligner, take| {
            aligner.circular(circle.record, |len| circle.unrolled(len), take)
        })
    }

    fn masks(&self) -> Masks {
        Masks::of(&self.align.settings)
    }

    fn kinds(&self) -> Vec<Kind> {
        self.kinds.clone()
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Scoring { scores, min_score, max_distance, .. } = self.scoring;
        let kinds: Vec<_> = self.kinds.iter().map(|kind| kind.name()).collect();
        write!(f, "{}, scores {scores}", kinds.join("+"))?;
        write!(f, ", score >= {min_score}, distance <= {}", limit(max_distance))?;
        let Align { seed, min_arm, min_gap, max_gap, ref settings, .. } = self.align;
        let bounds = [
            seed.map(|len| format!(", seeded by {len} matches")),
            min_arm.map(|arm| format!(", arm >= {arm}")),
            min_gap.map(|gap| format!(", gap >= {gap}")),
            max_gap.filter(|&gap| gap < usize::MAX).map(|gap| format!(", gap <= {gap}")),
        ];
        write!(f, "{}{settings}", String::from_iter(bounds.into_iter().flatten()))
    }

    fn matching(&self) -> &Matching {
        &self.matching
    }

    fn cycles(&self, records: &[Sequence], searches: usize) -> f64 {
        searches as f64 * forecast(&self.scoring, &self.kinds, &self.matching, records).cycles
    }

    fn warnings(&self, records: &[Sequence]) -> Vec<Warning> {
        let mut warnings = forecast(&self.scoring, &self.kinds, &self.matching, records).warnings;
        let Settings { mask_simple, mask_tandem, .. } = self.align.settings;
        if !mask_tandem {
            warnings.extend(forecast::of_repeats(&self.scoring, &self.kinds, mask_simple, records));
        }
        let are_hairpins = self.kinds.iter().all(|kind| kind.is_reversed());
        let longest = self.scoring.max_distance.div_ceil(2);
        if are_hairpins
            && self.scoring.max_distance < usize::MAX
            && self.align.min_arm > Some(longest)
        {
            warnings.push(Warning::ArmOutOfReach { longest });
        }
        warnings
    }
}
