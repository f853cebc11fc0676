//! `armspan longest`.

use armspan::unstable::Command;
use armspan_io::write::Format;
use clap::Args;

use super::find::write_hits;
use crate::{
    failure::Result,
    flags::{HitOutputFlags, InputFlags, TableRuleFlags, list_formats},
};

const EXAMPLES: &str = "\
Examples:
  armspan longest chloroplast.gb --alpha 2
  armspan longest constructs.fa --kind inverted,direct --max-gap inf --with-letters";

/// Give the allowed pair with the longest arm, for each record and kind
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Format::HITS)))]
pub struct Longest {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    rule: TableRuleFlags,
    #[command(flatten)]
    output: HitOutputFlags,
}

impl Longest {
    pub fn run(&self) -> Result {
        let gap_file = self.rule.min_gap_file.as_deref();
        write_hits(Command::Longest, &self.rule.query(), gap_file, &self.input, &self.output)
    }
}
