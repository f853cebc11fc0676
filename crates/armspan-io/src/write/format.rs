//! The output formats and their file extensions.

use std::fmt;

/// A way to write results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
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
    /// Intervals of equal nonzero values.
    Bedgraph,
    /// A line of numbers per record.
    Values,
    /// Indexed and compressed intervals.
    Bigwig,
    /// One NumPy array.
    Npy,
    /// A NumPy array per record.
    Npz,
    /// A vector picture.
    Svg,
    /// A raster picture.
    Png,
}

impl Format {
    /// The formats of hits. In each of these lists the first is the default.
    pub const HITS: &[Format] =
        &[Self::Tsv, Self::Bed, Self::Bedpe, Self::Gff3, Self::Jsonl, Self::Fasta, Self::Align];
    /// The formats of tables.
    pub const TABLES: &[Format] =
        &[Self::Bedgraph, Self::Values, Self::Tsv, Self::Bigwig, Self::Npy, Self::Npz];
    /// The formats of runs.
    pub const RUNS: &[Format] = &[Self::Tsv];
    /// The formats of plots.
    pub const PLOTS: &[Format] = &[Self::Svg, Self::Png];

    /// The name, then other extensions that stand for the format.
    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Tsv => &["tsv"],
            Self::Bed => &["bed"],
            Self::Bedpe => &["bedpe"],
            Self::Gff3 => &["gff3", "gff"],
            Self::Jsonl => &["jsonl", "ndjson"],
            Self::Fasta => &["fasta", "fa", "fna", "faa"],
            Self::Align => &["align"],
            Self::Bedgraph => &["bedgraph", "bg", "bdg"],
            Self::Values => &["values"],
            Self::Bigwig => &["bigwig", "bw"],
            Self::Npy => &["npy"],
            Self::Npz => &["npz"],
            Self::Svg => &["svg"],
            Self::Png => &["png"],
        }
    }

    /// The name used by `--format`.
    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    /// The format with this name or extension, in either case.
    pub fn named(word: &str) -> Option<Self> {
        let mut all = [Self::HITS, Self::TABLES, Self::PLOTS].into_iter().flatten().copied();
        all.find(|format| format.spellings().iter().any(|known| known.eq_ignore_ascii_case(word)))
    }

    /// Whether the format would garble a terminal.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Bigwig | Self::Npy | Self::Npz | Self::Png)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
