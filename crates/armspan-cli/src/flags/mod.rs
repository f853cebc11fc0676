//! The flags that several commands share.

mod files;
mod rules;
mod values;

pub use files::{HitOutputFlags, InputFlags, OutputFlags, format_named, list_formats};
pub use rules::{FindRuleFlags, PairingFlags, RuleFlags, ScoreFlags, TableRuleFlags};
pub use values::set;
