//! Shuffles against the enumerated set, and their E-values against the definitions.

use std::collections::{BTreeMap, HashMap};

use armspan::{
    Align, Alphabet, Cause, Control, Kind, Query, Runs, Searcher, Sequence, Shuffles, Tandem,
    Warning,
    tuning::Tuning,
    unstable::{Located, shuffled_letters},
};
use fastrand::Rng;

use crate::words::{self, seeded};

fn shuffled(shuffles: Shuffles, sequence: Sequence) -> Vec<Vec<u8>> {
    shuffled_letters(&shuffles, sequence).unwrap()
}

/// What a shuffle must keep: the first k − 1 letters, and the k-mers.
fn invariants(word: &[u8], k: usize) -> (Vec<u8>, Vec<Vec<u8>>) {
    let mut kmers: Vec<_> = word.windows(k).map(<[u8]>::to_vec).collect();
    kmers.sort();
    (word[..word.len().min(k - 1)].to_vec(), kmers)
}

/// Checks that the shuffles of a word are all of `class`, each about as often.
fn assert_uniform(class: &[Vec<u8>], k: usize, wrap: fn(&[u8]) -> Sequence) {
    const EACH: usize = 30;
    let mut counts: HashMap<_, _> = class.iter().map(|word| (word.clone(), 0.0)).collect();
    for word in shuffled(Shuffles::new(EACH * class.len()).kmer(k), wrap(&class[0])) {
        *counts.get_mut(&word).expect("a shuffle is of the class") += 1.0;
    }
    let chi_square: f64 = counts.values().map(|n| (n - EACH as f64).powi(2) / EACH as f64).sum();
    // By Laurent and Massart's bound, a uniform shuffle fails this once in 10 million times.
    let freedom = (class.len() - 1) as f64;
    let is_even = chi_square <= freedom + 2.0 * (16.0 * freedom).sqrt() + 32.0;
    assert!(is_even && counts.values().all(|&n| n > 0.0), "k = {k}: {counts:?}");
}

#[test]
fn all_short_words_are_shuffled_uniformly() {
    for k in 1..=4 {
        let mut classes: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let all = words::all(b"ACGT", 6).chain(words::all(b"AG", 10).filter(|word| word.len() > 6));
        all.for_each(|word| classes.entry(invariants(&word, k)).or_default().push(word));
        for class in classes.values() {
            assert_uniform(class, k, |word| Sequence::dna(word));
            assert_uniform(class, k, |word| Sequence::bytes(word));
        }
    }
}

/// A last exit that is drawn with the wrong weights is a small bias, which takes many shuffles to see.
#[test]
fn each_of_24_known_shuffles_has_its_share() {
    for sequence in [Sequence::dna("ACAGATCAGGA"), Sequence::protein("ACAGATCAGGA")] {
        let mut counts: HashMap<_, usize> = HashMap::new();
        for word in shuffled(Shuffles::new(24 * 4000), sequence) {
            *counts.entry(word).or_default() += 1;
        }
        assert_eq!(counts.len(), 24);
        assert!(counts.values().all(|count| count.abs_diff(4000) < 280), "{counts:?}");
    }
}

#[test]
fn windows_keep_their_counts_and_unknown_letters_their_places() {
    seeded(60, |rng| {
        let (k, len) = (rng.usize(1..=4), rng.usize(..3000));
        let window = [5, 37, 1000, usize::MAX][rng.usize(..4)];
        let word = words::patchwork(rng, b"ACGT", len);
        let changes = rng.usize(..20);
        let word = words::mutated(rng, word, b"NR-acgu", changes);
        let plain = String::from_utf8(word.to_ascii_uppercase()).unwrap().replace('U', "T");
        let shuffles = Shuffles::new(3).kmer(k).window(window).seed(rng.u64(..));
        let all = shuffled(shuffles, Sequence::dna(&word));
        assert_eq!(all, shuffled(shuffles, Sequence::dna(&plain)));
        let pieces = |word: &[u8]| -> Vec<_> {
            let windows = word.chunks(window);
            let pieces = windows.flat_map(|part| part.split(|letter| !b"ACGT".contains(letter)));
            pieces.map(|piece| invariants(piece, k)).collect()
        };
        for shuffle in all {
            assert_eq!(pieces(&shuffle), pieces(plain.as_bytes()));
            let mut pairs = plain.bytes().zip(shuffle);
            assert!(pairs.all(|(real, other)| real == other || b"ACGT".contains(&real)));
        }
    });
}

#[test]
fn long_windows_and_other_alphabets_keep_their_counts() {
    let mut rng = Rng::with_seed(0);
    // The counts of a window are packed up to 32,767 exits.
    for (len, k) in [(32_767, 1), (32_768, 1), (32_768, 2), (32_769, 2), (40_000, 4)] {
        let word = words::mutated(&mut rng, vec![b'A'; len], b"CGT", 50);
        let shuffle = shuffled(Shuffles::new(1).window(usize::MAX).kmer(k), Sequence::dna(&word));
        assert!(shuffle[0] != word && invariants(&shuffle[0], k) == invariants(&word, k));
    }
    let text = "aéb語aaé語bbé語aébba語é";
    let letters = |text: &str| Vec::from_iter(text.chars().map(|letter| letter as u32 as u8));
    let integers = Vec::from_iter(letters(text).into_iter().map(|letter| u64::from(letter) << 56));
    let of_text = shuffled(Shuffles::new(9), Sequence::text(text));
    let of_integers = shuffled(Shuffles::new(9), Sequence::integers(&integers));
    let of_text = of_text.iter().map(|bytes| letters(str::from_utf8(bytes).unwrap()));
    let top_byte = |bytes: &[u8]| (u64::from_ne_bytes(bytes.try_into().unwrap()) >> 56) as u8;
    let of_integers = of_integers.iter().map(|all| all.chunks(8).map(top_byte).collect());
    for shuffle in of_text.chain(of_integers) {
        assert!(shuffle != letters(text));
        assert_eq!(invariants(&shuffle, 2), invariants(&letters(text), 2));
    }
}

/// Holds a test of `words` in one batch against the definitions, on each word's own shuffles.
/// `on_shuffles` searches those, after `mask` has been applied to the word.
fn check<T: Located + PartialEq + std::fmt::Debug>(
    rng: &mut Rng,
    searcher: Searcher<T>,
    on_shuffles: &Searcher<T>,
    mask: impl Fn(Sequence, &[u8]) -> Vec<u8>,
) {
    let (count, is_circular) = (rng.usize(1..12), rng.u8(..4) == 0);
    let shuffles = Shuffles::new(count).kmer(rng.usize(1..4)).window(rng.usize(20..200));
    let lens = Vec::from_iter((0..rng.usize(1..5)).map(|_| rng.usize(..250)));
    let words = Vec::from_iter(lens.iter().map(|&len| words::patchwork(rng, b"AACGTT", len)));
    let records = Vec::from_iter(words.iter().map(|it| Sequence::dna(it).circular(is_circular)));
    // Which of two equal alignments a circle gives may depend on the chunk.
    let chunk = [64, 512, 1 << 18][rng.usize(..3)];
    let is_fixed = is_circular && searcher.rules().is_empty();
    let tuning: Tuning =
        if is_fixed { "".into() } else { format!("chunk={chunk}") }.parse().unwrap();
    let control = tuning.control();
    let tested = shuffles.test(&searcher.clone().with_control(&control), &records).unwrap();
    assert_eq!(control.letters_done() as usize, (count + 1) * lens.iter().sum::<usize>());
    assert_eq!(tested.results, searcher.collect(&records).unwrap());

    let (all, mut kept) = (&tested.significance, Vec::new());
    let by_chance = |index: usize| -> Vec<_> {
        let words = shuffled(shuffles, Sequence::dna(&mask(records[index], &words[index])));
        let search = |word| on_shuffles.collect(&[Sequence::dna(word).circular(is_circular)]);
        words.iter().map(|word| search(word).unwrap()).collect()
    };
    let by_chance = Vec::from_iter((0..records.len()).map(by_chance));
    for (index, row) in &tested.results {
        let as_strong = |rows: &[(usize, T)], record: usize, min: u64| {
            let alike = rows.iter().filter(|it| it.0 == record && it.1.group() == row.group());
            alike.filter(|it| it.1.strength() >= min).count()
        };
        let observed = |min| as_strong(&tested.results, *index, min);
        let each = |min| by_chance[*index].iter().map(move |rows| as_strong(rows, 0, min));
        let evalue = |min| (each(min).sum::<usize>() + 1) as f64 / count as f64;
        let fdr = (0..=row.strength()).map(|t| evalue(t) / observed(t) as f64).fold(1.0, f64::min);
        assert_eq!(all.evalue(*index, row), evalue(row.strength()));
        assert!((all.fdr(*index, row) - fdr).abs() < 1e-12);
        assert_eq!(all.expected(*index, row.group()), each(0).sum::<usize>() as f64 / count as f64);
        let as_many = each(0).filter(|&rows| rows >= observed(0)).count();
        assert_eq!(all.p_value(*index, row.group()), (1 + as_many) as f64 / (1 + count) as f64);
        kept.extend((fdr <= 0.5 + 1e-12).then(|| (*index, row.clone())));
    }
    assert_eq!(shuffles.max_fdr(0.5).test(&searcher, &records).unwrap().results, kept);
}

fn unmasked(_: Sequence, word: &[u8]) -> Vec<u8> {
    word.to_vec()
}

#[test]
fn evalues_and_rates_follow_their_definitions() {
    let kinds = [Kind::Inverted, Kind::Direct];
    let find = Searcher::find(&Query::new().kinds(kinds).min_arm(6).best(true), Alphabet::Dna);
    let align = Searcher::align(&Align::new().kinds(kinds).min_score(21), Alphabet::Dna);
    let runs = Searcher::runs(&Runs::new().min_length(6), Alphabet::Dna);
    let (find, align, runs) = (find.unwrap(), align.unwrap(), runs.unwrap());
    seeded(12, |rng| {
        check(rng, find.clone(), &find, unmasked);
        check(rng, align.clone(), &align, unmasked);
        check(rng, runs.clone(), &runs, unmasked);
    });
    let tandem = Searcher::tandem(&Tandem::new().min_score(14), Alphabet::Dna).unwrap();
    seeded(4, |rng| check(rng, tandem.clone(), &tandem, unmasked));
}

#[test]
fn masks_are_those_of_the_real_sequence() {
    let searcher = |mask| Searcher::find(&Query::new().min_arm(5).mask_simple(mask), Alphabet::Dna);
    let simple = Runs::new().max_period(6).min_length(12).min_exponent(3.into());
    let mask = |record: Sequence, word: &[u8]| {
        let mut masked = word.to_vec();
        for run in simple.find(record).unwrap() {
            (run.start()..run.end()).for_each(|at| masked[at % word.len()] = b'N');
        }
        masked
    };
    seeded(30, |rng| check(rng, searcher(true).unwrap(), &searcher(false).unwrap(), mask));

    let masking =
        Searcher::find(&Query::new().min_arm(5).mask_tandem(true), Alphabet::Dna).unwrap();
    let mask = |record: Sequence, word: &[u8]| {
        let mut masked = word.to_vec();
        for array in Tandem::new().find(record).unwrap() {
            array.span().for_each(|at| masked[at % word.len()] = b'N');
        }
        masked
    };
    seeded(10, |rng| check(rng, masking.clone(), &searcher(false).unwrap(), mask));
}

/// `bench/chance.py` does this with ten times as many sequences.
#[test]
fn random_sequences_seldom_have_a_discovery_and_planted_hairpins_are_kept() {
    let (mut rng, even, rich) = (Rng::with_seed(1), &b"ACGT"[..], &b"AAAATTTTCG"[..]);
    let searcher = Searcher::find(&Query::new(), Alphabet::Dna).unwrap();
    let with_rows = |words: &[Vec<u8>], min_arm: usize| {
        let records = Vec::from_iter(words.iter().map(Sequence::dna));
        let mut hits = Shuffles::default().max_fdr(0.05).test(&searcher, &records).unwrap().results;
        hits.retain(|(_, hit)| hit.arm() >= min_arm);
        hits.chunk_by(|a, b| a.0 == b.0).count()
    };
    for halves in [[even, even], [rich, rich], [even, rich]] {
        let word = |_| halves.map(|letters| words::random(&mut rng, letters, 5000)).concat();
        let mut words = Vec::from_iter((0..200).map(word));
        assert!(with_rows(&words, 0) <= 12);
        words.truncate(20);
        for word in &mut words {
            let arm = words::random(&mut rng, even, 20);
            let partner = arm.iter().rev().copied().map(words::complement);
            word.splice(700..700, arm.iter().copied().chain(*b"AAAAAA").chain(partner));
        }
        assert_eq!(with_rows(&words, 20), 20);
    }
}

#[test]
fn bad_settings_long_runs_and_stops_are_reported() {
    let searcher = Searcher::find(&Query::new(), Alphabet::Dna).unwrap();
    let (word, usual) = (words::periodic(b"ACGGT", 100_000), Shuffles::default());
    let records = [Sequence::dna(&word)];
    let nan = usual.max_fdr(f64::NAN);
    for bad in [Shuffles::new(0), usual.kmer(0), usual.kmer(5), usual.window(2), nan] {
        assert_eq!(bad.test(&searcher, &records).unwrap_err().kind(), armspan::ErrorKind::Usage);
    }
    assert_eq!(usual.warnings(&searcher, &records), []);
    let warning = Shuffles::new(1_000_000).warnings(&searcher, &records).pop();
    assert!(matches!(warning, Some(Warning::LongShuffles { .. })));
    assert!(usual.test(&searcher, &[]).unwrap().results.is_empty());
    let control = Control::new();
    control.stop();
    let stopped = usual.test(&searcher.with_control(&control), &records);
    assert_eq!(stopped.unwrap_err().cause(), Cause::Stopped);
}
