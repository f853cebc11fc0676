//! `jsonl`: an object a line, with the columns as keys.

use super::{place::Place, value};
use crate::{
    digits::Print,
    escape,
    schema::{Column, Field, Row},
};

/// Room for a comma and a name in quotes.
const KEY_BYTES: usize = 16;

pub(super) fn row<T: Row>(out: &mut Vec<u8>, place: &Place, row: &T) {
    out.text("{\"seq\":").word(&place.name);
    T::columns(
        place.extras,
        #[inline(always)]
        |Column { name, field, .. }| {
            // The key is put together at compile time, and appended by one copy.
            let mut key = [b'"'; KEY_BYTES];
            key[0] = b',';
            key[2..2 + name.len()].copy_from_slice(name.as_bytes());
            out.put(&key, name.len() + 3);
            match field {
                Field::Kind(get) => _ = value::kind(out.text(":\""), get(row)).text("\""),
                Field::Text(get) => _ = out.text(":\"").text(get(row)).text("\""),
                Field::Letters(get) => {
                    escape::json(
                        out.text(":"),
                        &get(row, place.excerpts(), place.extras),
                        place.records.is_text(),
                    );
                }
                field => value::short(out, b':', place, row, &field),
            }
        },
    );
    out.text("}\n");
}
