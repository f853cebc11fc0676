//! `armspan squares`.

use armspan::{At, Pick, Searcher};
use armspan_write::{
    Format,
    tables::{TableContent, TableFormat},
};
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};

use crate::{
    driver::Job,
    failure::Result,
    flags::{InputFlags, OutputFlags, list_formats},
};

const EXAMPLES: &str = "\
Examples:
  armspan squares genome.fa -o squares.bw
  armspan squares -s abaababa --alphabet text --pick shortest --format values";

/// Give for each position the arm u of the longest or shortest square uu there
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(TableFormat::ALL)))]
pub struct SquaresArgs {
    #[command(flatten)]
    input: InputFlags,

    /// Which letter of the square is at the position: its first, the first of the second u, or its last
    #[arg(long, default_value = "center", help_heading = "Squares")]
    #[arg(value_parser = PossibleValuesParser::new(["start", "center", "end"]).try_map(|at| at.parse::<At>()))]
    at: At,

    /// Which square to take; the shortest at each center gives the internal local periods
    #[arg(long, default_value = "longest", help_heading = "Squares")]
    #[arg(value_parser = PossibleValuesParser::new(["longest", "shortest"]).try_map(|pick| pick.parse::<Pick>()))]
    pick: Pick,

    #[command(flatten)]
    output: OutputFlags,
}

impl SquaresArgs {
    pub fn run(&self) -> Result {
        let Self { input, at, pick, output } = self;
        let job = Job::new("squares", input, output, TableFormat::ALL)?;
        job.write_table(TableContent::Arms, &|_| Ok(Searcher::squares(*at, *pick, input.alphabet)))
    }
}
