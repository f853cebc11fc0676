//! Local alignments of a sequence with itself, best first.
//!
//! The scores are those of Smith and Waterman (1981), with a linear gap cost. Later hits are found
//! as by Waterman and Eggert (1987), except that a hit masks the whole rectangle of its two arms
//! and not only its path, so that a tandem array is reported once and not at every shift.
//!
//! ```text
//! H(x, y) = max(0, H(x-1, y-1) + match or mismatch, H(x-1, y) - indel, H(x, y-1) - indel)
//! while the highest H reaches the minimum score:
//!     trace its alignment back, report it, and mask its rectangle
//!     compute H again
//! ```
//!
//! Done so, this is quadratic in memory and takes a whole pass for each hit. Instead the `matrix`
//! is cut into tiles, and few of them are ever solved exactly:
//!
//! 1. The `prefilter` passes over all cells once, with 8-bit scores, and lists the *candidate*
//!    tiles, in which a hit may start. With a seed length, `seeded` lists them from exact matches.
//! 2. An `island` grows from the candidates for as long as any score stays positive. The `solver`
//!    computes each `tile`, which keeps only its best score and its edges, as checkpoints.
//! 3. The island gives up its hits, best first. The `traceback` solves the tiles on its way again.
//!    After each hit, tiles are solved again only as far as their edges change.
//!
//! `exhaustive`, `seeded` and `terminal` each drive these steps in their own way. `circular` takes
//! the hits of a circular sequence, and `resolve` settles between alignments that were found apart.
//!
//! # Why nothing is lost
//!
//! Call an alignment *proper* if each of its prefixes and suffixes has a positive score. The rule
//! for ties makes every hit proper: without such a prefix it would score as much and start later,
//! and without such a suffix it would end sooner. Masking only removes alignments. So it is enough
//! to know, once and for all, where proper alignments of the minimum score start, and to follow
//! only positive scores from there.

mod circular;
mod exhaustive;
mod hsp;
mod island;
mod kernel;
mod lanes;
mod matrix;
mod prefilter;
mod repetitive;
mod resolve;
mod search;
mod seeded;
mod solver;
mod terminal;
mod tile;
mod traceback;

pub(crate) use matrix::usable_cells;
pub(crate) use repetitive::{estimated_seeds, longest_array};
pub(crate) use search::{Aligner, TakeHits, with_advice};
