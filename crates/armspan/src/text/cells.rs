//! Longest common extension (LCE) queries: how far the matches on a diagonal go on, forward from a
//! cell or back from it.
//!
//! Most end in their first word. The others are compared 512 cells at a time, until that has cost
//! about as much as building an [`LceIndex`]. So most genomes never build one.

use std::{
    ops::{Deref, Range},
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use fearless_simd::{Level, prelude::*, u64x8};

use super::{
    Cell, CellPlanes, Plane, Relation, Text,
    lce::LceIndex,
    planes::{BLOCK, Coding},
    wildcards::Wildcards,
};
use crate::{
    machine::{Tuning, vectorized},
    model::Kind,
};

/// Comparing this many letters for each letter of the text costs as much as building [`LceIndex`].
const BUDGET: usize = 2048;

/// The dot plot of one text against itself, under one kind.
pub(crate) struct Cells<'a> {
    compared: CellPlanes<'a>,
    long_lce: LongLce,
}

impl<'a> Deref for Cells<'a> {
    type Target = CellPlanes<'a>;

    #[inline(always)]
    fn deref(&self) -> &CellPlanes<'a> {
        &self.compared
    }
}

/// What speeds up the LCE queries that outlast a word.
struct LongLce {
    level: Level,
    /// An extension is compared letter against letter at least this far.
    min_direct: usize,
    /// How many more letters may be compared past `min_direct` before `index` pays off.
    budget: AtomicUsize,
    index: OnceLock<Option<LceIndex>>,
    wildcards: Option<Wildcards>,
}

impl<'a> Cells<'a> {
    pub fn new(text: &'a Text, kind: Kind, tuning: &Tuning) -> Self {
        let step = tuning.scaled(16, 2).next_power_of_two();
        let is_ambiguous = matches!(text.coding, Coding::Sets { ambiguous: true, .. });
        let long_lce = LongLce {
            level: tuning.level,
            min_direct: step * step,
            budget: AtomicUsize::new(tuning.scaled(BUDGET, 0).saturating_mul(text.len())),
            index: OnceLock::new(),
            wildcards: is_ambiguous.then(|| Wildcards::new(&text.planes)),
        };
        Self { compared: CellPlanes::new(text, kind), long_lce }
    }

    /// The LCE: the number of consecutive matching cells from `cell` on, up to `limit`.
    #[inline(always)]
    pub fn lce(&self, cell: Cell, limit: usize) -> usize {
        let len = self.matches(cell).trailing_ones() as usize;
        if len < self.long_lce.min_direct.min(64).min(limit) {
            len
        } else {
            self.lce_long(cell, limit)
        }
    }

    fn lce_long(&self, cell: Cell, limit: usize) -> usize {
        vectorized!(self.long_lce.level, simd => self.lce_with(simd, cell, limit))
    }

    #[inline(always)]
    fn lce_with<S: Simd>(&self, simd: S, cell: Cell, limit: usize) -> usize {
        let LongLce { min_direct, ref index, ref wildcards, .. } = self.long_lce;
        let mut len = 0;
        while len < limit {
            let sure = |wildcards: &Wildcards| {
                wildcards.sure_matches(self.step(cell, len as isize), self.reversed, false)
            };
            len = limit.min(len + wildcards.as_ref().map_or(0, sure));
            let from = self.step(cell, len as isize);
            let index = index.get().and_then(Option::as_ref);
            // Spans double, so that threads seldom meet at the budget.
            let span = match index {
                Some(index) => index.distance_to_sample(self, from),
                None if wildcards.is_some() => 2 * min_direct,
                None => (2 * min_direct).max(len).min(1 << 16),
            };
            let found = self.lce_by_blocks(simd, from, span.min(limit - len));
            len += found;
            if found < span || len == limit {
                break;
            }
            let from = self.step(cell, len as isize);
            let skipped =
                wildcards.as_ref().map_or(0, |runs| runs.sure_matches(from, self.reversed, false));
            len += match index {
                _ if skipped > 0 => skipped,
                Some(index) => {
                    let equal = index.equal_blocks(self, from);
                    let rest =
                        self.lce_by_blocks(simd, self.step(from, equal as isize), min_direct);
                    if rest < min_direct {
                        return limit.min(len + equal + rest);
                    }
                    equal + rest
                }
                None => {
                    self.spend(span);
                    0
                }
            };
        }
        len.min(limit)
    }

    #[inline(always)]
    fn lce_by_blocks<S: Simd>(&self, simd: S, cell: Cell, limit: usize) -> usize {
        let mut len = 0;
        while len < limit {
            let differ = self.mismatches(simd, self.step(cell, len as isize));
            let words = differ.simd_ne(0).to_bitmask();
            if words != 0 {
                let word = words.trailing_zeros() as usize;
                return limit.min(len + 64 * word + differ[word].trailing_zeros() as usize);
            }
            len += BLOCK;
        }
        limit
    }

    /// Charges directly compared letters to the budget, and builds the index once that is spent.
    fn spend(&self, letters: usize) {
        let LongLce { min_direct, budget, index, .. } = &self.long_lce;
        if budget.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(letters)).is_err() {
            // Without the memory for it, extensions are slow and still right.
            index.get_or_init(|| LceIndex::new(self, min_direct.isqrt()).ok());
        }
    }

    /// The last of `lefts` from which `len` cells match those from `right` on, and that passes
    /// `test`.
    #[inline(always)]
    pub fn last_partner(
        &self,
        lefts: Range<usize>,
        right: usize,
        len: usize,
        mut test: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        for last in lefts.clone().rev().step_by(64) {
            // Bit 63 stands for the left position `last`, and lower bits for those before it.
            let mut alive = !0u64;
            for steps in 0..len.min(16) {
                alive &=
                    self.matches_of_letter(self.step(Cell { left: last, right }, steps as isize));
                if alive == 0 {
                    break;
                }
            }
            while alive != 0 {
                let left = last - alive.leading_zeros() as usize;
                if left >= lefts.start
                    && (len <= 16 || self.lce(Cell { left, right }, len) == len)
                    && test(left)
                {
                    return Some(left);
                }
                alive ^= 1 << alive.ilog2();
            }
        }
        None
    }

    /// Whether each of `lefts` is sure to match each of `rights`, as one side is all N.
    pub fn are_wild(&self, lefts: Range<usize>, rights: Range<usize>) -> bool {
        self.long_lce.wildcards.as_ref().is_some_and(|wildcards| wildcards.all_match(lefts, rights))
    }

    /// The number of consecutive matching cells just before `cell`, up to `limit`.
    #[inline(always)]
    pub fn lce_back(&self, cell: Cell, limit: usize) -> usize {
        let len = self.matches(self.step(cell, -64)).leading_ones() as usize;
        if len < 64 || limit <= 64 { len.min(limit) } else { self.lce_back_long(cell, limit) }
    }

    fn lce_back_long(&self, cell: Cell, limit: usize) -> usize {
        let room = if self.reversed { self.len() - 1 - cell.left } else { cell.left };
        let mut max_len = limit.min(room).min(cell.right);
        let mut sure = 0;
        while sure < max_len {
            let before = self.step(cell, -1 - sure as isize);
            let wildcards = self.long_lce.wildcards.as_ref();
            let skipped =
                wildcards.map_or(0, |runs| runs.sure_matches(before, self.reversed, true));
            if skipped == 0 && sure >= 8 * self.long_lce.min_direct {
                break;
            }
            sure = max_len.min(sure + skipped);
            let span = (max_len - sure).min(if skipped > 0 {
                BLOCK
            } else {
                8 * self.long_lce.min_direct
            });
            let found = self.lce_back_by_blocks(self.step(cell, -(sure as isize)), span);
            sure += found;
            if found < span {
                return sure;
            }
        }
        // Bisect with forward extensions. The whole length comes first, as in a
        // long repeat it is the answer.
        let mut guess = max_len;
        while sure < max_len {
            match self.lce(self.step(cell, -(guess as isize)), guess - sure) {
                len if len == guess - sure => sure = guess,
                len => max_len = guess - len - 1,
            }
            guess = (sure + max_len).div_ceil(2);
        }
        max_len
    }

    fn lce_back_by_blocks(&self, cell: Cell, limit: usize) -> usize {
        vectorized!(self.long_lce.level, simd => {
            for end in (BLOCK..limit + BLOCK).step_by(BLOCK) {
                let differ = self.mismatches(simd, self.step(cell, -(end as isize)));
                if let Some(word) = differ.simd_ne(0).to_bitmask().checked_ilog2() {
                    let last = 64 * word + differ[word as usize].ilog2();
                    return limit.min(end - 1 - last as usize);
                }
            }
            limit
        })
    }

    /// A bit for each of the [`BLOCK`] cells from `cell` on, set if it does not match.
    #[inline(always)]
    fn mismatches<S: Simd>(&self, simd: S, cell: Cell) -> u64x8<S> {
        let [left, right] = self.blocks(simd, [self.known; 2], cell);
        let mut sum = u64x8::splat(simd, 0);
        for &pair in &self.planes {
            let [left, right] = self.blocks(simd, pair, cell);
            sum |= if self.relation == Relation::Equal { left ^ right } else { left & right };
        }
        !(left & right & if self.relation == Relation::Equal { !sum } else { sum })
    }

    /// The bits of both sides, in the order of the diagonal.
    #[inline(always)]
    fn blocks<S: Simd>(&self, simd: S, [left, right]: [Plane; 2], cell: Cell) -> [u64x8<S>; 2] {
        let left = match self.reversed {
            true => left.block_back_from(simd, cell.left),
            false => left.block_from(simd, cell.left),
        };
        [left, right.block_from(simd, cell.right)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Matching, Sequence};

    #[test]
    fn extensions_are_those_of_a_cell_at_a_time() {
        let mut rng = fastrand::Rng::with_seed(0);
        for round in 0..120 {
            let unit = [&b"A"[..], b"AT", b"N"][rng.usize(..3)];
            let mut word: Vec<u8> = unit.iter().copied().cycle().take(rng.usize(1..9000)).collect();
            for _ in 0..rng.usize(..4) {
                let at = rng.usize(..word.len());
                word[at] = b"CGN-"[rng.usize(..4)];
            }
            let tuning = ["", "simd=portable", "chunk=9", "chunk=70000"][round % 4];
            let control = tuning.parse::<Tuning>().unwrap().control();
            let matching = Matching { iupac: rng.bool(), ..Matching::default() };
            let text = Text::new(&[Sequence::dna(&word)], 0, &matching, &control).unwrap();
            let cells = Cells::new(&text, Kind::ALL[rng.usize(..4)], &control.tuning);
            if rng.bool() {
                cells.spend(usize::MAX);
            }
            for _ in 0..30 {
                let right = rng.usize(..word.len());
                let cell = Cell { left: rng.usize(..=right), right };
                let limit = [usize::MAX, rng.usize(1..3000)][rng.usize(..2)];
                let matches = |steps: &isize| cells.matches(cells.step(cell, *steps)) & 1 == 1;
                let ahead = (0..).take_while(matches).take(limit).count();
                let behind = (1..).map(|steps| -steps).take_while(matches).take(limit).count();
                assert_eq!(cells.lce(cell, limit), ahead, "round {round}, {cell:?}");
                assert_eq!(cells.lce_back(cell, limit), behind, "round {round}, {cell:?}");
            }
        }
    }
}
