//! `armspan tandem`.

use armspan::{Ratio, Searcher, Tandem, TandemArray};
use armspan_base::numbers::{parse_length, parse_limit, parse_scores};
use armspan_write::rows::Written;
use clap::Args;

use crate::{
    driver::Job,
    failure::Result,
    flags::{
        ChanceFlags, CircularInputFlags, RepeatFilterFlags, RepeatOutputFlags, configured,
        list_formats, settings, values::parse_percent,
    },
};

const EXAMPLES: &str = "\
Examples:
  armspan tandem genome.fa -o arrays.tsv
  armspan tandem genome.fa --format masked -o masked.fa
  armspan tandem assembly.fa --terminal 1k --min-length 100
  armspan tandem -s CCTTAGGGTTAGGGTTAGGGTTAGCGTTAGGGTTAGGGTTAGGGCC --format align";

/// List imperfect tandem repeats with their consensus, from microsatellites to satellites
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(TandemArray::FORMATS)))]
pub struct TandemArgs {
    #[command(flatten)]
    input: CircularInputFlags,
    #[command(flatten)]
    arrays: ArrayFlags,
    #[command(flatten)]
    filters: RepeatFilterFlags,
    #[command(flatten)]
    chance: ChanceFlags,
    #[command(flatten)]
    output: RepeatOutputFlags,
}

settings! {
    #[command(next_help_heading = "Arrays")]
    struct ArrayFlags for [Tandem] {
        /// What a match adds, and a mismatch and each inserted or deleted letter cost [default: 2,7,7]
        #[arg(long, value_name = "MATCH,MISMATCH,INDEL", value_parser = parse_scores, allow_hyphen_values = true)]
        scores: Option<[u32; 3]> => |tandem: Tandem, [a, b, c]: [u32; 3]| tandem.scores(a, b, c),

        /// The minimum score of an array against its consensus [default: 50]
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        min_score: Option<usize> => |tandem: Tandem, score| tandem.min_score(score as u64),

        /// The maximum period: 6, 20k, inf [default: 2k]
        #[arg(long, value_name = "N", value_parser = parse_limit, allow_negative_numbers = true)]
        max_period: Option<usize>,

        /// Drop arrays with a lower identity to their consensus
        #[arg(long, value_name = "PERCENT", value_parser = parse_percent, allow_negative_numbers = true)]
        #[arg(help_heading = "Filters")]
        min_identity: Option<Ratio>,
    }
}

impl TandemArgs {
    pub fn run(&self) -> Result {
        let Self { input, arrays, filters, chance, output } = self;
        let mut job = Job::new("tandem", &input.input, &output.output, TandemArray::FORMATS)?;
        (job.circular, job.shuffles) = (input.circular(filters.terminal), chance.test());
        let tandem = configured(Tandem::new(), &[arrays, filters]);
        job.write_rows(output.extras(), &|_| Searcher::tandem(&tandem, input.input.alphabet))
    }
}
