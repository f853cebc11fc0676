//! The flags that several commands share.

mod choosing;
mod files;
mod rules;
mod values;

pub use choosing::ChoosingFlags;
pub use files::{
    HitOutputFlags, InputFlags, OutputFlags, RingInputFlags, format_named, list_formats,
};
pub use rules::{FindRuleFlags, PairingFlags, RuleFlags, ScoreFlags, TableRuleFlags};
pub use values::set;
