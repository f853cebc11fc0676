//! `armspan align`.

use armspan::{Align, Alignment, Kind, Searcher};
use armspan_write::{
    rows::{RowFormat, Written},
    schema::Extras,
};
use clap::Args;

use crate::{
    driver::Job,
    failure::{Failure, Result},
    flags::{
        ArmsFlag, ChanceFlags, ChoosingFlags, CircularInputFlags, HitOutputFlags, PairingFlags,
        RuleFlags, ScoreFlags, configured, list_formats,
    },
};

const EXAMPLES: &str = "\
Examples:
  armspan align genome.fa -o hairpins.bed
  armspan align genome.fa --kind direct --min-identity 90 --cigar
  armspan align genome.fa --max-distance 1M --seed 20 --min-arm 8k -o palindromes.paf
  armspan align -s GATTCGCAGTACCTGAAAACAGGTACATGCGAATC --min-score 30 --format align";

/// List the best-scoring repeats, with mismatches, insertions and deletions
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", list_formats(Alignment::FORMATS)))]
#[command(mut_arg("min_arm", |flag| flag.help("Drop hits with a shorter arm")))]
#[command(mut_arg("max_gap", |flag| flag.help("Drop hits with a larger gap")))]
#[command(mut_arg("min_gap", |flag| flag.help(MIN_GAP)))]
pub struct AlignArgs {
    #[command(flatten)]
    input: CircularInputFlags,
    #[command(flatten)]
    scores: ScoreFlags,
    #[command(flatten)]
    rule: RuleFlags,
    #[command(flatten)]
    pairing: PairingFlags,
    #[command(flatten)]
    choosing: ChoosingFlags,
    #[command(flatten)]
    chance: ChanceFlags,
    #[command(flatten)]
    output: HitOutputFlags,
    #[command(flatten)]
    arms: ArmsFlag,

    /// Add the CIGAR of each alignment, with the operations =, X, I and D
    #[arg(long)]
    cigar: bool,
}

const MIN_GAP: &str = "Trim hairpins to this gap, and drop hits with a smaller one; 0 drops tandem \
                       arrays, whose arms overlap";

impl AlignArgs {
    pub fn run(&self) -> Result {
        let Self { input, scores, rule, pairing, choosing, chance, output, arms, cigar } = self;
        let mut job = Job::new("align", &input.input, &output.output, Alignment::FORMATS)?;
        let strandless =
            rule.kinds.iter().find(|kind| !matches!(kind, Kind::Inverted | Kind::Direct));
        if let Some(kind) = strandless.filter(|_| job.format == RowFormat::Paf) {
            return Err(Failure::Usage(format!(
                "paf has no strand for --kind {kind}: use inverted or direct, or --format tsv --cigar"
            )));
        }
        (job.circular, job.shuffles) = (input.circular(choosing.terminal), chance.test());
        let align = configured(Align::new(), &[rule, pairing, choosing, scores]);
        let target_site = scores.tsd.is_some();
        let extras = Extras { cigar: *cigar, target_site, arms: arms.arms, ..output.extras() };
        job.write_rows(extras, &|_| Searcher::align(&align, input.input.alphabet))
    }
}
