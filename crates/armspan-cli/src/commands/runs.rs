//! `armspan runs`.

use armspan::{
    Ratio,
    unstable::{self, parse_length},
};
use armspan_io::write::{Format, RowPrinter, RowWriter, RunPrinter};
use clap::Args;

use crate::{
    failure::Result,
    flags::{InputFlags, OutputFlags, list_formats, set},
    job::{Job, Request},
};

const EXAMPLES: &str = "\
Examples:
  armspan runs genome.fa --max-period 6 --min-length 20 -o microsatellites.tsv
  armspan runs -s abaababa --alphabet text";

/// List the maximal repetitions: tandem arrays of two copies or more
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Format::RUNS)))]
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
    fn query(&self) -> Result<armspan::Runs> {
        let mut runs = armspan::Runs::new();
        runs = set(runs, armspan::Runs::min_length, self.min_length);
        runs = set(runs, armspan::Runs::min_period, self.min_period);
        runs = set(runs, armspan::Runs::max_period, self.max_period);
        runs = set(runs, armspan::Runs::min_exponent, self.min_exponent);
        unstable::check_runs(&runs)?;
        Ok(runs)
    }

    fn describe(&self) -> String {
        let filters = [
            self.min_length.map(|length| format!("length >= {length}")),
            self.min_period.map(|period| format!("period >= {period}")),
            self.max_period.map(|period| format!("period <= {period}")),
            self.min_exponent.map(|exponent| format!("exponent >= {exponent}")),
        ];
        let given = filters.into_iter().flatten().reduce(|all, next| format!("{all}, {next}"));
        given.unwrap_or_else(|| "no filter".into())
    }
}

impl Runs {
    pub fn run(&self) -> Result {
        let Self { input, filters, output } = self;
        let query = filters.query()?;
        let request =
            Request { command: "runs", formats: Format::RUNS, input, output, gap_file: None };
        let (mut job, output) = Job::start(&request)?;
        let mut writer = RowWriter::new(&RunPrinter, output);
        job.for_each_batch(|job, records| {
            let print = |runs: &[_]| RunPrinter.print(records, runs);
            let write = |rows| writer.write(records, rows);
            job.stream(records, write, |control, sink| {
                unstable::runs(&query, records.sequences(), control, print, sink)
            })
        })?;
        let runs = job.written(writer.finish())?;
        job.summarize(&filters.describe(), Some((runs, "run")));
        Ok(())
    }
}
