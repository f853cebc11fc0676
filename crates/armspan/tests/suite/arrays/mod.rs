//! `tandem`: its rules on all kinds of words, what it finds, and how its work grows.

mod rules;

use armspan::{
    Alphabet, Kind, Sequence, Tandem, TandemArray,
    tuning::{Count, Work},
};
use fastrand::Rng;

use self::rules::ArrayRules;
use crate::{
    align::case::noisy,
    case::{self, Case},
    words::{self, seeded},
};

fn dna(word: impl Into<Vec<u8>>) -> Case {
    Case::new(word, Alphabet::Dna, Kind::Direct)
}

fn random(rng: &mut Rng, len: usize) -> Vec<u8> {
    words::random(rng, b"ACGT", len)
}

/// Each vector width, with tasks of several sizes.
fn tunings() -> Vec<String> {
    let chunks = case::widths().into_iter().zip([1 << 18, 7, 1000]);
    chunks.map(|(width, chunk)| format!("{width},chunk={chunk}")).collect()
}

fn periods(rows: &[TandemArray]) -> Vec<usize> {
    rows.iter().map(TandemArray::period).collect()
}

#[test]
fn all_short_words() {
    for word in words::all(b"AC", 10).chain(words::all(b"ACN", 6)) {
        for (scores, min_score) in [([2, 7, 7], 1), ([3, 1, 2], 13)] {
            for is_circular in [false, true] {
                let rules = ArrayRules { scores, min_score, is_circular, ..ArrayRules::DEFAULT };
                rules.check(&dna(word.clone()), &[""]);
            }
        }
    }
}

#[test]
fn random_words_of_any_alphabet() {
    seeded(400, |rng| {
        let len = 1 + rng.usize(..900) / [1, 3, 20][rng.usize(..3)];
        let (case, rate) = (words::case(rng, len), [0.0, 0.03, 0.1][rng.usize(..3)]);
        let case = Case { word: noisy(rng, &case.word, rate), ..case };
        ArrayRules::random(rng, len).check(&case, &tunings());
    });
}

/// Periods lie on either side of each number of lanes, and of the width of the band.
#[test]
fn noisy_arrays_with_long_indels() {
    seeded(120, |rng| {
        let mut word = Vec::new();
        for _ in 0..rng.usize(1..4) {
            let around = [2, 8, 16, 32, 64, 192, 192, 400][rng.usize(..8)];
            let (period, flank) = (around + rng.usize(..3) - 1, rng.usize(..2) * rng.usize(..200));
            let (len, rate) = (period * rng.usize(18..60) / 10 + rng.usize(..300), rng.f64() / 5.0);
            let mut array = words::periodic(&random(rng, period), len);
            let (at, gap) = (rng.usize(..len), rng.usize(..120) * rng.usize(..2));
            let inserted = rng.usize(..200) * rng.usize(..2);
            array.splice(at..len.min(at + gap), random(rng, inserted));
            word.extend([noisy(rng, &array, rate), random(rng, flank)].concat());
        }
        let turn = rng.usize(..=word.len());
        word.rotate_left(turn);
        let rules = ArrayRules::random(rng, word.len());
        let rules = ArrayRules { min_score: rules.min_score.max(12 * rules.scores[0]), ..rules };
        rules.check(&dna(word), &tunings());
    });
}

#[test]
fn periodic_words_on_any_number_of_threads() {
    let periodic = words::periodic(b"AACGT", 3001);
    for word in
        [words::fibonacci(3000), words::thue_morse(3000), words::growing_runs(3000), periodic]
    {
        for is_circular in [false, true] {
            let (rules, case) =
                (ArrayRules { is_circular, ..ArrayRules::DEFAULT }, dna(word.clone()));
            let rows = rules.check(&case, &tunings());
            for threads in [1, 3] {
                assert_eq!(case::with_threads(threads, || rules.search(&case, "chunk=64")), rows);
            }
        }
    }
}

#[test]
fn records_have_the_same_rows_together_and_alone() {
    seeded(10, |rng| {
        let mut record = |_| {
            let len = rng.usize(..400);
            let word = words::patchwork(rng, b"ACGT", len);
            noisy(rng, &word, 0.05)
        };
        let (words, rules): (Vec<_>, _) = ((0..40).map(&mut record).collect(), ArrayRules::DEFAULT);
        let alone: Vec<_> = words.iter().map(|word| rules.search(&dna(word.clone()), "")).collect();
        let records: Vec<_> = words.iter().map(Sequence::dna).collect();
        for tuning in ["", "chunk=2000"] {
            let (searcher, control) = (rules.searcher(Alphabet::Dna), case::control(tuning));
            assert_eq!(case::by_record(searcher, &records, &control, |row| [row.clone()]), alone);
        }
    });
}

#[test]
fn the_consensus_is_spelled_as_the_sequence_is() {
    let consensus = |sequence| Tandem::new().find(sequence).unwrap()[0].consensus().to_vec();
    let (rna, text, integers) = ("guuac".repeat(8), "né→".repeat(12), [u64::MAX, 7, 0].repeat(12));
    assert_eq!(consensus(Sequence::dna(&rna)), b"GUUAC");
    assert_eq!(consensus(Sequence::text(&text)), "né→".as_bytes());
    assert_eq!(consensus(Sequence::text(&text).circular(true)), "né→".as_bytes());
    let unit = integers[..3].iter().flat_map(|integer| integer.to_ne_bytes());
    assert_eq!(consensus(Sequence::integers(&integers)), unit.collect::<Vec<_>>());
}

#[test]
fn the_unit_is_reported_unless_a_multiple_is_clearly_better() {
    let rng = &mut Rng::with_seed(1);
    let unit = random(rng, 48);
    for (changes, period) in [(0, 48), (1, 48), (12, 144)] {
        let mut variant = |_| {
            let mut copy = unit.clone();
            rng.choose_multiple(0..48, changes)
                .into_iter()
                .for_each(|at| copy[at] = words::complement(copy[at]));
            copy
        };
        let array = (0..3).flat_map(&mut variant).collect::<Vec<_>>().repeat(40);
        let rows = ArrayRules::DEFAULT.check(&dna(noisy(rng, &array, 0.02)), &[""]);
        assert_eq!(periods(&rows), [period], "{changes} changes in each copy");
    }
}

#[test]
fn only_a_long_insertion_splits_an_array() {
    let rng = &mut Rng::with_seed(2);
    let half = random(rng, 30).repeat(40);
    for (inserted, rows) in [(40, 1), (300, 2)] {
        let word = [half.clone(), random(rng, inserted), half.clone()].concat();
        assert_eq!(periods(&ArrayRules::DEFAULT.check(&dna(word), &[""])), vec![30; rows]);
    }
}

#[test]
fn an_array_over_the_origin_is_one_row() {
    let rng = &mut Rng::with_seed(3);
    let rules = ArrayRules { is_circular: true, ..ArrayRules::DEFAULT };
    for (copies, rest) in [(20, 500), (20, 0), (6000, 3000)] {
        let array = random(rng, 21).repeat(copies);
        let mut word = [noisy(rng, &array, 0.03), random(rng, rest)].concat();
        word.rotate_left(array.len() / 2);
        let rows = rules.search(&dna(word), "");
        assert_eq!(periods(&rows), [21]);
        assert!((rows[0].copies() - copies as f64).abs() < 1.0 + copies as f64 / 200.0, "{copies}");
    }
}

#[test]
fn long_units_are_found_if_the_maximum_period_allows() {
    let rng = &mut Rng::with_seed(4);
    for period in [5000, 18_000] {
        let array = random(rng, period).repeat(3);
        let case = dna([random(rng, 900), noisy(rng, &array, 0.03), random(rng, 900)].concat());
        assert_eq!(ArrayRules::DEFAULT.search(&case, ""), []);
        let rows = ArrayRules { max_period: 20_000, ..ArrayRules::DEFAULT }.search(&case, "");
        assert!(
            matches!(periods(&rows)[..], [found] if found.abs_diff(period) < period / 500),
            "{period}"
        );
        assert!(rows[0].copies() > 2.98);
    }
}

/// Seeds are sought in pieces of 2¹⁸ letters, and threads take parts of a record.
#[test]
fn a_long_record_has_each_array_once_and_whole() {
    let rng = &mut Rng::with_seed(5);
    let (mut word, mut planted) = (Vec::new(), Vec::new());
    for (start, period) in [(900, 7), (131_000, 40), (262_000, 171), (524_270, 12), (700_000, 340)]
    {
        word.extend(random(rng, start - word.len()));
        let array = random(rng, period).repeat(14);
        word.extend(noisy(rng, &array, 0.04));
        planted.push((start, word.len(), period));
    }
    let case = dna(word);
    let rows = ArrayRules { min_score: 120, ..ArrayRules::DEFAULT }.search(&case, "");
    assert_eq!(rows.len(), planted.len(), "{rows:?}");
    for (row, (start, end, period)) in rows.iter().zip(planted) {
        let error = row.start().abs_diff(start).max(row.end().abs_diff(end));
        assert!(row.period() == period && error < 20, "{start} {end} {row:?}");
    }

    // Only the parts near the ends are searched for these.
    let near_ends = Tandem::new().min_score(120).terminal(rows[1].start());
    assert_eq!(
        near_ends.find(Sequence::dna(&case.word)).unwrap(),
        [0, 1, 4].map(|at| rows[at].clone())
    );
}

/// The votes for a letter that the unit lacks are split among its neighbours.
#[test]
fn a_long_diverged_array_has_its_very_unit() {
    let rng = &mut Rng::with_seed(7);
    for period in [68, 171, 340].repeat(6) {
        let unit = random(rng, period);
        let case = dna(noisy(rng, &unit.repeat(100), 0.15));
        let rows = ArrayRules::DEFAULT.search(&case, "");
        assert_eq!(periods(&rows), [period]);
        assert!(unit.repeat(2).windows(period).any(|it| it == rows[0].consensus()), "{period}");
    }
}

#[test]
fn a_long_array_is_aligned_only_a_few_times() {
    let (rng, len) = (&mut Rng::with_seed(6), 300_000);
    let mut arrays = vec![words::fibonacci(len), words::thue_morse(len), words::growing_runs(len)];
    for period in [1, 5, 171] {
        let array = words::periodic(&random(rng, period), len);
        let changed = words::mutated(rng, array, b"ACGT", len / 20);
        arrays.push(noisy(rng, &changed, 0.02));
    }
    for word in arrays {
        let control = case::control("");
        let searcher = ArrayRules::DEFAULT.searcher(Alphabet::Dna).unwrap().with_control(&control);
        let rows =
            case::by_record(Ok(searcher), &[Sequence::dna(&word)], &control, |row| [row.period()]);
        let cells = Work::of(&control).unwrap().get(Count::WraparoundCells) as usize;
        assert!(rows[0].len() == 1 && cells < 1000 * len, "{cells} cells for the periods {rows:?}");
    }
}
