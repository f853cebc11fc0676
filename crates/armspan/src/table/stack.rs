//! A monotonic stack of the left positions that can still matter, on a walk along a suffix array.
//!
//! A left position is of no use if an earlier one has as large an LCP with the current suffix, as
//! that one is further from any right arm. Going up the stack of the others, both the positions and
//! the LCPs grow.

use crate::model::first_where;

/// A search gallops over this many entries at the top, and interpolates below them.
const NEAR: usize = 64;

/// In place of a left position, for a suffix that has none.
pub(super) const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct StackEntry {
    pub left: u32,
    /// Its LCP with the current suffix, which is never 0.
    pub lcp: u32,
}

pub(super) struct LcpStack {
    entries: Vec<StackEntry>,
}

impl LcpStack {
    /// A stack from its top down. Positions must fall, and LCPs must not grow.
    pub fn from_top(mut entries: Vec<StackEntry>) -> Self {
        entries.reverse();
        entries.dedup_by_key(|entry| entry.lcp);
        entries.retain(|entry| entry.lcp > 0);
        Self { entries }
    }

    /// Leaves the suffix of the position `left` for the next, which shares `lcp` letters with
    /// it.
    #[inline(always)]
    pub fn advance(&mut self, mut left: u32, lcp: u32) {
        while let Some(top) = self.entries.pop_if(|top| (top.lcp >= lcp) | (top.left > left)) {
            left = left.min(top.left);
        }
        if left != NOWHERE && lcp > 0 {
            self.entries.push(StackEntry { left, lcp });
        }
    }

    /// The highest entry whose `key` is at most `bound`, and the one above it. Keys must grow up
    /// the stack. The search gallops from the top, where the answer mostly is.
    #[inline(always)]
    pub fn split(&self, key: impl Fn(StackEntry) -> u32, bound: u32) -> [Option<StackEntry>; 2] {
        let is_above = |entry: usize| key(self.entries[entry]) > bound;
        let (mut high, mut leap) = (self.entries.len(), 1);
        while high >= leap && leap < NEAR && is_above(high - leap) {
            (high, leap) = (high - leap, 2 * leap);
        }
        let first = match leap {
            NEAR => self.interpolate(high, key, bound),
            _ => first_where((high + 1).saturating_sub(leap)..high, is_above),
        };
        [first.wrapping_sub(1), first].map(|entry| self.entries.get(entry).copied())
    }

    /// The first entry whose key is above `bound`, as that of `high` is.
    ///
    /// Only a periodic word has a stack too tall for the cache. Its keys form arithmetic
    /// progressions, in which one guess is enough. Each guess is followed by a bisection, so the
    /// worst case stays logarithmic.
    #[inline(never)]
    fn interpolate(&self, mut high: usize, key: impl Fn(StackEntry) -> u32, bound: u32) -> usize {
        let (key, bound) = (|entry: usize| u64::from(key(self.entries[entry])), u64::from(bound));
        if key(0) > bound {
            return 0;
        }
        let mut low = 0;
        while high - low > 1 {
            let steps = (bound - key(low)) * (high - low) as u64 / (key(high) - key(low));
            let guess = low + steps as usize;
            match key(guess) > bound {
                true => high = guess,
                false if key(guess + 1) > bound => return guess + 1,
                false => low = guess + 1,
            }
            let middle = low.midpoint(high);
            *(if key(middle) > bound { &mut high } else { &mut low }) = middle;
        }
        high
    }
}
