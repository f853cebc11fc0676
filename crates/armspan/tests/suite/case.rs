//! A word and a rule, and the library's answers to them under any tuning.

use std::{fmt, ops::ControlFlow};

use armspan::{
    Alphabet, At, Control, Kind, LetterMap, Lpf, Pick, Query, Ratio, Runs, Searcher, Sequence,
    TablePart,
    tuning::{Tuning, Work},
};

use crate::{engines, hit::Hit, oracle};

/// The bijection of every case outside DNA. It is not its own inverse.
pub const MAP: [[u8; 2]; 3] = [*b"ab", *b"bc", *b"ca"];

pub const ENGINES: [&str; 5] = ["", "engine=scan", "engine=probe", "engine=seed", "engine=index"];

/// The vector widths that this processor has.
pub fn widths() -> Vec<&'static str> {
    let all = ["simd=portable", "simd=avx2", "simd=avx512"];
    all.into_iter().filter(|width| width.parse::<Tuning>().is_ok()).collect()
}

#[derive(Clone)]
pub struct Case {
    pub word: Vec<u8>,
    pub alphabet: Alphabet,
    pub kind: Kind,
    pub min_arm: usize,
    pub min_gap: usize,
    pub max_gap: usize,
    pub alpha: Option<(u64, u64)>,
    pub min_gaps: Option<Vec<u32>>,
    pub mismatches: usize,
    pub iupac: bool,
    pub wobble: bool,
    pub no_nested: bool,
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = self.word[..self.word.len().min(400)].escape_ascii();
        let query = Case {
            min_gaps: self.min_gaps.clone().filter(|gaps| gaps.len() < 400),
            ..self.clone()
        }
        .query();
        write!(f, "{} {word} ({} letters) {query:?}", self.alphabet, self.word.len())
    }
}

/// What came out for each record of a batch.
pub type ByRecord<T> = Vec<Vec<T>>;

impl Case {
    /// Every pair of the kind is allowed.
    pub fn new(word: impl Into<Vec<u8>>, alphabet: Alphabet, kind: Kind) -> Self {
        Self {
            word: word.into(),
            alphabet,
            kind,
            min_arm: 1,
            min_gap: 0,
            max_gap: usize::MAX,
            alpha: None,
            min_gaps: None,
            mismatches: 0,
            iupac: false,
            wobble: false,
            no_nested: false,
        }
    }

    pub fn sequence<'a>(&self, word: &'a [u8]) -> Sequence<'a> {
        match self.alphabet {
            Alphabet::Dna => Sequence::dna(word),
            Alphabet::Protein => Sequence::protein(word),
            _ => Sequence::bytes(word),
        }
    }

    pub fn query(&self) -> Query {
        let mut query = Query::new()
            .kind(self.kind)
            .min_arm(self.min_arm)
            .min_gap(self.min_gap)
            .max_gap(self.max_gap)
            .mismatches(self.mismatches)
            .iupac(self.iupac)
            .wobble(self.wobble)
            .no_nested(self.no_nested);
        if let Some((above, below)) = self.alpha {
            query = query.alpha(Ratio::new(above, below).unwrap());
        }
        if let Some(gaps) = &self.min_gaps {
            query = query.min_gaps(gaps.clone());
        }
        if self.alphabet != Alphabet::Dna {
            query =
                query.map(LetterMap::new(MAP.map(|[from, to]| (from.into(), to.into()))).unwrap());
        }
        query
    }

    pub fn find(&self, tuning: &str) -> Vec<Hit> {
        let control = control(tuning);
        let hits = find_under(&self.query(), &[self.sequence(&self.word)], &control).remove(0);
        engines::check(self, tuning, Work::of(&control).unwrap(), !hits.is_empty());
        hits
    }

    pub fn longest(&self, tuning: &str) -> Vec<Hit> {
        longest(&self.query(), &[self.sequence(&self.word)], tuning).remove(0)
    }

    /// The table, after a check that each gap is that of an allowed pair.
    pub fn table(&self, tuning: &str) -> Vec<u32> {
        let control = control(tuning);
        let values =
            table_under(&self.query(), true, &[self.sequence(&self.word)], &control).remove(0);
        let has_pairs = values.iter().any(|value| value.0 > 0);
        engines::check_table(self, tuning, Work::of(&control).unwrap(), has_pairs);
        // Checking every long arm of a periodic word would take quadratic time.
        let is_checked = |right: usize, arm: u32| arm < 64 || right.is_multiple_of(61);
        for (right, &(arm, gap)) in
            values.iter().enumerate().filter(|(right, value)| is_checked(*right, value.0))
        {
            let is_true = if arm == 0 {
                gap == 0
            } else {
                oracle::is_pair(self, right, arm as usize, gap as usize)
            };
            assert!(is_true, "no pair has arm {arm} and gap {gap} at {right}: {tuning} {self:?}");
        }
        values.into_iter().map(|(arm, _)| arm).collect()
    }

    /// Checks `find` under each tuning against the oracle.
    pub fn check_find(&self, tunings: &[impl AsRef<str>]) {
        let expected = oracle::find(self);
        for tuning in tunings.iter().map(AsRef::as_ref) {
            assert_eq!(self.find(tuning), expected, "find {tuning} {self:?}");
        }
    }

    /// Checks `table` and `longest`.
    pub fn check_tables(&self, tunings: &[impl AsRef<str>]) {
        let (table, longest) = (oracle::table(self), oracle::longest(self));
        for tuning in tunings.iter().map(AsRef::as_ref) {
            assert_eq!(self.table(tuning), table, "table {tuning} {self:?}");
            assert_eq!(self.longest(tuning), longest, "longest {tuning} {self:?}");
        }
    }

    /// Checks `runs`, `squares` and `lpf`, which take no rule.
    pub fn check_repetitions(&self, tunings: &[impl AsRef<str>]) {
        let case = Case::new(self.word.clone(), self.alphabet, Kind::Direct);
        let records = [case.sequence(&case.word)];
        let (expected_runs, expected_lpf) = (oracle::runs(&case), oracle::lpf(&case));
        for tuning in tunings.iter().map(AsRef::as_ref) {
            let control = control(tuning);
            let runs = runs_under(&Runs::new(), &records, &control).remove(0);
            assert_eq!(runs, expected_runs, "runs {tuning} {case:?}");
            engines::check(&case, tuning, Work::of(&control).unwrap(), !runs.is_empty());
            let lpf = lpf(&records, tuning).remove(0).remove(0);
            assert_eq!(lpf.into_parts(), expected_lpf, "lpf {tuning} {case:?}");
        }
        for at in [At::Start, At::Center, At::End] {
            for pick in [Pick::Longest, Pick::Shortest] {
                let expected = oracle::squares(&case, at, pick);
                for tuning in tunings.iter().map(AsRef::as_ref) {
                    assert_eq!(
                        squares(at, pick, &records, tuning)[0],
                        expected,
                        "{at} {pick} {tuning} {case:?}"
                    );
                }
            }
        }
    }
}

/// A handle that forces `tuning` and counts the work.
pub fn control(tuning: &str) -> Control {
    format!("{tuning},count=work").parse::<Tuning>().unwrap().control()
}

/// Runs a search, and sorts what `convert` makes of its results into records.
pub fn by_record<T: Clone + Send + 'static, U: Send, I: IntoIterator<Item = U>>(
    searcher: armspan::Result<Searcher<T>>,
    records: &[Sequence],
    control: &Control,
    convert: impl Fn(&T) -> I + Sync,
) -> ByRecord<U> {
    let mut all: ByRecord<U> = records.iter().map(|_| Vec::new()).collect();
    let mut latest = 0;
    let take = |results: &[(usize, T)]| {
        for (record, result) in results {
            assert!(std::mem::replace(&mut latest, *record) <= *record, "records come in order");
            all[*record].extend(convert(result));
        }
        ControlFlow::Continue(())
    };
    searcher.unwrap().with_control(control).search(records, take).unwrap();
    let letters: usize = records.iter().map(Sequence::len).sum();
    assert_eq!(control.letters_done(), letters as u64);
    all
}

fn values(part: &TablePart) -> Vec<(u32, u32)> {
    let gaps = part.gaps().iter().copied().chain(std::iter::repeat(0));
    part.arms().iter().copied().zip(gaps).collect()
}

pub fn find(query: &Query, records: &[Sequence], tuning: &str) -> ByRecord<Hit> {
    find_under(query, records, &control(tuning))
}

pub fn find_under(query: &Query, records: &[Sequence], control: &Control) -> ByRecord<Hit> {
    by_record(Searcher::find(query, records[0].alphabet()), records, control, |hit| [Hit::of(hit)])
}

pub fn longest(query: &Query, records: &[Sequence], tuning: &str) -> ByRecord<Hit> {
    let searcher = Searcher::longest(query, records[0].alphabet());
    by_record(searcher, records, &control(tuning), |hit| [Hit::of(hit)])
}

/// Arms and gaps.
pub fn table(
    query: &Query,
    with_gaps: bool,
    records: &[Sequence],
    tuning: &str,
) -> ByRecord<(u32, u32)> {
    table_under(query, with_gaps, records, &control(tuning))
}

pub fn table_under(
    query: &Query,
    with_gaps: bool,
    records: &[Sequence],
    control: &Control,
) -> ByRecord<(u32, u32)> {
    let new = if with_gaps { Searcher::table_with_gaps } else { Searcher::table };
    by_record(new(query, records[0].alphabet()), records, control, values)
}

/// Starts, ends and periods.
pub fn runs(filter: &Runs, records: &[Sequence], tuning: &str) -> ByRecord<(usize, usize, usize)> {
    runs_under(filter, records, &control(tuning))
}

fn runs_under(
    filter: &Runs,
    records: &[Sequence],
    control: &Control,
) -> ByRecord<(usize, usize, usize)> {
    let searcher = Searcher::runs(filter, records[0].alphabet());
    by_record(searcher, records, control, |run| [(run.start(), run.end(), run.period())])
}

pub fn squares(at: At, pick: Pick, records: &[Sequence], tuning: &str) -> ByRecord<u32> {
    let searcher = Searcher::squares(at, pick, records[0].alphabet());
    by_record(Ok(searcher), records, &control(tuning), |part| part.arms().to_vec())
}

pub fn lpf(records: &[Sequence], tuning: &str) -> ByRecord<Lpf> {
    let searcher = Searcher::lpf(records[0].alphabet());
    by_record(Ok(searcher), records, &control(tuning), |lpf| [lpf.clone()])
}

/// Runs `work` on a pool of its own.
pub fn with_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
