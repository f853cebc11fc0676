//! Shuffles. The random numbers are not promised, so there is a hairpin that no shuffle comes near,
//! and a word that is its own only shuffle.

#![expect(clippy::type_complexity, reason = "the signatures are written out")]

use armspan::{Align, Searcher, Shuffles, Significance, StrengthBin, Tandem, Tested, Warning};

use super::*;

const STRONG: &str = "TGCAAGTCTTAGGCATCGGATTTTTCCGATGCCTAAGACTTGCA";
const FIXED: &str = "AAAAAAAAAAAAAAAATTTTTTTTTTTTTTTT";

#[test]
fn traits_and_signatures() {
    implement!(
        Shuffles, Significance, StrengthBin, Tested<Hit>
        => Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static
    );
    implement!(Shuffles => Copy + Default + Display);
    implement!(StrengthBin => Copy + Default + PartialEq);
    have!(Shuffles::new => fn(usize) -> Shuffles);
    have!(Shuffles::window, Shuffles::kmer => fn(Shuffles, usize) -> Shuffles);
    have!(Shuffles::seed => fn(Shuffles, u64) -> Shuffles);
    have!(Shuffles::max_fdr => fn(Shuffles, f64) -> Shuffles);
    have!(Shuffles::count => fn(&Shuffles) -> usize);
    have!(Shuffles::check => fn(&Shuffles) -> Result<()>);
    have!(Shuffles::warnings => fn(&Shuffles, &Searcher<Hit>, &[Sequence<'_>]) -> Vec<Warning>);
    have!(Shuffles::test => fn(&Shuffles, &Searcher<Hit>, &[Sequence<'_>]) -> Result<Tested<Hit>>);
    have!(Significance::shuffles => fn(&Significance) -> usize);
    have!(Significance::evalue, Significance::fdr => fn(&Significance, usize, &Hit) -> f64);
    have!(Significance::expected, Significance::p_value => fn(&Significance, usize, Option<Kind>) -> f64);
    have!(Significance::histogram => fn(&Significance, usize, Option<Kind>) -> &[StrengthBin]);
    have!(Searcher::collect => fn(&Searcher<Hit>, &[Sequence<'_>]) -> Result<Vec<(usize, Hit)>>);
}

#[test]
fn hits_against_chance() -> Result<()> {
    let searcher = Searcher::find(&Query::new().min_arm(16), Alphabet::Dna)?;
    let records = [STRONG, FIXED].map(Sequence::dna);
    let shuffles = Shuffles::new(4).window(usize::MAX).kmer(2).seed(7);
    let Tested { results, significance: all, .. } = shuffles.test(&searcher, &records)?;
    assert_eq!(results, searcher.collect(&records)?);
    let judged = results.iter().map(|(at, hit)| (*at, all.evalue(*at, hit), all.fdr(*at, hit)));
    assert_eq!(Vec::from_iter(judged), [(0, 0.25, 0.25), (1, 1.25, 1.0)]);

    let kind = Some(Inverted);
    let counts = [0, 1].map(|record| (all.expected(record, kind), all.p_value(record, kind)));
    assert_eq!((all.shuffles(), counts), (4, [(0.0, 0.2), (1.0, 1.0)]));
    let [bin] = all.histogram(1, kind) else { panic!("there is one strength") };
    assert_eq!((bin.strength, bin.observed, bin.shuffled), (16u64, 1u64, 4u64));
    assert_eq!(shuffles.max_fdr(0.25).test(&searcher, &records)?.results, results[..1]);
    Ok(())
}

#[test]
fn each_type_of_row() -> Result<()> {
    let (shuffles, records) = (Shuffles::new(4), [Sequence::dna(FIXED)]);
    let align = Searcher::align(&Align::new().min_score(48), Alphabet::Dna)?;
    let tested = shuffles.test(&align, &records)?;
    assert_eq!(tested.significance.evalue(0, &tested.results[0].1), 1.25);
    let tested = shuffles.test(&Searcher::runs(&Runs::new(), Alphabet::Dna)?, &records)?;
    assert_eq!(tested.significance.evalue(0, &tested.results[0].1), 2.25);
    let tandem = Searcher::tandem(&Tandem::new().min_score(32), Alphabet::Dna)?;
    assert_eq!(shuffles.test(&tandem, &records)?.significance.expected(0, None), 2.0);
    Ok(())
}

#[test]
fn defaults_errors_and_warnings() -> Result<()> {
    let usual = Shuffles::default();
    assert_eq!((usual.count(), usual.check()), (100, Ok(())));
    for shuffles in [Shuffles::new(0), usual.kmer(5), usual.window(2), usual.max_fdr(5.0)] {
        assert_eq!(failure(shuffles.check()), ErrorKind::Usage);
    }
    let (searcher, word) = (Searcher::runs(&Runs::new(), Alphabet::Dna)?, STRONG.repeat(100));
    assert_eq!(usual.warnings(&searcher, &[Sequence::dna(&word)]), []);
    let warnings = Shuffles::new(1_000_000_000).warnings(&searcher, &[Sequence::dna(&word)]);
    assert!(matches!(warnings[..], [Warning::LongShuffles { seconds, .. }] if seconds > 60.0f64));
    Ok(())
}
