//! The commands that a [`Query`](crate::Query) stands behind: `find`, `longest` and `table`.

use std::fmt;

use super::{
    check::Checked,
    command::{Command, refuse_terminal},
    masks::Masks,
    sink::Sink,
    warnings,
};
use crate::{
    circular::{self, Circle},
    find::find,
    longest::longest,
    matches::Sorted,
    model::{Hit, Matching, Result, Rule, Sequence, TablePart, Warning},
    select::{FilterChain, RowFilter},
    table::{self, Tabulator},
    text::{Cells, Text},
};

pub(super) struct FindCommand {
    pub query: Checked,
}

pub(super) struct LongestCommand {
    pub query: Checked,
}

pub(super) struct TableCommand {
    pub query: Checked,
    pub with_gaps: bool,
}

/// What the three commands answer alike.
macro_rules! as_checked {
    () => {
        fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            fmt::Display::fmt(&self.query, f)
        }

        fn matching(&self) -> &Matching {
            &self.query.matching
        }

        fn masks(&self) -> Masks {
            Masks::of(&self.query.settings)
        }

        fn rules(&self) -> &[Rule] {
            &self.query.rules
        }

        fn min_gaps(&self) -> Option<&[u32]> {
            self.query.settings.min_gaps.as_deref().map(Vec::as_slice)
        }
    };
}

impl FindCommand {
    fn filters<'a>(&self, sink: &Sink<'a, Hit>) -> FilterChain<'a> {
        let Checked { rules, settings, .. } = &self.query;
        let filter = RowFilter::new(settings, sink.records, sink.layout);
        FilterChain::new(rules, settings, filter, sink.control)
    }
}

impl Command<Hit> for FindCommand {
    as_checked!();

    fn padding(&self, longest: usize) -> Option<usize> {
        self.query.padding(longest)
    }

    fn search(&self, text: &Text, sink: &mut Sink<Hit>) -> Result<()> {
        let (rules, mut filters) = (self.query.rules_for(text), self.filters(sink));
        find(text, &rules, self.query.settings.terminal, sink.control, |hits| {
            match filters.only_row_filter() {
                Some(filter) if filter.is_empty() => sink.send(hits, |_| ()),
                Some(filter) => sink.send(hits, |hits| hits.retain(|hit| filter.keeps(hit))),
                None => sink.send(Sorted::of(&filters.apply(&hits)?), |_| ()),
            }
        })?;
        match filters.finish()? {
            last if last.is_empty() => Ok(()),
            last => sink.send(Sorted::of(&last), |_| ()),
        }
    }

    fn search_circle(&self, circle: &Circle, sink: &mut Sink<Hit>) -> Result<()> {
        refuse_terminal(self.query.settings.terminal)?;
        let (lists, filters) = (circular::find(circle, &self.query.rules)?, self.filters(sink));
        let may_have_twins =
            lists.iter().flatten().any(|hit| circular::has_equal_gaps(hit, circle.len));
        let hits = Sorted::of_all(&lists);
        sink.control.advance(circle.len);
        match filters.only_row_filter().filter(|_| !may_have_twins) {
            Some(filter) if filter.is_empty() => sink.send(hits, |_| ()),
            Some(filter) => sink.send(hits, |hits| hits.retain(|hit| filter.keeps(hit))),
            None => sink.send_list(&filters.apply_to_circle(hits.merged()?, circle.len)?),
        }
    }

    fn warnings(&self, records: &[Sequence]) -> Vec<Warning> {
        warnings::of_find(&self.query, records)
    }

    fn cycles(&self, records: &[Sequence], searches: usize) -> f64 {
        warnings::cycles_of_find(&self.query, records, searches)
    }
}

impl Command<Hit> for LongestCommand {
    as_checked!();

    fn padding(&self, longest: usize) -> Option<usize> {
        self.query.padding(longest)
    }

    fn search(&self, text: &Text, sink: &mut Sink<Hit>) -> Result<()> {
        let (control, mut hits) = (sink.control, Vec::new());
        for rule in self.query.rules_for(text) {
            let cells = Cells::new(text, rule.kind, &control.tuning);
            hits.extend(longest(&cells, rule, sink.min_gaps, control)?);
        }
        hits.sort();
        control.advance(text.layout.letters_before(text.len()));
        sink.send(Sorted::of(&hits), |_| ())
    }

    fn search_circle(&self, circle: &Circle, sink: &mut Sink<Hit>) -> Result<()> {
        let mut hits = circular::longest(circle, &self.query.rules, sink.min_gaps)?;
        hits.sort();
        sink.control.advance(circle.len);
        sink.send_list(&hits)
    }
}

impl Command<TablePart> for TableCommand {
    as_checked!();

    /// Which gap an index reports depends on its text, and must not depend on the batch.
    fn padding(&self, longest: usize) -> Option<usize> {
        let Self { query, with_gaps } = self;
        query.padding(longest).filter(|_| !with_gaps || table::is_narrow(&query.rules[0]))
    }

    fn search(&self, text: &Text, sink: &mut Sink<TablePart>) -> Result<()> {
        let (rule, control) = (self.query.rules_for(text)[0], sink.control);
        let cells = Cells::new(text, rule.kind, &control.tuning);
        let table = Tabulator::new(&cells, rule, sink.min_gaps, self.with_gaps, control)?;
        table.read(|ranges, values| sink.send_table(ranges, values))
    }
}
