//! `jsonl`: an object a line, with the columns as keys.

use super::{place::Place, value};
use crate::{
    digits::Print,
    escape,
    schema::{Column, Field, Row},
};

pub(super) fn row<T: Row>(out: &mut Vec<u8>, place: &Place, row: &T) {
    out.text("{\"seq\":").word(&place.name);
    T::columns(
        place.extras,
        #[inline(always)]
        |Column { name, field, .. }| {
            out.text(",\"").text(name).text("\"");
            match field {
                Field::Kind(get) => _ = value::kind(out.text(":\""), get(row)).text("\""),
                Field::Letters(get) => {
                    escape::json(out.text(":"), place.letters(get(row)), place.records.is_text());
                }
                field => value::short(out, b':', place, row, &field),
            }
        },
    );
    out.text("}\n");
}
