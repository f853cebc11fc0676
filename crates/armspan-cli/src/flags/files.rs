//! The flags for input and output.

use std::{ffi::OsString, path::PathBuf};

use armspan::Alphabet;
use armspan_read::Region;
use armspan_write::{
    Format, plot::PlotFormat, rows::AlignmentFormat, schema::Extras, tables::TableFormat,
};
use clap::{Arg, Args, ValueHint, value_parser};

use super::values::{OneOf, parse};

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
    (AlignmentFormat::named(word).map(Format::name))
        .or_else(|| TableFormat::named(word).map(Format::name))
        .or_else(|| PlotFormat::named(word).map(Format::name))
}

fn parse_format(name: &str) -> Result<&'static str, String> {
    format_named(name).ok_or_else(|| "unknown format; --help lists this command's formats".into())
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
        Extras { letters: self.with_letters, ..Extras::default() }
    }
}
