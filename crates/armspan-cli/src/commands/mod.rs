//! The subcommands, one a file.

mod completions;
mod find;
mod longest;
mod man;
mod plot;
mod runs;
mod squares;
mod table;

use std::io::{self, Write};

use clap::{Parser, Subcommand};

use crate::failure::{Failure, Result};

const EXAMPLES: &str = "\
Examples:
  armspan find genome.fa -o hairpins.bed
  armspan find genome.fa.gz --kind direct --min-arm 50 --max-gap 100k
  armspan plot plasmid.gb -o plasmid.svg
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
    Table(table::Table),
    Longest(longest::Longest),
    Runs(runs::Runs),
    Squares(squares::Squares),
    Plot(plot::Plot),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Cli {
    pub fn run(&self) -> Result {
        match &self.command {
            Command::Find(command) => command.run(),
            Command::Table(command) => command.run(),
            Command::Longest(command) => command.run(),
            Command::Runs(command) => command.run(),
            Command::Squares(command) => command.run(),
            Command::Plot(command) => command.run(),
            Command::Completions(command) => command.run(),
            Command::Man(command) => command.run(),
        }
    }
}

fn print(text: &[u8]) -> Result {
    io::stdout().write_all(text).map_err(|error| Failure::writing("standard output", &error))
}

#[test]
fn the_flags_are_consistent() {
    <Cli as clap::CommandFactory>::command().debug_assert();
}
