//! The formats of each kind of row.

use armspan::{Alignment, Run, Searcher};

use super::{
    align, bed, bedpe, fasta, gff3, jsonl, paf, pair::Pair, place::Place, tsv, writer::RowFormat,
};
use crate::{Format, digits::Print, escape, schema::Extras};

/// The formats of rows with two arms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PairFormat {
    /// Tab-separated columns under a header.
    Tsv,
    /// BED12, an arm a block.
    Bed,
    /// BEDPE, an arm an end.
    Bedpe,
    /// GFF3.
    Gff3,
    /// One JSON object a line.
    Jsonl,
    /// The letters of each hit.
    Fasta,
    /// The two arms above each other.
    Align,
}

impl Format for PairFormat {
    const ALL: &[Self] =
        &[Self::Tsv, Self::Bed, Self::Bedpe, Self::Gff3, Self::Jsonl, Self::Fasta, Self::Align];

    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Tsv => &["tsv"],
            Self::Bed => &["bed"],
            Self::Bedpe => &["bedpe"],
            Self::Gff3 => &["gff3", "gff"],
            Self::Jsonl => &["jsonl", "ndjson"],
            Self::Fasta => &["fasta", "fa", "fna", "faa"],
            Self::Align => &["align"],
        }
    }
}

impl<T: Pair> RowFormat<T> for PairFormat {
    fn header(self, extras: Extras) -> String {
        match self {
            Self::Tsv => tsv::header::<T>(extras),
            Self::Gff3 => gff3::HEADER.into(),
            Self::Bed | Self::Bedpe | Self::Jsonl | Self::Fasta | Self::Align => String::new(),
        }
    }

    fn record_name(self, out: &mut Vec<u8>, name: &str) {
        match self {
            Self::Tsv | Self::Bed | Self::Bedpe => _ = out.text(&*escape::leading_name(name)),
            Self::Gff3 => escape::gff_name(out, name),
            Self::Jsonl => escape::json(out, name.as_bytes(), true),
            Self::Fasta | Self::Align => _ = out.text(&*escape::name(name)),
        }
    }

    #[inline(always)]
    fn row(self, out: &mut Vec<u8>, place: &Place, pair: &T, searcher: &Searcher<T>) {
        match self {
            Self::Tsv => tsv::row(out, place, pair),
            Self::Bed => bed::row(out, place, pair),
            Self::Bedpe => bedpe::row(out, place, pair),
            Self::Gff3 => gff3::row(out, place, pair),
            Self::Jsonl => jsonl::row(out, place, pair),
            Self::Fasta => fasta::row(out, place, pair),
            Self::Align => align::row(out, place, pair, searcher),
        }
    }
}

/// The formats of alignments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlignmentFormat {
    /// One that all pairs have.
    Pair(PairFormat),
    /// PAF, which has strands for inverted and direct repeats only.
    Paf,
}

impl Format for AlignmentFormat {
    const ALL: &[Self] = &{
        let (mut all, mut index) = ([Self::Paf; PairFormat::ALL.len() + 1], 0);
        while index < PairFormat::ALL.len() {
            all[index] = Self::Pair(PairFormat::ALL[index]);
            index += 1;
        }
        all
    };

    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Pair(format) => format.spellings(),
            Self::Paf => &["paf"],
        }
    }
}

impl RowFormat<Alignment> for AlignmentFormat {
    fn header(self, extras: Extras) -> String {
        match self {
            Self::Pair(format) => RowFormat::<Alignment>::header(format, extras),
            Self::Paf => String::new(),
        }
    }

    fn record_name(self, out: &mut Vec<u8>, name: &str) {
        match self {
            Self::Pair(format) => RowFormat::<Alignment>::record_name(format, out, name),
            Self::Paf => _ = out.text(&*escape::leading_name(name)),
        }
    }

    fn row(
        self,
        out: &mut Vec<u8>,
        place: &Place,
        hit: &Alignment,
        searcher: &Searcher<Alignment>,
    ) {
        match self {
            Self::Pair(format) => format.row(out, place, hit, searcher),
            Self::Paf => paf::row(out, place, hit),
        }
    }
}

/// The formats of runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunFormat {
    /// Tab-separated columns under a header.
    Tsv,
}

impl Format for RunFormat {
    const ALL: &[Self] = &[Self::Tsv];

    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Tsv => PairFormat::Tsv.spellings(),
        }
    }
}

impl RowFormat<Run> for RunFormat {
    fn header(self, extras: Extras) -> String {
        match self {
            Self::Tsv => tsv::header::<Run>(extras),
        }
    }

    fn record_name(self, out: &mut Vec<u8>, name: &str) {
        match self {
            Self::Tsv => _ = out.text(&*escape::leading_name(name)),
        }
    }

    #[inline(always)]
    fn row(self, out: &mut Vec<u8>, place: &Place, run: &Run, _: &Searcher<Run>) {
        match self {
            Self::Tsv => tsv::row(out, place, run),
        }
    }
}
