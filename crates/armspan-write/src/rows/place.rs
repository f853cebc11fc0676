//! What a row needs besides its result.

use std::{borrow::Cow, ops::Range};

use armspan::{Excerpts, Kind, Pairing};

use crate::{Records, digits::Word, schema::Extras};

/// [`Searcher::pairing`](armspan::Searcher::pairing) of the search that has found the rows.
pub(super) type PairingFn = dyn Fn(Kind, u64, u64) -> Pairing + Send + Sync;

/// The record that a row belongs to.
pub struct Place<'a, 'r> {
    pub(super) records: &'a Records<'r>,
    pub(super) index: usize,
    /// As the format writes it.
    pub(super) name: Word,
    pub(super) offset: u64,
    pub(super) extras: Extras,
    pub(super) pairing: &'a PairingFn,
}

impl<'a, 'r> Place<'a, 'r> {
    /// A position of the searched letters in the coordinates of the whole record.
    #[inline(always)]
    pub(super) fn at(&self, position: usize) -> u64 {
        self.offset + position as u64
    }

    /// The bytes of the letters at `positions`.
    #[inline]
    pub(super) fn letters(&self, positions: Range<usize>) -> Cow<'a, [u8]> {
        self.excerpts().letters(positions)
    }

    #[inline]
    pub(super) fn excerpts(&self) -> &'a Excerpts<'a> {
        self.records.excerpts(self.index)
    }
}
