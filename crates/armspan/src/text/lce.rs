//! LCE queries of any length in constant time, from a sparse suffix array.
//!
//! The left side is sampled at every `step`-th letter, and the right side at the first `step`
//! letters of each block of `step * step`. As with a difference cover, every diagonal then has a
//! cell that is sampled on both sides once in each block. Equal blocks get equal names, and an LCE
//! of names is a range minimum query on their LCP array. With a step of 16 this takes about two
//! bytes for each letter.

use std::ops::Range;

use super::{Cell, CellPlanes, low_bits, suffixes};
use crate::{
    machine::{self, mix},
    model::Result,
};

/// LCP values under one entry of the sparse table.
const GROUP: usize = 16;

pub(super) struct LceIndex {
    step: usize,
    /// The names in each chain of blocks laid end to end. There are `step` chains a side.
    chain: usize,
    rank: Vec<u32>,
    /// The LCP array of the names.
    lcp: Vec<u32>,
    /// `sparse_table[k][g]` is the minimum of `lcp` over `2^k` groups from group `g`.
    sparse_table: Vec<Vec<u32>>,
}

impl LceIndex {
    pub fn new(cells: &CellPlanes, step: usize) -> Result<Self> {
        let chain = cells.len() / (step * step) + 1;
        let mut names = SampledBlocks { cells, step, chain }.names()?;
        let order = suffixes::sort_integers(&mut names)?;
        let rank = suffixes::ranks(&order, false)?;
        let mut lcp = machine::zeroed::<u32>((names.len() + 1).next_multiple_of(GROUP))?;
        // Kasai's algorithm. The last name is unique, so no comparison runs past it.
        let mut len = 0usize;
        for (suffix, &place) in rank.iter().enumerate() {
            let Some(before) = place.checked_sub(1) else {
                len = 0;
                continue;
            };
            let other = order[before as usize] as usize;
            while names[suffix + len] == names[other + len] {
                len += 1;
            }
            lcp[place as usize] = len as u32;
            len = len.saturating_sub(1);
        }
        let mut sparse_table =
            vec![lcp.as_chunks().0.iter().map(|it| minimum(it, 0..GROUP)).collect::<Vec<_>>()];
        while let Some(row) =
            sparse_table.last().filter(|row| row.len() > 1 << (sparse_table.len() - 1))
        {
            let later = &row[1 << (sparse_table.len() - 1)..];
            sparse_table.push(row.iter().zip(later).map(|(a, b)| *a.min(b)).collect());
        }
        Ok(Self { step, chain, rank, lcp, sparse_table })
    }

    /// The steps from `cell` to the next one that is sampled on both sides.
    #[inline(always)]
    pub fn distance_to_sample(&self, cells: &CellPlanes, cell: Cell) -> usize {
        let mask = self.step - 1;
        let first = along(cells, cell.left).wrapping_neg() & mask;
        let steps =
            first + self.step * (((cell.right + first) >> self.step.ilog2()).wrapping_neg() & mask);
        // Its ranks arrive while the letters before it are compared.
        for place in self.places(cells, cells.step(cell, steps as isize)) {
            machine::prefetch(&self.rank, place);
        }
        steps
    }

    /// Where the ranks of a sampled cell's two sides are.
    #[inline(always)]
    fn places(&self, cells: &CellPlanes, cell: Cell) -> [usize; 2] {
        let (shift, mask) = (self.step.ilog2(), self.step - 1);
        let left = along(cells, cell.left);
        let place = |chain: usize, at: usize| chain * self.chain + (at >> (2 * shift));
        [place(left >> shift & mask, left), place(self.step + (cell.right & mask), cell.right)]
    }

    /// The letters in the whole blocks that are equal from a sampled cell on.
    #[inline(always)]
    pub fn equal_blocks(&self, cells: &CellPlanes, cell: Cell) -> usize {
        let [a, b] = self.places(cells, cell).map(|place| self.rank[place] as usize);
        let shift = self.step.ilog2();
        (self.range_minimum(a.min(b) + 1, a.max(b) + 1) as usize) << (2 * shift)
    }

    #[inline(always)]
    fn range_minimum(&self, start: usize, end: usize) -> u32 {
        let (groups, first, last) = (self.lcp.as_chunks().0, start / GROUP, end / GROUP);
        let head = minimum(&groups[first], start % GROUP..GROUP.min(end - first * GROUP));
        if first == last {
            return head;
        }
        let ends = head.min(minimum(&groups[last], 0..end % GROUP));
        let Some(level) = (last - first - 1).checked_ilog2() else { return ends };
        let row = &self.sparse_table[level as usize];
        ends.min(row[first + 1]).min(row[last - (1 << level)])
    }
}

/// The minimum of a part of a group. The others are masked, so that it takes one vector and no branch.
#[inline(always)]
fn minimum(group: &[u32; GROUP], part: Range<usize>) -> u32 {
    let (part, mut min) = (part.start as u32..part.end as u32, u32::MAX);
    for (at, &value) in (0..).zip(group) {
        min = min.min(if part.contains(&at) { value } else { u32::MAX });
    }
    min
}

/// A left position, counted in the direction in which diagonals run. Its own inverse.
fn along(cells: &CellPlanes, left: usize) -> usize {
    if cells.reversed { (cells.len() - 1).wrapping_sub(left) } else { left }
}

/// The sampled blocks, chain after chain: the left side's, then the right side's.
struct SampledBlocks<'a> {
    cells: &'a CellPlanes<'a>,
    step: usize,
    chain: usize,
}

impl SampledBlocks<'_> {
    /// A name for each block. One that ends past the text, as the last of each
    /// chain does, or that holds an unknown letter, shares its name with no other.
    fn names(&self) -> Result<Vec<i32>> {
        let count = 2 * self.step * self.chain;
        let mut names = machine::zeroed::<i32>(count)?;
        // Open addressing. A slot holds half of a hash and one more than a block's index.
        let mut slots = machine::zeroed::<u64>(count + count / 2)?;
        let (mut words, mut other) = (Vec::new(), Vec::new());
        for (block, name) in names.iter_mut().enumerate() {
            *name = block as i32;
            if block % self.chain == self.chain - 1 || !self.read(block, &mut words) {
                continue;
            }
            let hash = words.iter().fold(machine::salt(), |hash, &word| mix(hash, word)) >> 32;
            let mut slot = ((hash * slots.len() as u64) >> 32) as usize;
            while let Some(earlier) = (slots[slot] as u32 as usize).checked_sub(1) {
                if slots[slot] >> 32 == hash && self.read(earlier, &mut other) && other == words {
                    *name = earlier as i32;
                    break;
                }
                slot = (slot + 1) % slots.len();
            }
            if slots[slot] == 0 {
                slots[slot] = hash << 32 | (block as u64 + 1);
            }
        }
        Ok(names)
    }

    /// Fills `words` with a block's bits, and tells whether all its letters are known.
    fn read(&self, block: usize, words: &mut Vec<u64>) -> bool {
        let (cells, len) = (self.cells, self.step * self.step);
        let (side, class) = (block / self.chain / self.step, block / self.chain % self.step);
        let start = block % self.chain * len + if side == 0 { class * self.step } else { class };
        words.clear();
        start + len <= cells.len()
            && (start..start + len).step_by(64).all(|at| {
                let word = |plane| match side {
                    0 => cells.left_word(plane, along(cells, at)) & low_bits(len),
                    _ => plane.from(at) & low_bits(len),
                };
                words.extend(cells.sufficient.iter().map(|pair| word(pair[side])));
                word(cells.known) == low_bits(len)
            })
    }
}
