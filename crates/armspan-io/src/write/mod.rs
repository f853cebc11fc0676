//! Writing results.
//!
//! Each writer comes in two halves. Its *printer* runs in the search's worker
//! threads and turns a slice of results into a piece of output. The writer
//! takes the pieces in order, joins them and hands them to an [`Output`]. The
//! bytes never depend on where the slices were cut.

mod align;
mod bedgraph;
mod bigwig;
mod digits;
pub(crate) mod escape;
mod format;
mod hits;
mod numpy;
mod offload;
mod output;
mod records;
mod rows;
mod runs;
mod table;
mod zip;

pub use digits::{counted, with_commas};
pub use format::Format;
pub use hits::{HitPrinter, color};
pub use output::{Output, OutputOptions};
pub use records::Records;
pub use rows::{RowPrinter, RowWriter, Rows};
pub use runs::RunPrinter;
pub use table::{TablePiece, TablePrinter, TableWriter};

/// The error for results that a format cannot hold.
fn unfit(message: String) -> std::io::Error {
    std::io::Error::new(std::io::ErrorKind::InvalidData, message)
}
