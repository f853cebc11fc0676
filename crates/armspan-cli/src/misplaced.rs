//! What to say about a flag that belongs to another command, or a file in the place of the command.

use std::{ffi::OsString, path::Path};

use clap::{
    CommandFactory,
    error::{ContextKind, ErrorKind},
};

use crate::{
    commands::Cli,
    failure::{Failure, list},
};

/// A better message than "unexpected argument", if `error` is about such a word.
pub fn explain(error: &clap::Error, words: &[OsString]) -> Option<Failure> {
    let first = Path::new(words.get(1)?);
    if error.kind() == ErrorKind::InvalidSubcommand && first.is_file() {
        let file = first.display();
        return Some(Failure::Usage(format!("the command comes first: armspan find {file}")));
    }
    if error.kind() != ErrorKind::UnknownArgument {
        return None;
    }
    let flag = error.get(ContextKind::InvalidArg)?.to_string();
    let long = flag.strip_prefix("--")?;
    let cli = Cli::command();
    let owners: Vec<_> = cli
        .get_subcommands()
        .filter(|command| command.get_arguments().any(|known| known.get_long() == Some(long)))
        .map(clap::Command::get_name)
        .collect();
    let example = owners.first()?;
    let Some(command) = cli.find_subcommand(first) else {
        return Some(Failure::Usage(format!(
            "the command comes first: armspan {example} {flag} ..."
        )));
    };
    let command = command.get_name();
    Some(Failure::Usage(format!(
        "{flag} goes with {}, not with {command}: {}",
        list(&owners, "and"),
        advice(long, command)
            .map_or_else(|| format!("drop it, or use armspan {example}"), Into::into),
    )))
}

fn advice(flag: &str, command: &str) -> Option<&'static str> {
    Some(match (flag, command) {
        ("mismatches" | "iupac" | "wobble", "table" | "longest") => {
            "that command counts exact arms only. Drop the flag, or use armspan find, whose rows \
             give the arm of each imperfect pair"
        }
        ("mismatches", "align") => "it scores mismatches, so use --scores or --min-identity",
        ("alpha", "align") => "use --max-distance to bound how far apart the arms lie",
        ("no-nested", "align") => "drop it, as align reports no hit within the arms of another",
        ("min-gap-file", "find" | "align" | "plot") => {
            "use --min-gap N for one minimum gap at all positions"
        }
        ("min-length", "find" | "align" | "table" | "longest") => {
            "use --min-arm for the minimum arm"
        }
        ("with-letters", "tandem") => "each row has its consensus, and --format fasta its letters",
        ("min-copies", "tandem") => "use --min-exponent for the minimum number of copies",
        ("min-arm", "runs" | "tandem") => "use --min-period for the shortest unit, or --min-length",
        ("circular", "table" | "squares" | "lpf") => {
            "that command reads a sequence from its first letter to its last, so drop the flag"
        }
        _ => return None,
    })
}
