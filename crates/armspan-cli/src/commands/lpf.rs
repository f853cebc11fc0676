//! `armspan lpf`.

use armspan::Searcher;
use armspan_write::{
    Format,
    tables::{TableContent, TableFormat},
};
use clap::Args;

use crate::{
    driver::Job,
    failure::Result,
    flags::{InputFlags, OutputFlags, list_formats},
};

const EXAMPLES: &str = "\
Examples:
  armspan lpf genome.fa -o lpf.npy
  armspan lpf -s abaabab --alphabet text";

/// Give for each position the longest previous factor (LPF): what starts there and also earlier
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(TableFormat::ALL)))]
pub struct LpfArgs {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl LpfArgs {
    pub fn run(&self) -> Result {
        let job = Job::new("lpf", &self.input, &self.output, TableFormat::ALL)?;
        job.write_table(TableContent::Factors, &|_| Ok(Searcher::lpf_table(self.input.alphabet)))
    }
}
