//! `bedpe`: BEDPE, with an arm an end.

use std::ops::Range;

use armspan::Kind;

use super::{pair::Pair, place::Place, tsv};
use crate::{digits::Print, schema::Role};

pub(super) fn row(out: &mut Vec<u8>, place: &Place, pair: &impl Pair, arms: &[Range<usize>; 2]) {
    for arm in arms {
        out.word(&place.name).column(place.at(arm.start)).column(place.at(arm.end)).text("\t");
    }
    let strands = match pair.kind() {
        Kind::Inverted => "\t+\t-",
        Kind::Direct => "\t+\t+",
        Kind::Mirror | Kind::Complement => "\t.\t.",
    };
    out.text(pair.kind().name()).column(pair.score()).text(strands);
    tsv::append_columns(out, place, pair, &[Role::Detail, Role::Extra]);
    out.push(b'\n');
}
