//! Walks along a suffix array with its [`LcpStack`], a block at a time and from either end.

use std::ops::Range;

use super::stack::{LcpStack, NOWHERE, StackEntry};
use crate::{
    machine::{self, Control},
    model::Result,
    text::{
        Cells,
        suffixes::{LcpArray, Sides},
    },
};

pub(super) struct Walk<'a> {
    sides: Sides,
    order: Vec<u32>,
    lcp_array: LcpArray,
    /// The smallest left position in each group of suffixes.
    min_lefts: Vec<u32>,
    control: &'a Control,
}

impl<'a> Walk<'a> {
    pub fn new(cells: &Cells, sides: Sides, control: &'a Control) -> Result<Self> {
        let (order, lcp_array) = sides.sort_with_lcp(cells, control)?;
        let min = |group: &[u32]| left_of(&sides, sides.leftmost(group));
        let min_lefts = machine::map(order.chunks(256 * lcp_array.group_len).collect(), |part| {
            Ok(part.chunks(lcp_array.group_len).map(min).collect::<Vec<_>>())
        })?;
        Ok(Self { min_lefts: min_lefts.concat(), sides, order, lcp_array, control })
    }

    /// Ranges of groups, for threads to share. Each first builds its stack, which has
    /// no more entries than the longest prefix has letters, so none is shorter than that.
    pub fn blocks(&self) -> Vec<Range<usize>> {
        let (len, chunk) = (self.order.len(), self.control.tuning.chunk);
        let min = chunk.max(self.control.tuning.scaled(self.lcp_array.longest(), 0));
        let block_len = len.div_ceil(16 * machine::width(len.div_ceil(chunk))).max(min);
        machine::pieces(0..self.min_lefts.len(), block_len.div_ceil(self.lcp_array.group_len))
    }

    pub fn suffixes(&self, groups: Range<usize>) -> &[u32] {
        let len = self.lcp_array.group_len;
        &self.order[groups.start * len..self.order.len().min(groups.end * len)]
    }

    /// The right positions of a block, in the order of their suffixes.
    pub fn rights(&self, block: Range<usize>) -> impl Iterator<Item = usize> {
        self.suffixes(block).iter().filter_map(|&suffix| self.sides.right_of(suffix as usize))
    }

    /// Shows `visit` each right position of a block, with its stack.
    pub fn along<const BACKWARD: bool>(
        &self,
        block: Range<usize>,
        mut visit: impl FnMut(usize, &LcpStack),
    ) -> Result<()> {
        let (mut stack, mut lcp) = (self.stack_before::<BACKWARD>(&block), Vec::new());
        for group in indices(block, BACKWARD) {
            self.control.check()?;
            self.lcp_array.groups[group].unpack(&mut lcp);
            let suffixes = self.suffixes(group..group + 1);
            for at in indices(0..suffixes.len(), BACKWARD) {
                if let Some(right) = self.sides.right_of(suffixes[at] as usize) {
                    visit(right, &stack);
                }
                let left = left_of(&self.sides, suffixes[at]);
                stack.advance(left, lcp[at + usize::from(!BACKWARD)]);
            }
        }
        Ok(())
    }

    /// The stack with which a walk comes to a block, found by going the other way from it.
    fn stack_before<const BACKWARD: bool>(&self, block: &Range<usize>) -> LcpStack {
        let groups = if BACKWARD { block.end..self.min_lefts.len() } else { 0..block.start };
        let (mut entries, mut lcp) = (Vec::new(), Vec::new());
        let mut last = StackEntry { left: NOWHERE, lcp: u32::MAX };
        for group in indices(groups, !BACKWARD) {
            let lcp_array = &self.lcp_array.groups[group];
            if last.lcp > 0 && self.min_lefts[group] < last.left {
                lcp_array.unpack(&mut lcp);
                let suffixes = self.suffixes(group..group + 1);
                for at in indices(0..suffixes.len(), !BACKWARD) {
                    last.lcp = last.lcp.min(lcp[at + usize::from(!BACKWARD)]);
                    let left = left_of(&self.sides, suffixes[at]);
                    if left < last.left {
                        last.left = left;
                        entries.push(last);
                    }
                }
            }
            last.lcp = last.lcp.min(lcp_array.min);
        }
        LcpStack::from_top(entries)
    }
}

#[inline(always)]
fn left_of(sides: &Sides, suffix: u32) -> u32 {
    sides.left_of(suffix as usize).map_or(NOWHERE, |left| left as u32)
}

#[inline(always)]
fn indices(range: Range<usize>, descending: bool) -> impl Iterator<Item = usize> {
    let Range { start, end } = range;
    range.map(move |index| if descending { start + end - 1 - index } else { index })
}
