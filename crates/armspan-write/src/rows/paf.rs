//! `paf`: minimap2's pairwise mapping format, with the right arm as query and the left as target.

use armspan::Alignment;

use super::place::Place;
use crate::digits::Print;

/// The mapping quality that stands for none.
const NO_QUALITY: u64 = 255;

pub(super) fn row(out: &mut Vec<u8>, place: &Place, hit: &Alignment) {
    let len = place.records.get(place.index).full_len;
    let strand = if hit.kind().is_reversed() { "\t-\t" } else { "\t+\t" };
    for (arm, after) in [(hit.right(), strand), (hit.left(), "")] {
        out.word(&place.name).column(len).column(place.at(arm.start)).column(place.at(arm.end));
        out.text(after);
    }
    let (matches, edits) = (hit.matches() as u64, (hit.mismatches() + hit.indels()) as u64);
    out.column(matches).column(matches + edits).column(NO_QUALITY);
    out.text("\tNM:i:").number(edits).text("\tAS:i:").number(hit.score());
    if place.extras.cigar {
        out.text("\tcg:Z:").text(hit.cigar());
    }
    out.push(b'\n');
}
