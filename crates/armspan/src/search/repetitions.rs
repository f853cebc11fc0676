//! The commands that take no rule for pairs: `runs`, `squares` and `lpf`.

use std::fmt;

use super::{command::Command, runs::Runs, sink::Sink};
use crate::{
    model::{At, Kind, Lpf, Pick, Result, Run, TablePart},
    runs,
    squares::SquareTable,
    table,
    text::{Cells, Text},
};

impl Command<Run> for Runs {
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Runs::describe(self, f)
    }

    fn padding(&self, _: usize) -> Option<usize> {
        Some(1)
    }

    fn search(&self, text: &Text, _: Option<&[u32]>, sink: &mut Sink<Run>) -> Result<()> {
        let (min_period, max_period) = (self.min_period.unwrap_or(0), self.max_period);
        let is_long = |run: &Run| self.is_long_enough(run);
        runs::repetitions(text, max_period.unwrap_or(usize::MAX), is_long, sink.control, |found| {
            sink.send(found, |found| runs::keep_smallest_periods(found, min_period))
        })
    }
}

pub(super) struct Squares(pub At, pub Pick);

impl Command<TablePart> for Squares {
    fn padding(&self, _: usize) -> Option<usize> {
        Some(1)
    }

    fn search(&self, text: &Text, _: Option<&[u32]>, sink: &mut Sink<TablePart>) -> Result<()> {
        let squares = SquareTable::new(text, self.0, self.1, sink.control)?;
        let ranges = table::ranges(text.len(), sink.control.tuning.chunk);
        sink.send_table(&ranges, |range| squares.values(range))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} square with its {} at each position", self.1, self.0)
    }
}

pub(super) struct PreviousFactors;

impl Command<Lpf> for PreviousFactors {
    fn padding(&self, _: usize) -> Option<usize> {
        None
    }

    fn search(&self, text: &Text, _: Option<&[u32]>, sink: &mut Sink<Lpf>) -> Result<()> {
        let cells = Cells::new(text, Kind::Direct, &sink.control.tuning);
        let [lengths, sources] = table::previous_factors(&cells, sink.control)?;
        sink.control.advance(text.len());
        sink.send_list(&[Lpf::new(lengths, sources)])
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the longest previous factor at each position")
    }
}
