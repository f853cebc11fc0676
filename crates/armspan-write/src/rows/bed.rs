//! `bed`: BED12, with an arm a block.

use super::{pair::Pair, place::Place, tsv, value};
use crate::{color, digits::Print, schema::Role};

const TOP_SCORE: u64 = 1000;

pub(super) fn row(out: &mut Vec<u8>, place: &Place, pair: &impl Pair) {
    let [left, right] = pair.arms();
    let (start, end) = (place.at(left.start), place.at(right.end));
    let [red, green, blue] = color::of_kind(pair.kind()).map(u64::from);
    value::kind(out.word(&place.name).column(start).column(end).text("\t"), pair.kind());
    out.column(pair.score().min(TOP_SCORE)).text("\t.").column(start).column(end);
    out.column(red).after(b',', green).after(b',', blue);
    if left.end > right.start {
        // Blocks may not overlap.
        out.text("\t1").column(end - start).text("\t0");
    } else {
        out.text("\t2").column(left.len() as u64).after(b',', right.len() as u64);
        out.text("\t0").after(b',', (right.start - left.start) as u64);
    }
    tsv::append_columns(out, place, pair, &[Role::Extra]);
    out.push(b'\n');
}
