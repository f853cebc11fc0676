//! Cutting a text into loci that no array should cross, and finding the arrays of each.

use std::{cmp::Reverse, ops::Range};

use super::{
    candidates::Candidates,
    competition::Winners,
    consensus::root_len,
    criteria::{Criteria, drift},
    diagonals,
    fit::Fit,
    letters::UNKNOWN,
    seeds::PeriodSeed,
    wraparound::WraparoundAligner,
};
use crate::{
    machine::vectorized,
    model::{Result, Run},
    text::Layout,
};

/// A locus ends at a stretch without seeds whose length, times that of the locus, reaches this. So
/// cuts are rare and mostly in long stretches, and yet a genome that is full of seeds has some.
const CUT: u64 = 1 << 24;
/// A stretch without seeds is cut into loci of this length.
const SEEDLESS: usize = 1 << 17;

/// A part of one record that is searched on its own.
pub(super) struct Locus<'a> {
    pub record: usize,
    /// In the positions of the text, as the seeds and the runs are.
    pub range: Range<usize>,
    pub seeds: &'a [PeriodSeed],
    /// The perfect arrays in it.
    pub runs: &'a [Run],
}

/// The letters that the array of a seed may well have.
pub(super) fn claim(seed: &PeriodSeed) -> Range<usize> {
    let (start, end) = (seed.chain.start as usize, seed.chain.end as usize);
    let margin = (end - start).min(128 + seed.period as usize / 4).max(32);
    start.saturating_sub(margin)..end.saturating_add(margin)
}

/// The loci of a text. Seeds are sorted by record and then by [`claim`], and they claim all runs.
pub(super) fn loci<'a>(
    layout: &Layout,
    mut seeds: &'a [PeriodSeed],
    mut runs: &'a [Run],
) -> Vec<Locus<'a>> {
    let mut loci = Vec::new();
    for record in 0..layout.records() {
        let Range { mut start, end: record_end } = layout.range(record);
        while start < record_end {
            let (mut claimed, mut count) = (start, 0);
            let end = loop {
                let next =
                    seeds.get(count).filter(|seed| (seed.anchor as usize) < record_end).map(claim);
                let gap =
                    next.as_ref().map_or(record_end, |next| next.start).saturating_sub(claimed);
                match next {
                    _ if gap > 2 * SEEDLESS => break claimed + SEEDLESS,
                    None => break record_end,
                    _ if gap as u64 * (claimed - start) as u64 >= CUT => break claimed + gap / 2,
                    Some(next) => (claimed, count) = (claimed.max(next.end), count + 1),
                }
            };
            let seeds = seeds.split_off(..count).unwrap_or_default();
            let runs = runs.split_off(..runs.partition_point(|run| run.start() < end));
            loci.push(Locus { record, range: start..end, seeds, runs: runs.unwrap_or_default() });
            start = end;
        }
    }
    loci
}

impl Locus<'_> {
    /// The arrays, in the positions of `letters`, which are those of the locus. Only seeds with a
    /// period of up to `max_seeded` are followed.
    pub fn arrays(
        &self,
        letters: &[u32],
        criteria: &Criteria,
        max_seeded: usize,
        aligner: &mut WraparoundAligner,
    ) -> Result<impl Iterator<Item = Fit> + use<>> {
        // Long arrays come first, as they explain most seeds, and a unit comes before its
        // multiples. One array may have millions of seeds, so only their indices are sorted. The
        // bits of a positive float have its order.
        let rank =
            |seed: &PeriodSeed| (u64::from(seed.weight).pow(2) / u64::from(seed.period)) as f32;
        let followed =
            self.seeds.iter().zip(0u32..).filter(|it| it.0.period as usize <= max_seeded);
        let mut order: Vec<_> =
            followed.map(|(seed, index)| (Reverse(rank(seed).to_bits()), index)).collect();
        order.sort_unstable();
        let offset = self.range.start as u32;
        let seeds = order.iter().map(|&(_, index)| {
            let seed = &self.seeds[index as usize];
            let chain = seed.chain.start - offset..seed.chain.end - offset;
            PeriodSeed { anchor: seed.anchor - offset, chain, ..*seed }
        });

        let mut winners = Winners::default();
        let passed_over = round(seeds.clone(), &mut winners, letters, criteria, aligner)?;
        // What the first arrays leave is searched more closely. A seed that was passed over for a
        // candidate that then lost gets a second chance.
        let (level, mut more) = (aligner.control.tuning.level, Vec::new());
        for gap in winners.gaps(&(0..letters.len())) {
            if gap.len() >= criteria.min_len() && max_seeded > 0 {
                vectorized!(level, simd => diagonals::scan(simd, letters, gap, &mut more));
            }
        }
        let again = seeds.zip(passed_over).filter_map(|(seed, again)| again.then_some(seed));
        round(again.chain(more), &mut winners, letters, criteria, aligner)?;
        winners.drop_lone_weak_arrays(criteria);
        let perfect = self.perfect_fits(letters, criteria, &winners);
        winners.admit(perfect.iter(), |_| false, letters, criteria, aligner)?;
        Ok(winners.into_fits())
    }

    /// The parts of the runs that lie between the arrays.
    fn perfect_fits(&self, letters: &[u32], criteria: &Criteria, winners: &Winners) -> Vec<Fit> {
        let (mut fits, scores) = (Vec::new(), criteria.scores);
        for run in self.runs {
            for span in
                winners.gaps(&(run.start() - self.range.start..run.end() - self.range.start))
            {
                if !criteria.admits(span.len(), run.period(), scores.matched * span.len() as i64) {
                    continue;
                }
                let unit = &letters[span.start..span.start + run.period()];
                if !unit.contains(&UNKNOWN) {
                    let unit = unit[..root_len(unit)].into();
                    fits.push(Fit { unit, span, phase: 0, edits: Vec::new(), scores });
                }
            }
        }
        fits
    }
}

/// Adds the arrays that `seeds` lead to between those of `winners`. Returns for each seed whether
/// it was passed over.
fn round(
    seeds: impl Iterator<Item = PeriodSeed>,
    winners: &mut Winners,
    letters: &[u32],
    criteria: &Criteria,
    aligner: &mut WraparoundAligner,
) -> Result<Vec<bool>> {
    let (mut candidates, mut passed_over) = (Candidates::new(letters, criteria), Vec::new());
    for seed in seeds {
        let (anchor, period) = (seed.anchor as usize, seed.period as usize);
        let bounds = winners.gap_at(anchor, letters.len());
        let perfect_score = criteria.scores.matched * bounds.len() as i64;
        // A vote may shorten the unit a little.
        let has_room = criteria.admits(bounds.len(), period - drift(period), perfect_score)
            && anchor + period < bounds.end;
        let is_explained = has_room && candidates.explains(&seed);
        if has_room && !is_explained {
            candidates.follow(&seed, &bounds, aligner)?;
        }
        passed_over.push(is_explained);
    }
    let is_mere_multiple =
        |fit: &Fit| candidates.is_mere_multiple(&fit.span, fit.period(), fit.gain());
    winners.admit(candidates.fits(), is_mere_multiple, letters, criteria, aligner)?;
    Ok(passed_over)
}
