//! Finds maximal exact matches (MEMs) from sampled k-mers in a hash table.
//!
//! Both sides are sampled, as in copMEM. The right k-mers are indexed at every `spacing`-th
//! position, and `spacing` adjacent left k-mers are looked up in every `stride`. So each diagonal
//! is sampled once a stride, and the work does not grow with the width of the band.
//!
//! If k is the minimum MEM length and every position is taken, each candidate either starts a MEM
//! or continues one. The index skips the continuations in bulk, which bounds the time by the
//! letters plus the MEMs. That makes it the last link of the fallback chain.

mod fingerprint;
mod index;
mod keys;

use std::{
    ops::Range,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use super::verify::{EngineResult, Placement, Verifier};
use crate::{
    machine::{self, Count, pieces},
    model::Result,
    text::{Cell, Relation},
};
use index::{Kmer, KmerIndex, LeftKmer};
use keys::Keys;

pub(super) use keys::needs_rolling_hash;

/// The k-mers that are looked up together, so that their cache misses overlap.
const BATCH: usize = 256;

pub(super) struct Seeds {
    /// The k of the k-mers.
    pub len: usize,
    pub spacing: usize,
    pub stride: usize,
    /// Whether the window is so wide that all tasks use one index of the whole text.
    is_global: bool,
    /// The indexes that tasks have shared lately, the latest last.
    shared: Mutex<Vec<Arc<SharedIndex>>>,
}

/// The index for some left positions, which the first task that needs it builds.
struct SharedIndex {
    lefts: Range<usize>,
    index: OnceLock<Result<KmerIndex>>,
}

impl Seeds {
    /// `stride` is a multiple of `spacing`.
    pub fn new(len: usize, spacing: usize, stride: usize, is_global: bool) -> Self {
        Self { len, spacing, stride, is_global, shared: Mutex::default() }
    }

    /// Whether it indexes every position of the text at once.
    pub fn is_dense(&self) -> bool {
        self.is_global && self.stride == 1
    }

    /// Finds the matches of the verifier's band that start in `range`.
    pub fn search(&self, verifier: &mut Verifier, range: Range<usize>) -> EngineResult {
        let cells = verifier.cells;
        let keys = &Keys::new(cells, self.len, &verifier.control.tuning);
        let window = verifier.band.window(self.stride, cells.reversed);
        let shared = self.shared_index(&verifier.band.lefts, &range, window.len());
        // Otherwise the range is cut into parts with an index each. A small index stays in the
        // cache, and few of its entries lie outside the window.
        let entries = verifier.control.tuning.scaled(1 << 13, 1);
        let part_len = (4 * window.len().max(self.len)).max(entries * self.spacing);
        verifier.control.count(Count::Lookups, range.len().div_ceil(self.stride) * self.spacing);
        for part in pieces(range, part_len) {
            let groups = verifier.sample(part.clone(), self.stride, self.spacing);
            let (margin, own) = (self.stride + self.spacing, OnceLock::new());
            let (lefts, index) = match shared.as_deref() {
                Some(SharedIndex { lefts, index }) => {
                    (lefts.start.saturating_sub(margin)..lefts.end, index)
                }
                None => (groups.clone().next().map_or(part.end, |it| it.start)..part.end, &own),
            };
            let rights = lefts.start + window.start..lefts.end + margin + window.end;
            let index = index.get_or_init(|| self.index(verifier, keys, rights));
            let index = index.as_ref().map_err(Clone::clone)?;
            match self.stride {
                1 => self.look_up(verifier, keys, index, [part].into_iter(), &window)?,
                _ => self.look_up(verifier, keys, index, groups, &window)?,
            }
        }
        Ok(())
    }

    /// An index covers a whole window, so tasks that are much shorter than that share one with
    /// their neighbours. That keeps the k-mers that are indexed linear in the letters.
    fn shared_index(
        &self,
        all: &Range<usize>,
        task: &Range<usize>,
        window: usize,
    ) -> Option<Arc<SharedIndex>> {
        let lefts = match self.is_global {
            true => all.clone(),
            false if task.len() >= window / 8 => return None,
            false => {
                let start = task.start / window * window;
                start..start + window + window / 8
            }
        };
        let mut shared = self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        let index = match shared.iter().position(|index| index.lefts == lefts) {
            Some(at) => shared.remove(at),
            None => Arc::new(SharedIndex { lefts, index: OnceLock::new() }),
        };
        // Each thread moves from left to right, so one index for each and a spare are enough.
        if shared.len() > machine::width(all.len().div_ceil(window)) {
            shared.remove(0);
        }
        shared.push(index.clone());
        Some(index)
    }

    fn index(&self, verifier: &Verifier, keys: &Keys, rights: Range<usize>) -> Result<KmerIndex> {
        let rights =
            rights.start.next_multiple_of(self.spacing)..rights.end.min(verifier.cells.len());
        let entries = rights.len().div_ceil(self.spacing);
        verifier.control.count(Count::Entries, entries);
        KmerIndex::new(entries, |seeds| {
            keys.of_right(rights, self.spacing, |right, key| {
                seeds.push(Kmer { key, right: right as u32 })
            });
        })
    }

    fn look_up(
        &self,
        verifier: &mut Verifier,
        keys: &Keys,
        index: &KmerIndex,
        mut groups: impl Iterator<Item = Range<usize>>,
        window: &Range<usize>,
    ) -> EngineResult {
        let cells = verifier.cells;
        let mut passed = Vec::new();
        let mut verify_batch = |batch: &mut Vec<LeftKmer>| {
            index.retain_likely(batch);
            batch.drain(..).try_for_each(|LeftKmer { left, key }| {
                let left = left as usize;
                let rights = left + window.start..left + window.end;
                index.for_each_occurrence(key, rights, &mut passed, |right| {
                    // One occurrence can stand for another only if matching is transitive.
                    verifier.verify(Cell { left, right }, 0..self.stride) == Placement::Continuation
                        && cells.relation == Relation::Equal
                });
                verifier.check_limits()
            })
        };
        let mut batch = Vec::with_capacity(BATCH);
        groups.try_for_each(|lefts| {
            keys.of_left(lefts.start..lefts.end.min(cells.len()), &mut |left, key| {
                index.prefetch(key);
                batch.push(LeftKmer { left: left as u32, key });
                if batch.len() < BATCH { Ok(()) } else { verify_batch(&mut batch) }
            })
        })?;
        verify_batch(&mut batch)
    }
}
