//! The flags that `runs` and `tandem` share.

use armspan::{Ratio, Runs, Tandem};
use armspan_base::numbers::parse_length;
use armspan_write::schema::Extras;
use clap::Args;

use super::{OutputFlags, values::settings};

settings! {
    #[command(next_help_heading = "Filters")]
    pub struct RepeatFilterFlags for [Runs, Tandem] {
        /// The minimum length of a repeat: 20, 50k, 1.5M
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        min_length: Option<usize>,

        /// The minimum period, which is the length of the repeated unit
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        min_period: Option<usize>,

        /// The minimum length over period, which is the number of copies: 3, 2.5, 7/3
        #[arg(long, value_name = "E", allow_negative_numbers = true)]
        min_exponent: Option<Ratio>,

        /// Keep repeats within N letters of either end of the sequence, as telomeres are
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        #[arg(conflicts_with = "circular")]
        pub terminal: Option<usize>,
    }
}

/// The output of `runs` and `tandem`.
#[derive(Args)]
pub struct RepeatOutputFlags {
    #[command(flatten)]
    pub output: OutputFlags,

    /// Add up to N letters on either side; they stop at the ends of a region
    #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
    #[arg(hide_short_help = true)]
    flank: Option<usize>,
}

impl RepeatOutputFlags {
    pub fn extras(&self) -> Extras {
        Extras { flank: self.flank, ..Extras::default() }
    }
}
