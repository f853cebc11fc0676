//! `armspan runs`.

use std::io;

use armspan::{Ratio, Result, Run, Searcher};
use armspan_base::numbers::parse_length;
use armspan_write::{
    Output,
    rows::{RowWriter, RunFormat},
    schema::Extras,
};
use clap::Args;

use crate::{
    driver::Search,
    flags::{InputFlags, OutputFlags, list_formats, set},
};

const EXAMPLES: &str = "\
Examples:
  armspan runs genome.fa --max-period 6 --min-length 20 -o microsatellites.tsv
  armspan runs -s abaababa --alphabet text";

/// List the maximal repetitions: tandem arrays of two copies or more
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats::<RunFormat>))]
pub struct Runs {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    filters: Filters,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Filters")]
struct Filters {
    /// The least length of a run: 20, 50k, 1.5M
    #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
    min_length: Option<usize>,

    /// The least period, which is the length of the repeated unit
    #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
    min_period: Option<usize>,

    /// The greatest period
    #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
    max_period: Option<usize>,

    /// The least length over period, which is the number of copies: 3, 2.5, 7/3
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    min_exponent: Option<Ratio>,
}

impl Filters {
    fn query(&self) -> armspan::Runs {
        let mut runs = armspan::Runs::new();
        runs = set(runs, armspan::Runs::min_length, self.min_length);
        runs = set(runs, armspan::Runs::min_period, self.min_period);
        runs = set(runs, armspan::Runs::max_period, self.max_period);
        set(runs, armspan::Runs::min_exponent, self.min_exponent)
    }
}

impl Search for Runs {
    const NAME: &str = "runs";
    type Format = RunFormat;
    type Writer = RowWriter<RunFormat, Run>;

    fn input(&self) -> &InputFlags {
        &self.input
    }

    fn output(&self) -> &OutputFlags {
        &self.output
    }

    fn searcher(&self, _: RunFormat, _: Option<Vec<u32>>) -> Result<Searcher<Run>> {
        Searcher::runs(&self.filters.query(), self.input.alphabet)
    }

    fn writer(
        &self,
        format: RunFormat,
        searcher: &Searcher<Run>,
        output: Output,
    ) -> io::Result<Self::Writer> {
        Ok(RowWriter::new(format, Extras::default(), searcher, output))
    }
}
