//! `armspan find`.

use std::path::Path;

use armspan::{
    Query,
    unstable::{self, Command},
};
use armspan_io::write::{Format, HitPrinter, RowPrinter, RowWriter};
use clap::Args;

use crate::{
    failure::Result,
    flags::{FindRuleFlags, HitOutputFlags, InputFlags, list_formats},
    job::{Job, Request},
};

const EXAMPLES: &str = "\
Examples:
  armspan find genome.fa -o hairpins.bed
  armspan find genome.fa --kind mirror,direct --min-arm 20 --max-gap 1k --with-letters
  armspan find genome.fa --min-arm 500 --max-gap 100k --mismatches 10
  armspan find -s GGATCAAAGATCC --min-arm 4 --format align";

/// List every maximal pair of arms that the rule allows
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Format::HITS)))]
pub struct Find {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    rule: FindRuleFlags,
    #[command(flatten)]
    output: HitOutputFlags,
}

impl Find {
    pub fn run(&self) -> Result {
        write_hits(Command::Find, &self.rule.query(), None, &self.input, &self.output)
    }
}

/// Runs `find` or `longest`.
pub fn write_hits(
    search: Command,
    query: &Query,
    gap_file: Option<&Path>,
    input: &InputFlags,
    flags: &HitOutputFlags,
) -> Result {
    unstable::check(query, search, input.alphabet)?;
    let is_find = matches!(search, Command::Find);
    let command = if is_find { "find" } else { "longest" };
    let request =
        Request { command, formats: Format::HITS, input, output: &flags.output, gap_file };
    let (mut job, output) = Job::start(&request)?;
    let printer = HitPrinter { format: job.format(), with_letters: flags.with_letters, query };
    let mut writer = RowWriter::new(&printer, output);
    job.for_each_batch(|job, records| {
        let (query, sequences) = (job.query_for(query, records)?, records.sequences());
        if is_find {
            job.warn(unstable::warnings(&query, sequences));
        }
        let print = |hits: &[_]| printer.print(records, hits);
        let write = |rows| writer.write(records, rows);
        job.stream(records, write, |control, sink| match is_find {
            true => unstable::find(&query, sequences, control, print, sink),
            false => unstable::longest(&query, sequences, control, print, sink),
        })
    })?;
    let hits = job.written(writer.finish())?;
    job.summarize(&unstable::describe(query, search, input.alphabet), Some((hits, "hit")));
    Ok(())
}
