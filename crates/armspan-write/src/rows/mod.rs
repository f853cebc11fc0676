//! Results that are written one by one: hits and runs. Each format is a file.

mod align;
mod bed;
mod bedpe;
mod fasta;
mod formats;
mod gff3;
mod jsonl;
mod pair;
mod place;
mod tsv;
mod value;
mod writer;

pub use formats::{PairFormat, RunFormat};
pub use writer::{RowFormat, RowWriter};
