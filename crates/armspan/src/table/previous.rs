//! The longest previous factor at each position, with its leftmost source (Lemma 6).
//!
//! In a node of the suffix tree, each child has a leftmost suffix. The first of those is the source
//! of all the others, and the node's depth is their length. It then stands for the node in its
//! parent. So one pass along the suffix array, with a stack of the children seen so far, is enough.
//!
//! A periodic word makes that stack as tall as the word is long. It therefore lies in the part of
//! the suffix array that has been read, and its depths in the array of lengths.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::{
    machine::{self, Control},
    model::Result,
    text::{Cells, suffixes::Sides},
};

/// How many suffixes ahead their values are fetched.
const PREFETCH_DISTANCE: usize = 24;

/// The lengths and the sources. `cells` are those of the direct kind.
pub(crate) fn previous_factors(cells: &Cells, control: &Control) -> Result<[Vec<u32>; 2]> {
    let len = cells.len();
    if len == 0 {
        return Ok(Default::default());
    }
    let sides = Sides::new(cells, 0..len, 0..len);
    sides.require(cells, 12 * len as u64)?;
    let (mut order, mut lengths) = sides.sort_with_plcp(cells, control)?;
    let mut sources = machine::zeroed(len)?;
    let factors = Factors {
        lengths: machine::as_atomics(&mut lengths),
        sources: machine::as_atomics(&mut sources),
        control,
    };
    // Each thread closes the nodes within a block, and a last pass those that span blocks.
    let block_len = len.div_ceil(machine::width(len.div_ceil(control.tuning.chunk)));
    let firsts = order.iter().step_by(block_len).skip(1);
    let lcps_after: Vec<_> = firsts.map(|&first| factors.lcp(first)).chain([0]).collect();
    let blocks = order.chunks_mut(block_len).zip(lcps_after).collect();
    let open = machine::map(blocks, |(block, lcp_after)| factors.close_nodes(block, lcp_after))?;
    let mut end = 0;
    for (first, block) in open.into_iter().zip(machine::pieces(0..len, block_len)) {
        order.copy_within(block.start + first..block.end, end);
        end += block.len() - first;
    }
    factors.close_nodes(&mut order[..end], 0)?;
    Ok([lengths, sources])
}

struct Factors<'a> {
    /// Until a suffix has its source, this is the LCP of its subtree with the suffix before that.
    lengths: &'a [AtomicU32],
    sources: &'a [AtomicU32],
    control: &'a Control,
}

impl Factors<'_> {
    #[inline(always)]
    fn lcp(&self, suffix: u32) -> u32 {
        self.lengths[suffix as usize].load(Relaxed)
    }

    /// Replaces each node that lies within `block`, apart from the root, by its leftmost suffix.
    /// Returns where the suffixes that remain begin; they end with the block.
    fn close_nodes(&self, block: &mut [u32], lcp_after: u32) -> Result<usize> {
        // The stack is `block[top..]`. A node no deeper than `shallowest` reaches past the block.
        let (mut top, mut top_lcp, mut shallowest) = (block.len(), lcp_after, lcp_after);
        for at in (0..block.len()).rev() {
            if at % (1 << 16) == 0 {
                self.control.check()?;
            }
            let soon = block[at.saturating_sub(PREFETCH_DISTANCE)] as usize;
            machine::prefetch(self.lengths, soon);
            machine::prefetch(self.sources, soon);
            let (mut leftmost, lcp) = (block[at], self.lcp(block[at]));
            while top_lcp > lcp.max(shallowest) {
                // The children of the node are `leftmost` and the entries with the node's depth.
                let (depth, first) = (top_lcp, top);
                while top_lcp == depth {
                    // The stack keeps all children but the leftmost.
                    (leftmost, block[top]) = (leftmost.min(block[top]), leftmost.max(block[top]));
                    top += 1;
                    top_lcp = block.get(top).map_or(lcp_after, |&below| self.lcp(below));
                }
                for &child in &block[first..top] {
                    self.lengths[child as usize].store(depth, Relaxed);
                    self.sources[child as usize].store(leftmost, Relaxed);
                }
            }
            (top, top_lcp, shallowest) = (top - 1, lcp, shallowest.min(lcp));
            block[top] = leftmost;
            self.lengths[leftmost as usize].store(lcp, Relaxed);
        }
        Ok(top)
    }
}
