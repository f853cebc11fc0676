//! The filters of one search, in the order in which they apply.

use super::nested::Nesting;
use crate::{
    machine::{self, Control},
    model::{Hit, Result, Rule},
    stretch::Sorted,
};

/// Filters for the hits of one text. They may remember earlier hits. Nesting comes first, as with
/// mismatches it is part of what a hit is.
pub(crate) struct Selection {
    nestings: Vec<Nesting>,
}

impl Selection {
    pub fn new(rules: &[Rule], no_nested: bool) -> Self {
        // With mismatches, two stretches of a forward line can give hits that lie one in the other.
        let nestings = rules
            .iter()
            .filter(|rule| no_nested || rule.mismatches > 0 && !rule.kind.is_reversed())
            .map(|rule| Nesting::new(rule.kind, !no_nested));
        Self { nestings: nestings.collect() }
    }

    /// Whether all hits pass, so that they need not be gathered.
    fn is_empty(&self) -> bool {
        let Self { nestings } = self;
        nestings.is_empty()
    }

    /// Those of the next hits that pass, or `None` if there is no filter.
    pub fn apply(&mut self, hits: &Sorted<Hit>, control: &Control) -> Result<Option<Vec<Hit>>> {
        if self.is_empty() {
            return Ok(None);
        }
        let mut hits =
            machine::map(hits.slices(1 << 14), |starts| Ok(hits.items(starts)))?.concat();
        self.nestings.iter_mut().try_for_each(|nesting| nesting.drop_nested(&mut hits, control))?;
        Ok(Some(hits))
    }
}
