//! Queries and letters that make no sense, warnings, and stopping.

use std::ops::ControlFlow;

use armspan::{
    Alphabet, Cause, Control, ErrorKind, Kind, Pairing, Query, Ratio, Searcher, Sequence, Warning,
};

use crate::{case::Case, oracle, words};

#[test]
fn usage_errors_name_the_settings_and_the_cure() {
    use Alphabet::*;
    type Check = fn(&Query, Alphabet) -> armspan::Result<()>;
    let find: Check = |query, alphabet| Searcher::find(query, alphabet).map(drop);
    let table: Check = |query, alphabet| Searcher::table(query, alphabet).map(drop);
    let longest: Check = |query, alphabet| Searcher::longest(query, alphabet).map(drop);
    let new = Query::new;
    let (inverted, swap) = (|| new().kind(Kind::Inverted), || "ab:ba".parse().unwrap());
    let cases = [
        (new().min_gap(101), find, Dna, "min_gap max_gap", "raise max_gap()"),
        (new().min_arm(0), find, Dna, "min_arm", "min_arm(1)"),
        (new().alpha("0.5".parse().unwrap()), table, Dna, "alpha", "1 or more"),
        (
            inverted(),
            find,
            Text,
            "kind alphabet",
            "Kind::Mirror or Kind::Direct, or give one with map()",
        ),
        (new().map(swap()), find, Dna, "map alphabet", "Alphabet::Protein"),
        (new().kinds(Kind::ALL), table, Dna, "kind", "once for each kind()"),
        (new().kinds([]), find, Dna, "kind", "at least one"),
        (new().kind(Kind::Direct).wobble(true), find, Dna, "wobble kind", "inverted or complement"),
        (new().iupac(true), find, Protein, "iupac alphabet", "Alphabet::Dna"),
        (new().mismatches(1), table, Dna, "mismatches", "use find"),
        (new().no_nested(true), longest, Dna, "no_nested", "use find"),
        (new().min_gaps(vec![]), find, Dna, "min_gaps", "one min_gap()"),
        (new().min_gaps(vec![]).max_gap(5), table, Dna, "min_gaps max_gap", "drop max_gap()"),
        (new().min_gaps(vec![]).alpha(Ratio::from(2)), table, Dna, "min_gaps alpha", "alpha()"),
    ];
    for (query, check, alphabet, at_fault, cure) in cases {
        let error = check(&query, alphabet).unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(cure), "{error}");
        match error.cause() {
            Cause::BadSetting { setting, .. } => assert_eq!(setting, at_fault),
            Cause::Conflict { settings, .. } => assert_eq!(settings.join(" "), at_fault),
            cause => panic!("{cause:?}"),
        }
    }
    let error =
        armspan::Runs::new().min_period(3).max_period(2).find(Sequence::dna("")).unwrap_err();
    assert!(error.to_string().contains("raise max_period()"), "{error}");
    let error = "palindrome".parse::<Kind>().unwrap_err().to_string();
    assert!(error.contains("Inverted") && error.contains("Mirror"), "{error}");
    let error = "`kind=`".parse::<Kind>().unwrap_err().to_string();
    assert!(error.starts_with("unknown kind '`kind=`'"), "{error}");
}

#[test]
fn the_rule_in_force_has_the_defaults() {
    let query = Query::new().kinds([Kind::Direct, Kind::Mirror]).alpha(Ratio::from(2));
    let searcher = Searcher::longest(&query, Alphabet::Text).unwrap();
    let rules = searcher.rules().iter().map(|rule| (rule.kind(), rule.min_arm(), rule.max_gap()));
    assert!(rules.eq([Kind::Mirror, Kind::Direct].map(|kind| (kind, 1, usize::MAX))));
    assert_eq!(searcher.to_string(), "mirror+direct, arm >= 1, gap 0 to inf, alpha 2");
}

fn warnings(query: &Query, word: &[u8]) -> Vec<Warning> {
    Searcher::find(query, Alphabet::Dna).unwrap().warnings(&[Sequence::dna(word)])
}

#[test]
fn exactly_the_letters_of_an_alphabet_are_taken() {
    for byte in 0..=255u8 {
        let mut word = vec![b'A'; 200];
        word[usize::from(byte) % 200] = byte;
        let is_dna = b"ACGTUNXRYSWKMBDHV-.*".contains(&byte.to_ascii_uppercase());
        let is_protein = byte.is_ascii_alphabetic() || b"-.*".contains(&byte);
        for (sequence, is_letter) in
            [(Sequence::dna(&word), is_dna), (Sequence::protein(&word), is_protein)]
        {
            let outcome = Query::new().find(sequence).map(drop).map_err(|error| error.kind());
            assert_eq!(outcome, if is_letter { Ok(()) } else { Err(ErrorKind::Input) }, "{byte}");
        }
    }
}

#[test]
fn least_gaps_must_fit_the_sequence() {
    let error = Query::new().min_gaps(vec![0; 3]).table(Sequence::dna("ACGT")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().contains("3 minimum gaps for 4 letters"), "{error}");
}

#[test]
fn huge_numbers_are_ordinary() {
    let base = Case::new(words::periodic(b"AATTC", 40), Alphabet::Dna, Kind::Direct);
    let huge = usize::MAX - 1;
    for kind in Kind::ALL {
        let case = Case { kind, ..base.clone() };
        let query = case.query();
        let sequence = Sequence::dna(&case.word);
        for query in [query.clone().min_arm(usize::MAX), query.clone().min_gap(huge)] {
            assert_eq!(query.find(sequence), Ok(vec![]));
            assert_eq!(query.longest(sequence), Ok(vec![]));
            assert_eq!(query.table(sequence), Ok(vec![0; 40]));
            assert_eq!(warnings(&query, &case.word), []);
        }
        Case { mismatches: huge, max_gap: huge, ..case.clone() }.check_find(&["", "engine=seed"]);
        assert_eq!(
            query.clone().alpha(Ratio::from(u64::MAX)).table(sequence),
            query.table(sequence)
        );
        let nearly_one = Ratio::new(u64::MAX, u64::MAX - 1).unwrap();
        assert_eq!(
            query.clone().alpha(nearly_one).table(sequence),
            query.clone().max_gap(0).table(sequence)
        );
        let every_gap = query.min_gaps(vec![u32::MAX; 40]);
        assert_eq!(every_gap.table(sequence), Ok(vec![0; 40]));
    }
}

/// The zero bytes are never touched, so this takes no memory.
#[test]
#[cfg(target_pointer_width = "64")]
fn a_record_past_the_limit_is_refused_at_once() {
    let Ok(letters) = armspan_base::memory::zeroed::<u8>(1 << 32) else { return };
    let error = Query::new().find(Sequence::bytes(&letters)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    assert!(error.to_string().contains("4294967295"), "{error}");
}

#[test]
fn a_search_can_be_stopped() {
    let word = words::random(&mut fastrand::Rng::with_seed(0), b"ACGT", 100_000);
    let (query, sequence) = (Query::new().min_arm(4), Sequence::dna(&word));
    let mut calls = 0;
    let stop = |_: &[_]| {
        calls += 1;
        ControlFlow::Break(())
    };
    assert_eq!(query.find_streaming(sequence, stop).unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(calls, 1);

    let control = Control::default();
    control.stop();
    let error =
        Searcher::table(&query, Alphabet::Dna).unwrap().with_control(&control).whole(sequence);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn warnings_come_only_for_huge_searches() {
    let mut word = words::random(&mut fastrand::Rng::with_seed(0), b"ACGT", 4_000_000);
    let open = || Query::new().max_gap(usize::MAX);
    assert!(matches!(
        warnings(&open().min_arm(7), &word)[..],
        [Warning::ChanceHits { min_arm: 12, .. }]
    ));
    let warnings = |query: Query, word: &[u8]| -> String {
        warnings(&query, word).iter().map(Warning::to_string).collect()
    };
    assert_eq!(warnings(Query::new().iupac(true).mismatches(2), &word), "");
    assert_eq!(warnings(open(), &word), "");
    let many = warnings(open().min_arm(7), &word);
    assert!(many.contains("about 4e8 hits") && many.contains("min_arm(), such as 12"), "{many}");
    assert_eq!(warnings(open().min_arm(500).mismatches(10), &word), "");
    assert!(warnings(open().min_arm(60).mismatches(18), &word).contains("processor minutes"));
    assert_eq!(warnings(open(), &vec![b'A'; 4_000_000]), "");
    word[..1_000_000].fill(b'N');
    assert_eq!(warnings(open().min_arm(2), &word[..1_000_100]), "");
    assert_eq!(warnings(Query::new(), &word), "");
    assert!(
        warnings(Query::new().iupac(true), &word).contains("1000000 letters here lie in runs of N")
    );
}

#[test]
fn pairing_agrees_with_the_oracle() {
    let families = [
        (Alphabet::Dna, &b"ACGTuRYSWKMBDHVNX-"[..]),
        (Alphabet::Protein, b"aABcLX*"),
        (Alphabet::Bytes, b"abcA"),
    ];
    for (alphabet, letters) in families {
        for word in words::all(letters, 2).filter(|word| word.len() == 2) {
            for (kind, iupac) in
                Kind::ALL.into_iter().flat_map(|kind| [(kind, false), (kind, true)])
            {
                let is_dna = alphabet == Alphabet::Dna;
                let strict =
                    Case { iupac: iupac && is_dna, ..Case::new(word.clone(), alphabet, kind) };
                let case = Case {
                    wobble: is_dna && matches!(kind, Kind::Inverted | Kind::Complement),
                    ..strict.clone()
                };
                let expected = match (oracle::matches(&strict, 0, 1), oracle::matches(&case, 0, 1))
                {
                    (true, _) => Pairing::Match,
                    (_, true) => Pairing::Wobble,
                    _ => Pairing::Mismatch,
                };
                let searcher = Searcher::find(&case.query(), alphabet).unwrap();
                let pairing = searcher.pairing(kind, word[0].into(), word[1].into());
                assert_eq!(pairing, expected, "{case:?}");
            }
        }
    }
}
