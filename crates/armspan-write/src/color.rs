//! The colours that BED and plots share.

use armspan::Kind;

/// The colour of a kind, from Okabe and Ito's palette for colour-blind readers.
pub(crate) fn of_kind(kind: Kind) -> [u8; 3] {
    match kind {
        Kind::Inverted => [0, 114, 178],
        Kind::Mirror => [230, 159, 0],
        Kind::Direct => [0, 158, 115],
        Kind::Complement => [204, 121, 167],
    }
}

/// A colour for a share from 0 to 1, from light to dark, so that it also reads in grey.
#[cfg(feature = "plot")]
pub(crate) fn of_share(share: f32) -> [u8; 3] {
    const STOPS: [[f32; 3]; 3] = [[250.0, 200.0, 60.0], [215.0, 70.0, 70.0], [70.0, 15.0, 110.0]];
    let along = 2.0 * share.clamp(0.0, 1.0);
    let stop = usize::from(along > 1.0);
    let (from, to, rest) = (STOPS[stop], STOPS[stop + 1], along - stop as f32);
    std::array::from_fn(|index| (from[index] + rest * (to[index] - from[index])).round() as u8)
}
