//! Every documented item of the crate, used as a dependent crate would use it.
//!
//! Written against release 1a18b99, `release/searchers.rs` against 3004b48, and the other files of
//! that folder against 0.2.0. They may gain cases, but must never be edited to make a change pass.

use std::{
    fmt::{Debug, Display},
    hash::Hash,
    ops::{ControlFlow, Range},
    panic::{RefUnwindSafe, UnwindSafe},
    str::FromStr,
};

use armspan::{
    Alphabet, At, Error, ErrorKind, Hit, Kind,
    Kind::{Complement, Direct, Inverted, Mirror},
    LetterMap, Lpf, Pick, Query, Ratio, Result, Run, Runs, Sequence, Table, lpf, squares,
};

const HAIRPIN: &str = "GGATCAAAGATCC";

/// Compiles only if each type has the traits.
macro_rules! implement {
    ($($type:ty),+ => $($traits:tt)+) => {{
        fn check<T: $($traits)+>() {}
        $(check::<$type>();)+
    }};
}

/// Compiles only if each function has the signature.
macro_rules! have {
    ($($function:expr),+ => $signature:ty) => { $(let _: $signature = $function;)+ };
}

#[path = "release/chance.rs"]
mod chance;
#[path = "release/ends.rs"]
mod ends;
#[path = "release/searchers.rs"]
mod searchers;
#[path = "release/tandem.rs"]
mod tandem;

/// The start, arm and gap of each hit.
fn pairs(hits: Result<Vec<Hit>>) -> Vec<(usize, usize, usize)> {
    hits.unwrap().iter().map(|hit| (hit.start(), hit.arm(), hit.gap())).collect()
}

fn failure<T: Debug>(result: Result<T>) -> ErrorKind {
    let error = result.unwrap_err();
    assert!(!error.to_string().is_empty());
    error.kind()
}

#[test]
fn traits() {
    implement!(
        Alphabet, At, Error, ErrorKind, Hit, Kind, LetterMap, Lpf, Pick, Query, Ratio, Run, Runs,
        Sequence<'static>, Table
        => Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static
    );
    implement!(Alphabet, At, ErrorKind, Hit, Kind, Pick, Ratio, Run => Copy + Eq + Hash);
    implement!(Sequence<'_> => Copy);
    implement!(Error, Lpf, Table => Eq);
    implement!(Hit, Kind, Run => Ord);
    implement!(Alphabet, At, Pick, Query, Runs => Default);
    implement!(Alphabet, At, Kind, Pick, Ratio => Display);
    implement!(Alphabet, At, Kind, LetterMap, Pick, Ratio => FromStr<Err = Error>);
    implement!(Ratio => From<u64>);
    implement!(Error => std::error::Error);
}

#[test]
fn signatures() {
    have!(|result| result => fn(Result<u8>) -> std::result::Result<u8, Error>);
    have!(Error::kind => fn(&Error) -> ErrorKind);
    have!(Kind::name => fn(Kind) -> &'static str);
    have!(Kind::is_reversed => fn(Kind) -> bool);
    have!(Alphabet::name => fn(Alphabet) -> &'static str);
    have!(Ratio::new => fn(u64, u64) -> Result<Ratio>);
    have!(LetterMap::new => fn(Vec<(u64, u64)>) -> Result<LetterMap>);

    have!(Query::new => fn() -> Query);
    have!(Query::kind => fn(Query, Kind) -> Query);
    have!(Query::kinds => fn(Query, Vec<Kind>) -> Query);
    have!(Query::kinds => fn(Query, std::iter::Once<Kind>) -> Query);
    have!(Query::min_arm, Query::min_gap, Query::max_gap => fn(Query, usize) -> Query);
    have!(Query::mismatches => fn(Query, usize) -> Query);
    have!(Query::alpha => fn(Query, Ratio) -> Query);
    have!(Query::min_gaps => fn(Query, Vec<u32>) -> Query);
    have!(Query::map => fn(Query, LetterMap) -> Query);
    have!(Query::iupac, Query::wobble, Query::no_nested => fn(Query, bool) -> Query);
    have!(Query::find, Query::longest => fn(&Query, Sequence<'_>) -> Result<Vec<Hit>>);
    have!(Query::table => fn(&Query, Sequence<'_>) -> Result<Vec<u32>>);
    have!(Query::table_with_gaps => fn(&Query, Sequence<'_>) -> Result<Table>);
    // The callback need be neither `Sync` nor `Clone`.
    type Take = Box<dyn FnMut(&[Hit]) -> ControlFlow<()> + Send>;
    have!(Query::find_streaming => fn(&Query, Sequence<'_>, Take) -> Result<()>);

    have!(Hit::start, Hit::end, Hit::arm, Hit::gap, Hit::mismatches => fn(&Hit) -> usize);
    have!(Hit::left, Hit::right => fn(&Hit) -> Range<usize>);
    have!(Hit::kind => fn(&Hit) -> Kind);
    have!(Table::arms, Table::gaps => fn(&Table) -> &[u32]);
    have!(Table::left_arm => fn(&Table, usize) -> Option<Range<usize>>);

    have!(Runs::new => fn() -> Runs);
    have!(Runs::min_length, Runs::min_period, Runs::max_period => fn(Runs, usize) -> Runs);
    have!(Runs::min_exponent => fn(Runs, Ratio) -> Runs);
    have!(Runs::find => fn(&Runs, Sequence<'_>) -> Result<Vec<Run>>);
    have!(Run::start, Run::end, Run::period => fn(&Run) -> usize);
    have!(Run::exponent => fn(&Run) -> f64);

    have!(squares => fn(Sequence<'_>, At, Pick) -> Result<Vec<u32>>);
    have!(lpf => fn(Sequence<'_>) -> Result<Lpf>);
    have!(Lpf::lengths, Lpf::sources => fn(&Lpf) -> &[u32]);
    have!(Lpf::into_parts => fn(Lpf) -> (Vec<u32>, Vec<u32>));

    /// Returning the argument shows that a sequence is covariant.
    fn of_sequence<'a, 'b: 'a, T: AsRef<[u8]> + ?Sized + 'a>(long: Sequence<'b>) -> Sequence<'a> {
        have!(Sequence::dna, Sequence::protein, Sequence::bytes => fn(&'a T) -> Sequence<'a>);
        have!(Sequence::text => fn(&'a str) -> Sequence<'a>);
        have!(Sequence::integers => fn(&'a [u64]) -> Sequence<'a>);
        have!(Sequence::alphabet => fn(&Sequence<'a>) -> Alphabet);
        have!(Sequence::len => fn(&Sequence<'a>) -> usize);
        have!(Sequence::is_empty => fn(&Sequence<'a>) -> bool);
        long
    }
    of_sequence::<str>(Sequence::dna(HAIRPIN));
}

/// The matches have no wildcard, so that a new variant of these enums fails to compile.
#[test]
fn names() {
    fn is_named<T: FromStr<Err = Error> + Display + Debug + PartialEq>(value: T, name: &str) {
        assert_eq!(value.to_string(), name);
        assert_eq!(name.parse(), Ok(value));
        assert_eq!(failure("no such name".parse::<T>()), ErrorKind::Usage);
    }
    const ALL: [Kind; 4] = Kind::ALL;
    assert_eq!(ALL, [Inverted, Mirror, Direct, Complement]);
    assert!(ALL.is_sorted());
    for kind in ALL {
        let (name, is_reversed) = match kind {
            Inverted => ("inverted", true),
            Mirror => ("mirror", true),
            Direct => ("direct", false),
            Complement => ("complement", false),
        };
        assert_eq!((kind.name(), kind.is_reversed()), (name, is_reversed));
        is_named(kind, name);
    }
    assert_eq!(failure("palindrome".parse::<Kind>()), ErrorKind::Usage);
    for at in [At::Start, At::Center, At::End] {
        match at {
            At::Start => is_named(at, "start"),
            At::Center => is_named(at, "center"),
            At::End => is_named(at, "end"),
        }
    }
    for pick in [Pick::Longest, Pick::Shortest] {
        match pick {
            Pick::Longest => is_named(pick, "longest"),
            Pick::Shortest => is_named(pick, "shortest"),
        }
    }
    let alphabets = [Alphabet::Dna, Alphabet::Protein, Alphabet::Text, Alphabet::Bytes];
    for (alphabet, name) in alphabets.into_iter().zip(["dna", "protein", "text", "bytes"]) {
        assert_eq!(alphabet.name(), name);
        is_named(alphabet, name);
    }
    assert_eq!(Alphabet::Integers.name(), "integers");
    assert_eq!(Alphabet::Integers.to_string(), "integers");
    assert_eq!(failure("integers".parse::<Alphabet>()), ErrorKind::Usage);
    assert_eq!((Alphabet::Dna, At::Center, Pick::Longest), Default::default());
}

#[test]
fn ratios() -> Result<()> {
    assert_eq!("1.5".parse::<Ratio>()?, Ratio::new(3, 2)?);
    assert_eq!("2".parse::<Ratio>()?, Ratio::new(4, 2)?);
    assert_eq!("14/6".parse::<Ratio>()?.to_string(), "7/3");
    // A bare literal infers its type only while `From<u64>` is the one conversion from an integer.
    assert_eq!(Ratio::from(2).to_string(), "2");
    assert_eq!(failure(Ratio::new(1, 0)), ErrorKind::Usage);
    assert_eq!(failure("two".parse::<Ratio>()), ErrorKind::Usage);
    Ok(())
}

#[test]
fn alphabets() {
    for (sequence, alphabet, len, hit) in [
        (Sequence::dna("NacuNACTN"), Alphabet::Dna, 9, (1, 3, 1)),
        (Sequence::dna(b"RX-.*ACRX-.*AC"), Alphabet::Dna, 14, (5, 2, 5)),
        (Sequence::protein(&String::from("X*mkN-.X*MKN-.")), Alphabet::Protein, 14, (2, 3, 4)),
        (Sequence::text("Aé語-aé語"), Alphabet::Text, 7, (1, 2, 2)),
        (Sequence::bytes(&vec![0, 255, b'a', 0, 255, b'A']), Alphabet::Bytes, 6, (0, 2, 1)),
        (Sequence::integers(&[u64::MAX, 7, 0, u64::MAX, 7]), Alphabet::Integers, 5, (0, 2, 1)),
    ] {
        assert_eq!((sequence.alphabet(), sequence.len()), (alphabet, len));
        assert!(!sequence.is_empty());
        assert_eq!(pairs(Query::new().kind(Direct).min_arm(2).find(sequence)), [hit]);
    }
    let empty = Sequence::dna("");
    assert!(empty.is_empty());
    assert_eq!(Query::new().find(empty), Ok(vec![]));
    assert_eq!(Query::new().table(empty), Ok(vec![]));
}

#[test]
fn hits() -> Result<()> {
    let hits = Query::new().kinds([Direct, Inverted]).min_arm(4).find(Sequence::dna(HAIRPIN))?;
    let [hairpin, copy] = hits[..] else { panic!("{hits:?}") };
    assert_eq!((hairpin.start(), hairpin.end(), hairpin.kind()), (0, 13, Inverted));
    assert_eq!((hairpin.arm(), hairpin.gap(), hairpin.mismatches()), (5, 3, 0));
    assert_eq!((copy.kind(), copy.left(), copy.right()), (Direct, 1..5, 8..12));

    let hits = Query::new().kinds(Kind::ALL).min_arm(1).find(Sequence::dna("ATATTAAT"))?;
    assert!(Kind::ALL.iter().all(|&kind| hits.iter().any(|hit| hit.kind() == kind)));
    assert!(hits.is_sorted_by(|a, b| a < b));
    assert!(hits.is_sorted_by_key(|hit| (hit.start(), hit.end(), hit.arm(), hit.kind())));
    Ok(())
}

#[test]
fn defaults() {
    let hairpin = |arm, gap| "A".repeat(arm) + &"N".repeat(gap) + &"T".repeat(arm);
    for query in [Query::new(), Query::default()] {
        assert_eq!(pairs(query.find(Sequence::dna(&hairpin(10, 0)))), [(0, 10, 0)]);
        assert_eq!(pairs(query.find(Sequence::dna(&hairpin(10, 100)))), [(0, 10, 100)]);
        assert_eq!(pairs(query.find(Sequence::dna(&hairpin(10, 101)))), []);
        assert_eq!(pairs(query.find(Sequence::dna(&hairpin(9, 0)))), []);
        assert_eq!(pairs(query.longest(Sequence::dna("AT"))), [(0, 1, 0)]);
        assert_eq!(query.longest(Sequence::text("aa")).unwrap()[0].kind(), Direct);
    }
    let far = hairpin(1, 200);
    for open in [
        Query::new().max_gap(usize::MAX),
        Query::new().alpha(201.into()),
        Query::new().min_gaps(vec![0; 202]),
    ] {
        assert_eq!(pairs(open.longest(Sequence::dna(&far))), [(0, 1, 200)]);
    }
}

#[test]
fn rules() -> Result<()> {
    let find = |query: Query, word: &str| pairs(query.find(Sequence::dna(word)));
    let arm = |letters| Query::new().min_arm(letters);
    assert_eq!(find(arm(3).kind(Mirror), "AACGTCAA"), [(0, 3, 2)]);
    assert_eq!(find(arm(3).kind(Complement), "AACNTTG"), [(0, 3, 1)]);
    assert_eq!(find(arm(2).min_gap(3), "GGAATTCC"), [(0, 2, 4)]);
    assert_eq!(find(arm(4).max_gap(2), HAIRPIN), []);
    assert_eq!(find(arm(4).alpha(Ratio::new(8, 5)?), HAIRPIN), [(0, 5, 3)]);
    assert_eq!(find(arm(4).alpha("1.599".parse()?), HAIRPIN), []);
    for on in [false, true] {
        let if_on = Vec::from_iter(on.then_some((0, 5, 3)));
        assert_eq!(find(arm(5).iupac(on), "GGRTCAAAGATCC"), if_on);
        assert_eq!(find(arm(5).wobble(on), "GGATCAAAGATTC"), if_on);
    }
    let tandem = arm(2).kind(Direct);
    assert_eq!(
        find(tandem.clone().no_nested(false), "ACACACAC"),
        [(0, 2, 0), (0, 2, 4), (0, 4, 0)]
    );
    assert_eq!(find(tandem.no_nested(true), "ACACACAC"), [(0, 2, 0), (0, 4, 0)]);

    let hits = arm(5).mismatches(1).find(Sequence::dna("GGCTCAAAGATCC"))?;
    assert_eq!((hits.len(), hits[0].right(), hits[0].mismatches()), (1, 8..13, 1));
    Ok(())
}

#[test]
fn maps() -> Result<()> {
    let forward = Query::new().min_arm(3).kind(Complement).map("abc:bca".parse()?);
    assert_eq!(pairs(forward.find(Sequence::text("bbcz-aabz"))), [(0, 4, 1)]);
    assert_eq!(pairs(forward.find(Sequence::text("aabz-bbcz"))), []);
    let by_default = Query::new().min_arm(3).map(LetterMap::new([(1, 2), (2, 1)])?);
    let hits = by_default.find(Sequence::integers(&[1, 1, 9, 9, 2, 2]))?;
    assert_eq!((hits[0].kind(), hits[0].left()), (Inverted, 0..3));
    let colons = Query::new().map("a:::a".parse()?);
    assert_eq!(pairs(colons.longest(Sequence::bytes("aa::"))), [(0, 2, 0)]);
    assert_eq!(failure(LetterMap::new([(1, 2)])), ErrorKind::Usage);
    assert_eq!(failure("ab:aa".parse::<LetterMap>()), ErrorKind::Usage);
    Ok(())
}

#[test]
fn streams_and_pools() -> Result<()> {
    let word = "GGATCAAAGATCCN".repeat(2_000);
    let (query, sequence) = (Query::new().min_arm(5).max_gap(3), Sequence::dna(&word));
    let mut streamed = Vec::new();
    query.find_streaming(sequence, |hits| {
        streamed.extend_from_slice(hits);
        ControlFlow::Continue(())
    })?;
    assert_eq!(streamed.iter().filter(|hit| hit.gap() == 3).count(), 2_000);
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(pool.install(|| query.find(sequence))?, streamed);
    }
    let stopped = query.find_streaming(sequence, |_| ControlFlow::Break(()));
    assert_eq!(failure(stopped), ErrorKind::Stopped);
    Ok(())
}

#[test]
fn tables_and_longest() -> Result<()> {
    let (query, word) = (Query::new().min_gap(1).max_gap(2), "abaababa");
    let table = query.table_with_gaps(Sequence::text(word))?;
    assert_eq!(query.table(Sequence::text(word))?, [0, 0, 1, 2, 2, 3, 1, 1]);
    assert_eq!(table.arms(), [0, 0, 1, 2, 2, 3, 1, 1]);
    assert_eq!((table.gaps().len(), &table.gaps()[..2]), (8, &[0, 0][..]));
    assert_eq!((table.left_arm(0), table.left_arm(8)), (None, None));
    // Any gap will do that belongs to an allowed pair with that arm.
    for at in 2..8 {
        let (arm, gap) = (table.arms()[at] as usize, table.gaps()[at] as usize);
        assert!((1..=2).contains(&gap));
        assert_eq!(table.left_arm(at), Some(at - gap - arm..at - gap));
        assert_eq!(word[at - gap - arm..at - gap], word[at..at + arm]);
    }
    assert_eq!(Query::new().table(Sequence::dna("GAATTCC"))?, [0, 0, 0, 3, 2, 1, 1]);
    let abab = Sequence::text("abab");
    assert_eq!(Query::new().alpha(2.into()).table(abab)?, [0, 0, 2, 1]);
    assert_eq!(Query::new().min_gaps(vec![0, 0, 1, 2]).table(abab)?, [0, 0, 1, 0]);

    let both = Query::new().kinds([Direct, Inverted]);
    assert_eq!(pairs(both.longest(Sequence::dna(HAIRPIN))), [(0, 5, 3), (1, 4, 3)]);
    assert_eq!(pairs(both.longest(Sequence::dna("AC"))), []);
    // Of equals, the one that ends first, and then the one with the smallest gap.
    assert_eq!(pairs(Query::new().longest(Sequence::dna("AANTNT"))), [(1, 1, 1)]);
    Ok(())
}

#[test]
fn repetitions() -> Result<()> {
    let word = Sequence::text("abaababa");
    let runs = |filter: Runs| -> Vec<_> {
        let runs = filter.find(word).unwrap();
        assert!(runs.is_sorted());
        runs.iter().map(|run| (run.start(), run.end(), run.period(), run.exponent())).collect()
    };
    let all @ [first, second, third] = [(0, 6, 3, 2.0), (2, 4, 1, 2.0), (3, 8, 2, 2.5)];
    assert_eq!(runs(Runs::new()), all);
    assert_eq!(runs(Runs::default()), all);
    assert_eq!(runs(Runs::new().min_length(6)), [first]);
    assert_eq!(runs(Runs::new().min_period(2)), [first, third]);
    assert_eq!(runs(Runs::new().max_period(2)), [second, third]);
    assert_eq!(runs(Runs::new().min_exponent(Ratio::new(5, 2)?)), [third]);
    assert_eq!(Runs::new().find(Sequence::dna("NNNN"))?, []);

    for (at, pick, expected) in [
        (At::Start, Pick::Longest, [3, 0, 0, 1, 0, 0]),
        (At::Start, Pick::Shortest, [1, 0, 0, 1, 0, 0]),
        (At::Center, Pick::Longest, [0, 1, 0, 3, 1, 0]),
        (At::End, Pick::Longest, [0, 1, 0, 0, 1, 3]),
    ] {
        assert_eq!(squares(Sequence::text("aabaab"), at, pick)?, expected);
    }

    let factors = lpf(Sequence::text("abaabab"))?;
    let (lengths, sources) = (vec![0, 0, 1, 3, 2, 2, 1], vec![0, 0, 0, 0, 1, 0, 1]);
    assert_eq!((factors.lengths(), factors.sources()), (&lengths[..], &sources[..]));
    assert_eq!(factors.into_parts(), (lengths, sources));
    Ok(())
}

#[test]
fn errors() -> Result<()> {
    let (new, dna, text) = (Query::new, Sequence::dna("ACGT"), Sequence::text("abab"));
    for usage in [
        failure(new().min_arm(0).find(dna)),
        failure(new().min_gap(101).find(dna)),
        failure(new().alpha(Ratio::new(1, 2)?).find(dna)),
        failure(new().map("AC:CA".parse()?).find(dna)),
        failure(new().kind(Inverted).find(text)),
        failure(new().iupac(true).find(text)),
        failure(new().kind(Direct).wobble(true).find(dna)),
        failure(new().kinds(Kind::ALL).table(dna)),
        failure(new().mismatches(1).table(dna)),
        failure(new().min_gaps(vec![0; 4]).find(dna)),
        failure(new().min_gaps(vec![0; 4]).max_gap(9).table(dna)),
        failure(new().min_gaps(vec![0; 4]).alpha(2.into()).longest(dna)),
        failure(Runs::new().min_period(3).max_period(2).find(dna)),
    ] {
        assert_eq!(usage, ErrorKind::Usage);
    }
    let foreign = Sequence::dna("AC GT");
    for input in [
        failure(new().find(foreign)),
        failure(new().longest(Sequence::protein("MK1"))),
        failure(new().min_gaps(vec![0; 3]).table(dna)),
        failure(Runs::new().find(foreign)),
        failure(squares(foreign, At::Center, Pick::Longest)),
        failure(lpf(foreign)),
    ] {
        assert_eq!(input, ErrorKind::Input);
    }
    // These zeros are never touched, so they take no memory.
    if let Ok(len) = usize::try_from(1u64 << 32) {
        assert_eq!(failure(new().find(Sequence::bytes(&vec![0u8; len]))), ErrorKind::TooLarge);
    }
    Ok(())
}
