//! `armspan plot`.

use std::io;

use armspan::{Hit, Result, Searcher};
use armspan_write::{
    Output,
    plot::{PlotFormat, PlotWriter},
};
use clap::Args;

use crate::{
    driver::Search,
    flags::{FindRuleFlags, InputFlags, OutputFlags, list_formats},
};

const EXAMPLES: &str = "\
Examples:
  armspan plot plasmid.gb --kind inverted,direct --max-gap inf -o plasmid.svg
  armspan plot genome.fa --region chrX:1,000,000-1,050,000 -o locus.png";

/// Draw the hits of find: the longest arm along each record, and arcs that join the arms
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats::<PlotFormat>))]
pub struct Plot {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    rule: FindRuleFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl Search for Plot {
    const NAME: &str = "plot";
    type Format = PlotFormat;
    type Writer = PlotWriter;

    fn input(&self) -> &InputFlags {
        &self.input
    }

    fn output(&self) -> &OutputFlags {
        &self.output
    }

    fn searcher(&self, _: PlotFormat, _: Option<Vec<u32>>) -> Result<Searcher<Hit>> {
        Searcher::find(&self.rule.query(), self.input.alphabet)
    }

    fn writer(
        &self,
        format: PlotFormat,
        searcher: &Searcher<Hit>,
        output: Output,
    ) -> io::Result<Self::Writer> {
        Ok(PlotWriter::new(format, searcher.to_string(), self.input.alphabet, output))
    }
}
