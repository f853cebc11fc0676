//! `gff3`: a feature for each row, counted from 1.

use armspan::{Kind, unstable::Pair};

use super::{place::Place, value};
use crate::{
    Records,
    digits::Print,
    escape,
    schema::{Column, Field, Role, Row},
};

pub(super) const HEADER: &str = "##gff-version 3\n";

/// What to say if the name of one of `records` must be escaped.
pub(super) fn warning(records: &Records) -> Option<String> {
    let mut names = (0..records.sequences().len()).map(|index| records.get(index).name);
    let mut written = Vec::new();
    let name = names.find(|name| {
        written.clear();
        escape::gff_name(&mut written, name);
        written != name.as_bytes()
    })?;
    Some(format!(
        "GFF3 must write the name '{}' as '{}', which bedtools and tabix do not match to the genome: \
         for those, use --format bed",
        escape::name(name),
        String::from_utf8_lossy(&written)
    ))
}

pub(super) fn pair<T: Pair + Row>(out: &mut Vec<u8>, place: &Place, pair: &T) {
    let feature = match pair.kind() {
        Kind::Inverted => "inverted_repeat",
        Kind::Direct => "direct_repeat",
        Kind::Mirror | Kind::Complement => "repeat_region",
    };
    row(out, place, pair, feature, T::IS_SCORED.then(|| pair.strength()));
}

/// The feature that lets those of a circular record of `len` letters end past its length.
pub(super) fn landmark(out: &mut Vec<u8>, place: &Place, len: usize) {
    out.word(&place.name).text("\tarmspan\tregion\t1").column(len as u64);
    out.text("\t.\t.\t.\tID=").word(&place.name).text(";Is_circular=true\n");
}

#[inline(always)]
pub(super) fn row<T: Row>(
    out: &mut Vec<u8>,
    place: &Place,
    row: &T,
    feature: &str,
    score: Option<u64>,
) {
    out.word(&place.name).text("\tarmspan\t").text(feature);
    out.column(place.at(row.span().start) + 1).column(place.at(row.span().end));
    match score {
        Some(score) => out.column(score).text("\t.\t."),
        None => out.text("\t.\t.\t."),
    };
    let mut separator = "\t";
    T::columns(
        place.extras,
        #[inline(always)]
        |Column { name, role, field }| {
            match field {
                _ if matches!(role, Role::Span | Role::Derived) => return,
                Field::Letters(get) => match &*get(row, place.excerpts(), place.extras) {
                    // GFF3 has no empty values.
                    [] => return,
                    letters => escape::gff_value(
                        out.text(separator).text(name).text("="),
                        letters,
                        place.records.is_text(),
                    ),
                },
                Field::Text(get) => {
                    escape::gff_value(
                        out.text(separator).text(name).text("="),
                        get(row).as_bytes(),
                        false,
                    );
                }
                field => value::attribute(out.text(separator), place, row, name, &field, 1),
            }
            separator = ";";
        },
    );
    out.push(b'\n');
}
