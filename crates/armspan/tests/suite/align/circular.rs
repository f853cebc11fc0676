//! Alignments of a circle against those of all its rotations.

use armspan::{Align, Alignment, Alphabet, Kind, Searcher, Sequence};

use super::{
    case::{self as aligning, DEFAULT, builder, found, noisy, search_circle},
    oracle::OracleScoring,
    promises::{check_circular, check_seeded_circular, closes},
};
use crate::{
    case::{Case, by_record, control, widths},
    words::{self, seeded},
};

fn search(align: &Align, sequence: Sequence, tuning: &str) -> Vec<Alignment> {
    by_record(Searcher::align(align, Alphabet::Dna), &[sequence], &control(tuning), |hit| {
        [hit.clone()]
    })
    .remove(0)
}

/// A word with a noisy repeat of `kind`, cut at any place.
fn circle_with_repeat(rng: &mut fastrand::Rng, kind: Kind, longest: usize) -> Vec<u8> {
    let len = rng.usize(5..longest / 3);
    let left = words::random(rng, b"ACGT", len);
    let mut right = words::mutated(rng, left.clone(), b"ACGT", 1);
    right.remove(rng.usize(..right.len()));
    if kind.is_reversed() {
        right.reverse();
    }
    if matches!(kind, Kind::Inverted | Kind::Complement) {
        right = right.into_iter().map(words::complement).collect();
    }
    let gaps = [(); 2].map(|()| rng.usize(..longest / 5));
    let mut word = [
        left,
        words::random(rng, b"ACGT", gaps[0]),
        right,
        words::patchwork(rng, b"ACGT", gaps[1]),
    ]
    .concat();
    let by = rng.usize(..word.len());
    word.rotate_left(by);
    word
}

#[test]
fn each_hit_is_the_best_of_all_rotations_that_the_better_ones_leave() {
    seeded(160, |rng| {
        let kind = Kind::ALL[rng.usize(..4)];
        let case = Case::new(circle_with_repeat(rng, kind, 45), Alphabet::Dna, kind);
        let scoring = OracleScoring {
            scores: [3, 4, rng.i64(5..13)],
            min_score: rng.i64(12..25),
            min_gap: None,
            max_distance: [12, 30, usize::MAX][rng.usize(..3)],
        };
        let chunk = ["", "chunk=7", "chunk=20000"][rng.usize(..3)];
        let hits = check_circular(&case, &scoring, chunk);
        for tuning in widths().iter().map(|width| format!("{width},{chunk}")) {
            let other = search_circle(&case, &scoring, &builder(&case, &scoring), &tuning);
            assert_eq!(other, hits, "{tuning} {scoring:?} {case:?}");
        }
    });
    seeded(100, |rng| {
        let len = rng.usize(2..28);
        let (case, scoring) = aligning::random(rng, len);
        check_circular(&case, &OracleScoring { min_gap: None, ..scoring }, "chunk=20000");
    });
}

#[test]
fn seeded_hits_keep_their_promises_and_move_with_the_origin() {
    seeded(150, |rng| {
        let len = rng.usize(2..400);
        let (case, scoring) = aligning::random(rng, len);
        let tuning = format!("chunk={}", [20_000, 68_000, 1 << 18][rng.usize(..3)]);
        let scoring = OracleScoring { min_gap: None, ..scoring };
        check_seeded_circular(&case, &scoring, rng.usize(2..14), rng.usize(..=len), &tuning);
    });
}

/// These circles are too long for branch and bound.
#[test]
fn a_long_array_is_cut_within_five_percent_of_the_best_rotation() {
    seeded(24, |rng| {
        let len = rng.usize(2100..4000) * rng.usize(1..=3);
        let (period, unique) =
            (len / [2, 3, 7, 60][rng.usize(..4)], [0, 0, 30, 500][rng.usize(..4)]);
        let array = words::periodic(&words::random(rng, b"ACGT", period), len - unique);
        let rate = [0.0, 0.005, 0.08][rng.usize(..3)];
        let mut word = [noisy(rng, &array, rate), words::random(rng, b"ACGT", unique)].concat();
        let (len, by) = (word.len(), rng.usize(..word.len()));
        word.rotate_left(by);
        let mut case = Case::new(word, Alphabet::Dna, Kind::Direct);
        let scoring =
            OracleScoring { max_distance: [period + 100, usize::MAX][rng.usize(..2)], ..DEFAULT };
        let align = builder(&case, &scoring);
        let top = |hits: Vec<Alignment>| hits.iter().map(Alignment::score).max().unwrap();
        let ours = [align.clone(), align.clone().seed(12)]
            .map(|align| top(search_circle(&case, &scoring, &align, "")));
        // The first rotation is the one in which the array is whole.
        case.word.rotate_right(by);
        for _ in 0..6 {
            let best = top(align.find(Sequence::dna(&case.word)).unwrap());
            assert!(
                ours.iter().all(|ours| 20 * ours >= 19 * best),
                "{ours:?} {best}: {len} {period} {unique} {rate}"
            );
            case.word.rotate_left(len / 6);
        }
    });
}

#[test]
fn a_dimer_is_read_once_round_from_position_0() {
    for half in [100, 3000] {
        let word = words::random(&mut fastrand::Rng::with_seed(5), b"ACGT", half).repeat(2);
        let align = Align::new().kind(Kind::Direct).max_distance(usize::MAX).min_score(200);
        for align in [align.clone().seed(20), align] {
            let hits = search(&align, Sequence::dna(&word).circular(true), "");
            assert_eq!(found(&hits), [(0..half, half..2 * half, 3 * half as i64)], "{align:?}");
        }
    }
}

#[test]
fn rotating_a_circle_keeps_its_best_hit() {
    seeded(60, |rng| {
        let kind = Kind::ALL[rng.usize(..4)];
        let mut word = circle_with_repeat(rng, kind, 1500);
        word.extend(words::random(rng, b"ACGT", 60));
        let align = Align::new().kinds([kind]).max_distance(usize::MAX);
        let is_seeded = rng.bool();
        let align = if is_seeded { align.seed(8) } else { align };
        let top = |word: &[u8]| {
            search(&align, Sequence::dna(word).circular(true), "")
                .into_iter()
                .max_by_key(Alignment::score)
        };
        let (before, by) = (top(&word), rng.usize(..word.len()));
        word.rotate_left(by);
        let tops = [before, top(&word)];
        let [a, b] = tops.each_ref().map(|hit| hit.as_ref().map_or(0, Alignment::score));
        // The exhaustive search gives up to 5% for reading a closed alignment from position 0.
        let is_cut = !is_seeded && tops.iter().flatten().any(|hit| closes(hit, word.len()));
        assert!(
            a == b || is_cut && 20 * a.min(b) >= 19 * a.max(b),
            "{a} {b} by {by}: {align:?} {}",
            word.escape_ascii()
        );
    });
}

/// The arms pay for the indels between the two gaps, so the unrolled text has an endless alignment.
#[test]
fn arms_that_are_not_in_tandem_are_not_cut_at_the_origin() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let [arm, long, short] = [300, 80, 20].map(|len| words::random(rng, b"ACGT", len));
    let mut word = [&arm[..], &long, &arm, &short].concat();
    let align = Align::new().kinds([Kind::Direct]).max_distance(usize::MAX);
    for _ in 0..12 {
        for align in [align.clone(), align.clone().seed(12)] {
            let hits = search(&align, Sequence::dna(&word).circular(true), "");
            assert!(hits.iter().any(|hit| hit.score() >= 900), "{align:?} {hits:?}");
        }
        word.rotate_left(1);
    }
}

#[test]
fn the_maximum_arm_and_best_only_drop_rows() {
    seeded(150, |rng| {
        let kind = Kind::ALL[rng.usize(..4)];
        let word =
            [circle_with_repeat(rng, kind, 200), words::patchwork(rng, b"ACGT", 150)].concat();
        let align = Align::new().kinds([kind]).min_score(18).max_distance(usize::MAX);
        let most = rng.usize(5..60);
        let mut hits = search(&align, Sequence::dna(&word), "");
        hits.retain(|hit| hit.left().len().max(hit.right().len()) <= most);

        let align = align.max_arm(most);
        assert_eq!(search(&align, Sequence::dna(&word), ""), hits);
        let (all, holds) = (hits.clone(), |a: &Alignment, b: &Alignment| {
            a.start() <= b.start() && b.end() <= a.end()
        });
        hits.retain(|a| !all.iter().any(|b| b.score() > a.score() && (holds(a, b) || holds(b, a))));
        assert_eq!(search(&align.best(true), Sequence::dna(&word), ""), hits);
    });
}
