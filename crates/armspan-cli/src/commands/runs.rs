//! `armspan runs`.

use armspan::{Run, Runs, Searcher};
use armspan_base::numbers::{parse_copies, parse_length};
use armspan_write::{
    rows::{RowFormat, Written},
    schema::Extras,
};
use clap::Args;

use crate::{
    driver::Job,
    failure::Result,
    flags::{
        ChanceFlags, CircularInputFlags, RepeatFilterFlags, RepeatOutputFlags, configured,
        list_formats, settings,
    },
};

const EXAMPLES: &str = "\
Examples:
  armspan runs genome.fa --max-period 6 --min-length 20 -o microsatellites.tsv
  armspan runs chloroplast.gb --circular --min-copies 10,5,4,3,3,3 --with-letters
  armspan runs -s abaababa --alphabet text";

/// List perfect tandem repeats of two copies or more, such as microsatellites
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Run::FORMATS)))]
pub struct RunsArgs {
    #[command(flatten)]
    input: CircularInputFlags,
    #[command(flatten)]
    filters: RepeatFilterFlags,
    #[command(flatten)]
    periods: RunPeriodFlags,
    #[command(flatten)]
    chance: ChanceFlags,
    #[command(flatten)]
    output: RepeatOutputFlags,

    /// Add the repeated unit (motif), and its class, which is the same for each rotation and strand
    #[arg(long)]
    with_letters: bool,
}

settings! {
    #[command(next_help_heading = "Filters")]
    struct RunPeriodFlags for [Runs] {
        /// The maximum period
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        max_period: Option<usize>,

        /// The minimum number of whole copies for each period from 1, which drops all longer periods.
        /// MISA's default is 10,6,5,5,5,5
        #[arg(long, value_name = "N,N,...", value_parser = parse_copies, allow_hyphen_values = true)]
        min_copies: Option<Copies>,
    }
}

/// One value of a flag. A plain `Vec` would stand for a flag that is given several times.
type Copies = Vec<usize>;

impl RunsArgs {
    pub fn run(&self) -> Result {
        let Self { input, filters, periods, chance, output, with_letters } = self;
        let mut job = Job::new("runs", &input.input, &output.output, Run::FORMATS)?;
        (job.circular, job.shuffles) = (input.circular(filters.terminal), chance.test());
        let runs = configured(Runs::new(), &[filters, periods]);
        let letters = *with_letters || job.format == RowFormat::Html;
        let extras = Extras { letters, ..output.extras() };
        job.write_rows(extras, &|_| Searcher::runs(&runs, input.input.alphabet))
    }
}
