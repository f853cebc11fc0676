//! The exhaustive search against the oracle, at every vector width and size of tile.

use armspan::{
    Align, Alphabet, Kind, Searcher, Sequence,
    tuning::{Count, Work},
};
use fastrand::Rng;

use super::{
    case::{self as aligning, DEFAULT, builder, check, folded, found, noisy, search},
    oracle::OracleScoring,
};
use crate::{
    case::{self, Case, widths, with_threads},
    words::{self, seeded},
};

/// They give tiles with sides of 2, 3, 9, 33, 127 and 128.
const CHUNKS: [usize; 6] = [7, 7000, 20_000, 68_000, 261_000, 1 << 18];

fn tunings(rng: &mut Rng, chunks: &[usize]) -> Vec<String> {
    let tuning = |width| format!("{width},chunk={}", chunks[rng.usize(..chunks.len())]);
    widths().into_iter().map(tuning).chain([String::new()]).collect()
}

#[test]
fn all_short_words() {
    let scorings = [
        OracleScoring { scores: [1, 1, 1], min_score: 1, ..DEFAULT },
        OracleScoring { scores: [3, 2, 1], min_score: 4, max_distance: 4, ..DEFAULT },
        OracleScoring { scores: [2, 3, 1], min_score: 3, min_gap: Some(1), ..DEFAULT },
    ];
    let families =
        [(Alphabet::Dna, &b"AT"[..], 9), (Alphabet::Dna, b"ATN", 5), (Alphabet::Bytes, b"abc", 5)];
    let tunings: Vec<_> = widths().iter().map(|width| format!("{width},chunk=7000")).collect();
    with_threads(1, || {
        for (alphabet, letters, longest) in families {
            for (word, kind) in words::all(letters, longest)
                .flat_map(|word| Kind::ALL.map(|kind| (word.clone(), kind)))
            {
                let case = Case::new(word, alphabet, kind);
                scorings.iter().for_each(|scoring| check(&case, scoring, &tunings));
            }
        }
    });
}

#[test]
fn random_words_and_scores() {
    for threads in [1, 2, 7] {
        with_threads(threads, || {
            seeded(130, |rng| {
                rng.seed(rng.get_seed() * 8 + threads as u64);
                let len = rng.usize(..110);
                let (case, scoring) = aligning::random(rng, len);
                check(&case, &scoring, &tunings(rng, &CHUNKS));
            });
        });
    }
}

/// Several whole tiles and sweeps, and scores beyond 8 and 16 bits.
#[test]
fn words_of_several_tiles() {
    seeded(24, |rng| {
        let len = rng.usize(300..800);
        let (case, scoring) = aligning::random(rng, len);
        let scoring = OracleScoring { max_distance: scoring.max_distance.min(400), ..scoring };
        check(&case, &scoring, &tunings(rng, &CHUNKS[2..]));
    });
    let rng = &mut Rng::with_seed(0);
    let arm = words::random(rng, b"ACGT", 450);
    for (kind, copy) in [(Kind::Direct, arm.clone()), (Kind::Inverted, folded(&arm))] {
        let case = Case::new([arm.clone(), noisy(rng, &copy, 0.03)].concat(), Alphabet::Dna, kind);
        let scoring = OracleScoring { scores: [100, 100, 100], min_score: 9000, ..DEFAULT };
        check(&case, &scoring, &tunings(rng, &CHUNKS[2..]));
        assert!(
            builder(&case, &scoring).find(Sequence::dna(&case.word)).unwrap()[0].score() > 1 << 15
        );
    }
}

/// Too long for the oracle: many tasks, and islands that run from one into the next.
#[test]
fn tunings_agree_on_long_words() {
    seeded(8, |rng| {
        let mut word = Vec::new();
        while word.len() < 12_000 {
            let (unit, len) = (rng.usize(1..200), rng.usize(50..2500));
            let piece = match rng.u8(..3) {
                0 => words::random(rng, b"ACGT", len),
                1 => words::periodic(&words::random(rng, b"AATTCG", unit), len),
                _ => words::patchwork(rng, b"ACGT", len),
            };
            word.extend(noisy(rng, &piece, 0.04));
        }
        word.extend(words::periodic(b"AT", 60));
        let case = Case::new(word, Alphabet::Dna, [Kind::Inverted, Kind::Direct][rng.usize(..2)]);
        let scoring = OracleScoring { max_distance: rng.usize(100..500), ..DEFAULT };
        let hits = |tuning: &str| search(&case, &scoring, &builder(&case, &scoring), tuning);
        let expected = hits("");
        assert!(!expected.is_empty());
        for (tuning, threads) in tunings(rng, &CHUNKS[2..]).iter().zip([1, 7, 2]) {
            assert!(with_threads(threads, || hits(tuning)) == expected, "{tuning} {case:?}");
        }
    });
}

#[test]
fn a_batch_gives_what_its_records_give() {
    seeded(20, |rng| {
        let (case, scoring) = aligning::random(rng, 400);
        let records: Vec<_> = case
            .word
            .chunks(rng.usize(30..150))
            .chain([&[][..]])
            .map(|word| case.sequence(word))
            .collect();
        let align = builder(&case, &scoring).kinds([case.kind, Kind::Complement]);
        let alone: Vec<_> = records.iter().map(|&record| align.find(record).unwrap()).collect();
        let (searcher, control) =
            (Searcher::align(&align, case.alphabet), case::control("chunk=20000"));
        assert_eq!(case::by_record(searcher, &records, &control, |hit| [hit.clone()]), alone);
    });
}

#[test]
fn large_alphabets_are_told_apart() {
    // These letters are the same in all the bits that a byte or a 16-bit lane could hold.
    let mut letters: Vec<u64> = (0..70_000).collect();
    letters.extend((0..20).map(|step| 69_900 + step - (1 << 15) - 1));
    letters.extend(69_950..69_980);
    letters.remove(70_035);
    let hits = Align::new().max_distance(200).find(Sequence::integers(&letters)).unwrap();
    assert_eq!(found(&hits), [(69_950..69_980, 70_020..70_049, 29 * 3 - 12)]);
    assert_eq!(hits[0].cigar(), "15=1D14=");
}

#[test]
fn arms_and_scores_have_no_cap() {
    let rng = &mut Rng::with_seed(3);
    let arm = words::random(rng, b"ACGT", 9000);
    let word = [&arm[..], b"NNNN", &folded(&arm[4001..]), &folded(&arm[..4000])].concat();
    let hits =
        Align::new().max_distance(usize::MAX).min_score(100).find(Sequence::dna(&word)).unwrap();
    assert_eq!(found(&hits), [(0..9000, 9004..18_003, 8999 * 3 - 12)]);

    // Past 2^31. Only one diagonal is usable, which keeps this quick.
    let word = vec![b'A'; 22_000_000];
    let align = Align::new().kind(Kind::Direct).scores(100, 1, 1).max_distance(1);
    let hits = align.find(Sequence::dna(&word)).unwrap();
    assert_eq!(found(&hits), [(0..21_999_999, 1..22_000_000, 2_199_999_900)]);
}

#[test]
fn filters_drop_rows_and_change_no_other() {
    seeded(30, |rng| {
        let (case, scoring) = aligning::random(rng, 200);
        let scoring = OracleScoring { min_gap: None, ..scoring };
        let (arm, gap, percent) =
            (rng.usize(1..20), rng.usize(..=scoring.max_distance.min(60)), rng.u64(60..=100));
        let mut expected = search(&case, &scoring, &builder(&case, &scoring), "");
        expected.retain(|hit| {
            hit.arm() >= arm && hit.gap() <= gap as i64 && hit.identity() >= percent as f64
        });
        let align = builder(&case, &scoring).min_arm(arm).max_gap(gap).min_identity(percent.into());
        assert_eq!(search(&case, &scoring, &align, ""), expected, "{case:?}");
    });
}

/// The work is counted, so this holds on any machine.
#[test]
fn exact_scores_are_computed_only_near_hits_and_few_times() {
    let work = |word: &[u8], kind| {
        let control = case::control("");
        let searcher = Searcher::align(&Align::new().kind(kind), Alphabet::Dna);
        case::by_record(searcher, &[Sequence::dna(word)], &control, |_| [()]);
        Work::of(&control).unwrap().get(Count::SolvedTiles) as f64
            / (word.len() * 2000 / (128 * 128)) as f64
    };
    let random = words::random(&mut Rng::with_seed(0), b"ACGT", 100_000);
    for kind in [Kind::Inverted, Kind::Direct] {
        assert!(work(&random, kind) < 0.01, "{kind}");
        for unit in [&b"A"[..], b"AT"] {
            for len in [10_000, 60_000] {
                let times = work(&words::periodic(unit, len), kind);
                assert!(times < 8.0, "{kind}, {len} letters: {times} times each tile");
            }
        }
    }
}

/// The band is too wide for the oracle. Weak hits lie everywhere: across the lanes' segments, at both
/// edges of the band and where tasks meet.
#[test]
fn the_two_kernels_of_the_prefilter_agree() {
    seeded(12, |rng| {
        let (kind, max_distance) = (Kind::ALL[rng.usize(..4)], rng.usize(3400..4000));
        let mut word = words::random(rng, b"ACGT", 14_000);
        let min_gap = rng.bool().then(|| rng.usize(..30));
        for _ in 0..300 {
            let (start, len) = (rng.usize(..word.len() - 4100), rng.usize(14..40));
            let gap = [rng.usize(..40), rng.usize(..max_distance), max_distance - rng.usize(..80)];
            let mut copy = noisy(rng, &word[start..start + len], 0.06);
            if kind.is_reversed() {
                copy.reverse();
            }
            if matches!(kind, Kind::Inverted | Kind::Complement) {
                copy = copy.into_iter().map(words::complement).collect();
            }
            word[start + len + gap[rng.usize(..3)]..][..copy.len()].copy_from_slice(&copy);
            word[rng.usize(..14_000)] = b"NRY"[rng.usize(..3)];
        }
        let case = Case { iupac: rng.bool(), ..Case::new(word, Alphabet::Dna, kind) };
        let (scores, min_score) =
            [([3, 4, 12], 42), ([2, 3, 5], 30), ([1, 3, 4], 13)][rng.usize(..3)];
        let scoring = OracleScoring { scores, min_score, min_gap, max_distance };
        let run = |tuning: &str| {
            let (searcher, control) =
                (Searcher::align(&builder(&case, &scoring), case.alphabet), case::control(tuning));
            let sequences = [false, true].map(|on| Sequence::dna(&case.word).circular(on));
            let hits = case::by_record(searcher, &sequences, &control, |hit| [hit.clone()]);
            (hits, Work::of(&control).unwrap().get(Count::PrefilteredCells))
        };
        for width in widths() {
            let (sweeps, rows) = (run(&format!("{width},engine=scan")), run(width));
            assert!(sweeps.0[0].len() > 30, "{} hits", sweeps.0[0].len());
            assert_eq!(sweeps.0, rows.0, "{width} {scoring:?} {kind}");
            assert!(sweeps.1 != rows.1 || width.contains("512"), "{width} took no rows");
        }
    });
}
