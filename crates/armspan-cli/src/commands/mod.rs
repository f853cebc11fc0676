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
mod tandem;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::Result;

/// clap has one heading for all subcommands, so the groups are written out here.
const HELP: &str = "\
{about-with-newline}
{usage-heading} {usage}

Commands for genomes:
  find         List every hairpin or repeat, exact or with a few mismatches
  align        List the best-scoring repeats, with mismatches, insertions and deletions
  tandem       List imperfect tandem repeats with their consensus
  runs         List perfect tandem repeats, such as microsatellites
  plot         Draw the results of find, align or tandem

Commands for words (string research):
  longest      Give the repeat with the longest arm in each sequence
  table        Give the longest arm at each position
  squares      Give the longest or shortest square at each position
  lpf          Give the longest previous factor at each position

Other commands:
  completions  Print a script that completes commands and flags in a shell
  man          Print the manual page
  help         Print this message, or the help of a command

Options:
{options}{after-help}";

const EXAMPLES: &str = "\
Examples:
  armspan find genome.fa -o hairpins.bed
  armspan find genome.fa.gz --kind direct --min-arm 50 --max-gap 100k
  armspan align genome.fa --min-identity 85
  armspan tandem genome.fa -o arrays.tsv
  armspan plot plasmid.gb --circular -o plasmid.svg
  armspan find --help

Positions are 0-based and ranges half-open, except in GFF3, the align view and --region.
Exit status: 0 done (also with no hits), 1 bad input or an I/O failure, 2 bad usage.";

/// Exact gapped repeats and palindromes: hairpins, inverted, mirror and direct repeats
#[derive(Parser)]
#[command(name = "armspan", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(help_template = HELP)]
pub struct Cli {
    #[command(subcommand)]
    command: Subcommands,
}

#[derive(Subcommand)]
enum Subcommands {
    Find(find::FindArgs),
    Align(align::AlignArgs),
    Tandem(tandem::TandemArgs),
    Runs(runs::RunsArgs),
    Plot(plot::PlotArgs),
    Longest(longest::LongestArgs),
    Table(table::TableArgs),
    Squares(squares::SquaresArgs),
    Lpf(lpf::LpfArgs),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Cli {
    pub fn run(&self) -> Result {
        match &self.command {
            Subcommands::Find(command) => command.run(),
            Subcommands::Align(command) => command.run(),
            Subcommands::Table(command) => command.run(),
            Subcommands::Longest(command) => command.run(),
            Subcommands::Tandem(command) => command.run(),
            Subcommands::Runs(command) => command.run(),
            Subcommands::Squares(command) => command.run(),
            Subcommands::Lpf(command) => command.run(),
            Subcommands::Plot(command) => command.run(),
            Subcommands::Completions(command) => command.run(Cli::command()),
            Subcommands::Man(command) => command.run(Cli::command()),
        }
    }
}

#[test]
fn the_flags_are_consistent() {
    Cli::command().debug_assert();
}

#[test]
fn the_help_lists_every_command() {
    let help = Cli::command().render_help().to_string();
    for command in Cli::command().get_subcommands() {
        assert!(help.contains(&format!("\n  {} ", command.get_name())), "{help}");
    }
}
