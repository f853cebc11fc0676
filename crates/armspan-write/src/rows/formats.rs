//! The formats of each kind of row.

use std::ops::Range;

use armspan::{Alignment, Hit, Run, TandemArray, unstable::Pair};

use super::{
    align, bed, bedpe, copies, csv, fasta, gff3, jsonl,
    origin::{self, Fragment},
    paf,
    place::Place,
    tsv,
};
use crate::{
    digits::Print,
    escape,
    schema::{Extras, Row},
};

/// A way to write rows. [`Written::FORMATS`] tells which a kind of row has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowFormat {
    /// Tab-separated columns under a header.
    Tsv,
    /// The same with commas, for spreadsheets.
    Csv,
    /// The viewer with the rows.
    Html,
    /// BED12 with an arm a block, or BED6.
    Bed,
    /// BEDPE, an arm an end.
    Bedpe,
    /// GFF3.
    Gff3,
    /// One JSON object a line.
    Jsonl,
    /// The letters of each row.
    Fasta,
    /// The two arms above each other, or the copies of an array under its consensus.
    Align,
    /// PAF, which has strands for inverted and direct repeats only.
    Paf,
    /// The input as FASTA, with the letters of the rows in lower case.
    Masked,
    /// Counts for each record and kind, in place of the rows.
    Summary,
    /// Counts for each record, kind and strength.
    Histogram,
}

use RowFormat::{
    Align, Bed, Bedpe, Csv, Fasta, Gff3, Histogram, Html, Jsonl, Masked, Paf, Summary, Tsv,
};

impl crate::Format for RowFormat {
    const ALL: &[Self] =
        &[Tsv, Csv, Html, Bed, Bedpe, Gff3, Jsonl, Fasta, Align, Paf, Masked, Summary, Histogram];

    fn spellings(self) -> &'static [&'static str] {
        match self {
            Tsv => &["tsv"],
            Csv => &["csv"],
            Html => &["html", "htm"],
            Bed => &["bed"],
            Bedpe => &["bedpe"],
            Gff3 => &["gff3", "gff"],
            Jsonl => &["jsonl", "ndjson"],
            Fasta => &["fasta", "fa", "fna", "faa"],
            Align => &["align"],
            Paf => &["paf"],
            Masked => &["masked"],
            Summary => &["summary"],
            Histogram => &["histogram"],
        }
    }

    fn copies_input(self) -> bool {
        self == Masked
    }

    fn is_picture(self) -> bool {
        self == Html
    }

    fn may_be_compressed(self) -> bool {
        self != Html
    }
}

impl RowFormat {
    /// What comes before the first row.
    pub(super) fn header<T: Row>(self, extras: Extras) -> String {
        match self {
            Tsv => tsv::header::<T>(extras),
            Csv => csv::header::<T>(extras),
            Gff3 => gff3::HEADER.into(),
            Summary => {
                let chance = if extras.shuffles { "\texpected\tp" } else { "" };
                format!("#seq\tletters\tkind\thits\tcovered\tlongest{chance}\n")
            }
            Histogram => {
                let chance = if extras.shuffles { "\texpected" } else { "" };
                format!("#seq\tkind\tstrength\thits{chance}\n")
            }
            Html | Bed | Bedpe | Jsonl | Fasta | Align | Paf | Masked => String::new(),
        }
    }

    /// Appends the name of a record, as it stands in each of its rows.
    pub(super) fn record_name(self, out: &mut Vec<u8>, name: &str) {
        match self {
            Tsv => _ = out.text(&*escape::tsv_name(name)),
            Summary | Histogram => _ = out.text(&*escape::summary_name(name)),
            Bed | Bedpe | Paf => _ = out.text(&*escape::leading_name(name)),
            Gff3 => escape::gff_name(out, name),
            Jsonl => escape::json(out, name.as_bytes(), true),
            Csv | Html | Fasta | Align | Masked => _ = out.text(&*escape::name(name)),
        }
    }

    /// Whether a row over the origin of a circular record changes what is written before it.
    pub(super) fn minds_the_origin(self) -> bool {
        matches!(self, Bed | Bedpe | Paf | Gff3)
    }
}

/// A line for a part of a row.
pub struct Cut {
    /// The start and the end by which it is sorted.
    pub(super) key: [usize; 2],
    pub(super) line: Vec<u8>,
}

fn cut(key: Range<usize>, print: impl FnOnce(&mut Vec<u8>)) -> Cut {
    let mut line = Vec::new();
    print(&mut line);
    Cut { key: [key.start, key.end], line }
}

/// A kind of row, as the formats write it.
pub trait Written: Row {
    /// The first is the default.
    const FORMATS: &[RowFormat];

    /// Appends the row in one of those.
    fn write(&self, format: RowFormat, out: &mut Vec<u8>, place: &Place);

    /// The lines that stand for a row over the origin of a circular record of `len` letters, in `bed`, `bedpe`
    /// or `paf`.
    fn cut(&self, format: RowFormat, place: &Place, len: usize) -> Vec<Cut>;
}

#[inline(always)]
fn write_pair<T: Pair + Row>(pair: &T, format: RowFormat, out: &mut Vec<u8>, place: &Place) {
    match format {
        Tsv => tsv::row(out, place, pair),
        Csv => csv::row(out, place, pair),
        Bed => {
            let (blocks, count) = bed::blocks(pair);
            bed::pair(out, place, pair, &blocks[..count]);
        }
        Bedpe => bedpe::row(out, place, pair, &pair.arms()),
        Gff3 => gff3::pair(out, place, pair),
        Jsonl => jsonl::row(out, place, pair),
        Fasta => fasta::row(out, place, pair),
        Align => align::row(out, place, pair),
        Html | Paf | Masked | Summary | Histogram => {
            unreachable!("{format:?} is written elsewhere")
        }
    }
}

fn cut_pair(pair: &(impl Pair + Row), format: RowFormat, place: &Place, len: usize) -> Vec<Cut> {
    if format == Bedpe {
        let line =
            |Fragment { arms, .. }| cut(arms[0].clone(), |out| bedpe::row(out, place, pair, &arms));
        return origin::fragments(pair, len).into_iter().map(line).collect();
    }
    let (blocks, count) = bed::blocks(pair);
    let line = |blocks: Vec<Range<usize>>| {
        cut(blocks[0].start..blocks[blocks.len() - 1].end, |out| {
            bed::pair(out, place, pair, &blocks)
        })
    };
    origin::halves(&blocks[..count], len).map(line).collect()
}

impl Written for Hit {
    const FORMATS: &[RowFormat] =
        &[Tsv, Csv, Html, Bed, Bedpe, Gff3, Jsonl, Fasta, Align, Masked, Summary, Histogram];

    #[inline(always)]
    fn write(&self, format: RowFormat, out: &mut Vec<u8>, place: &Place) {
        write_pair(self, format, out, place);
    }

    fn cut(&self, format: RowFormat, place: &Place, len: usize) -> Vec<Cut> {
        cut_pair(self, format, place, len)
    }
}

impl Written for Alignment {
    const FORMATS: &[RowFormat] = <RowFormat as crate::Format>::ALL;

    fn write(&self, format: RowFormat, out: &mut Vec<u8>, place: &Place) {
        match format {
            Paf => paf::row(
                out,
                place,
                self,
                &Fragment { arms: self.arms(), ops: self.path().collect() },
            ),
            _ => write_pair(self, format, out, place),
        }
    }

    fn cut(&self, format: RowFormat, place: &Place, len: usize) -> Vec<Cut> {
        let line = |fragment: Fragment| {
            cut(fragment.arms[0].clone(), |out| paf::row(out, place, self, &fragment))
        };
        match format {
            Paf => origin::fragments(self, len).into_iter().map(line).collect(),
            _ => cut_pair(self, format, place, len),
        }
    }
}

#[inline(always)]
fn write_repeat(
    row: &impl Row,
    period: usize,
    format: RowFormat,
    out: &mut Vec<u8>,
    place: &Place,
) {
    match format {
        Tsv => tsv::row(out, place, row),
        Csv => csv::row(out, place, row),
        Bed => bed::repeat(out, place, row, period, &row.span()),
        Jsonl => jsonl::row(out, place, row),
        Fasta => fasta::row(out, place, row),
        Html | Gff3 | Bedpe | Align | Paf | Masked | Summary | Histogram => {
            unreachable!("{format:?} is written elsewhere, or not for tandem repeats")
        }
    }
}

fn cut_repeat(row: &impl Row, period: usize, place: &Place, len: usize) -> Vec<Cut> {
    let line = |parts: Vec<Range<usize>>| {
        cut(parts[0].clone(), |out| bed::repeat(out, place, row, period, &parts[0]))
    };
    origin::halves(&[row.span()], len).map(line).collect()
}

impl Written for Run {
    const FORMATS: &[RowFormat] =
        &[Tsv, Csv, Html, Bed, Gff3, Jsonl, Fasta, Masked, Summary, Histogram];

    #[inline(always)]
    fn write(&self, format: RowFormat, out: &mut Vec<u8>, place: &Place) {
        match format {
            Gff3 => gff3::row(out, place, self, "tandem_repeat", None),
            _ => write_repeat(self, self.period(), format, out, place),
        }
    }

    fn cut(&self, _: RowFormat, place: &Place, len: usize) -> Vec<Cut> {
        cut_repeat(self, self.period(), place, len)
    }
}

impl Written for TandemArray {
    const FORMATS: &[RowFormat] =
        &[Tsv, Csv, Html, Bed, Gff3, Jsonl, Fasta, Align, Masked, Summary, Histogram];

    fn write(&self, format: RowFormat, out: &mut Vec<u8>, place: &Place) {
        match format {
            Gff3 => gff3::row(out, place, self, "tandem_repeat", Some(self.score())),
            Align => copies::row(out, place, self),
            _ => write_repeat(self, self.period(), format, out, place),
        }
    }

    fn cut(&self, _: RowFormat, place: &Place, len: usize) -> Vec<Cut> {
        cut_repeat(self, self.period(), place, len)
    }
}
