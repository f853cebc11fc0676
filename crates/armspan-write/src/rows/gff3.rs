//! `gff3`: a feature for each row, counted from 1.

use armspan::Kind;

use super::{pair::Pair, place::Place, value};
use crate::{
    digits::Print,
    escape,
    schema::{Column, Field, Role},
};

pub(super) const HEADER: &str = "##gff-version 3\n";

pub(super) fn row<T: Pair>(out: &mut Vec<u8>, place: &Place, pair: &T) {
    let feature = match pair.kind() {
        Kind::Inverted => "inverted_repeat",
        Kind::Direct => "direct_repeat",
        Kind::Mirror | Kind::Complement => "repeat_region",
    };
    out.word(&place.name).text("\tarmspan\t").text(feature);
    out.column(place.at(pair.span().start) + 1).column(place.at(pair.span().end));
    match T::IS_SCORED {
        true => out.column(pair.score()).text("\t.\t."),
        false => out.text("\t.\t.\t."),
    };
    let mut separator = "\t";
    T::columns(
        place.extras,
        #[inline(always)]
        |Column { name, role, field }| {
            match field {
                _ if matches!(role, Role::Span | Role::Derived) => return,
                // GFF3 has no empty values.
                Field::Letters(get) if get(pair).is_empty() => return,
                Field::Letters(get) => {
                    let out = out.text(separator).text(name).text("=");
                    escape::gff_value(out, place.letters(get(pair)));
                }
                Field::Text(get) => {
                    escape::gff_value(
                        out.text(separator).text(name).text("="),
                        get(pair).as_bytes(),
                    );
                }
                field => value::attribute(out.text(separator), place, pair, name, &field, 1),
            }
            separator = ";";
        },
    );
    out.push(b'\n');
}
