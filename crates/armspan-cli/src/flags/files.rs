//! The flags for input and output.

use std::{ffi::OsString, path::PathBuf};

use armspan::Alphabet;
use armspan_base::numbers::parse_length;
use armspan_read::{Circular, Names, Region};
use armspan_write::{
    Format, plot::PlotFormat, rows::RowFormat, schema::Extras, tables::TableFormat,
};
use clap::{
    Arg, Args, ValueHint,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};

use super::values::{OneOf, parse};

/// What to read.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// FASTA, FASTQ, GenBank, EMBL, 2bit, GFA, GFF3, a table or a bare sequence, compressed or
    /// not; - is stdin
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// Search these letters, as one sequence named seq
    #[arg(short, long, value_name = "WORD", conflicts_with = "files", allow_hyphen_values = true)]
    pub sequence: Option<OsString>,

    /// What the letters are
    #[arg(long, default_value = "dna", value_parser = OneOf::new(ALPHABETS, Alphabet::name, parse::<Alphabet>))]
    pub alphabet: Alphabet,

    /// Search only NAME or NAME:START-END, 1-based and inclusive; may be repeated
    #[arg(long, value_name = "REGION", value_parser = Region::parse)]
    pub region: Vec<Region>,

    /// Search only the regions of a BED file
    #[arg(long, value_name = "BED", hide_short_help = true, value_hint = ValueHint::FilePath)]
    pub regions: Option<PathBuf>,

    /// Let lower-case (soft-masked) letters match nothing
    #[arg(long, hide_short_help = true)]
    pub mask_lowercase: bool,

    /// What to call sequences: the first word of the header, the accession.version of GenBank and
    /// EMBL, or the name of the file
    #[arg(long, default_value = "id", hide_short_help = true)]
    #[arg(value_parser = PossibleValuesParser::new(["id", "accession", "file"]).map(|name| match &*name {
        "accession" => Names::Accession,
        "file" => Names::File,
        _ => Names::Id,
    }))]
    pub names: Names,
}

/// What to read, for the commands that can search circular sequences.
#[derive(Args)]
pub struct CircularInputFlags {
    #[command(flatten)]
    pub input: InputFlags,

    /// Search across the origin, as in plasmids; with =marked only where the file says circular
    #[arg(long, value_name = "WHICH", num_args = 0..=1, require_equals = true, default_missing_value = "all")]
    #[arg(hide_possible_values = true)]
    #[arg(value_parser = PossibleValuesParser::new(["all", "marked"]).map(|which| match &*which {
        "marked" => Circular::Marked,
        _ => Circular::All,
    }))]
    circular: Option<Circular>,
}

impl CircularInputFlags {
    /// Which records are circular, unless there is a `--terminal`, which is for sequences with ends.
    pub fn circular(&self, terminal: Option<usize>) -> Option<Circular> {
        terminal.is_none().then(|| self.circular.unwrap_or_default())
    }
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
    #[arg(short, long, hide_short_help = true)]
    pub quiet: bool,

    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

/// Lists a command's formats in the help and completions of its `--format`.
pub fn list_formats<F: Format>(formats: &'static [F]) -> impl FnOnce(Arg) -> Arg {
    let help = format!("The format, whatever the extension [default: {}]", formats[0].name());
    |flag| flag.value_parser(OneOf::new(formats, F::name, parse_format)).help(help)
}

/// The name of the format, of any command, that has this name or extension.
pub fn format_named(word: &str) -> Option<&'static str> {
    (RowFormat::named(word).map(Format::name))
        .or_else(|| TableFormat::named(word).map(Format::name))
        .or_else(|| PlotFormat::named(word).map(Format::name))
}

fn parse_format(name: &str) -> Result<&'static str, String> {
    format_named(name).ok_or_else(|| "unknown format; --help lists this command's formats".into())
}

/// The output of `find`, `align` and `longest`.
#[derive(Args)]
pub struct HitOutputFlags {
    #[command(flatten)]
    pub output: OutputFlags,

    /// Add the letters of the left arm, the spacer and the right arm
    #[arg(long)]
    with_letters: bool,

    /// Add up to N letters on either side, and the length of a target site duplication (TSD);
    /// they stop at the ends of a region
    #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
    #[arg(hide_short_help = true)]
    flank: Option<usize>,
}

/// For the hits of `find` and `align`.
#[derive(Args)]
pub struct ArmsFlag {
    /// Take the arms without the gap: in masked, in the covered of summary, and as a fasta record each
    #[arg(long, hide_short_help = true)]
    pub arms: bool,
}

impl HitOutputFlags {
    pub fn extras(&self) -> Extras {
        Extras { letters: self.with_letters, flank: self.flank, ..Extras::default() }
    }
}
