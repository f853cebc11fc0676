//! Dropping alignments by their own measures.

use std::fmt;

use crate::model::{Alignment, Ratio};

/// What an alignment must meet to be reported.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub min_arm: Option<usize>,
    pub min_gap: Option<usize>,
    pub max_gap: Option<usize>,
    pub min_identity: Option<Ratio>,
}

impl Bounds {
    pub fn keep(&self, hit: &Alignment) -> bool {
        let gap = i128::from(hit.gap());
        self.min_arm.is_none_or(|arm| hit.arm() >= arm)
            && self.min_gap.is_none_or(|min| gap >= min as i128)
            && self.max_gap.is_none_or(|max| gap <= max as i128)
            && self.min_identity.is_none_or(|min| min.at_most(100 * hit.matches(), hit.len()))
    }
}

/// Those that are set, each after a comma, for the rule in force.
impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds = [
            self.min_arm.map(|arm| format!("arm >= {arm}")),
            self.min_gap.map(|gap| format!("gap >= {gap}")),
            self.max_gap.filter(|&gap| gap < usize::MAX).map(|gap| format!("gap <= {gap}")),
            self.min_identity.map(|min| format!("identity >= {}%", min.approximately())),
        ];
        bounds.iter().flatten().try_for_each(|bound| write!(f, ", {bound}"))
    }
}
