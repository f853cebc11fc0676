//! The `armspan` command.
//!
//! Each subcommand declares its flags in `commands`, and chooses a searcher and a writer.
//! Then the [`driver`] does the same for all: the reader fills a batch, the library searches it on all threads, and a
//! writer takes the results in order.

mod commands;
mod destination;
mod driver;
mod failure;
mod flags;
mod input;
mod interrupt;
mod misplaced;
mod progress;
mod shortage;

use std::process::ExitCode;

use clap::Parser;

use commands::Cli;

fn main() -> ExitCode {
    armspan_base::cap::prepare();
    let outcome = match Cli::try_parse() {
        Ok(cli) => cli.run(),
        Err(error) => Err(misplaced::explain(&error).unwrap_or_else(|| error.exit())),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
