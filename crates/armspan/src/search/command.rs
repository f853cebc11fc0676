//! What a searcher needs to know of the search that it runs.

use std::fmt;

use super::{masks::Masks, sink::Sink};
use crate::{
    circular::Circle,
    model::{Error, Kind, Matching, Result, Rule, Sequence, Warning},
    text::Text,
};

/// What a letter of weight 1 takes, for want of a better estimate.
const CYCLES_PER_LETTER: f64 = 10.0;

/// A checked search whose results are of type `T`.
pub(super) trait Command<T>: Send + Sync {
    /// How many letters that match nothing keep two records of up to `longest` letters apart
    /// in one text, or `None` if each must be a text of its own.
    fn padding(&self, longest: usize) -> Option<usize>;

    /// How many times as long as one of `find` a letter takes, in records of up to `longest`.
    fn weight(&self, _longest: usize) -> usize {
        1
    }

    /// Sends the results of `text` to `sink`.
    fn search(&self, text: &Text, sink: &mut Sink<T>) -> Result<()>;

    /// Sends the results of a circular sequence to `sink`, which has it as one record.
    fn search_circle(&self, _circle: &Circle, _sink: &mut Sink<T>) -> Result<()> {
        let template = "a table is for linear sequences: drop `circular`, or use find, longest, runs or tandem";
        Err(Error::bad_setting("circular", template))
    }

    /// Which repeats are masked in its texts.
    fn masks(&self) -> Masks {
        Masks::default()
    }

    fn kinds(&self) -> Vec<Kind> {
        self.rules().iter().map(Rule::kind).collect()
    }

    /// The rule in force.
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    fn matching(&self) -> &Matching {
        &Matching::PLAIN
    }

    fn rules(&self) -> &[Rule] {
        &[]
    }

    /// A minimum gap for each letter of the batch.
    fn min_gaps(&self) -> Option<&[u32]> {
        None
    }

    fn warnings(&self, _records: &[Sequence]) -> Vec<Warning> {
        Vec::new()
    }

    /// A rough estimate of the processor cycles for so many searches of `records`. It may be 0 where
    /// that is clearly under a minute.
    fn cycles(&self, records: &[Sequence], searches: usize) -> f64 {
        let of_record = |record: &Sequence| (record.len() * self.weight(record.len())) as f64;
        CYCLES_PER_LETTER * searches as f64 * records.iter().map(of_record).sum::<f64>()
    }
}

/// Refuses a circular sequence if only hits near the ends are asked for.
pub(super) fn refuse_terminal(terminal: Option<usize>) -> Result<()> {
    let template = "a circular sequence has no ends: drop `terminal` or `circular`";
    terminal.map_or(Ok(()), |_| Err(Error::conflict(["terminal", "circular"], template)))
}
