//! Reading sequences, regions and gap files.
//!
//! A [`Reader`] takes each [`Source`] through three steps:
//!
//! 1. `input` undoes compression and UTF-16, and offers plain bytes.
//! 2. `detect` tells the format from the first of them.
//! 3. The format's `Decoder` appends records to a [`Batch`]: `parse` for the
//!    formats made of lines, `faidx` for regions of an indexed FASTA file,
//!    `twobit`, or `whole` for the alphabets `text` and `bytes`.
//!
//! The decoders are our own. Those in other crates parse on one thread, and
//! refuse byte-order marks, bare sequences and version 1 of 2bit.

mod batch;
mod buffer;
mod detect;
mod error;
mod faidx;
mod gaps;
mod input;
mod names;
mod parse;
mod progress;
mod reader;
mod region;
#[cfg(test)]
mod tests;
mod tuning;
mod twobit;
mod warnings;
mod whole;

pub use batch::{Batch, Record};
pub use error::ReadError;
pub use gaps::GapFile;
pub use input::Source;
pub use progress::Progress;
pub use reader::{ReadOptions, Reader};
pub use region::Region;
pub use tuning::ReadTuning;

type Result<T, E = ReadError> = std::result::Result<T, E>;

/// Turns one source into records.
trait Decoder: Send {
    /// Appends whole records to the empty `batch`. False once the source is used up.
    fn fill(&mut self, batch: &mut Batch) -> Result<bool>;
}
