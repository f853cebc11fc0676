//! `fasta`: the letters of each row's span and its flanks, on one line.

use super::{place::Place, value};
use crate::{digits::Print, escape, schema::Row};

pub(super) fn row(out: &mut Vec<u8>, place: &Place, row: &impl Row) {
    let mut span = row.span();
    if let Some(letters) = place.extras.flank {
        let [left, right] = place.excerpts().flanks(span.clone(), letters);
        span = left.start..left.end + span.len() + right.len();
    }
    out.text(">").word(&place.name).after(b':', place.at(span.start));
    value::title(out.after(b'-', place.at(span.end)), place, row, 0);
    let letters = place.letters(span);
    // These would start a header or a comment.
    let is_special = matches!(*letters, [b'>' | b';', ..]);
    escape::letters_after(out, &letters, place.records.is_text(), is_special);
    out.push(b'\n');
}
