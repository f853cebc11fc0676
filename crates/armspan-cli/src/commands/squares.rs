//! `armspan squares`.

use armspan::{At, Pick};
use armspan_io::write::Format;
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};

use super::table::{Values, write_table};
use crate::{
    failure::Result,
    flags::{InputFlags, OutputFlags, list_formats},
    job::Request,
};

const EXAMPLES: &str = "\
Examples:
  armspan squares genome.fa -o squares.bw
  armspan squares -s abaababa --alphabet text --pick shortest --format values";

/// Give for each position the arm u of the longest or shortest square uu there
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Format::TABLES)))]
pub struct Squares {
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

impl Squares {
    pub fn run(&self) -> Result {
        let Self { ref input, at, pick, ref output } = *self;
        let request =
            Request { command: "squares", formats: Format::TABLES, input, output, gap_file: None };
        let description = format!("the {pick} square with its {at} at each position");
        write_table(&request, &Values::Squares(at, pick), &description)
    }
}
