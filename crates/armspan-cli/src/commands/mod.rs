//! The subcommands, one a file.

mod align;
mod completions;
mod find;
mod longest;
mod lpf;
mod man;
mod plot;
mod runs;
mod squares;
mod table;

use clap::{CommandFactory, Parser, Subcommand};

use crate::{driver::drive, failure::Result};

const EXAMPLES: &str = "\
Examples:
  armspan find genome.fa -o hairpins.bed
  armspan find genome.fa.gz --kind direct --min-arm 50 --max-gap 100k
  armspan align genome.fa --min-identity 85
  armspan plot plasmid.gb --circular -o plasmid.svg
  armspan find --help

Positions are 0-based and ranges half-open, except in GFF3, the align view and --region.
Exit status: 0 done (also with no hits), 1 bad input or an I/O failure, 2 bad usage.";

/// Exact gapped repeats and palindromes: hairpins, inverted, mirror and direct repeats
#[derive(Parser)]
#[command(name = "armspan", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Find(find::Find),
    Align(align::Align),
    Runs(runs::Runs),
    Plot(plot::Plot),
    Longest(longest::Longest),
    Table(table::Table),
    Squares(squares::Squares),
    Lpf(lpf::Lpf),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Cli {
    pub fn run(&self) -> Result {
        match &self.command {
            Command::Find(command) => drive(command),
            Command::Align(command) => drive(command),
            Command::Table(command) => drive(command),
            Command::Longest(command) => drive(command),
            Command::Runs(command) => drive(command),
            Command::Squares(command) => drive(command),
            Command::Lpf(command) => drive(command),
            Command::Plot(command) => command.run(),
            Command::Completions(command) => command.run(Cli::command()),
            Command::Man(command) => command.run(Cli::command()),
        }
    }
}

#[test]
fn the_flags_are_consistent() {
    Cli::command().debug_assert();
}
