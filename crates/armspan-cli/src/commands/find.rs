//! `armspan find`.

use std::io;

use armspan::{Hit, Result, Searcher};
use armspan_write::{
    Output,
    rows::{PairFormat, RowWriter},
};
use clap::Args;

use crate::{
    driver::Search,
    flags::{FindRuleFlags, HitOutputFlags, InputFlags, OutputFlags, list_formats},
};

const EXAMPLES: &str = "\
Examples:
  armspan find genome.fa -o hairpins.bed
  armspan find genome.fa --kind mirror,direct --min-arm 20 --max-gap 1k --with-letters
  armspan find genome.fa --min-arm 500 --max-gap 100k --mismatches 10
  armspan find -s GGATCAAAGATCC --min-arm 4 --format align";

/// List every maximal pair of arms that the rule allows
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats::<PairFormat>))]
pub struct Find {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    rule: FindRuleFlags,
    #[command(flatten)]
    output: HitOutputFlags,
}

impl Search for Find {
    const NAME: &str = "find";
    type Format = PairFormat;
    type Writer = RowWriter<PairFormat, Hit>;

    fn input(&self) -> &InputFlags {
        &self.input
    }

    fn output(&self) -> &OutputFlags {
        &self.output.output
    }

    fn searcher(&self, _: PairFormat, _: Option<Vec<u32>>) -> Result<Searcher<Hit>> {
        Searcher::find(&self.rule.query(), self.input.alphabet)
    }

    fn writer(
        &self,
        format: PairFormat,
        searcher: &Searcher<Hit>,
        output: Output,
    ) -> io::Result<Self::Writer> {
        Ok(RowWriter::new(format, self.output.extras(), searcher, output))
    }
}
