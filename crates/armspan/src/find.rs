//! `find`: the hit of each stretch, in order.

use crate::{
    machine::Control,
    model::{Hit, Result, Rule},
    stretch::{Plan, Sorted, in_order},
    text::{Cells, Text},
};

/// Hands `take` the hits under all `rules`, some at a time.
pub(crate) fn find(
    text: &Text,
    rules: &[Rule],
    control: &Control,
    take: impl FnMut(Sorted<Hit>) -> Result<()>,
) -> Result<()> {
    let cells: Vec<_> =
        rules.iter().map(|rule| Cells::new(text, rule.kind, &control.tuning)).collect();
    let plans: Vec<_> =
        cells.iter().zip(rules).map(|(cells, &rule)| Plan::new(cells, rule, control)).collect();
    in_order(&plans, |rule, stretch| Some(rule.hit(stretch)), take)
}
