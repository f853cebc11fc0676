//! Spaced seeds against the oracle, and against the scan on longer words.

use armspan::{
    Alphabet, Kind,
    tuning::{Count, Work},
};

use crate::{
    case::{self, Case, widths},
    words::{self, seeded},
};

#[test]
fn all_short_words() {
    for word in words::all(b"AT", 12) {
        for (kind, (min_arm, mismatches)) in
            Kind::ALL.into_iter().zip([(3, 1), (5, 1), (4, 2), (5, 1)].into_iter().cycle())
        {
            let (case, min_gap) = (Case::new(word.clone(), Alphabet::Dna, kind), word.len() % 2);
            Case { min_arm, mismatches, min_gap, ..case }.check_find(&["engine=spaced"]);
        }
    }
}

#[test]
fn seeded_words_and_rules() {
    seeded(1500, |rng| {
        let len = rng.usize(..400);
        let case = words::case(rng, len);
        let case = words::imperfect(rng, case);
        let width = rng.choice(widths()).unwrap();
        let chunk = rng.choice([1, 30, 1000, 1 << 18]).unwrap();
        case.check_find(&[format!("engine=spaced,{width},chunk={chunk}")]);
    });
}

/// Here the table slides, the planner takes shapes of several blocks, and mostly nothing gives way.
#[test]
fn diverged_copies_in_long_words() {
    seeded(40, |rng| {
        let (mut word, kind) =
            (words::random(rng, b"ACGT", 30_000), rng.choice(Kind::ALL).unwrap());
        let (min_arm, mismatches) = rng
            .choice([(20, 1), (24, 2), (30, 3), (47, 4), (100, 10), (150, 24), (400, 30)])
            .unwrap();
        for _ in 0..30 {
            let len = rng.usize(min_arm..2 * min_arm);
            let start = rng.usize(..word.len() - 3 * len);
            let mut copy = word[start..start + len].to_vec();
            if kind.is_reversed() {
                copy.reverse();
            }
            if matches!(kind, Kind::Inverted | Kind::Complement) {
                copy = copy.into_iter().map(words::complement).collect();
            }
            let gap =
                rng.usize(..=word.len() - start - 2 * len) / rng.choice([1, 50, 9000]).unwrap();
            let copy = words::mutated(rng, copy, b"ACGTN", mismatches * len / min_arm);
            word[start + len + gap..][..len].copy_from_slice(&copy);
        }
        let case = Case {
            min_arm,
            mismatches,
            min_gap: rng.choice([0, 7]).unwrap(),
            max_gap: rng.choice([600, 5000, usize::MAX]).unwrap(),
            wobble: kind == Kind::Inverted && min_arm > 40 && rng.bool(),
            ..Case::new(word, Alphabet::Dna, kind)
        };
        let control = case::control("engine=spaced");
        let hits =
            case::find_under(&case.query(), &[case.sequence(&case.word)], &control).remove(0);
        let work = Work::of(&control).unwrap();
        assert!(!hits.is_empty() && work.get(Count::Candidates) > 0, "{work} {case:?}");
        assert_eq!(work.get(Count::Fallbacks), 0, "{work} {case:?}");
        assert_eq!(hits, case.find("engine=scan"), "{case:?}");
        if case.max_gap == usize::MAX {
            let control = case::control("engine=spaced,chunk=2000");
            let joined = case::find_under(&case.query(), &[case.sequence(&case.word)], &control);
            let work = Work::of(&control).unwrap();
            assert!(work.get(Count::Joined) > 0, "{work} {case:?}");
            assert_eq!([Count::JoinsGivenUp, Count::SpacedLookups].map(|c| work.get(c)), [0; 2]);
            assert_eq!(joined[0], hits, "{case:?}");
        }
    });
}
