//! `armspan plot`.

use armspan::unstable::{self, Command};
use armspan_io::{plot, write::Format};
use clap::Args;

use crate::{
    failure::Result,
    flags::{FindRuleFlags, InputFlags, OutputFlags, list_formats},
    job::{Job, Request},
};

const EXAMPLES: &str = "\
Examples:
  armspan plot plasmid.gb --kind inverted,direct --max-gap inf -o plasmid.svg
  armspan plot genome.fa --region chrX:1,000,000-1,050,000 -o locus.png";

/// Draw the hits of find: the longest arm along each record, and arcs that join the arms
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Format::PLOTS)))]
pub struct Plot {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    rule: FindRuleFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl Plot {
    pub fn run(&self) -> Result {
        let Self { input, rule, output } = self;
        let query = rule.query();
        unstable::check(&query, Command::Find, input.alphabet)?;
        let request =
            Request { command: "plot", formats: Format::PLOTS, input, output, gap_file: None };
        let (mut job, output) = Job::start(&request)?;
        let rule = unstable::describe(&query, Command::Find, input.alphabet);
        let mut plot = plot::Plot::new(rule.clone(), input.alphabet);
        job.for_each_batch(|job, records| {
            job.warn(unstable::warnings(&query, records.sequences()));
            plot.begin(records);
            let add = |hits: Vec<_>| {
                plot.add(records, &hits);
                Ok(())
            };
            job.stream(records, add, |control, sink| {
                unstable::find(&query, records.sequences(), control, <[_]>::to_vec, sink)
            })
        })?;
        job.written(plot.write(job.format(), output))?;
        job.summarize(&rule, Some((plot.hit_count(), "hit")));
        Ok(())
    }
}
