//! The flags that compare a search with chance.

use armspan::{Shuffles, unstable::Located};
use armspan_base::numbers::{parse_length, parse_limit};

use super::values::{configured, settings};
use crate::chance::ShuffleTest;

settings! {
    #[command(next_help_heading = "Chance")]
    #[command(group = clap::ArgGroup::new("shuffling").args(["count", "max_fdr"]).multiple(true))]
    pub struct ChanceFlags for [Shuffles] {
        /// Also search N shuffles of each sequence, and add each row's evalue and fdr
        #[arg(long = "shuffles", value_name = "N", value_parser = parse_length)]
        #[arg(allow_negative_numbers = true, hide_short_help = true)]
        count: Option<usize> => |_, count| Shuffles::new(count),

        /// Drop rows with a higher false discovery rate, such as 0.05; implies --shuffles 100
        #[arg(long, value_name = "X", allow_negative_numbers = true, hide_short_help = true)]
        max_fdr: Option<f64>,

        /// Shuffle within windows of N letters, which keeps the local composition: 500, 10k, inf
        /// [default: 1k]
        #[arg(long = "shuffle-window", value_name = "N", value_parser = parse_limit)]
        #[arg(allow_negative_numbers = true, hide_short_help = true, requires = "shuffling")]
        window: Option<usize>,

        /// Keep the counts of words of K letters, from 1 to 4 [default: 2]
        #[arg(long = "shuffle-kmer", value_name = "K", value_parser = parse_length)]
        #[arg(allow_negative_numbers = true, hide_short_help = true, requires = "shuffling")]
        kmer: Option<usize>,

        /// The seed of the shuffles [default: 0]
        #[arg(long, value_name = "N")]
        #[arg(allow_negative_numbers = true, hide_short_help = true, requires = "shuffling")]
        shuffle_seed: Option<u64> => Shuffles::seed,
    }
}

impl ChanceFlags {
    /// The shuffles that were asked for, if any.
    pub fn test<T: Located>(&self) -> Option<ShuffleTest<T>> {
        (self.count.is_some() || self.max_fdr.is_some())
            .then(|| ShuffleTest::new(configured(Shuffles::default(), &[self])))
    }
}
