//! A forced engine does run, so that no engine is compared with itself.

use armspan::{
    Alphabet, Kind,
    tuning::{Count, Work},
};

use crate::{
    case::{self, Case, ENGINES},
    words,
};

/// The engines, from the first rung of a ladder to the last.
const RUNGS: [(&str, Count); 4] = [
    ("engine=scan", Count::Scans),
    ("engine=probe", Count::Probes),
    ("engine=seed", Count::SampledSeeds),
    ("engine=index", Count::WholeSeeds),
];

/// Whether an engine can serve every band of a case. This is stated apart from the planner.
fn can_serve(engine: Count, case: &Case) -> bool {
    let streak = case.min_arm / (case.mismatches + 1);
    let has_codes =
        case.word.iter().any(|code| b"RYSWKMBDHVN".contains(&code.to_ascii_uppercase()));
    let can_hash = !(case.iupac && has_codes);
    match engine {
        // A forced scan leaves out the lines on which only long arms count.
        Count::Scans => {
            let is_level = case.kind.is_reversed() && case.alpha.is_none();
            is_level || case.word.len() < 4 * case.min_arm + 1024
        }
        Count::Probes => streak >= 23,
        Count::SampledSeeds => streak >= 2 && can_hash,
        _ => streak >= 1 && can_hash,
    }
}

/// Checks the work of a search under `tuning`. If `has_stretches`, some engine must have run.
pub fn check(case: &Case, tuning: &str, work: &Work, has_stretches: bool) {
    let Some(rung) = RUNGS.iter().position(|(name, _)| tuning.contains(name)) else { return };
    let engine = RUNGS[rung].1;
    if !can_serve(engine, case) {
        return;
    }
    assert_eq!(work.get(Count::Declined), 0, "{tuning} was declined: {work}: {case:?}");
    assert!(work.get(engine) > 0 || !has_stretches, "{tuning} did not run: {work}: {case:?}");
    // Any other engine runs only after one has spent its credit.
    let runs = |rungs: &[(&str, Count)]| rungs.iter().map(|rung| work.get(rung.1)).sum::<u64>();
    // The scan is the last rung too, where letters match as sets.
    let last = usize::from(rung > 0 && (case.iupac || case.wobble));
    assert_eq!(runs(&RUNGS[last..rung]), 0, "{tuning}: {work}: {case:?}");
    assert!(
        runs(&RUNGS[rung + 1..]) + runs(&RUNGS[..last]) <= work.get(Count::GaveWay),
        "{tuning}: {work}: {case:?}"
    );
}

/// [`check`], for a table with a nonzero value if `has_pairs`.
pub fn check_table(case: &Case, tuning: &str, work: &Work, has_pairs: bool) {
    let has_alpha = case.alpha.is_some();
    if case.min_gaps.is_some() || tuning.contains("engine=index") && !has_alpha {
        return assert!(work.get(Count::Suffixes) > 0 || !has_pairs, "{tuning}: {work}: {case:?}");
    }
    if tuning.contains("engine=index") || !tuning.contains("engine=") {
        return;
    }
    assert_eq!(work.get(Count::Suffixes), 0, "{tuning}: {work}: {case:?}");
    let has_short_arms = tuning.contains("engine=scan") && case.min_arm <= 8;
    assert_eq!(
        work.get(Count::ShortArms) > 0 && has_pairs,
        has_short_arms && has_pairs,
        "{case:?}"
    );
    check(case, tuning, work, has_pairs && !has_short_arms);
}

/// On random letters no engine has a reason to give way, and each does its own kind of work.
#[test]
fn each_forced_engine_does_all_the_work() {
    let word = words::random(&mut fastrand::Rng::with_seed(0), b"ACGT", 50_000);
    let own_work = [Count::BlockCells, Count::Anchors, Count::Lookups, Count::Lookups];
    for ((tuning, engine), own) in RUNGS.into_iter().zip(own_work) {
        let case = Case::new(word.clone(), Alphabet::Dna, Kind::Inverted);
        let case = Case { min_arm: 40, max_gap: 300, ..case };
        let control = case::control(tuning);
        case::find_under(&case.query(), &[case.sequence(&word)], &control);
        let work = Work::of(&control).unwrap();
        assert!(work.get(engine) > 0 && work.get(own) > 0, "{tuning}: {work}");
        let others = RUNGS.iter().filter(|rung| rung.1 != engine);
        assert!(others.map(|rung| work.get(rung.1)).all(|runs| runs == 0), "{tuning}: {work}");
    }
}

#[test]
fn an_engine_that_cannot_serve_says_so() {
    let case = Case::new(*b"GGATCAAAGATCC", Alphabet::Dna, Kind::Inverted);
    let declined = ENGINES.map(|tuning| {
        let control = case::control(tuning);
        case::find_under(&case.query(), &[case.sequence(&case.word)], &control);
        Work::of(&control).unwrap().get(Count::Declined)
    });
    assert_eq!(declined, [0, 0, 1, 1, 0]);
}

/// Every seed of a word of one letter matches everywhere.
#[test]
fn a_wasteful_engine_gives_way() {
    let case = Case::new(vec![b'A'; 20_000], Alphabet::Dna, Kind::Mirror);
    let case = Case { min_arm: 40, max_gap: 5000, ..case };
    let control = case::control("engine=probe");
    case::find_under(&case.query(), &[case.sequence(&case.word)], &control);
    let work = Work::of(&control).unwrap();
    assert!(work.get(Count::GaveWay) > 0 && work.get(Count::SampledSeeds) > 0, "{work}");
    assert!(work.get(Count::Visits) < 20_000 * 5000 / 20, "a twentieth of the cells: {work}");
}
