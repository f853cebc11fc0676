//! The bounds of docs/algorithms.md on the hardest words, judged by the counted work.

use armspan::{
    Alphabet, At, Control, Kind, Pick, Query, Ratio, Runs, Searcher, Sequence,
    tuning::{Count, Work},
};

use crate::{
    case::{self, Case},
    words,
};

type Word = fn(usize) -> Vec<u8>;

const HARD: [(&str, Word); 5] = [
    ("A", |len| vec![b'A'; len]),
    ("A20T", |len| words::periodic(b"AAAAAAAAAAAAAAAAAAAAT", len)),
    ("Thue-Morse", words::thue_morse),
    ("Fibonacci", words::fibonacci),
    ("growing runs", words::growing_runs),
];

/// The steps for each letter that `search` takes. A vector of cells is one step.
fn steps(len: usize, search: impl FnOnce(&Control)) -> f64 {
    let control = case::control("");
    search(&control);
    Work::of(&control).unwrap().steps() as f64 / len as f64
}

fn run<T: Clone + Send + 'static>(
    searcher: armspan::Result<Searcher<T>>,
    word: Sequence,
    control: &Control,
) {
    case::by_record(searcher, &[word], control, |_| None::<()>);
}

/// Many hits are expected by chance, so tasks are short. None may index its window on its own.
#[test]
fn a_wide_window_is_indexed_a_constant_number_of_times() {
    let query = Query::new().kind(Kind::Direct).max_gap(usize::MAX);
    let (same, distinct) = (vec![b'A'; 100_000], Vec::from_iter(0..100_000u64));
    for (query, word) in [
        (query.clone(), Sequence::dna(&same)),
        (query.clone().max_gap(20_000), Sequence::dna(&same)),
        (query.min_arm(1), Sequence::integers(&distinct)),
    ] {
        let steps = steps(word.len(), |it| run(Searcher::find(&query, word.alphabet()), word, it));
        assert!(steps < 40.0, "{steps} steps a letter: {query:?}");
    }
}

/// These two 10-mers have one key if the hash has no salt.
#[test]
fn no_word_is_made_for_the_hash() {
    let word = [b"AGTTGTTAAG", b"AAGAGCCATA"].map(|unit| words::periodic(unit, 50_000)).concat();
    let case = Case { min_arm: 10, ..Case::new(word, Alphabet::Dna, Kind::Direct) };
    let steps = steps(100_000, |it| {
        run(Searcher::find(&case.query(), Alphabet::Dna), case.sequence(&case.word), it)
    });
    assert!(steps < 40.0, "{steps} steps a letter");
}

#[test]
fn the_work_of_a_table_does_not_grow_with_alpha() {
    const LEN: usize = 40_000;
    for (name, word) in HARD.map(|(name, word)| (name, word(LEN))) {
        for (kind, alpha) in [Kind::Mirror, Kind::Direct]
            .into_iter()
            .flat_map(|kind| [2, 100, 10_000].map(|alpha| (kind, alpha)))
        {
            let query = Query::new().kind(kind).alpha(Ratio::from(alpha));
            let word = Sequence::dna(&word);
            let table = steps(LEN, |it| run(Searcher::table(&query, Alphabet::Dna), word, it));
            let longest = steps(LEN, |it| run(Searcher::longest(&query, Alphabet::Dna), word, it));
            assert!(table.max(longest) < 60.0, "{name}, {kind}, {alpha}: {table} and {longest}");
        }
    }
}

#[test]
fn a_large_alphabet_costs_no_more_under_a_large_alpha() {
    let mut rng = fastrand::Rng::with_seed(0);
    let word: Vec<u64> = (0..50_000).map(|_| rng.u64(..257)).collect();
    let (word, query) =
        (Sequence::integers(&word), Query::new().kind(Kind::Mirror).alpha(Ratio::from(3000)));
    let steps = steps(word.len(), |it| run(Searcher::table(&query, word.alphabet()), word, it));
    assert!(steps < 20.0, "{steps} steps a letter");
}

#[test]
fn runs_and_squares_of_periodic_words_take_little_work() {
    const LEN: usize = 100_000;
    for (name, word) in HARD.map(|(name, word)| (name, word(LEN))) {
        let word = Sequence::dna(&word);
        let squares = Searcher::squares(At::Center, Pick::Longest, Alphabet::Dna);
        let runs = steps(LEN, |it| run(Searcher::runs(&Runs::new(), Alphabet::Dna), word, it));
        let squares = steps(LEN, |it| run(Ok(squares), word, it));
        assert!(runs.max(squares) < 8.0, "{name}: {runs} and {squares}");
    }
}

#[test]
fn a_wide_window_on_a_periodic_word_is_left_to_the_tree() {
    let word = words::growing_runs(40_000);
    for kind in [Kind::Mirror, Kind::Direct] {
        for (with_gaps, min_gap, max_gap) in [(false, 0, 3000), (true, 0, 3000), (true, 9, 6000)] {
            let query = Query::new().kind(kind).min_gap(min_gap).max_gap(max_gap);
            let (records, control) = ([Sequence::dna(&word)], case::control(""));
            let table = case::table_under(&query, with_gaps, &records, &control);
            let work = Work::of(&control).unwrap();
            assert!(work.get(Count::SetInsertions) > 0, "{query:?}: {work}");
            assert!(work.steps() < 40 * word.len() as u64, "{query:?}: {work}");
            assert!(table == case::table(&query, with_gaps, &records, "engine=index"), "{query:?}");
        }
    }
}

#[test]
fn the_longest_pair_over_two_letters_needs_no_table() {
    let word = words::random(&mut fastrand::Rng::with_seed(1), b"AT", 1_000_000);
    let (query, control) = (Query::new().kind(Kind::Mirror).max_gap(usize::MAX), case::control(""));
    let searcher = Searcher::longest(&query, Alphabet::Dna).unwrap().with_control(&control);
    let (_, longest) = searcher.collect(&[Sequence::dna(&word)]).unwrap().remove(0);
    assert_eq!(Work::of(&control).unwrap().get(Count::Suffixes), 0);
    let arms = query.min_arm(33).find(Sequence::dna(&word)).unwrap();
    assert_eq!(Some(longest.arm()), arms.iter().map(|hit| hit.arm()).max());
}

/// Ten times the letters may take 13 times the work.
#[test]
fn the_work_grows_in_step_with_the_word() {
    let query = Query::new().kind(Kind::Direct);
    let queries = [query.clone().max_gap(100), query.clone().max_gap(usize::MAX)];
    for query in queries.into_iter().chain([query.alpha(Ratio::from(2))]) {
        for (name, word) in HARD {
            let [short, long] = [20_000, 200_000].map(|len| {
                let (word, table) = (word(len), Searcher::table(&query, Alphabet::Dna));
                steps(len, |it| run(table, Sequence::dna(&word), it))
            });
            assert!(long <= 1.3 * short, "{name}: {short} and {long} steps a letter: {query:?}");
        }
    }
}

/// The first try with any pairs has too many of them.
#[test]
fn longest_bisects_before_it_builds_a_table() {
    let word = vec![b'A'; 100_001];
    for kind in [Kind::Mirror, Kind::Direct] {
        let (query, control) = (Query::new().kind(kind).alpha(Ratio::from(2)), case::control(""));
        let searcher = Searcher::longest(&query, Alphabet::Dna);
        let found = case::by_record(searcher, &[Sequence::dna(&word)], &control, |hit| {
            [(hit.start(), hit.arm(), hit.gap())]
        });
        assert_eq!(found[0], [(0, 50_000, 0)], "{kind}");
        let work = Work::of(&control).unwrap();
        assert_eq!(
            [Count::Suffixes, Count::ShortArms].map(|count| work.get(count)),
            [0; 2],
            "{kind}: {work}"
        );
    }
}

/// A stack as tall as the word, searched at every depth.
#[test]
fn any_minimum_gaps_on_one_letter() {
    let mut rng = fastrand::Rng::with_seed(0);
    let (len, word) = (20_000, [b'A'; 20_000]);
    let gaps: Vec<u32> = (0..len).map(|at| rng.u32(..=at)).collect();
    for kind in [Kind::Mirror, Kind::Direct] {
        let table =
            Query::new().kind(kind).min_gaps(gaps.clone()).table(Sequence::dna(&word)).unwrap();
        assert!(
            table.into_iter().eq((0..len).zip(&gaps).map(|(at, gap)| (at - gap).min(len - at))),
            "{kind}"
        );
    }
}
