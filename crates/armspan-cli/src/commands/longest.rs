//! `armspan longest`.

use armspan::{Hit, Searcher};
use armspan_write::rows::{RowFormat, Written};
use clap::Args;

use crate::{
    driver::Job,
    failure::Result,
    flags::{CircularInputFlags, HitOutputFlags, TableRuleFlags, list_formats},
};

const EXAMPLES: &str = "\
Examples:
  armspan longest chloroplast.gb --alpha 2
  armspan longest constructs.fa --kind inverted,direct --max-gap inf --with-letters";

/// Those of `find` but the last three, which add up rows.
const FORMATS: &[RowFormat] = Hit::FORMATS.split_at(Hit::FORMATS.len() - 3).0;

/// Give the repeat with the longest arm, for each sequence and kind. Any gap needs --max-gap inf
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(FORMATS)))]
pub struct LongestArgs {
    #[command(flatten)]
    input: CircularInputFlags,
    #[command(flatten)]
    rule: TableRuleFlags,
    #[command(flatten)]
    output: HitOutputFlags,
}

impl LongestArgs {
    pub fn run(&self) -> Result {
        let Self { input, rule, output } = self;
        let mut job = Job::new("longest", &input.input, &output.output, FORMATS)?;
        (job.circular, job.gap_file) = (input.circular(None), rule.min_gap_file.as_deref());
        let alphabet = input.input.alphabet;
        job.write_rows(output.extras(), &|gaps| Searcher::longest(&rule.query(gaps), alphabet))
    }
}
