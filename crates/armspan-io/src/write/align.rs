//! The `align` view: the two arms above each other, with bars between partners.

use std::ops::Range;

use armspan::{
    Hit, Query,
    unstable::{Pairing, pairing},
};
use unicode_width::UnicodeWidthStr;

use super::{digits::Print, escape, hits::attributes, rows::Place};

/// Longer arms are cut into blocks of this many letters.
const BLOCK_LETTERS: usize = 60;

/// The least width of a position.
const POSITION_WIDTH: usize = 8;

pub(super) fn print(out: &mut Vec<u8>, place: &Place, hit: Hit, query: &Query) {
    out.word(&place.name).after(b':', place.at(hit.start()) + 1);
    attributes(out.after(b'-', place.at(hit.end())).text(" "), hit, " ");
    out.push(b'\n');
    for from in (0..hit.arm()).step_by(BLOCK_LETTERS) {
        print_block(out, place, hit, query, from..hit.arm().min(from + BLOCK_LETTERS));
    }
}

/// Prints the letters of the left arm at `part`, counted from its start, over their partners.
fn print_block(out: &mut Vec<u8>, place: &Place, hit: Hit, query: &Query, part: Range<usize>) {
    let partner = |along| {
        if hit.kind().is_reversed() { hit.end() - 1 - along } else { hit.right().start + along }
    };
    let width = POSITION_WIDTH.max(place.at(hit.end()).ilog10() as usize + 1);
    let [mut upper, mut bars, mut lower] = [const { Vec::new() }; 3];
    for along in part.clone() {
        let left = show(&mut upper, place, hit.start() + along);
        let right = show(&mut lower, place, partner(along));
        let alphabet = place.records.alphabet();
        bars.push(match pairing(query, alphabet, hit.kind(), left.code, right.code) {
            Pairing::Match => b'|',
            Pairing::Wobble => b':',
            Pairing::Mismatch => b' ',
        });
        let cells = left.cells.max(right.cells);
        pad(&mut upper, cells - left.cells);
        pad(&mut bars, cells - 1);
        pad(&mut lower, cells - right.cells);
    }
    let numbered = |out: &mut Vec<u8>, letters: &[u8], first, last| {
        let (first, last) = (place.at(first) + 1, place.at(last) + 1);
        pad(out.number(first), width - first.ilog10() as usize);
        pad(out.text(letters), width - last.ilog10() as usize);
        out.number(last).push(b'\n');
    };
    numbered(out, &upper, hit.start() + part.start, hit.start() + part.end - 1);
    pad(out, width + 1);
    out.text(bars.trim_ascii_end()).push(b'\n');
    numbered(out, &lower, partner(part.start), partner(part.end - 1));
    out.push(b'\n');
}

/// A letter that has been printed.
struct Shown {
    /// The byte or code point.
    code: u64,
    /// Its width on a terminal, at least 1.
    cells: usize,
}

fn show(out: &mut Vec<u8>, place: &Place, position: usize) -> Shown {
    let letter = place.records.letters(place.index, position..position + 1);
    let start = out.len();
    escape::letters(out, letter, place.records.is_text());
    if let [byte] = letter {
        return Shown { code: u64::from(*byte), cells: out.len() - start };
    }
    let character = String::from_utf8_lossy(letter).chars().next().unwrap_or_default();
    let mut cells = String::from_utf8_lossy(&out[start..]).width();
    // A combining mark would merge with its neighbour.
    if cells == 0 {
        out.truncate(start);
        cells = out.text(escape::spelled_out(character)).len() - start;
    }
    Shown { code: u64::from(character), cells }
}

fn pad(out: &mut Vec<u8>, spaces: usize) {
    out.resize(out.len() + spaces, b' ');
}
