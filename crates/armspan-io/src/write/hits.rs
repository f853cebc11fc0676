//! The rows of `find` and `longest`, one function a format.

use armspan::{Hit, Kind, Query};

use super::{
    Format, RowPrinter, align,
    digits::{Columns, Near, Print},
    escape,
    rows::Place,
};

/// The colour of a kind in BED and in plots, from Okabe and Ito's palette for
/// colour-blind readers.
pub fn color(kind: Kind) -> [u8; 3] {
    match kind {
        Kind::Inverted => [0, 114, 178],
        Kind::Mirror => [230, 159, 0],
        Kind::Direct => [0, 158, 115],
        Kind::Complement => [204, 121, 167],
    }
}

/// Prints hits in one of [`Format::HITS`].
pub struct HitPrinter<'a> {
    /// The format.
    pub format: Format,
    /// Whether to add the letters of the arms and the spacer.
    pub with_letters: bool,
    /// The query behind the hits, which says what letters pair.
    pub query: &'a Query,
}

impl RowPrinter for HitPrinter<'_> {
    type Item = Hit;

    fn header(&self) -> String {
        let columns = "#seq\tstart\tend\tkind\tarm\tgap\tleft_end\tright_start\tmismatches";
        match self.format {
            Format::Tsv if self.with_letters => format!("{columns}\tleft\tspacer\tright\n"),
            Format::Tsv => format!("{columns}\n"),
            Format::Gff3 => "##gff-version 3\n".into(),
            _ => String::new(),
        }
    }

    fn name(&self, out: &mut Vec<u8>, name: &str) {
        match self.format {
            Format::Gff3 => escape::gff_name(out, name),
            Format::Jsonl => escape::json(out, name.as_bytes(), true),
            Format::Fasta | Format::Align => out.extend(escape::name(name).bytes()),
            _ => out.extend_from_slice(escape::leading_name(name).as_bytes()),
        }
    }

    #[inline]
    fn row(&self, out: &mut Vec<u8>, place: &Place, hit: Hit) {
        match self.format {
            Format::Fasta => return fasta(out, place, hit),
            Format::Align => return align::print(out, place, hit, self.query),
            Format::Bed => bed(out, place, hit),
            Format::Bedpe => bedpe(out, place, hit),
            Format::Gff3 => gff3(out, place, hit),
            Format::Jsonl => jsonl(out, place, hit),
            _ => tsv(out, place, hit),
        }
        if self.with_letters {
            self.letters(out, place, hit);
        }
        if self.format == Format::Jsonl {
            out.push(b'}');
        }
        out.push(b'\n');
    }
}

impl HitPrinter<'_> {
    fn letters(&self, out: &mut Vec<u8>, place: &Place, hit: Hit) {
        let is_text = place.records.is_text();
        let spacer = hit.left().end..hit.right().start;
        for (key, positions) in [("left", hit.left()), ("spacer", spacer), ("right", hit.right())] {
            let letters = place.records.letters(place.index, positions);
            match self.format {
                // GFF3 has no empty values.
                Format::Gff3 if letters.is_empty() => {}
                Format::Gff3 => escape::gff_value(out.text(";").text(key).text("="), letters),
                Format::Jsonl => {
                    escape::json(out.text(",\"").text(key).text("\":"), letters, is_text)
                }
                _ => escape::letters(out.text("\t"), letters, is_text),
            }
        }
    }
}

#[inline(always)]
fn tsv(out: &mut Vec<u8>, place: &Place, hit: Hit) {
    Columns::append(out.word(&place.name), |row| {
        let near = &Near::new(place.at(hit.start()));
        row.column_near(near, place.at(hit.start())).column_near(near, place.at(hit.end()));
        kind_column(row, hit.kind()).column(hit.arm() as u64).column(hit.gap() as u64);
        row.column_near(near, place.at(hit.left().end));
        row.column_near(near, place.at(hit.right().start));
        row.column(hit.mismatches() as u64);
    });
}

/// A tab and the name of a kind, by a copy of fixed size.
#[inline(always)]
fn kind_column<P: Print>(out: &mut P, kind: Kind) -> &mut P {
    let out = out.text("\t");
    match kind {
        Kind::Inverted => out.put(b"inverted  ", 8),
        Kind::Mirror => out.put(b"mirror    ", 6),
        Kind::Direct => out.put(b"direct    ", 6),
        Kind::Complement => out.put(b"complement", 10),
    }
}

fn bed(out: &mut Vec<u8>, place: &Place, hit: Hit) {
    const TOP_SCORE: u64 = 1000;
    let (start, end, arm) = (place.at(hit.start()), place.at(hit.end()), hit.arm() as u64);
    let [red, green, blue] = color(hit.kind()).map(u64::from);
    kind_column(out.word(&place.name).column(start).column(end), hit.kind());
    out.column(arm.min(TOP_SCORE)).text("\t.").column(start).column(end);
    out.column(red).after(b',', green).after(b',', blue);
    out.text("\t2").column(arm).after(b',', arm).text("\t0").after(b',', end - start - arm);
}

fn bedpe(out: &mut Vec<u8>, place: &Place, hit: Hit) {
    for arm in [hit.left(), hit.right()] {
        out.word(&place.name).column(place.at(arm.start)).column(place.at(arm.end)).text("\t");
    }
    let strands = match hit.kind() {
        Kind::Inverted => "\t+\t-",
        Kind::Direct => "\t+\t+",
        Kind::Mirror | Kind::Complement => "\t.\t.",
    };
    out.text(hit.kind().name()).column(hit.arm() as u64).text(strands);
    out.column(hit.gap() as u64).column(hit.mismatches() as u64);
}

fn gff3(out: &mut Vec<u8>, place: &Place, hit: Hit) {
    let feature = match hit.kind() {
        Kind::Inverted => "inverted_repeat",
        Kind::Direct => "direct_repeat",
        Kind::Mirror | Kind::Complement => "repeat_region",
    };
    out.word(&place.name).text("\tarmspan\t").text(feature);
    out.column(place.at(hit.start()) + 1).column(place.at(hit.end())).text("\t.\t.\t.\t");
    attributes(out, hit, ";");
}

fn jsonl(out: &mut Vec<u8>, place: &Place, hit: Hit) {
    out.text("{\"seq\":").word(&place.name);
    out.text(",\"start\":").number(place.at(hit.start()));
    out.text(",\"end\":").number(place.at(hit.end()));
    out.text(",\"kind\":\"").text(hit.kind().name());
    out.text("\",\"arm\":").number(hit.arm() as u64);
    out.text(",\"gap\":").number(hit.gap() as u64);
    out.text(",\"left_end\":").number(place.at(hit.left().end));
    out.text(",\"right_start\":").number(place.at(hit.right().start));
    out.text(",\"mismatches\":").number(hit.mismatches() as u64);
}

fn fasta(out: &mut Vec<u8>, place: &Place, hit: Hit) {
    out.text(">").word(&place.name).after(b':', place.at(hit.start()));
    attributes(out.after(b'-', place.at(hit.end())).text(" "), hit, " ");
    out.push(b'\n');
    let mut letters = place.records.letters(place.index, hit.start()..hit.end());
    // These would start a header or a comment.
    if let [first @ (b'>' | b';'), rest @ ..] = letters {
        out.text(escape::spelled_out(char::from(*first)));
        letters = rest;
    }
    escape::letters(out, letters, place.records.is_text());
    out.push(b'\n');
}

/// Appends `kind=inverted arm=5 gap=3 mismatches=0`.
pub(super) fn attributes(out: &mut Vec<u8>, hit: Hit, separator: &str) {
    out.text("kind=").text(hit.kind().name());
    for (key, value) in [("arm", hit.arm()), ("gap", hit.gap()), ("mismatches", hit.mismatches())] {
        out.text(separator).text(key).after(b'=', value as u64);
    }
}
