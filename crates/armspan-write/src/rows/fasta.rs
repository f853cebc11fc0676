//! `fasta`: the letters of each row's span, on one line.

use super::{pair::Pair, place::Place, value};
use crate::{digits::Print, escape};

pub(super) fn row(out: &mut Vec<u8>, place: &Place, pair: &impl Pair) {
    let span = pair.span();
    out.text(">").word(&place.name).after(b':', place.at(span.start));
    value::title(out.after(b'-', place.at(span.end)), place, pair, 0);
    let mut letters = place.letters(span);
    // These would start a header or a comment.
    if let [first @ (b'>' | b';'), rest @ ..] = letters {
        out.text(escape::spelled_out(char::from(*first)));
        letters = rest;
    }
    escape::letters(out, letters, place.records.is_text());
    out.push(b'\n');
}
