//! `armspan table`.

use armspan::Searcher;
use armspan_write::{
    Format,
    tables::{TableContent, TableFormat},
};
use clap::Args;

use crate::{
    driver::Job,
    failure::Result,
    flags::{InputFlags, OutputFlags, TableRuleFlags, list_formats},
};

const EXAMPLES: &str = "\
Examples:
  armspan table genome.fa --min-arm 8 -o arms.bw
  armspan table chromosome.fa --kind direct --max-gap inf -o arms.npy
  armspan table -s abaababa --alphabet text --min-gap 1 --max-gap 2 --format values";

/// Give for each position the longest arm of an allowed pair whose right arm starts there
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(TableFormat::ALL)))]
pub struct TableArgs {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    rule: TableRuleFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl TableArgs {
    pub fn run(&self) -> Result {
        let Self { input, rule, output } = self;
        let mut job = Job::new("table", input, output, TableFormat::ALL)?;
        job.gap_file = rule.min_gap_file.as_deref();
        let new = if job.format.needs_gaps() { Searcher::table_with_gaps } else { Searcher::table };
        job.write_table(TableContent::Arms, &|gaps| new(&rule.query(gaps), input.alphabet))
    }
}
