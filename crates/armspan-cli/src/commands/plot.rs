//! `armspan plot`.

use armspan::{Searcher, Tandem};
use armspan_base::numbers::{parse_length, parse_limit};
use armspan_write::{
    Format,
    plot::{PlotFormat, PlotOptions, PlotWriter},
    schema::Row,
};
use clap::{ArgGroup, Args};

use crate::{
    driver::Job,
    failure::Result,
    flags::{
        ChanceFlags, CircularInputFlags, FindRuleFlags, OutputFlags, ScoreFlags, configured,
        list_formats, settings,
    },
};

const EXAMPLES: &str = "\
Examples:
  armspan plot plasmid.gb --circular --kind inverted,direct --max-gap inf -o plasmid.svg
  armspan plot genome.fa --region chrX:1,000,000-1,050,000 -o locus.png
  armspan plot assembly.fa --tandem --min-length 1k --title Satellites -o satellites.svg
  armspan plot chloroplast.gb --circular --align --max-distance inf --min-score 100 -o circle.svg";

/// Draw the results of find, align or tandem: along a sequence, in a circle or as a dot plot
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(PlotFormat::ALL)))]
#[command(group(ArgGroup::new("scored").args(["align", "tandem"])))]
#[command(mut_group("ScoreFlags", |group| group.requires("scored")))]
#[command(mut_group("DrawnArrayFlags", |group| group.requires("tandem")))]
pub struct PlotArgs {
    #[command(flatten)]
    input: CircularInputFlags,
    #[command(flatten)]
    rule: FindRuleFlags,
    /// Draw the hits of align, with its flags and defaults, shaded by identity
    #[arg(long, help_heading = "Alignments", conflicts_with_all = ["alpha", "mismatches", "no_nested"])]
    align: bool,
    #[command(flatten)]
    scores: ScoreFlags,
    /// Draw the arrays of tandem, with its defaults; --scores, --min-score and --min-identity apply
    #[arg(long, help_heading = ARRAYS, conflicts_with_all = NOT_FOR_ARRAYS)]
    tandem: bool,
    #[command(flatten)]
    arrays: DrawnArrayFlags,
    #[command(flatten)]
    chance: ChanceFlags,
    #[command(flatten)]
    output: OutputFlags,

    /// Draw a dot plot of each sequence against itself
    #[arg(long)]
    dot: bool,

    /// The heading, with the rule of the search in small print under it
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

const ARRAYS: &str = "Tandem arrays";

/// The flags, and groups of them, that are about two arms.
const NOT_FOR_ARRAYS: [&str; 10] = [
    "RuleFlags",
    "PairingFlags",
    "ChoosingFlags",
    "alpha",
    "mismatches",
    "no_nested",
    "max_distance",
    "seed",
    "trim",
    "tsd",
];

settings! {
    #[command(next_help_heading = ARRAYS)]
    struct DrawnArrayFlags for [Tandem] {
        /// The minimum length of an array
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        #[arg(hide_short_help = true)]
        min_length: Option<usize>,

        /// The minimum period
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        #[arg(hide_short_help = true)]
        min_period: Option<usize>,

        /// The maximum period [default: 2k]
        #[arg(long, value_name = "N", value_parser = parse_limit, allow_negative_numbers = true)]
        #[arg(hide_short_help = true)]
        max_period: Option<usize>,
    }
}

impl PlotArgs {
    pub fn run(&self) -> Result {
        let Self { rule, scores, arrays, .. } = self;
        let alphabet = self.input.input.alphabet;
        if self.tandem {
            self.draw(Searcher::tandem(&configured(scores.tandem(), &[arrays]), alphabet)?)
        } else if self.align {
            self.draw(Searcher::align(&rule.align(scores), alphabet)?)
        } else {
            self.draw(Searcher::find(&rule.query(), alphabet)?)
        }
    }

    fn draw<T: Row>(&self, searcher: Searcher<T>) -> Result {
        let Self { input, rule, chance, output, .. } = self;
        let mut job = Job::new("plot", &input.input, output, PlotFormat::ALL)?;
        (job.circular, job.shuffles) = (input.circular(rule.choosing.terminal), chance.test());
        let shuffles = job.shuffles.as_ref().map(|test| format!(", {}", test.shuffles));
        let options = PlotOptions {
            rule: searcher.to_string() + &shuffles.unwrap_or_default(),
            title: self.title.clone(),
            is_dot_plot: self.dot,
            alphabet: input.input.alphabet,
        };
        job.run(&|_| Ok(searcher.clone()), |_, output| {
            Ok(PlotWriter::new(job.format, options, output))
        })
    }
}
