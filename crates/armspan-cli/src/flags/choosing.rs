//! The flags that choose among hits.

use armspan::{Align, Query, Ratio};
use armspan_base::numbers::parse_length;

use super::values::{parse_percent, settings};

pub(super) const HEADING: &str = "Choosing among hits";

settings! {
    #[command(next_help_heading = HEADING)]
    pub struct ChoosingFlags for [Query, Align] {
        /// Of hits that lie within each other, keep the best
        #[arg(long)]
        best: bool,

        /// Ignore microsatellites: 12 letters or more of at least 3 copies of a unit of up to 6
        #[arg(long)]
        mask_simple: bool,

        /// Ignore the imperfect tandem repeats that armspan tandem lists by default
        #[arg(long)]
        mask_tandem: bool,

        /// Keep hits within N letters of both ends of the sequence; the gap or distance is then unbounded
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        #[arg(conflicts_with = "circular", hide_short_help = true)]
        pub terminal: Option<usize>,

        /// Drop hits whose longer arm is over N
        #[arg(long, value_name = "N", value_parser = parse_length, allow_negative_numbers = true)]
        #[arg(hide_short_help = true)]
        max_arm: Option<usize>,

        /// Keep hits whose arms have this share of purines, or of pyrimidines, as in triplex DNA; for
        /// --kind mirror or direct, since complementary arms have half of each
        #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, hide_short_help = true)]
        #[arg(value_parser = parse_percent)]
        min_purity: Option<Ratio>,
    }
}
