//! What to say before a `find` that will be much larger or longer than its user may think.

use crate::{
    Alphabet, Query, Sequence,
    machine::Control,
    model::rule::{Rule, first_where},
    search::check::{Command, Request},
    stretch::{Search, chance::expected_hits, cycles_per_letter},
    text::{Cells, Text},
};

const MANY_HITS: f64 = 1e8;
const MANY_N: usize = 100_000;
/// About a minute of one core.
const MANY_CYCLES: f64 = 2e11;

/// Warnings about running `find` on these records. A query that is wrong gets none.
pub fn warnings(query: &Query, records: &[Sequence<'_>]) -> Vec<String> {
    let Some(longest) = records.iter().max_by_key(|record| record.len()) else { return Vec::new() };
    let Ok(request) = Request::new(query, Command::Find, longest.alphabet()) else {
        return Vec::new();
    };
    // The longest record stands for all.
    let letters: usize = records.iter().map(Sequence::len).sum();
    let copies = letters as f64 / longest.len().max(1) as f64;
    [
        chance_hits(&request, longest, copies),
        wild_letters(&request, records),
        long_scan(&request, longest, letters),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn chance_hits(request: &Request, record: &Sequence, copies: f64) -> Option<String> {
    let len = record.len();
    let hits = |min_arm: usize, p: f64| -> f64 {
        let of_kind = |&rule| expected_hits(Rule { min_arm, ..rule }, len, p);
        copies * request.rules.iter().map(of_kind).sum::<f64>()
    };
    let min_arm = request.rules[0].min_arm.min(len + 1);
    // No chance of a match gives more rows of this length.
    if hits(min_arm, min_arm as f64 / (min_arm + 1) as f64) <= MANY_HITS {
        return None;
    }
    let (p, known) = match_chance(record);
    let p = if request.matching.wobble { p.max((1.5 * p).min(0.7)) } else { p };
    let hits = |min_arm| hits(min_arm, p) * known * known;
    let expected = hits(min_arm);
    let enough = first_where(min_arm..len + 1, |arm| hits(arm) <= MANY_HITS / 100.0);
    (expected > MANY_HITS).then(|| {
        format!(
            "chance alone gives about {expected:.0e} hits here: a larger --min-arm, such as \
             {enough}, would leave most of those out"
        )
    })
}

/// From a sample of a record: the chance that two known letters are the same, and
/// the share of the letters that are known.
fn match_chance(record: &Sequence) -> (f64, f64) {
    const SAMPLE: usize = 4096;
    let step = |len: usize| (len / SAMPLE) | 1;
    let bytes = record.as_bytes().iter().step_by(step(record.as_bytes().len()));
    let sampled = if record.alphabet() == Alphabet::Dna { bytes.len() } else { 0 };
    let mut letters: Vec<u64> = match record.alphabet() {
        Alphabet::Dna => {
            let bases = bytes.filter_map(|&letter| crate::text::bases(letter));
            bases.filter(|set| set.count_ones() == 1).map(u64::from).collect()
        }
        Alphabet::Text => {
            record.code_points().into_iter().step_by(step(record.len())).map(u64::from).collect()
        }
        Alphabet::Integers => {
            record.as_integers().iter().step_by(step(record.len())).copied().collect()
        }
        _ => bytes.map(|&letter| letter.into()).collect(),
    };
    letters.sort_unstable();
    let pairs: usize = letters.chunk_by(|a, b| a == b).map(|same| same.len().pow(2)).sum();
    let p = pairs as f64 / letters.len().pow(2).max(1) as f64;
    (p.max(1e-4), letters.len() as f64 / sampled.max(letters.len()).max(1) as f64)
}

fn wild_letters(request: &Request, records: &[Sequence]) -> Option<String> {
    let in_runs = |record: &Sequence| {
        let blocks = record.as_bytes().as_chunks::<64>().0.iter();
        64 * blocks
            .filter(|block| block.iter().all(|letter| letter.eq_ignore_ascii_case(&b'N')))
            .count()
    };
    let count: usize = records.iter().filter(|_| request.matching.iupac).map(in_runs).sum();
    (count >= MANY_N).then(|| {
        format!(
            "with --iupac N matches every base, and about {count} letters here lie in runs of N: \
             expect hits all over them, or leave them out with --regions"
        )
    })
}

/// Only a search that cannot use seeds takes time that grows with its window.
fn long_scan(request: &Request, record: &Sequence, letters: usize) -> Option<String> {
    let rule = request.rules[0].within(record.len());
    let is_exact = !request.matching.iupac && !request.matching.wobble && rule.mismatches == 0;
    if is_exact || (letters as f64) * (rule.max_gap as f64) < MANY_CYCLES {
        return None;
    }
    let control = Control::default();
    let text = Text::new(&[*record], 0, &request.matching, &control).ok()?;
    let of_kind = |&rule: &Rule| {
        cycles_per_letter(&Search::new(
            &Cells::new(&text, rule.kind, &control.tuning),
            rule,
            &control,
        ))
    };
    let cycles = letters as f64 * request.rules.iter().map(of_kind).sum::<f64>();
    (cycles > MANY_CYCLES).then(|| {
        format!(
            "no exact seed is safe or selective for this rule, so the search will take roughly \
             {:.0} processor minutes: a smaller --max-gap, a larger --min-arm or fewer \
             --mismatches would shorten it",
            cycles / MANY_CYCLES
        )
    })
}
