//! The `armspan` command, for its binary and for the Python wheel. Not a stable interface.
//!
//! Each subcommand declares its flags in `commands`, and gives a `Job` its searcher. Then the
//! `driver` does the same for all: the reader fills a batch, the library searches it on all threads,
//! and a writer takes the results in order.

#[cfg(not(target_family = "wasm"))]
mod bar;
mod chance;
mod commands;
mod destination;
mod driver;
mod failure;
mod flags;
mod input;
mod interrupt;
mod invocation;
mod misplaced;
mod page;
mod progress;
mod report;
mod shortage;

use std::{ffi::OsString, panic};

use clap::{CommandFactory, Parser};

pub use page::IN_PAGE;
pub use shortage::give_up;

/// Runs a command line, whose first word is the program, and returns the exit status. A process
/// can do so once.
pub fn run(words: &[OsString]) -> u8 {
    shortage::prepare();
    invocation::remember(words);
    let outcome = match commands::Cli::try_parse_from(words) {
        Ok(cli) => cli.run(),
        Err(error) => match misplaced::explain(&error, words) {
            Some(failure) => Err(failure),
            None if IN_PAGE => page::fail(error.to_string().trim_start_matches("error: ")),
            None => error.exit(),
        },
    };
    outcome.map_or_else(failure::Failure::report, |()| 0)
}

/// Runs the command line of a web page. Without one, it gives the page the flags that there are,
/// and gets ready for a second call that has one.
pub fn run_in_page() {
    panic::set_hook(Box::new(|fault| page::fail(&format!("armspan has a fault: {fault}"))));
    let words = page::words();
    if words.len() > 1 {
        return page::status(run(&words));
    }
    page::output(page::flags(commands::Cli::command()).as_bytes());
    page::touch_memory();
    page::status(0);
}
