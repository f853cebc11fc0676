//! Tables: for each position, the longest allowed arm that starts there.
//!
//! Long arms are few. Each of their maximal matches offers one or two `segments`, and the table is
//! their upper `envelope`. Short arms are everywhere, and come from the scan in a narrow window
//! (`short`) or from the last occurrence of each k-mer (`nearest`).
//!
//! Where the matches are too many, a suffix array takes over: `window` under a wide maximum gap,
//! `open` under none, and `intervals` under an alpha or a narrow one. The `tabulator` chooses.
//! `previous` and `squares` make the tables that take no rule.

mod bit_tree;
mod envelope;
mod intervals;
mod lefts;
mod nearest;
mod open;
mod previous;
mod segments;
mod short;
mod squares;
mod stack;
mod sweep;
mod tabulator;
mod walk;
mod window;

pub(crate) use envelope::Envelope;
pub(crate) use previous::previous_factors;
pub(crate) use short::shortest_gap;
pub(crate) use squares::envelope as square_envelope;
pub(crate) use tabulator::{Tabulator, is_narrow, ranges, zeros};
