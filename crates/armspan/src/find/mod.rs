//! `find`: the hits of one text, in order.

mod nested;
mod warnings;

use crate::{
    Hit, Result,
    machine::Control,
    request::Request,
    stretch::{Search, in_waves},
    text::{Cells, Text},
};
use nested::Nesting;
pub use warnings::warnings;

/// Hands `emit` all hits in order, some at a time.
pub(crate) fn find(
    text: &Text,
    request: &Request,
    control: &Control,
    mut emit: impl FnMut(&[Hit]) -> Result<()>,
) -> Result<()> {
    let rules = &request.rules;
    let cells: Vec<_> =
        rules.iter().map(|rule| Cells::new(text, rule.kind, &control.tuning)).collect();
    let searches: Vec<_> =
        cells.iter().zip(rules).map(|(cells, &rule)| Search::new(cells, rule, control)).collect();
    // With mismatches, two stretches of a forward line can be cut to rows that lie one in the other.
    let mut filters: Vec<_> = rules
        .iter()
        .filter(|rule| request.no_nested || rule.mismatches > 0 && !rule.kind.is_reversed())
        .map(|rule| Nesting::new(rule.kind, !request.no_nested))
        .collect();
    let key = |hit: &Hit| {
        let (start, end, arm) = (u128::from(hit.start), u128::from(hit.end), u128::from(hit.arm));
        start << 96 | end << 64 | arm << 32 | hit.kind as u128
    };
    in_waves(
        &searches,
        |rule, stretch| Some(rule.hit(stretch)),
        key,
        |mut hits| {
            filters.iter_mut().try_for_each(|filter| filter.drop_nested(&mut hits, control))?;
            emit(&hits)
        },
    )
}
