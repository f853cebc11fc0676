//! The settings that choose among hits, which `find` and `align` share.

use std::fmt;

use super::Ratio;

/// In the order in which they apply.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Choice {
    pub mask_simple: bool,
    pub max_arm: Option<usize>,
    pub terminal: Option<usize>,
    pub min_purity: Option<Ratio>,
    pub best: bool,
}

/// Those that are set, each after a comma, for the rule in force.
impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = [
            self.mask_simple.then(|| "simple repeats masked".into()),
            self.max_arm.filter(|&arm| arm < usize::MAX).map(|arm| format!("arm <= {arm}")),
            self.terminal.map(|letters| format!("within {letters} of both ends")),
            self.min_purity.map(|min| format!("purity >= {}%", min.approximately())),
            self.best.then(|| "best only".into()),
        ];
        settings.iter().flatten().try_for_each(|setting| write!(f, ", {setting}"))
    }
}
