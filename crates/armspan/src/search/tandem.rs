//! The builder for imperfect tandem repeats, and the command that it is checked into.

use std::fmt;

use super::{
    check::{check_scores, limit, refuse_zero},
    command::{Command, refuse_terminal},
    forecast,
    sink::Sink,
};
use crate::{
    circular::Circle,
    model::{
        Alphabet, Error, Located, Ratio, Result, Scores, SearchContext, Sequence, Settings,
        TandemArray, Warning, refuse,
    },
    select::keeps_repeat,
    tandem::{ArraySearch, Criteria},
    text::Text,
};

/// Which imperfect tandem repeats to look for: microsatellites, minisatellites and satellites.
///
/// An *array* is a span and a *consensus* unit. Its score is that of the best alignment of the
/// whole span with the unit repeated without end, as in Tandem Repeats Finder (Benson, 1999).
/// Finding the consensus is a heuristic, which may change between releases. These always hold:
///
/// 1. Each array has its stated score, the minimum score, at most the maximum period, and at least
///    1.85 copies. No shorter span within it scores more.
/// 2. The consensus is no repetition of a shorter word.
/// 3. Arrays never overlap.
/// 4. No part of an alignment loses more than 250 matches are worth, so none bridges unrelated
///    letters.
/// 5. The letters outside all arrays hold no perfect repeat that would be one.
///
/// The setters other than [`scores`](Self::scores), [`min_score`](Self::min_score) and
/// [`max_period`](Self::max_period) are filters, which drop arrays afterwards. Each stands for the
/// flag of `armspan tandem` with the same name.
///
/// ```
/// use armspan::{Excerpts, Sequence, Tandem};
///
/// let sequence = Sequence::dna("CCTTAGGGTTAGGGTTAGGGTTAGCGTTAGGGTTAGGGTTAGGGCC");
/// let arrays = Tandem::new().min_period(2).find(sequence)?;
/// let [array] = &arrays[..] else { panic!("there is one array") };
/// assert_eq!((array.start(), array.end(), array.score()), (2, 44, 75));
/// assert_eq!((array.consensus(), array.copies()), (&b"TTAGGG"[..], 7.0));
/// assert_eq!(Excerpts::new(sequence).consensus_class(array), b"AACCCT");
/// # Ok::<(), armspan::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Tandem {
    scores: Option<Scores>,
    min_score: Option<u64>,
    max_period: Option<usize>,
    pub(super) settings: Settings,
}

impl Tandem {
    /// Every default, and no filter.
    pub fn new() -> Self {
        Self::default()
    }

    /// What a match adds, and what a mismatch and each letter with no partner take away. Each is
    /// from 1 to 100. The default is 2, 7 and 7.
    pub fn scores(self, matched: u32, mismatch: u32, indel: u32) -> Self {
        Self { scores: Some(Scores::new(matched, mismatch, indel)), ..self }
    }

    /// The minimum score of an array. The default is 50.
    pub fn min_score(self, score: u64) -> Self {
        Self { min_score: Some(score), ..self }
    }

    /// The maximum period, or `usize::MAX` for none. The default is 2,000. An array with a period
    /// above 100,000 is found only where it is perfect.
    pub fn max_period(self, letters: usize) -> Self {
        Self { max_period: Some(letters), ..self }
    }
}

/// A [`Tandem`] that makes sense.
pub(super) struct TandemCommand {
    criteria: Criteria,
    filters: Settings,
}

impl TandemCommand {
    pub fn new(tandem: &Tandem, alphabet: Alphabet) -> Result<Self> {
        let (usual, filters) = (Criteria::DEFAULT, tandem.settings.clone());
        filters.check(&SearchContext::without_arms(alphabet))?;
        let scores = tandem.scores.unwrap_or(usual.scores);
        check_scores(scores, usual.scores)?;
        let min_score =
            tandem.min_score.map_or(usual.min_score, |score| score.try_into().unwrap_or(i64::MAX));
        let max_period = tandem.max_period.unwrap_or(usual.max_period);
        refuse_zero("min_score", min_score == 0)?;
        refuse_zero("max_period", max_period == 0)?;
        refuse(filters.min_period > Some(max_period), || {
            let default = if tandem.max_period.is_none() { " by default" } else { "" };
            let template = format!(
                "`min_period` is above the maximum period, {max_period}{default}: raise `max_period`"
            );
            Error::conflict(["min_period", "max_period"], template)
        })?;
        Ok(Self { criteria: Criteria { scores, min_score, max_period }, filters })
    }

    /// Sends those of `arrays` that pass the filters. Each has the index of its record in the text.
    fn send(
        &self,
        mut arrays: Vec<(usize, TandemArray)>,
        sink: &mut Sink<TandemArray>,
    ) -> Result<()> {
        let (filters, found) = (&self.filters, arrays.len());
        arrays.retain(|(record, array)| {
            let whole = || 0..sink.layout.range(*record).len();
            let has_identity = |min: Ratio| min.percent_at_most(array.matches(), array.columns());
            array.period() >= filters.min_period.unwrap_or(0)
                && keeps_repeat(filters, array.span(), array.period(), whole)
                && filters.min_identity.is_none_or(has_identity)
        });
        sink.report_dropped(found - arrays.len(), Vec::new());
        sink.send_placed(&arrays, Clone::clone)
    }
}

impl Command<TandemArray> for TandemCommand {
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Criteria { scores, min_score, max_period } = self.criteria;
        write!(f, "scores {scores}, score >= {min_score}")?;
        write!(f, ", period <= {}{}", limit(max_period), self.filters)
    }

    fn padding(&self, _: usize) -> Option<usize> {
        Some(1)
    }

    /// A letter of a genome takes about 40 cycles, whatever the maximum period.
    fn weight(&self, _: usize) -> usize {
        4
    }

    fn warnings(&self, records: &[Sequence]) -> Vec<Warning> {
        Vec::from_iter(forecast::of_tandem(self.criteria.scores, records))
    }

    fn search(&self, text: &Text, sink: &mut Sink<TandemArray>) -> Result<()> {
        let (mut search, control) = (ArraySearch::new(self.criteria, sink.control), sink.control);
        search.near_an_end = self.filters.near_an_end;
        self.send(search.linear(sink.records, text, |letters| control.advance(letters))?, sink)
    }

    fn search_circle(&self, circle: &Circle, sink: &mut Sink<TandemArray>) -> Result<()> {
        refuse_terminal(self.filters.near_an_end)?;
        let arrays = ArraySearch::new(self.criteria, sink.control).circular(circle.record)?;
        sink.control.advance(circle.len);
        self.send(arrays.into_iter().map(|array| (0, array)).collect(), sink)
    }
}
