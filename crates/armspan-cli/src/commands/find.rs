//! `armspan find`.

use armspan::{Hit, Searcher};
use armspan_write::{rows::Written, schema::Extras};
use clap::Args;

use crate::{
    driver::Job,
    failure::Result,
    flags::{
        ArmsFlag, ChanceFlags, CircularInputFlags, FindRuleFlags, HitOutputFlags, list_formats,
    },
};

const EXAMPLES: &str = "\
Examples:
  armspan find genome.fa -o hairpins.bed
  armspan find genome.fa --kind mirror,direct --min-arm 20 --max-gap 1k --with-letters
  armspan find plasmid.gb --circular --kind inverted,direct --min-arm 20 --max-gap inf
  armspan find -s GGATCAAAGATCC --min-arm 4 --format align";

/// List every hairpin or repeat: exact, or with a number of mismatches
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Hit::FORMATS)))]
pub struct FindArgs {
    #[command(flatten)]
    input: CircularInputFlags,
    #[command(flatten)]
    rule: FindRuleFlags,
    #[command(flatten)]
    chance: ChanceFlags,
    #[command(flatten)]
    output: HitOutputFlags,
    #[command(flatten)]
    arms: ArmsFlag,
}

impl FindArgs {
    pub fn run(&self) -> Result {
        let Self { input, rule, chance, output, arms } = self;
        let mut job = Job::new("find", &input.input, &output.output, Hit::FORMATS)?;
        (job.circular, job.shuffles) = (input.circular(rule.choosing.terminal), chance.test());
        let extras = Extras { arms: arms.arms, ..output.extras() };
        job.write_rows(extras, &|_| Searcher::find(&rule.query(), input.input.alphabet))
    }
}
