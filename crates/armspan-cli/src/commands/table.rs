//! `armspan table`.

use armspan::{
    At, Pick, Query,
    unstable::{self, Command, Span},
};
use armspan_io::write::{Format, TablePrinter, TableWriter};
use clap::Args;

use crate::{
    failure::Result,
    flags::{InputFlags, OutputFlags, TableRuleFlags, list_formats},
    job::{Job, Request},
};

const EXAMPLES: &str = "\
Examples:
  armspan table genome.fa --min-arm 8 -o arms.bw
  armspan table chromosome.fa --kind direct --max-gap inf -o arms.npy
  armspan table -s abaababa --alphabet text --min-gap 1 --max-gap 2 --format values";

/// Give for each position the longest arm of an allowed pair whose right arm starts there
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Format::TABLES)))]
pub struct Table {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    rule: TableRuleFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl Table {
    pub fn run(&self) -> Result {
        let Self { input, rule, output } = self;
        let (query, gap_file) = (rule.query(), rule.min_gap_file.as_deref());
        unstable::check(&query, Command::Table, input.alphabet)?;
        let request =
            Request { command: "table", formats: Format::TABLES, input, output, gap_file };
        let description = unstable::describe(&query, Command::Table, input.alphabet);
        write_table(&request, &Values::Pairs(query), &description)
    }
}

/// What a table holds.
pub enum Values {
    Pairs(Query),
    Squares(At, Pick),
}

/// Runs `table` or `squares`.
pub fn write_table(request: &Request, values: &Values, description: &str) -> Result {
    let (mut job, output) = Job::start(request)?;
    let printer = TablePrinter(job.format());
    let mut writer = job.written(TableWriter::new(printer, output))?;
    job.for_each_batch(|job, records| {
        job.written(writer.begin(records))?;
        let sequences = records.sequences();
        let print = |spans: &[Span]| printer.print(records, spans);
        let write = |piece| writer.write(records, piece);
        match *values {
            Values::Pairs(ref query) => {
                let (query, gaps) = (job.query_for(query, records)?, printer.needs_gaps());
                job.stream(records, write, |control, sink| {
                    unstable::table(&query, gaps, sequences, control, print, sink)
                })
            }
            Values::Squares(at, pick) => job.stream(records, write, |control, sink| {
                unstable::squares(at, pick, sequences, control, print, sink)
            }),
        }
    })?;
    job.written(writer.finish())?;
    job.summarize(description, None);
    Ok(())
}
