//! Records are independent, however a batch lays them out.

use std::{ops::ControlFlow, slice};

use armspan::{Alphabet, At, Cause, Pick, Query, Runs, Searcher, Sequence};

use crate::{
    case::{self, ByRecord, Case},
    words::{self, seeded},
};

/// `word`, cut at random places into records that may be empty.
fn cut<'a>(rng: &mut fastrand::Rng, case: &'a Case) -> Vec<Sequence<'a>> {
    let len = case.word.len();
    let mut cuts: Vec<usize> =
        (0..rng.usize(1..12)).map(|_| rng.usize(..=len / 16) * 16).chain([0, len]).collect();
    cuts.sort();
    cuts.windows(2).map(|ends| case.sequence(&case.word[ends[0]..ends[1]])).collect()
}

fn assert_independent<T: PartialEq + std::fmt::Debug>(
    records: &[Sequence],
    case: &Case,
    answer: impl Fn(&[Sequence]) -> ByRecord<T>,
) {
    let alone: Vec<_> = records.iter().flat_map(|record| answer(slice::from_ref(record))).collect();
    assert_eq!(answer(records), alone, "{case:?}");
}

#[test]
fn a_batch_gives_what_its_records_give() {
    seeded(250, |rng| {
        let len = [64, 300, 300, 2400][rng.usize(..4)];
        let case = words::case(rng, len);
        let (records, query) = (cut(rng, &case), case.query());
        let tuning = ["", "chunk=16", "chunk=200"][rng.usize(usize::from(len > 300) * 2..3)];
        assert_independent(&records, &case, |records| case::longest(&query, records, tuning));
        assert_independent(&records, &case, |records| case::table(&query, false, records, tuning));
        assert_independent(&records, &case, |records| case::table(&query, true, records, tuning));
        assert_independent(&records, &case, |records| case::runs(&Runs::new(), records, tuning));
        assert_independent(&records, &case, |records| {
            case::squares(At::Center, Pick::Shortest, records, tuning)
        });
        assert_independent(&records, &case, |records| case::lpf(records, tuning));
        let imperfect = words::imperfect(rng, case.clone());
        assert_independent(&records, &imperfect, |records| {
            case::find(&imperfect.query(), records, tuning)
        });
    });
}

#[test]
fn least_gaps_are_laid_end_to_end() {
    let records = ["aaaa", "", "aaaa"].map(Sequence::text);
    let query = Query::new().min_gaps(vec![0, 0, 0, 0, 0, 1, 1, 9]);
    let tables = case::table(&query, false, &records, "");
    let arms: Vec<Vec<u32>> =
        tables.iter().map(|table| table.iter().map(|value| value.0).collect()).collect();
    assert_eq!(arms, [&[0, 1, 2, 1][..], &[], &[0, 0, 1, 0]]);
}

#[test]
fn parts_cover_each_record_once() {
    seeded(300, |rng| {
        let case = words::case(rng, 96);
        let (records, tuning) = (cut(rng, &case), format!("chunk={}", rng.usize(1..40)));
        let searcher = Searcher::table(&Query::new().max_gap(rng.usize(..3)), case.alphabet);
        let parts =
            case::by_record(searcher, &records, &case::control(&tuning), |part| [part.clone()]);
        for (parts, record) in parts.iter().zip(&records) {
            assert!(!parts.is_empty(), "{tuning}");
            let mut next = 0;
            for part in parts {
                assert!(next < record.len() || parts.len() == 1, "{tuning}");
                assert_eq!((part.start(), part.record_len()), (next, record.len()), "{tuning}");
                next += part.arms().len();
            }
            assert_eq!(next, record.len(), "{tuning}");
        }
    });
}

#[test]
fn an_error_names_its_record() {
    let records = ["ACGT", "", "ACEGT", "ACGT"].map(Sequence::dna);
    for max_gap in [10, usize::MAX] {
        let query = Query::new().max_gap(max_gap);
        let searcher = Searcher::table_with_gaps(&query, Alphabet::Dna).unwrap();
        let error = searcher.search(&records, |_| ControlFlow::Continue(())).unwrap_err();
        assert_eq!(error.record(), Some(2));
        assert!(matches!(error.cause(), Cause::InvalidLetter { position: 2, byte: b'E', .. }));
        assert!(error.to_string().contains("'E' for DNA at position 2 "), "{error}");
    }
}

#[test]
fn a_record_of_another_alphabet_is_refused() {
    let searcher = Searcher::find(&Query::new(), Alphabet::Dna).unwrap();
    let records = [Sequence::dna("ACGT"), Sequence::integers(&[1, 2])];
    let error = searcher.search(&records, |_| ControlFlow::Continue(())).unwrap_err();
    assert_eq!(error.record(), Some(1));
    assert!(matches!(error.cause(), Cause::BadSetting { setting: "alphabet", .. }));
    assert_eq!(searcher.warnings(&records), []);
    assert_eq!(searcher.search(&[], |_| ControlFlow::Break(())), Ok(()));
}
