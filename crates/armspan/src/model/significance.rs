//! How the results of a search compare with those of its shuffles.

use super::{Kind, Located};

/// For each record and kind, the results that a search found and those that chance gives.
/// It comes from [`Shuffles::test`](crate::Shuffles::test).
///
/// The *strength* of a result is the arm of a [`Hit`](crate::Hit), the length of a
/// [`Run`](crate::Run), and otherwise its score. `record` is an index into the records that were
/// tested, and the methods panic on any other. `kind` is `None` for results that have no kind.
#[derive(Clone, Debug)]
pub struct Significance {
    shuffles: usize,
    kinds: Vec<Option<Kind>>,
    /// For each record, one for each of `kinds`.
    histograms: Vec<StrengthHistogram>,
}

#[derive(Clone, Debug, Default)]
struct StrengthHistogram {
    /// In the order of their strengths.
    bins: Vec<StrengthBin>,
    /// The shuffles with fewer results than the record.
    poorer_shuffles: usize,
}

/// The results of one record and kind that have one strength.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StrengthBin {
    /// The strength.
    pub strength: u64,
    /// How many the record has, before [`max_fdr`](crate::Shuffles::max_fdr).
    pub observed: u64,
    /// How many all its shuffles have together.
    pub shuffled: u64,
    evalue: f64,
    fdr: f64,
}

/// So many results of one record, kind and strength.
pub(crate) struct StrengthCount {
    pub record: usize,
    pub kind: Option<Kind>,
    pub strength: u64,
    pub count: u64,
}

impl Significance {
    /// The number of shuffles of each record.
    pub fn shuffles(&self) -> usize {
        self.shuffles
    }

    /// How many results at least as strong as `result` chance gives: one more than all shuffles
    /// have, divided by the number of shuffles.
    pub fn evalue(&self, record: usize, result: &impl Located) -> f64 {
        let bins = self.histogram(record, result.group());
        let bin = bins.get(bins.partition_point(|bin| bin.strength < result.strength()));
        bin.map_or(1.0 / self.shuffles as f64, |bin| bin.evalue)
    }

    /// The false discovery rate at the best threshold of strength that keeps `result`.
    pub fn fdr(&self, record: usize, result: &impl Located) -> f64 {
        let bins = self.histogram(record, result.group());
        let weaker = &bins[..bins.partition_point(|bin| bin.strength <= result.strength())];
        weaker.last().map_or(1.0, |bin| bin.fdr)
    }

    /// The mean number of results in a shuffle.
    pub fn expected(&self, record: usize, kind: Option<Kind>) -> f64 {
        let all: u64 = self.histogram(record, kind).iter().map(|bin| bin.shuffled).sum();
        all as f64 / self.shuffles as f64
    }

    /// The share of shuffles with at least as many results as the record, which counts as one of them.
    pub fn p_value(&self, record: usize, kind: Option<Kind>) -> f64 {
        let poorer = self.index(record, kind).map_or(0, |at| self.histograms[at].poorer_shuffles);
        (1 + self.shuffles - poorer) as f64 / (1 + self.shuffles) as f64
    }

    /// Each strength that occurs in the record or in a shuffle, in order.
    pub fn histogram(&self, record: usize, kind: Option<Kind>) -> &[StrengthBin] {
        self.index(record, kind).map_or(&[], |at| &self.histograms[at].bins)
    }

    /// The bins of all records and kinds. **This may change in any release.**
    #[doc(hidden)]
    pub fn bins(&self) -> impl Iterator<Item = &StrengthBin> {
        self.histograms.iter().flat_map(|histogram| &histogram.bins)
    }

    fn index(&self, record: usize, kind: Option<Kind>) -> Option<usize> {
        Some(record * self.kinds.len() + self.kinds.iter().position(|&known| known == kind)?)
    }
}

/// Gathers a [`Significance`]: first the real results, and then the shuffles a round at a time.
pub(crate) struct SignificanceCounter {
    so_far: Significance,
    /// The number of real results in each histogram.
    observed: Vec<u64>,
    /// The same for each shuffle of this round.
    shuffled: Vec<u64>,
}

impl SignificanceCounter {
    /// `real` are the results of `records` records.
    pub fn new(records: usize, kinds: Vec<Kind>, real: &[(usize, impl Located)]) -> Self {
        let mut kinds: Vec<_> = kinds.into_iter().map(Some).collect();
        kinds.resize(kinds.len().max(1), None);
        let histograms = vec![StrengthHistogram::default(); records * kinds.len()];
        let observed = vec![0; histograms.len()];
        let so_far = Significance { shuffles: 0, kinds, histograms };
        let mut counter = Self { so_far, observed, shuffled: Vec::new() };
        for counted in real.chunks(1 << 12).flat_map(StrengthCount::of) {
            let Some(at) = counter.so_far.index(counted.record, counted.kind) else { continue };
            counter.observed[at] += counted.count;
            counter.so_far.histograms[at].bin(counted.strength).observed += counted.count;
        }
        counter
    }

    pub fn begin_round(&mut self, shuffles: usize) {
        self.so_far.shuffles += shuffles;
        self.shuffled.clear();
        self.shuffled.resize(shuffles * self.observed.len(), 0);
    }

    /// Records are numbered through all shuffles of the round.
    pub fn add(&mut self, counts: &[StrengthCount]) {
        for counted in counts {
            let Some(at) = self.so_far.index(counted.record, counted.kind) else { continue };
            self.shuffled[at] += counted.count;
            let histogram = &mut self.so_far.histograms[at % self.observed.len()];
            histogram.bin(counted.strength).shuffled += counted.count;
        }
    }

    pub fn end_round(&mut self) {
        for shuffle in self.shuffled.chunks(self.observed.len()) {
            let counts = shuffle.iter().zip(&self.observed);
            for ((shuffled, observed), histogram) in counts.zip(&mut self.so_far.histograms) {
                histogram.poorer_shuffles += usize::from(shuffled < observed);
            }
        }
    }

    pub fn finish(mut self) -> Significance {
        let shuffles = self.so_far.shuffles as f64;
        for (histogram, mut observed) in self.so_far.histograms.iter_mut().zip(self.observed) {
            // These count the results that are at least as strong as those of the next bin.
            let mut shuffled: u64 = histogram.bins.iter().map(|bin| bin.shuffled).sum();
            let mut fdr = 1.0f64;
            for bin in &mut histogram.bins {
                // A single division makes 5 / 100 the very number that 0.05 is read as.
                fdr = fdr.min((shuffled + 1) as f64 / (shuffles * observed as f64));
                (bin.evalue, bin.fdr) = ((shuffled + 1) as f64 / shuffles, fdr);
                shuffled -= bin.shuffled;
                observed -= bin.observed;
            }
        }
        self.so_far
    }
}

impl StrengthHistogram {
    fn bin(&mut self, strength: u64) -> &mut StrengthBin {
        let at = self.bins.partition_point(|bin| bin.strength < strength);
        if self.bins.get(at).is_none_or(|bin| bin.strength != strength) {
            self.bins.insert(at, StrengthBin { strength, ..StrengthBin::default() });
        }
        &mut self.bins[at]
    }
}

impl StrengthCount {
    /// Counts results, each with the index of its record.
    pub fn of(results: &[(usize, impl Located)]) -> Vec<Self> {
        let key = |(record, result): &(usize, _)| {
            (*record, Located::group(result), Located::strength(result))
        };
        let mut keys: Vec<_> = results.iter().map(key).collect();
        keys.sort_unstable();
        let counted = |same: &[(usize, Option<Kind>, u64)]| {
            let (record, kind, strength) = same[0];
            Self { record, kind, strength, count: same.len() as u64 }
        };
        keys.chunk_by(|a, b| a == b).map(counted).collect()
    }
}
