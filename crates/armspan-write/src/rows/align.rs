//! `align`: the two arms above each other, with bars between partners.

use armspan::{Kind, Pairing, unstable::Pair};
use unicode_width::UnicodeWidthStr;

use super::{place::Place, value};
use crate::{digits::Print, escape, schema::Row};

/// Longer arms are cut into blocks of this many letters.
const BLOCK_LETTERS: usize = 60;

/// The minimum width of a position.
const POSITION_WIDTH: usize = 8;

pub(super) fn row<T: Pair + Row>(out: &mut Vec<u8>, place: &Place, pair: &T) {
    let width = heading(out, place, pair);
    let mut partners = pair.partners().map(|(_, positions)| positions).peekable();
    while partners.peek().is_some() {
        let block: Vec<_> = partners.by_ref().take(BLOCK_LETTERS).collect();
        print_block(out, place, &block, width, pair.kind());
    }
}

/// Prints the line that names a row, and returns the width of its positions.
pub(super) fn heading(out: &mut Vec<u8>, place: &Place, row: &impl Row) -> usize {
    let span = row.span();
    out.word(&place.name).after(b':', place.at(span.start) + 1);
    value::title(out.after(b'-', place.at(span.end)), place, row, 1);
    POSITION_WIDTH.max(place.at(span.end).ilog10() as usize + 1)
}

/// Prints `letters` between the first and the last of their `positions`, in `width` digits each.
pub(super) fn numbered(
    out: &mut Vec<u8>,
    place: &Place,
    letters: &[u8],
    mut positions: impl DoubleEndedIterator<Item = usize>,
    width: usize,
) {
    // A line within a long indel has no position.
    let Some(first) = positions.next() else {
        pad(out, width + 1);
        return out.text(letters).push(b'\n');
    };
    let [first, last] = [first, positions.next_back().unwrap_or(first)].map(|at| place.at(at) + 1);
    pad(out.number(first), width - first.ilog10() as usize);
    pad(out.text(letters), width - last.ilog10() as usize);
    out.number(last).push(b'\n');
}

/// Prints letters of the left arm over their partners, between positions of `width` digits.
fn print_block(
    out: &mut Vec<u8>,
    place: &Place,
    block: &[[Option<usize>; 2]],
    width: usize,
    kind: Kind,
) {
    let [mut upper, mut bars, mut lower] = [const { Vec::new() }; 3];
    for &[left, right] in block {
        let (left, right) = (show(&mut upper, place, left), show(&mut lower, place, right));
        bars.push(match left.code.zip(right.code).map(|(a, b)| (place.pairing)(kind, a, b)) {
            Some(Pairing::Match) => b'|',
            Some(Pairing::Wobble) => b':',
            _ => b' ',
        });
        let columns = left.columns.max(right.columns);
        pad(&mut upper, columns - left.columns);
        pad(&mut bars, columns - 1);
        pad(&mut lower, columns - right.columns);
    }
    let positions = |side: usize| block.iter().filter_map(move |partners| partners[side]);
    numbered(out, place, &upper, positions(0), width);
    pad(out, width + 1);
    out.text(bars.trim_ascii_end()).push(b'\n');
    numbered(out, place, &lower, positions(1), width);
    out.push(b'\n');
}

/// A letter that has been printed.
pub(super) struct Shown {
    /// The byte or code point, or none for the dash across from an indel.
    code: Option<u64>,
    /// Its width on a terminal, at least 1.
    pub columns: usize,
}

fn show(out: &mut Vec<u8>, place: &Place, position: Option<usize>) -> Shown {
    let Some(position) = position else {
        out.push(b'-');
        return Shown { code: None, columns: 1 };
    };
    show_letter(out, &place.letters(position..position + 1), place.records.is_text())
}

/// Prints a byte, or a character if it `is_text`.
pub(super) fn show_letter(out: &mut Vec<u8>, letter: &[u8], is_text: bool) -> Shown {
    let start = out.len();
    match letter {
        [byte] if byte.is_ascii_alphabetic() => out.push(*byte),
        _ => escape::letters(out, letter, is_text),
    }
    if let [byte] = letter {
        return Shown { code: Some(u64::from(*byte)), columns: out.len() - start };
    }
    let character = String::from_utf8_lossy(letter).chars().next().unwrap_or_default();
    let mut columns = String::from_utf8_lossy(&out[start..]).width();
    // A combining mark would merge with its neighbour.
    if columns == 0 {
        out.truncate(start);
        columns = out.text(escape::spelled_out(character)).len() - start;
    }
    Shown { code: Some(u64::from(character)), columns }
}

pub(super) fn pad(out: &mut Vec<u8>, spaces: usize) {
    out.resize(out.len() + spaces, b' ');
}
