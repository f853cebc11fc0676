//! The search of linear records, on all threads.

use super::{
    criteria::{Criteria, drift},
    fit::Fit,
    letters::CodedRecord,
    locus::{self, Locus},
    perfect,
    seeds::{MAX_SEEDED_PERIOD, PeriodSeed, SeedFinder},
    wraparound::WraparoundAligner,
};
use crate::{
    machine::{self, Control},
    model::{Result, Run, Sequence, TandemArray},
    text::Text,
};

/// The letters of a record that are searched for seeds at once. Chains end with a piece, so this
/// must not follow the tuning or the threads.
const PIECE: usize = 1 << 18;

/// A search for the arrays of some linear records.
pub(crate) struct ArraySearch<'a> {
    pub(super) criteria: Criteria,
    pub(super) control: &'a Control,
    /// Arrays with a longer period are found only where they are perfect.
    pub(super) max_seeded: usize,
    /// Arrays that are further than this from both ends of their record need not be found.
    pub near_an_end: Option<usize>,
}

impl<'a> ArraySearch<'a> {
    pub fn new(criteria: Criteria, control: &'a Control) -> Self {
        Self { criteria, control, max_seeded: MAX_SEEDED_PERIOD, near_an_end: None }
    }

    /// The arrays in order, each with the index of its record and in that record's positions.
    /// `text` holds `records` with plain matching, and `advance` hears of the letters that are
    /// done.
    pub fn linear(
        &self,
        records: &[Sequence],
        text: &Text,
        advance: impl Fn(usize) + Sync,
    ) -> Result<Vec<(usize, TandemArray)>> {
        let groups = self.jobs(records, Sequence::len);
        let coded = machine::map(groups, |group| group.iter().map(CodedRecord::new).collect())?;
        let coded: Vec<CodedRecord> = coded.into_iter().flat_map(|group: Vec<_>| group).collect();
        self.in_text(&coded, 0, text, advance)
    }

    /// The same for a text that has each record from its position `first` on.
    pub(super) fn in_text(
        &self,
        coded: &[CodedRecord],
        first: usize,
        text: &Text,
        advance: impl Fn(usize) + Sync,
    ) -> Result<Vec<(usize, TandemArray)>> {
        let (layout, control) = (&text.layout, self.control);
        let runs = perfect::list(text, &self.criteria, control)?;
        let pieces: Vec<_> = (0..coded.len())
            .flat_map(|record| {
                let len = layout.range(record).len();
                let piece = PIECE.max(16 * self.max_distance(len));
                (0..len).step_by(piece).map(move |start| (record, start..len.min(start + piece)))
            })
            .collect();
        let lists = machine::map(self.jobs(&pieces, |(_, piece)| piece.len()), |pieces| {
            let (mut finder, mut letters, mut seeds) =
                (SeedFinder::default(), Vec::new(), Vec::new());
            for (record, piece) in pieces {
                control.check()?;
                let whole = layout.range(*record);
                let max_period = self.max_distance(whole.len());
                // The chains that reach into the piece start before it.
                let start = piece.start.saturating_sub(3 * max_period + 256);
                coded[*record].codes_into(first + start..first + piece.end, &mut letters)?;
                let found =
                    finder.find(&letters, coded[*record].bits(), max_period, whole.start + start);
                let before = seeds.len();
                seeds.extend(
                    found.filter(|seed| seed.chain.end as usize > whole.start + piece.start),
                );
                seeds[before..].sort_by_key(|seed| locus::claim(seed).start.max(whole.start));
                advance(piece.len());
            }
            seeds.shrink_to_fit();
            Ok(seeds)
        })?;
        let mut seeds = Vec::with_capacity(lists.iter().map(Vec::len).sum::<usize>() + runs.len());
        lists.into_iter().for_each(|list| seeds.extend(list));
        seeds.extend(seeds_of_runs(&runs));
        machine::sort_by_key(&mut seeds, |seed| {
            let whole = layout.range(layout.record_at(seed.anchor as usize));
            locus::claim(seed).start.max(whole.start)
        });

        let mut loci = locus::loci(layout, &seeds, &runs);
        loci.retain(|Locus { record, range, .. }| {
            let whole = layout.range(*record);
            let to_an_end = (range.start - whole.start).min(whole.end - range.end);
            self.near_an_end.is_none_or(|max| to_an_end <= max)
        });
        let arrays = machine::map(self.jobs(&loci, |locus| 4 * locus.range.len()), |loci| {
            let (mut aligner, mut letters, mut arrays) =
                (WraparoundAligner::new(control), Vec::new(), Vec::new());
            for locus @ &Locus { record, ref range, .. } in loci {
                let offset = first + range.start - layout.range(record).start;
                coded[record].codes_into(offset..offset + range.len(), &mut letters)?;
                let max_seeded = self.max_seeded + drift(self.max_seeded);
                let fits = locus.arrays(&letters, &self.criteria, max_seeded, &mut aligner)?;
                arrays.extend(fits.map(|fit| (record, to_array(&fit, offset, &coded[record]))));
            }
            Ok(arrays)
        })?;
        Ok(arrays.into_iter().flatten().collect())
    }

    /// The longest period that seeds are sought for in a record of `len` letters.
    fn max_distance(&self, len: usize) -> usize {
        self.criteria.within(len).max_period.min(self.max_seeded)
    }

    /// Cuts `items` into jobs that are each worth waking a thread for.
    fn jobs<'b, T>(&self, items: &'b [T], letters: impl Fn(&T) -> usize) -> Vec<&'b [T]> {
        let mut total = 0;
        let is_last = |item: &T| {
            total += letters(item) + 64;
            let is_full = total >= self.control.tuning.chunk.min(PIECE);
            total = if is_full { 0 } else { total };
            is_full
        };
        items.split_inclusive(is_last).collect()
    }
}

/// A run with fewer than two copies gives no seed if it lies within another. A homopolymer has
/// several of those for each of its errors.
fn seeds_of_runs(runs: &[Run]) -> impl Iterator<Item = PeriodSeed> {
    let mut reached = 0;
    runs.iter().filter_map(move |&Run { start, end, period }| {
        let (weight, is_nested) = (end - start - period, end <= reached);
        reached = reached.max(end);
        (weight >= period || !is_nested).then_some(PeriodSeed {
            anchor: start,
            period,
            chain: start..end,
            weight,
        })
    })
}

/// The array of an alignment whose positions count from `offset` in `record`.
fn to_array(fit: &Fit, offset: usize, record: &CodedRecord) -> TandemArray {
    let span = offset + fit.span.start..offset + fit.span.end;
    let (before, from_start) = fit.unit.split_at(fit.phase);
    TandemArray {
        start: span.start as u32,
        end: span.end as u32,
        period: fit.period() as u32,
        score: fit.score().unsigned_abs(),
        consensus: record.spell(from_start.iter().chain(before).copied(), span).into(),
        path: fit.cigar().into(),
    }
}
