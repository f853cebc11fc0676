//! The colours that BED and plots share.

use armspan::Kind;

/// The colour of a kind, from Okabe and Ito's palette for colour-blind readers.
#[inline]
pub(crate) fn of_kind(kind: Kind) -> [u8; 3] {
    match kind {
        Kind::Inverted => [0, 114, 178],
        Kind::Mirror => [230, 159, 0],
        Kind::Direct => [0, 158, 115],
        Kind::Complement => [204, 121, 167],
    }
}

/// The colour of tandem arrays, from the same palette.
#[cfg(feature = "plot")]
pub(crate) const ARRAY: [u8; 3] = [213, 94, 0];
