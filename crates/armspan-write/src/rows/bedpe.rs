//! `bedpe`: BEDPE, with an arm an end.

use std::ops::Range;

use armspan::{Kind, unstable::Pair};

use super::{place::Place, tsv, value};
use crate::{
    digits::Print,
    schema::{Role, Row},
};

pub(super) fn row(
    out: &mut Vec<u8>,
    place: &Place,
    pair: &(impl Pair + Row),
    arms: &[Range<usize>; 2],
) {
    for arm in arms {
        out.word(&place.name).column(place.at(arm.start)).column(place.at(arm.end)).text("\t");
    }
    let strands = match pair.kind() {
        Kind::Inverted => "\t+\t-",
        Kind::Direct => "\t+\t+",
        Kind::Mirror | Kind::Complement => "\t.\t.",
    };
    value::kind(out, pair.kind()).column(pair.strength()).text(strands);
    tsv::append_columns(out, place, pair, &[Role::Detail, Role::Extra]);
    out.push(b'\n');
}
