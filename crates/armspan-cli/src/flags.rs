//! The flags that several commands share.

use std::{ffi::OsString, path::PathBuf, str::FromStr};

use armspan::{Alphabet, Kind, LetterMap, Query, Ratio};
use armspan_base::numbers::{parse_length, parse_limit};
use armspan_read::Region;
use armspan_write::{
    Format, plot::PlotFormat, rows::PairFormat, schema::Extras, tables::TableFormat,
};
use clap::{
    Arg, Args, Command, ValueHint,
    builder::{PossibleValue, TypedValueParser},
    value_parser,
};

use crate::failure::as_flag;

/// What to read.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// FASTA, FASTQ, GenBank, EMBL, 2bit or a bare sequence, compressed or not; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// Search this word, as one record named seq
    #[arg(short, long, value_name = "WORD", conflicts_with = "files", allow_hyphen_values = true)]
    pub sequence: Option<OsString>,

    /// What the letters are
    #[arg(long, default_value = "dna", value_parser = OneOf::new(ALPHABETS, Alphabet::name, parse::<Alphabet>))]
    pub alphabet: Alphabet,

    /// Search only NAME or NAME:START-END, 1-based and inclusive; may be repeated
    #[arg(long, value_name = "REGION", value_parser = Region::parse)]
    pub region: Vec<Region>,

    /// Search only the regions of a BED file
    #[arg(long, value_name = "BED", value_hint = ValueHint::FilePath)]
    pub regions: Option<PathBuf>,

    /// Let lower-case (soft-masked) letters match nothing
    #[arg(long)]
    pub mask_lowercase: bool,
}

const ALPHABETS: &[Alphabet] = &[Alphabet::Dna, Alphabet::Protein, Alphabet::Text, Alphabet::Bytes];

/// Where to write, and how to run.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// Write to this file; its extension picks the format, and a further .gz compresses it
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,

    /// The format, whatever the extension
    #[arg(long, value_parser = parse_format)]
    pub format: Option<&'static str>,

    /// Print no progress bar and no summary
    #[arg(short, long)]
    pub quiet: bool,

    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

/// Lists a command's formats in the help and completions of its `--format`.
pub fn list_formats<F: Format>(flag: Arg) -> Arg {
    let help = format!("The format, whatever the extension [default: {}]", F::ALL[0].name());
    flag.value_parser(OneOf::new(F::ALL, F::name, parse_format)).help(help)
}

/// The name of the format, of any command, that has this name or extension.
pub fn format_named(word: &str) -> Option<&'static str> {
    (PairFormat::named(word).map(Format::name))
        .or_else(|| TableFormat::named(word).map(Format::name))
        .or_else(|| PlotFormat::named(word).map(Format::name))
}

fn parse_format(name: &str) -> Result<&'static str, String> {
    format_named(name).ok_or_else(|| "unknown format; --help lists this command's formats".into())
}

/// Parses a value of the library, whose errors then name flags.
pub fn parse<T: FromStr<Err = armspan::Error>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: armspan::Error| error.worded(as_flag))
}

/// Which pairs are allowed.
#[derive(Args)]
#[command(next_help_heading = "Pairs")]
pub struct RuleFlags {
    /// How the arms correspond: inverted AAC..GTT, mirror AAC..CAA, direct AAC..AAC or complement
    /// AAC..TTG; a comma list, except in table [default: inverted; direct outside dna with no --map]
    #[arg(long, value_delimiter = ',', hide_possible_values = true)]
    #[arg(value_parser = OneOf::new(&Kind::ALL, Kind::name, parse::<Kind>))]
    kind: Vec<Kind>,

    /// The least length of an arm [default: 10 for find and plot, else 1]
    #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
    min_arm: Option<usize>,

    /// The least gap between the arms [default: 0]
    #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
    min_gap: Option<usize>,

    /// The greatest gap: 20, 50k, 1.5M or inf [default: 100; inf with --alpha or --min-gap-file]
    #[arg(long, value_name = "N", value_parser = parse_limit, allow_negative_numbers = true)]
    max_gap: Option<usize>,

    /// Require arm + gap <= A x arm, for an A of 1 or more: 2, 1.5, 7/3
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    alpha: Option<Ratio>,

    /// The complement outside dna: abc:bca takes a to b, b to c and c to a
    #[arg(long, value_name = "FROM:TO", value_parser = parse::<LetterMap>, allow_hyphen_values = true)]
    map: Option<LetterMap>,
}

impl RuleFlags {
    pub fn query(&self) -> Query {
        let mut query = Query::new();
        query = set(query, Query::kinds, Some(self.kind.clone()).filter(|kinds| !kinds.is_empty()));
        query = set(query, Query::min_arm, self.min_arm);
        query = set(query, Query::min_gap, self.min_gap);
        query = set(query, Query::max_gap, self.max_gap);
        query = set(query, Query::alpha, self.alpha);
        set(query, Query::map, self.map.clone())
    }
}

/// The rule of `table` and `longest`.
#[derive(Args)]
pub struct TableRuleFlags {
    #[command(flatten)]
    rule: RuleFlags,

    /// A least gap for each start of a right arm: one integer a position as text or .npy, or a bedGraph
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub min_gap_file: Option<PathBuf>,
}

impl TableRuleFlags {
    /// The query, with the gaps that the file has for one batch.
    pub fn query(&self, min_gaps: Option<Vec<u32>>) -> Query {
        set(self.rule.query(), Query::min_gaps, min_gaps)
    }
}

/// The rule of `find` and `plot`.
#[derive(Args)]
pub struct FindRuleFlags {
    #[command(flatten)]
    rule: RuleFlags,

    /// Drop a hit whose arms lie within those of another of its kind
    #[arg(long)]
    no_nested: bool,

    /// Allow up to K mismatches between the arms [default: 0]
    #[arg(long, value_name = "K", help_heading = IMPERFECT, allow_negative_numbers = true)]
    #[arg(value_parser = parse_length)]
    mismatches: Option<usize>,

    /// Let ambiguity codes match when some of their bases do; N then matches everything
    #[arg(long, help_heading = IMPERFECT)]
    iupac: bool,

    /// Let G pair with T or U too (inverted and complement)
    #[arg(long, help_heading = IMPERFECT)]
    wobble: bool,
}

const IMPERFECT: &str = "Imperfect arms";

impl FindRuleFlags {
    pub fn query(&self) -> Query {
        let query = set(self.rule.query(), Query::mismatches, self.mismatches);
        query.iupac(self.iupac).wobble(self.wobble).no_nested(self.no_nested)
    }
}

/// The output of `find` and `longest`.
#[derive(Args)]
pub struct HitOutputFlags {
    #[command(flatten)]
    pub output: OutputFlags,

    /// Add the letters of the left arm, the spacer and the right arm
    #[arg(long)]
    with_letters: bool,
}

impl HitOutputFlags {
    pub fn extras(&self) -> Extras {
        Extras { letters: self.with_letters }
    }
}

/// Calls a builder's setter if the flag was given. The defaults are the library's.
pub fn set<B, T>(builder: B, setter: impl FnOnce(B, T) -> B, value: Option<T>) -> B {
    match value {
        Some(value) => setter(builder, value),
        None => builder,
    }
}

/// Offers some names in help and completions, but leaves parsing to `parse`,
/// whose errors explain more than a list would.
#[derive(Clone)]
pub struct OneOf<T> {
    names: Vec<&'static str>,
    parse: fn(&str) -> Result<T, String>,
}

impl<T> OneOf<T> {
    pub fn new<V: Copy>(
        values: &[V],
        name: fn(V) -> &'static str,
        parse: fn(&str) -> Result<T, String>,
    ) -> Self {
        Self { names: values.iter().copied().map(name).collect(), parse }
    }
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for OneOf<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &Command,
        flag: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(PossibleValue::new)))
    }
}
