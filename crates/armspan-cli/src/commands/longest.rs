//! `armspan longest`.

use std::{io, path::Path};

use armspan::{Hit, Result, Searcher};
use armspan_write::{
    Output,
    rows::{PairFormat, RowWriter},
};
use clap::Args;

use crate::{
    driver::Search,
    flags::{HitOutputFlags, InputFlags, OutputFlags, TableRuleFlags, list_formats},
};

const EXAMPLES: &str = "\
Examples:
  armspan longest chloroplast.gb --alpha 2
  armspan longest constructs.fa --kind inverted,direct --max-gap inf --with-letters";

/// Give the allowed pair with the longest arm, for each record and kind
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats::<PairFormat>))]
pub struct Longest {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    rule: TableRuleFlags,
    #[command(flatten)]
    output: HitOutputFlags,
}

impl Search for Longest {
    const NAME: &str = "longest";
    type Format = PairFormat;
    type Writer = RowWriter<PairFormat, Hit>;

    fn input(&self) -> &InputFlags {
        &self.input
    }

    fn output(&self) -> &OutputFlags {
        &self.output.output
    }

    fn gap_file(&self) -> Option<&Path> {
        self.rule.min_gap_file.as_deref()
    }

    fn searcher(&self, _: PairFormat, min_gaps: Option<Vec<u32>>) -> Result<Searcher<Hit>> {
        Searcher::longest(&self.rule.query(min_gaps), self.input.alphabet)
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
