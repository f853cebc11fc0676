//! A whole table in memory.

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use crate::table::Values;
use crate::{Result, machine, unstable::Span};

/// The longest arm at each position, and where its left arm is.
/// See [`Query::table_with_gaps`](crate::Query::table_with_gaps).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    pub(crate) arms: Vec<u32>,
    pub(crate) gaps: Vec<u32>,
}

/// Gathers the arms and gaps of one record of `len` letters, from the spans that
/// `run` hands to its argument in any order.
pub fn collect(
    len: usize,
    with_gaps: bool,
    run: impl FnOnce(&(dyn Fn(&[Span]) + Sync)) -> Result<()>,
) -> Result<(Vec<u32>, Vec<u32>)> {
    machine::require("the table", len.saturating_mul(if with_gaps { 8 } else { 4 }))?;
    let values = Mutex::new(Values::zeros(len, with_gaps)?);
    run(&|spans| {
        let mut values = values.lock().unwrap_or_else(PoisonError::into_inner);
        for span in spans {
            values.arms[span.start..][..span.arms.len()].copy_from_slice(span.arms);
            if with_gaps {
                values.gaps[span.start..][..span.gaps.len()].copy_from_slice(span.gaps);
            }
        }
    })?;
    let Values { arms, gaps } = values.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok((arms, gaps))
}

impl Table {
    /// For each position, the longest arm of an allowed pair whose right arm
    /// starts there, or 0.
    pub fn arms(&self) -> &[u32] {
        &self.arms
    }

    /// For each position, the gap of one allowed pair with that arm, or 0 where
    /// there is none. Which one does not depend on the threads or the processor,
    /// but may change between releases.
    pub fn gaps(&self) -> &[u32] {
        &self.gaps
    }

    /// The left arm of that pair, if the position is in the table and has one.
    pub fn left_arm(&self, position: usize) -> Option<Range<usize>> {
        let arm = *self.arms.get(position).filter(|&&arm| arm > 0)? as usize;
        let end = position - self.gaps[position] as usize;
        Some(end - arm..end)
    }
}
