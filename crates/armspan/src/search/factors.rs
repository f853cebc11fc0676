//! The commands for squares and for previous factors, which take no rule.

use std::fmt;

use super::{command::Command, sink::Sink};
use crate::{
    model::{At, Kind, Lpf, Pick, Result, TablePart, Values},
    squares::SquareTable,
    table,
    text::{Cells, Text},
};

pub(super) struct SquaresCommand {
    pub at: At,
    pub pick: Pick,
}

impl Command<TablePart> for SquaresCommand {
    fn padding(&self, _: usize) -> Option<usize> {
        Some(1)
    }

    fn search(&self, text: &Text, sink: &mut Sink<TablePart>) -> Result<()> {
        let squares = SquareTable::new(text, self.at, self.pick, sink.control)?;
        let ranges = table::ranges(text.len(), sink.control.tuning.chunk);
        sink.send_table(&ranges, |range| squares.values(range))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} square with its {} at each position", self.pick, self.at)
    }
}

pub(super) struct PreviousFactors;

impl Command<Lpf> for PreviousFactors {
    fn padding(&self, _: usize) -> Option<usize> {
        None
    }

    fn search(&self, text: &Text, sink: &mut Sink<Lpf>) -> Result<()> {
        let cells = Cells::new(text, Kind::Direct, &sink.control.tuning);
        let [lengths, sources] = table::previous_factors(&cells, sink.control)?;
        sink.control.advance(text.len());
        sink.send_list(&[Lpf::new(lengths, sources)])
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the longest previous factor at each position")
    }
}

/// The same as a table, with the sources in place of the gaps.
pub(super) struct FactorTable;

impl Command<TablePart> for FactorTable {
    fn padding(&self, _: usize) -> Option<usize> {
        None
    }

    fn search(&self, text: &Text, sink: &mut Sink<TablePart>) -> Result<()> {
        let cells = Cells::new(text, Kind::Direct, &sink.control.tuning);
        let [lengths, sources] = table::previous_factors(&cells, sink.control)?;
        sink.send_table(&table::ranges(text.len(), sink.control.tuning.chunk), |range| {
            Ok(Values { arms: lengths[range.clone()].to_vec(), gaps: sources[range].to_vec() })
        })
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        PreviousFactors.describe(f)
    }
}
