//! Records are independent, however a batch lays them out.

use std::{ops::ControlFlow, slice};

use armspan::{
    At, ErrorKind, Pick, Query, Runs, Sequence,
    unstable::{self, Span},
};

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
fn spans_cover_each_record_once() {
    seeded(300, |rng| {
        let case = words::case(rng, 96);
        let (records, tuning) = (cut(rng, &case), format!("chunk={}", rng.usize(1..40)));
        let mut seen = Vec::new();
        let render = |spans: &[Span]| {
            spans
                .iter()
                .map(|span| (span.record, span.start, span.arms.len(), span.record_len))
                .collect::<Vec<_>>()
        };
        unstable::table(
            &Query::new().max_gap(rng.usize(..3)),
            false,
            &records,
            &case::control(&tuning),
            render,
            |spans| {
                seen.extend(spans);
                ControlFlow::Continue(())
            },
        )
        .unwrap();
        let mut next = (0, 0);
        for (record, start, len, record_len) in seen {
            assert_eq!(((record, start), record_len), (next, records[record].len()), "{tuning}");
            next = if start + len == record_len { (record + 1, 0) } else { (record, start + len) };
        }
        assert_eq!(next, (records.len(), 0), "{tuning}");
    });
}

#[test]
fn an_error_names_its_record() {
    let records = ["ACGT", "", "ACEGT", "ACGT"].map(Sequence::dna);
    for max_gap in [10, usize::MAX] {
        let query = Query::new().max_gap(max_gap);
        let error = unstable::table(
            &query,
            true,
            &records,
            &case::control(""),
            |_| (),
            ControlFlow::Continue,
        )
        .unwrap_err();
        assert_eq!((error.kind(), error.record()), (ErrorKind::Input, 2));
        assert!(error.to_string().starts_with("'E' at position 2 "), "{error}");
    }
}
