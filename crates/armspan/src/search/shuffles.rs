//! Running a search again on shuffles of its records. No command knows of this.

use std::fmt;

use super::{
    batch::{self, Masking},
    check::limit,
    searcher::Searcher,
    sink::Rendered,
};
use crate::{
    machine::Control,
    matches::cost,
    model::{
        Error, Excerpts, Located, Result, Sequence, Significance, SignificanceCounter,
        StrengthCount, Warning, refuse,
    },
    shuffle::{Copies, NullModel},
};

/// Shuffles of a small batch are searched together, up to this many letters, to keep all threads busy.
const ROUND_LETTERS: usize = 1 << 21;
/// What a record counts for in a round, beyond its letters.
const RECORD_LETTERS: usize = 64;
const CYCLES_PER_SHUFFLED_LETTER: f64 = 7.0;

/// Asks whether the results of a search are more than chance gives.
///
/// A *shuffle* cuts a sequence into windows, and again at each letter that is masked, ambiguous or
/// matches nothing. Those stay in place. Each piece becomes a uniformly random one of the words with
/// its first *k* − 1 letters and its counts of *k*-mers. The shuffles of a sequence depend only on
/// the seed and its letters.
///
/// ```
/// use armspan::{Alphabet, Query, Searcher, Sequence, Shuffles};
///
/// let searcher = Searcher::find(&Query::new().min_arm(4), Alphabet::Dna)?;
/// let records = [Sequence::dna("TGCAAGTCTTAGGCATCGGATTTTTCCGATGCCTAAGACTTGCA")];
/// let tested = Shuffles::new(100).max_fdr(0.05).test(&searcher, &records)?;
///
/// let [(record, hit)] = tested.results[..] else { panic!("one hit is left") };
/// assert_eq!((hit.arm(), tested.significance.evalue(record, &hit)), (20, 0.01));
/// # Ok::<(), armspan::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Shuffles {
    count: usize,
    model: NullModel,
    max_fdr: Option<f64>,
}

/// What [`Shuffles::test`] has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tested<T> {
    /// As [`Searcher::collect`] gives them, less those above [`Shuffles::max_fdr`].
    pub results: Vec<(usize, T)>,
    /// Their E-values and false discovery rates.
    pub significance: Significance,
}

/// 100 shuffles.
impl Default for Shuffles {
    fn default() -> Self {
        Self::new(100)
    }
}

impl Shuffles {
    /// `count` shuffles of each sequence. No E-value can be below 1 / `count`.
    pub fn new(count: usize) -> Self {
        Self { count, model: NullModel { window: 1000, kmer: 2, seed: 0 }, max_fdr: None }
    }

    /// The length of a window, or `usize::MAX` for the whole sequence. The default is 1,000.
    pub fn window(self, letters: usize) -> Self {
        Self { model: NullModel { window: letters, ..self.model }, ..self }
    }

    /// The length of the words whose counts are kept, from 1 to 4. The default is 2.
    pub fn kmer(self, k: usize) -> Self {
        Self { model: NullModel { kmer: k, ..self.model }, ..self }
    }

    /// The seed of the random numbers. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { model: NullModel { seed, ..self.model }, ..self }
    }

    /// Drops the results with a higher false discovery rate, after all other filters.
    pub fn max_fdr(self, rate: f64) -> Self {
        Self { max_fdr: Some(rate), ..self }
    }

    /// The number of shuffles of each sequence.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Refuses settings that cannot be meant, as [`test`](Self::test) does.
    pub fn check(&self) -> Result<()> {
        let NullModel { window, kmer, .. } = self.model;
        refuse(!(1..=1_000_000_000).contains(&self.count), || {
            Error::bad_setting("shuffles", "`shuffles` must be from 1 to 1G: 100 suits most needs")
        })?;
        refuse(!(1..=4).contains(&kmer), || {
            Error::bad_setting("shuffle_kmer", "`shuffle_kmer` must be from 1 to 4")
        })?;
        refuse(window <= kmer, || {
            let template = format!(
                "`shuffle_window={window}` leaves nothing to shuffle, as words of {kmer} are kept: \
                 raise it"
            );
            Error::conflict(["shuffle_window", "shuffle_kmer"], template)
        })?;
        refuse(self.max_fdr.is_some_and(|rate| !(rate > 0.0 && rate <= 1.0)), || {
            let template = "`max_fdr` is a share above 0 and at most 1: write 0.05 and not 5";
            Error::bad_setting("max_fdr", template)
        })
    }

    /// Reasons to think again before a [`test`](Self::test), beyond those of
    /// [`Searcher::warnings`].
    pub fn warnings<T>(&self, searcher: &Searcher<T>, records: &[Sequence<'_>]) -> Vec<Warning> {
        if searcher.check_alphabet(records).is_err() {
            return Vec::new();
        }
        let letters = records.iter().map(Sequence::len).sum::<usize>() as f64;
        let cycles = searcher.command.cycles(records, self.count.saturating_add(1))
            + CYCLES_PER_SHUFFLED_LETTER * letters * self.count as f64;
        let seconds = 60.0 * cycles / cost::MINUTE;
        Vec::from_iter((seconds > 120.0).then_some(Warning::LongShuffles { seconds }))
    }

    /// Runs `searcher` on `records` and on their shuffles. It is for the searchers of `find`,
    /// `align`, `runs` and `tandem`, whose results are the types that meet the bound.
    ///
    /// The results of the records are held in memory, and those of the shuffles are only counted.
    /// The searcher's [`Control`](crate::Control) counts the letters of the shuffles too.
    pub fn test<T: Located>(
        &self,
        searcher: &Searcher<T>,
        records: &[Sequence<'_>],
    ) -> Result<Tested<T>> {
        self.check()?;
        let mut results = searcher.collect(records)?;
        let mut counter = SignificanceCounter::new(records.len(), searcher.kinds(), &results);
        match records {
            [] => counter.begin_round(self.count),
            _ => self.count_by_chance(searcher, records, &mut counter)?,
        }
        let significance = counter.finish();
        if let Some(max) = self.max_fdr {
            results.retain(|(record, result)| significance.fdr(*record, result) <= max);
        }
        Ok(Tested { results, significance })
    }

    fn count_by_chance<T: Located>(
        &self,
        searcher: &Searcher<T>,
        records: &[Sequence<'_>],
        counter: &mut SignificanceCounter,
    ) -> Result<()> {
        let (command, control) = (&*searcher.command, &searcher.control);
        let masks = batch::masks(command, records, control)?;
        let size: usize = records.iter().map(|record| record.len() + RECORD_LETTERS).sum();
        let at_once = (control.tuning.scaled(ROUND_LETTERS, 1) / size).clamp(1, self.count);
        let mut copies = Copies::new(records, &masks, self.model, at_once)?;
        let render = |results: &[(usize, T)]| Box::new(StrengthCount::of(results)) as Rendered;
        for first in (0..self.count).step_by(at_once) {
            let numbers = first..self.count.min(first + at_once);
            counter.begin_round(numbers.len());
            let shuffles = copies.shuffle(numbers, control)?;
            let mut take = |counts: Rendered| {
                counter.add(counts.downcast_ref::<Vec<_>>().expect("they come from `render`"));
                Ok(())
            };
            batch::search(
                command,
                &shuffles,
                Masking::Shuffled(&masks),
                control,
                &render,
                &mut take,
            )
            .map_err(|error| error.among_copies_of(records.len()))?;
            counter.end_round();
        }
        Ok(())
    }
}

/// The letters of each shuffle of `record`, as [`Excerpts`] gives them. It is for tests.
pub fn shuffled_letters(shuffles: &Shuffles, record: Sequence<'_>) -> Result<Vec<Vec<u8>>> {
    let records = [record];
    let mut copies = Copies::new(&records, &[], shuffles.model, shuffles.count)?;
    let letters = |shuffle| Excerpts::new(shuffle).letters(0..record.len()).into_owned();
    Ok(copies.shuffle(0..shuffles.count, &Control::new())?.into_iter().map(letters).collect())
}

/// The settings in force, in words that may change.
impl fmt::Display for Shuffles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let NullModel { window, kmer, seed } = self.model;
        let (plural, window) = (if self.count == 1 { "" } else { "s" }, limit(window));
        write!(f, "{} shuffle{plural} (k {kmer}, window {window}, seed {seed})", self.count)?;
        self.max_fdr.map_or(Ok(()), |rate| write!(f, ", fdr <= {rate}"))
    }
}
