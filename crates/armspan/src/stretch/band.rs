//! Lines that are searched alike.

use std::ops::Range;

/// Lines on which stretches need about the same length.
///
/// Engines look for *streaks*: maximal series of matching cells. With no mismatches a streak is
/// a stretch. With K, a stretch holds a streak of a (K + 1)-th of its length.
pub(super) struct Band {
    /// Where the stretches of this band's hits start.
    pub offsets: Range<usize>,
    /// Where the streaks start that lead to them. With mismatches on a
    /// reversed line, such a streak can lie well inside its stretch.
    pub lines: Range<usize>,
    /// The least arm at the first offset.
    pub arm: usize,
    /// The arm over the streak that is sought. `None` if that streak would be too short
    /// to look for, so that the scan counts mismatches.
    pub parts: Option<usize>,
    /// The chance that two letters match.
    pub p: f64,
}

impl Band {
    /// The least length of the streaks that are sought anywhere in the band.
    pub fn streak(&self) -> usize {
        self.parts.map_or(1, |parts| self.arm / parts)
    }

    /// The offsets of the cells at which a streak is first met, when every
    /// `stride`-th cell is looked at.
    pub fn window(&self, stride: usize, reversed: bool) -> Range<usize> {
        self.lines.start..self.lines.end + if reversed { 2 * (stride - 1) } else { 0 }
    }
}
