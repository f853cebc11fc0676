//! The commands that a [`Query`](crate::Query) stands behind: `find`, `longest` and `table`.

use std::fmt;

use super::{check::Checked, command::Command, sink::Sink, warnings};
use crate::{
    find::find,
    longest::longest,
    model::{Hit, Matching, Result, Rule, Sequence, TablePart, Warning},
    select::Selection,
    stretch::Sorted,
    table::{self, Tabulator},
    text::{Cells, Text},
};

pub(super) struct Find(pub Checked);

pub(super) struct Longest(pub Checked);

/// With the gaps or without.
pub(super) struct Table(pub Checked, pub bool);

/// What the three commands answer alike.
macro_rules! as_checked {
    () => {
        fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            fmt::Display::fmt(&self.0, f)
        }

        fn matching(&self) -> &Matching {
            &self.0.matching
        }

        fn rules(&self) -> &[Rule] {
            &self.0.rules
        }

        fn min_gaps(&self) -> Option<&[u32]> {
            self.0.min_gaps.as_deref().map(Vec::as_slice)
        }
    };
}

impl Command<Hit> for Find {
    as_checked!();

    fn padding(&self, longest: usize) -> Option<usize> {
        self.0.padding(longest)
    }

    fn search(&self, text: &Text, _: Option<&[u32]>, sink: &mut Sink<Hit>) -> Result<()> {
        let (rules, control) = (self.0.rules_for(text), sink.control);
        let mut selection = Selection::new(&rules, self.0.no_nested);
        find(text, &rules, control, |hits| match selection.apply(&hits, control)? {
            Some(kept) => sink.send(Sorted::of(&kept), |_| ()),
            None => sink.send(hits, |_| ()),
        })
    }

    fn warnings(&self, records: &[Sequence]) -> Vec<Warning> {
        warnings::of_find(&self.0, records)
    }
}

impl Command<Hit> for Longest {
    as_checked!();

    fn padding(&self, longest: usize) -> Option<usize> {
        self.0.padding(longest)
    }

    fn search(&self, text: &Text, min_gaps: Option<&[u32]>, sink: &mut Sink<Hit>) -> Result<()> {
        let (control, mut hits) = (sink.control, Vec::new());
        for rule in self.0.rules_for(text) {
            let cells = Cells::new(text, rule.kind, &control.tuning);
            hits.extend(longest(&cells, rule, min_gaps, control)?);
        }
        hits.sort();
        control.advance(text.layout.letters_before(text.len()));
        sink.send(Sorted::of(&hits), |_| ())
    }
}

impl Command<TablePart> for Table {
    as_checked!();

    /// Which gap an index reports depends on its text, and must not depend on the batch.
    fn padding(&self, longest: usize) -> Option<usize> {
        let Self(checked, with_gaps) = self;
        checked.padding(longest).filter(|_| !with_gaps || table::is_narrow(&checked.rules[0]))
    }

    fn search(
        &self,
        text: &Text,
        min_gaps: Option<&[u32]>,
        sink: &mut Sink<TablePart>,
    ) -> Result<()> {
        let (rule, control) = (self.0.rules_for(text)[0], sink.control);
        let cells = Cells::new(text, rule.kind, &control.tuning);
        let table = Tabulator::new(&cells, rule, min_gaps, self.1, control)?;
        sink.send_table(&table.ranges(), |range| table.values(range))
    }

    fn warnings(&self, records: &[Sequence]) -> Vec<Warning> {
        Vec::from_iter(warnings::of_table(&self.0, records))
    }
}
