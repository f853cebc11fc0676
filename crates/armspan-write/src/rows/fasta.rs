//! `fasta`: the letters of each row's span or of each arm, with their flanks, on one line.

use std::ops::Range;

use super::{place::Place, value};
use crate::{digits::Print, escape, schema::Row};

pub(super) fn row(out: &mut Vec<u8>, place: &Place, row: &impl Row) {
    let Some([left, right]) = row.two_arms().filter(|_| place.extras.arms) else {
        return record(out, place, row, row.span(), "");
    };
    record(out, place, row, left, " side=left");
    record(out, place, row, right, " side=right");
}

fn record(out: &mut Vec<u8>, place: &Place, row: &impl Row, mut part: Range<usize>, side: &str) {
    if let Some(letters) = place.extras.flank {
        let [left, right] = place.excerpts().flanks(part.clone(), letters);
        part = left.start..left.end + part.len() + right.len();
    }
    out.text(">").word(&place.name).after(b':', place.at(part.start));
    value::title(out.after(b'-', place.at(part.end)).text(side), place, row, 0);
    let letters = place.letters(part);
    // These would start a header or a comment.
    let is_special = matches!(*letters, [b'>' | b';', ..]);
    escape::letters_after(out, &letters, place.records.alphabet(), is_special);
    out.push(b'\n');
}
