//! `find`: the hits of one text, in order.

use crate::select::nested::Nesting;
use crate::{
    Hit, Result,
    machine::{self, Control},
    search::check::Request,
    stretch::sorted::Wave,
    stretch::{Search, in_waves},
    text::{Cells, Text},
};

/// Hands `emit` all hits in order, some at a time.
pub(crate) fn find(
    text: &Text,
    request: &Request,
    control: &Control,
    mut emit: impl FnMut(Wave<Hit>) -> Result<()>,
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
    in_waves(
        &searches,
        |rule, stretch| Some(rule.hit(stretch)),
        |wave| {
            if filters.is_empty() {
                return emit(wave);
            }
            let mut hits =
                machine::map(wave.slices(1 << 14), |starts| Ok(wave.items(starts)))?.concat();
            filters.iter_mut().try_for_each(|filter| filter.drop_nested(&mut hits, control))?;
            emit(Wave::of(&hits))
        },
    )
}
