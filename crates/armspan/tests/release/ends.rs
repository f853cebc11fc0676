//! Target sites, trimming, and what the filters of `align` tell of the hits that they drop.

use armspan::{Align, Alignment, Control, Excerpts, Searcher, TargetSites, Warning};

use super::*;

/// Its arms run on into the `TA` on either side.
const ELEMENT: &str = "CCCTACAGGGTGTCTCGAACTGCAAAAAGCAGTTCGAGACACCCTGTAAAA";
const BULGE: &str = "GATTCGCAGTACCTGAAAACAGGTACATGCGAATC";

#[test]
fn traits_and_signatures() {
    implement!(TargetSites => Clone + Debug + Display + Eq + Send + Sync + FromStr<Err = Error>);
    have!(Align::tsd => fn(Align, TargetSites) -> Align);
    have!(Align::trim => fn(Align, bool) -> Align);
    have!(Alignment::target_site_len => fn(&Alignment) -> usize);
    have!(Control::results_dropped => fn(&Control) -> u64);
    have!(Control::take_warnings => fn(&Control) -> Vec<Warning>);
    let _fields = |warning| match warning {
        Warning::ManySeeds { seeds, .. } => Some::<(usize, f64)>((0, seeds)),
        Warning::LongArray { letters, bytes, .. } => Some((letters, bytes)),
        Warning::DroppedTandemArray { .. } => Some((0, 0.0)),
        _ => None,
    };
}

#[test]
fn target_sites() -> Result<()> {
    let sequence = Sequence::dna(ELEMENT);
    let ends = |list: &str| {
        let hit = Align::new().tsd(list.parse()?).find(sequence)?.remove(0);
        let site = Excerpts::new(sequence).target_site(&hit).map(|bases| bases.into_owned());
        Ok((hit.start()..hit.end(), hit.target_site_len(), site))
    };
    assert_eq!(ends("tw,9")?, (5..46, 2, Some(b"TA".to_vec())));
    assert_eq!(ends("GGGG")?, (3..48, 0, None));
    assert_eq!(failure::<(_, _, _)>(ends("0")), ErrorKind::Usage);
    assert_eq!("tw,9".parse::<TargetSites>()?.to_string(), "TW,9");
    Ok(())
}

#[test]
fn a_hit_is_dropped_or_trimmed() -> Result<()> {
    let (align, control) = (Align::new().min_score(21).min_identity(100.into()), Control::new());
    let searcher = Searcher::align(&align, Alphabet::Dna)?.with_control(&control);
    assert_eq!(
        (searcher.collect(&[Sequence::dna(BULGE)])?, control.results_dropped()),
        (vec![], 1)
    );
    assert!(matches!(control.take_warnings()[..], [Warning::DroppedGoodPart { .. }]));
    assert_eq!(control.take_warnings(), []);

    let parts = align.trim(true).find(Sequence::dna(BULGE))?;
    assert_eq!(Vec::from_iter(parts.iter().map(Alignment::cigar)), ["8=", "7="]);
    assert_eq!(failure(Align::new().trim(true).find(Sequence::dna(BULGE))), ErrorKind::Usage);
    Ok(())
}
